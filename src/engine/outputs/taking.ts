// Some writes cannot wait for an output: a `required()` field has to be set first, and a row is saved before
// `map` runs. So each such slot takes the writes that are meant for its place.
//
// With `user = createBuilder({ name: required() }).map(…)`, the patch `{ user: { name: 'Bo', age: 3 } }` waits for
// the output. The slot at `name` takes `'Bo'` out of it, and `{ age: 3 }` is left.
import { kindOf, PLAIN } from '../../copy/kinds.js';
import { each, startsWith, toKey, type Fields, type Key } from '../../paths.js';
import { hasOwn, isObject, storedAt } from '../../values.js';
import { draftOf } from '../core/draft.js';
import { pathOf } from '../core/places.js';
import { Slot, slotOf, type HeldWrite, type Scope } from '../core/state.js';
import { applyHeld } from '../core/writes/replay.js';
import { drop, savesAt } from '../saving/row.js';
import { outputWrites, refuseLateWrite, type OutputWrite } from './output-writes.js';

/** What stands in a slot's place after the writes that cannot wait for an output around it. */
export function withOutputWrites(slot: Slot): unknown {
  const { task, scope } = slot;
  const isRow = task.kind === 'nested' && !!task.definition.onCreate && savesAt(slot);
  if (!isRow && task.kind !== 'required' && task.kind !== 'belongsTo') return slot;
  return applyHeld(slot, takeOutputWrites(slot), scope, slot);
}

/** The writes that wait for an output around this slot, and are meant for its place. They wait no longer. */
export function takeOutputWrites(slot: Slot): HeldWrite[] {
  const taken: HeldWrite[] = [];
  for (let scope: Scope | undefined = slot.scope; scope; scope = scope.parent) {
    const writes = outputWrites.get(scope);
    const path = writes ? pathOf(slot.place, scope.place).map(toKey) : [];
    // Once an item of a list around the slot is removed, a path no longer says which item it means.
    let hasShifted = false;
    for (const held of path.length ? writes! : []) {
      const { write, at } = held;
      const own = write.path.slice(at).map((key, step) => (key === each ? path[step]! : key));
      const isShift = write.kind === 'remove' && typeof own.at(-1) === 'number';
      if (startsWith(own, path) && !(isShift && own.length === path.length)) {
        if (hasShifted) refuseLateWrite(scope, path);
        taken.push({ ...held, at: at + path.length });
        held.isTaken = true;
      } else if (isShift && startsWith(path, own.slice(0, -1))) {
        if (!hasShifted && startsWith(path, own)) drop(slot);
        else if (hasShifted && slot.task.kind !== 'required') refuseLateWrite(scope, path);
        hasShifted = true;
      } else if (startsWith(path, own)) {
        taken.push(...takeFromAbove(slot, scope, held, path.slice(own.length)));
      }
    }
  }
  return taken;
}

/** For a write to something around the slot, which is `rest` further down. */
function takeFromAbove(slot: Slot, scope: Scope, held: OutputWrite, rest: readonly Key[]): HeldWrite[] {
  const { write, origin } = held;
  const isRequired = slot.task.kind === 'required';
  if (write.kind === 'update' && !isRequired) refuseLateWrite(scope, pathOf(slot.place, scope.place));
  if (write.kind === 'remove') drop(slot);
  const isShared = write.kind === 'set' || write.kind === 'patch';
  if (!isShared && write.kind !== 'patchDraft' && write.kind !== 'mergeOver') return [];

  const holders: Fields[] = [];
  let value = isShared ? draftOf(write.value, origin) : write.value;
  let replaces = write.kind === 'set';
  for (const key of rest) {
    replaces ||= !isObject(value) || kindOf(value) !== PLAIN;
    if (!isObject(value) || value instanceof Slot || !hasOwn(value, key)) break;
    holders.push(value);
    value = storedAt(value, key);
  }
  // A row that the output will not hold is only built.
  if (replaces && !isRequired) drop(slot);
  if (holders.length < rest.length || (replaces && !isRequired)) return [];
  // The part leaves the patch, and so does each object that held nothing else.
  for (let step = rest.length - 1; step >= 0 && !replaces && !isShared; step--) {
    delete holders[step]![rest[step]!];
    if (Reflect.ownKeys(holders[step]!).length) break;
    if (!step) held.isTaken = true;
  }
  const path = [...write.path, ...rest];
  // An instance replaces as a field of a patch, and would merge as a whole one.
  if (isObject(value) && !(value instanceof Slot) && kindOf(value) !== PLAIN)
    value = slotOf(value, 'instance', origin);
  return [{ write: { kind: 'patchDraft', path, value }, at: path.length, origin }];
}
