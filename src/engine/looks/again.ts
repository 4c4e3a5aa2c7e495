// What an item that is built again may take from its journal depends on the writes that have reached it.
import { fingerprint, ofCaptured } from '../../copy/fingerprint.js';
import { isAllFields, kindOf } from '../../copy/kinds.js';
import { copyShallow } from '../../copy/shallow.js';
import { carriesDraft, MARK, type Nested } from '../../model.js';
import { entryOf, isObject } from '../../values.js';
import { finish } from '../core/finish.js';
import { drawOnce, type Journal } from '../core/journal.js';
import { nested } from '../core/kinds/nested.js';
import { store } from '../core/open.js';
import type { Ownership } from '../core/ownership.js';
import { Slot, type HeldWrite, type Kind } from '../core/state.js';
import { withoutLastEdits } from '../outputs/output-writes.js';
import { isInnerRow } from '../saving/row.js';
import { lookOf } from './look.js';

/** The kind of a nested factory, with what it has to know of being built again. */
export const nestedAgain: Kind<Nested> = {
  ...nested,
  open(slot, task) {
    const { journal } = slot;
    if (journal) {
      // Its derives run again once the writes for its draft are not what they were.
      const text = textOf(withoutLastEdits(slot.writes));
      const isSame = entryOf(journal.derived, 'writes', () => text) === text;
      if (!isSame) slot.journal = entryOf(journal.derived, text, () => journal.fork()) as Journal;
      slot.journal!.derived.set('writes', text);
    }
    return nested.open!(slot, task);
  },
  resolve(slot) {
    const { journal, child, writes } = slot;
    if (!journal || lookOf(child!) || !isInnerRow(slot)) return store(slot, finish(child!));
    // A row within an item is saved once, however often the item is built or repeated.
    slot.scope.build.ownership.noteSharing();
    return store(
      slot,
      drawOnce(journal, `row ${textOf(writes)}`, () => finish(child!)),
    );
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
