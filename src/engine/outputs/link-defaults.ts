// The link of a `hasMany` is written to the output of an item's `map` or `parse`. For
// `{ orderId: 0, ref: derive((line) => 'o' + line.orderId) }` that comes too late. So the link also takes the place
// of each default of the same name and type, before the derives run.
import { kindOf, PLAIN } from '../../copy/kinds.js';
import type { Write } from '../../model.js';
import type { Key } from '../../paths.js';
import { hasOwn, isObject } from '../../values.js';
import { draftOf } from '../core/draft.js';
import { copySlot } from '../core/find-slots.js';
import { Slot, type HeldWrite, type Origin } from '../core/state.js';
import { applyWrite } from '../core/writes/write.js';

/** The write that does so, for a link that waits for the output. */
export function overDefaults({ write, at, origin }: HeldWrite): HeldWrite {
  return { write: writeOver(write.path, draftOf(write.value, origin), origin), at, origin };
}

function writeOver(path: readonly Key[], linked: unknown, origin: Origin): Write {
  const replace = (own: unknown): unknown => {
    // A generator's type is known once it has run.
    if (own instanceof Slot) return own.hold(write, path.length, origin);
    if (own == null) return own;
    if (linked instanceof Slot)
      return linked.kind.pending ? Object.assign(copySlot(linked), { replaced: own }) : own;
    if (!isObject(own) || !isObject(linked) || kindOf(linked) !== PLAIN)
      return typeof own === typeof linked ? linked : own;
    return Object.keys(linked)
      .filter((key) => hasOwn(own, key))
      .reduce<unknown>(
        (draft, key) =>
          applyWrite(draft, writeOver([...path, key], linked[key], origin), path.length, origin),
        own,
      );
  };
  const write: Write = { kind: 'link', path, value: replace };
  return write;
}
