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
import { Slot, slotOf, type HeldWrite, type Origin, type Scope } from '../core/state.js';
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
    if (writes) taken.push(...takeFrom(scope, writes, slot));
  }
  return taken;
}

/** Of the writes for one scope's output, those that are for the slot. */
function takeFrom(scope: Scope, writes: readonly OutputWrite[], slot: Slot): HeldWrite[] {
  const taken: HeldWrite[] = [];
  const path = pathOf(slot.place, scope.place).map(toKey);
  if (!path.length) return taken;
  // Once an item of a list around the slot is removed, a path no longer says which item it means.
  let hasShifted = false;
  for (const held of writes) {
    const { write, at } = held;
    const target = write.path.slice(at).map((key, step) => (key === each ? path[step]! : key));
    const removesItem = write.kind === 'remove' && typeof target.at(-1) === 'number';
    const isAtOrBeneath = startsWith(target, path) && !(removesItem && target.length === path.length);
    if (isAtOrBeneath) {
      if (hasShifted) refuseLateWrite(scope, path);
      taken.push({ ...held, at: at + path.length });
      held.isTaken = true;
    } else if (removesItem && startsWith(path, target.slice(0, -1))) {
      if (!hasShifted && startsWith(path, target)) drop(slot);
      else if (hasShifted && slot.task.kind !== 'required') refuseLateWrite(scope, path);
      hasShifted = true;
    } else if (startsWith(path, target)) {
      taken.push(...takeFromAbove(slot, scope, held, path.slice(target.length)));
    }
  }
  return taken;
}

/**
 * For a write to something around the slot, which is `rest` further down.
 *
 * | The write                      | For a row or a key         | For a `required()` field |
 * | ------------------------------ | -------------------------- | ------------------------ |
 * | An updater                     | An error: it is too late   | Nothing                  |
 * | Removes what is around it      | The row is not saved       | Nothing                  |
 * | Replaces what is around it     | The row is not saved       | Its part of the value    |
 * | Merges into what is around it  | Its part of the patch      | Its part of the patch    |
 */
function takeFromAbove(slot: Slot, scope: Scope, held: OutputWrite, rest: readonly Key[]): HeldWrite[] {
  const { write, origin } = held;
  const isRequired = slot.task.kind === 'required';
  if (write.kind === 'update' && !isRequired) refuseLateWrite(scope, pathOf(slot.place, scope.place));
  if (write.kind === 'remove') drop(slot);
  // A draft is this build's own. A captured value serves every build, and is left as it is.
  const isDraft = write.kind === 'patchDraft' || write.kind === 'mergeOver';
  if (!isDraft && write.kind !== 'set' && write.kind !== 'patch') return [];

  const portion = findPortion(isDraft ? write.value : draftOf(write.value, origin), rest);
  const replaces = write.kind === 'set' || portion.isInWhole;
  if (replaces && !isRequired) {
    drop(slot);
    return [];
  }
  if (portion.steps.length < rest.length) return [];
  if (isDraft && !replaces && cutOut(portion)) held.isTaken = true;
  const path = [...write.path, ...rest];
  return [
    {
      write: { kind: 'patchDraft', path, value: asWholePatch(portion.value, origin) },
      at: path.length,
      origin,
    },
  ];
}

/** What a written value has at a path, as far as that path leads. */
interface Portion {
  readonly value: unknown;
  readonly steps: readonly { readonly holder: Fields; readonly key: Key }[];
  /** Something on the way is no plain object, and so replaces what it meets. */
  readonly isInWhole: boolean;
}

function findPortion(written: unknown, path: readonly Key[]): Portion {
  const steps: { holder: Fields; key: Key }[] = [];
  let value = written;
  let isInWhole = false;
  for (const key of path) {
    if (!isObject(value) || kindOf(value) !== PLAIN) isInWhole = true;
    if (!isObject(value) || value instanceof Slot || !hasOwn(value, key)) break;
    steps.push({ holder: value, key });
    value = storedAt(value, key);
  }
  return { value, steps, isInWhole };
}

/** Takes the portion out of its patch, and each object that held nothing else. Says whether nothing is left. */
function cutOut({ steps }: Portion): boolean {
  for (const { holder, key } of [...steps].reverse()) {
    delete holder[key];
    if (Reflect.ownKeys(holder).length) return false;
  }
  return true;
}

/** An instance replaces as a field of a patch, and would merge as a whole one. In a slot, it still replaces. */
function asWholePatch(value: unknown, origin: Origin): unknown {
  const isInstance = isObject(value) && !(value instanceof Slot) && kindOf(value) !== PLAIN;
  return isInstance ? slotOf(value, 'instance', origin) : value;
}
