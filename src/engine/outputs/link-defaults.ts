// The link of a `hasMany` is written to the output of an item's `map` or `parse`. For
// `{ orderId: 0, ref: derive((line) => 'o' + line.orderId) }` that comes too late. So the link also takes the place
// of each default of the same name and type, before the derives run.
import { kindOf, PLAIN } from '../../copy/kinds.js';
import type { Write } from '../../model.js';
import type { Fields, Key } from '../../paths.js';
import { hasOwn, isObject } from '../../values.js';
import { draftOf } from '../core/draft.js';
import { copySlot } from '../core/find-slots.js';
import { Slot, type HeldWrite, type Origin } from '../core/state.js';
import { applyWrite } from '../core/writes/write.js';

/** The write that does so, for a link that waits for the output. */
export function overDefaults({ write, at, origin }: HeldWrite): HeldWrite {
  return { write: writeOver(write.path, draftOf(write.value, origin), origin), at, origin };
}

/**
 * A write that puts what the link gives at a path over the item's default there.
 *
 * | The default           | The link gives         | Result                                         |
 * | --------------------- | ---------------------- | ---------------------------------------------- |
 * | `sequence()`          | anything               | The write waits for the generator's value      |
 * | `null`, or none       | anything               | The default                                    |
 * | `0`                   | a key that is to come  | That key, which knows the default's type       |
 * | `0`                   | another generator      | The default                                    |
 * | `0`                   | `7`                    | `7`                                            |
 * | `0`                   | `'o7'`                 | The default, since the types differ            |
 * | `{ id: 0, by: 'Bo' }` | `{ id: 7, kind: 'a' }` | `{ id: 7, by: 'Bo' }`: these rules, key by key |
 */
function writeOver(path: readonly Key[], linked: unknown, origin: Origin): Write {
  const overDefault = (own: unknown): unknown => {
    if (own instanceof Slot) return own.hold(write, path.length, origin);
    if (own == null) return own;
    if (linked instanceof Slot) return linked.kind.pending ? pendingOver(own, linked) : own;
    if (isObject(own) && isObject(linked) && kindOf(linked) === PLAIN)
      return overFields(own, linked, path, origin);
    return typeof own === typeof linked ? linked : own;
  };
  const write: Write = { kind: 'link', path, value: overDefault };
  return write;
}

function pendingOver(own: unknown, pending: Slot): Slot {
  const slot = copySlot(pending);
  slot.replaced = own;
  return slot;
}

function overFields(own: Fields, linked: Fields, path: readonly Key[], origin: Origin): unknown {
  const sharedKeys = Object.keys(linked).filter((key) => hasOwn(own, key));
  let draft: unknown = own;
  for (const key of sharedKeys)
    draft = applyWrite(draft, writeOver([...path, key], linked[key], origin), path.length, origin);
  return draft;
}
