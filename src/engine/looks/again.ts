// What an item that is built again may take from its journal depends on the writes that have reached it.
import { fingerprint, ofCaptured } from '../../copy/fingerprint.js';
import { isAllFields, kindOf } from '../../copy/kinds.js';
import { copyShallow } from '../../copy/shallow.js';
import { carriesDraft, MARK } from '../../model.js';
import { entryOf, isObject } from '../../values.js';
import type { Journal } from '../core/journal.js';
import type { Ownership } from '../core/ownership.js';
import { Slot, type HeldWrite } from '../core/state.js';

/** For each nested factory with a journal, a text for all its writes. */
export const writesOf = new WeakMap<Slot, string>();

/** Its derives run again once the first `count` writes, which are those for its draft, are not what they were. */
export function noteWrites(slot: Slot, count: number): void {
  const { journal, writes, scope } = slot;
  if (!journal) return;
  const textOf = ({ write, at }: HeldWrite): unknown => {
    const { kind, path, value, isLink } = write;
    if (isLink) return '';
    const text = carriesDraft(write)
      ? fingerprint(withMarks(value, scope.build.ownership))
      : ofCaptured(value);
    return [kind, path.slice(at).map(String), text];
  };
  const texts = writes.map(textOf);
  writesOf.set(slot, JSON.stringify(texts));
  const text = JSON.stringify(texts.slice(0, count));
  if (entryOf(journal.derived, 'writes', () => text) === text) return;
  slot.journal = entryOf(journal.derived, text, () => journal.fork()) as Journal;
  slot.journal.derived.set('writes', text);
}

/** A draft as a user would have written it, with a generator for each slot, so that it can be captured. */
export function withMarks(draft: unknown, ownership: Ownership): unknown {
  if (draft instanceof Slot) return { [MARK]: { brand: MARK, ...draft.task, owner: undefined } };
  if (!isObject(draft) || ownership.hasIdentity?.(draft) || !isAllFields(kindOf(draft))) return draft;
  return copyShallow(draft, (_, part) => withMarks(part, ownership));
}
