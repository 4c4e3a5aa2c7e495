// What an item that is built again may take from its journal depends on the writes that have reached it.
import { fingerprint, ofCaptured } from '../../copy/fingerprint.js';
import { isAllFields, kindOf } from '../../copy/kinds.js';
import { copyShallow } from '../../copy/shallow.js';
import { carriesDraft, MARK, type Nested } from '../../model.js';
import { isObject } from '../../values.js';
import { finish } from '../core/finish.js';
import { drawOnce } from '../core/journal.js';
import { childOf, nested } from '../core/kinds/nested.js';
import { store } from '../core/open.js';
import type { Ownership } from '../core/ownership.js';
import { Slot, type HeldWrite, type Kind } from '../core/state.js';
import { withoutLastEdits } from '../outputs/output-writes.js';
import { innerPathOf } from '../saving/row.js';
import { lookOf } from './look.js';

/** A factory's derives run again once the writes for its draft are not what they were. */
export function noteWrites(slot: Slot | undefined): void {
  if (!slot?.journal || slot.task.kind !== 'nested') return;
  slot.journal = slot.journal.forWrites(textOf(withoutLastEdits(slot.writes)));
}

/** A row within an item is saved once, however often the item is built or repeated. */
export const nestedOnce: Kind<Nested> = {
  ...nested,
  resolve(slot) {
    const { journal, writes } = slot;
    const child = childOf(slot);
    const path = journal && !lookOf(child) && innerPathOf(slot);
    if (!path) return store(slot, finish(child));
    slot.scope.build.ownership.noteSharing();
    const row = drawOnce(journal, `row ${path} ${textOf(writes)}`, () => finish(child));
    return store(slot, row);
  },
};

function textOf(writes: readonly HeldWrite[]): string {
  const texts = writes.map(({ write, at, origin }) => {
    if (write.isLink) return '';
    const { kind, path, value } = write;
    const text = carriesDraft(write)
      ? fingerprint(withMarks(value, origin.scope.build.ownership))
      : ofCaptured(value);
    return [kind, path.slice(at).map(String), text];
  });
  return JSON.stringify(texts);
}

/** A draft as a user would have written it, with a generator for each slot, so that it can be captured. */
export function withMarks(draft: unknown, ownership: Ownership): unknown {
  if (draft instanceof Slot) return { [MARK]: { brand: MARK, ...draft.task, owner: undefined } };
  if (!isObject(draft) || ownership.hasIdentity?.(draft) || !isAllFields(kindOf(draft))) return draft;
  return copyShallow(draft, (_, part) => withMarks(part, ownership));
}
