import { MAX_DEPTH } from '../paths.js';
import { shared } from './counters.js';
import { failAt } from './places.js';
import type { Place, Scope } from './state.js';

/** How much of the stack a step takes. One that passes through a user's callback takes many more frames. */
export const NESTING = 1;
export const REENTRY = 4;

/** Room for the deepest data, inside a build and a derive. */
const BUDGET = MAX_DEPTH + 4 * REENTRY;

/** Stops endless nesting before the stack does, also across builds that start one another. Pair it with `leave`. */
export function enter(cost: number, scope: Scope, place: Place): void {
  if (shared.depth + cost > BUDGET) {
    const remedy =
      'Stop that with optional(), nullable() or an empty list, or give one belongsTo() column a value.';
    failAt(scope, place)('TOO_DEEP', `Generators or factories nest in each other without end. ${remedy}`);
  }
  shared.depth += cost;
}

export function leave(cost: number): void {
  shared.depth -= cost;
}
