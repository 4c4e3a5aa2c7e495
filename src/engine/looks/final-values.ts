// A callback may keep what it was shown: in a variable, a closure or a private field. Once the look is over, a late
// field of such an object gives the value that the item was built with in the end.
import { valueAt } from '../../values.js';
import { JournalEntry } from '../core/journal.js';
import { pathOf } from '../core/places.js';
import type { Scope, Slot } from '../core/state.js';

/** The scope in which a slot's factory was built for good. */
export const FINAL_SCOPE = new JournalEntry<Scope>();

/** For a slot of a look. It is `undefined` if the item was dropped, or is not built yet. */
export function finalValueOf({ task, journal, scope, place }: Slot): unknown {
  if (task.kind === 'nested') return FINAL_SCOPE.get(journal)?.output;
  return valueAt(FINAL_SCOPE.get(scope.slot?.journal)?.value, pathOf(place, scope.place));
}
