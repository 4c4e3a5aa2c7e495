// Checked only with exactOptionalPropertyTypes and noUncheckedIndexedAccess on.
import { createBuilder, optional } from 'deepwith';

interface Note {
  text?: string;
  maybe?: string | undefined;
  lines: { qty: number }[];
}

const note = createBuilder<Note>({ text: optional('a'), lines: [] });
note().with.maybe(undefined).with.lines[0].qty(1).without.text();
// @ts-expect-error optional, but never undefined
note().with.text(undefined);
// @ts-expect-error nor in a patch
note.build({ text: undefined });
// @ts-expect-error a required field refuses undefined in a patch
note.build({ lines: undefined });
// @ts-expect-error nor in a base
createBuilder<Note>({ text: undefined, lines: [] });
