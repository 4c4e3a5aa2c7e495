// An optional field that a write replaced is remembered, so that it can come back whole if it is emptied
// and then written beneath.
import { patternOf, type Key } from '../../../paths.js';
import { pathOf } from '../places.js';
import { Slot, type Origin } from '../state.js';

function isOptional(value: unknown): value is Slot {
  return value instanceof Slot && value.task.kind === 'layout' && !!value.task.isOptional;
}

export function noteDisplaced(value: unknown, origin: Origin, path: readonly Key[]): void {
  if (isOptional(value)) origin.scope.build.displaced?.set(placeName(origin, path), value);
}

/** An updater on the field itself may leave it empty, too. */
export function noteOptional(slot: Slot): void {
  slot.scope.build.displaced?.set(patternOf(pathOf(slot.place)), slot);
}

/** A new slot for the optional field that stood at this path, if one did. */
export function revive(origin: Origin, path: readonly Key[]): Slot | undefined {
  const slot = origin.scope.build.displaced?.get(placeName(origin, path));
  return slot && new Slot(slot.task, slot.origin);
}

/** Goes by the pattern, which holds however the objects around the field are copied or moved. */
function placeName({ scope }: Origin, path: readonly Key[]): string {
  return patternOf([...pathOf(scope.place), ...path]);
}
