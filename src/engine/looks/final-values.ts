// A callback may keep what it was shown: in a variable, a closure or a private field. Once the look is over, a late
// field of such an object gives the value that the item was built with in the end.
import { valueAt } from '../../values.js';
import type { Journal } from '../core/journal.js';
import { pathOf } from '../core/places.js';
import type { Scope, Slot } from '../core/state.js';

/** In a journal: the scope in which its factory was built for good. */
const FINAL_SCOPE = Symbol('final scope');

export function noteFinalScope(journal: Journal, scope: Scope): void {
  journal.drawn.set(FINAL_SCOPE, scope);
}

/** For a slot of a look. It is `undefined` if the item was dropped, or is not built yet. */
export function finalValueOf(slot: Slot): unknown {
  if (slot.task.kind === 'nested') return finalScopeOf(slot)?.output;
  const { scope, place } = slot;
  return valueAt(finalScopeOf(scope.slot)?.value, pathOf(place, scope.place));
}

function finalScopeOf(slot: Slot | undefined): Scope | undefined {
  return slot?.journal?.drawn.get(FINAL_SCOPE) as Scope | undefined;
}
