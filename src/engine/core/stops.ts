// The two ways in which work ends early: a strategy stops it for now, or it has gone too deep.
import { MAX_DEPTH } from '../../paths.js';
import { shared } from './journal.js';
import { failAt } from './places.js';
import type { Build, Place, Scope, Stop } from './state.js';

let signal: Error | undefined;

/** What a stopped callback sees, if it catches errors. */
export function stopSignal(): Error {
  signal ??= new Error('deepwith stopped this derive, and will run it again when a row is saved.');
  return signal;
}

/** Unwinds to the strategy that knows `reason`. Work that is started again goes past all that is done. */
export function stop(build: Build, reason: Stop): never {
  build.stop = reason;
  throw stopSignal();
}

/** A callback may have caught the signal, and then its result is worth nothing. */
export function unlessStopped<Result>(build: Build, result?: Result): Result {
  if (build.stop) throw stopSignal();
  return result!;
}

/** A stop that nobody will take up has an error to tell why. It stands in for the signal that was caught. */
export function errorOf({ stop }: Build, caught: unknown): unknown {
  return stop && 'error' in stop ? stop.error : caught;
}

/** How much of the stack a step takes. One that passes through a user's callback takes many more frames. */
export const NESTING = 1;
export const REENTRY = 4;

/** Room for the deepest data, inside a build and a derive. */
const BUDGET = MAX_DEPTH + 4 * REENTRY;

/** Stops endless nesting before the stack does, also across builds that start one another. Pair it with `leave`. */
export function enter(cost: number, scope: Scope, place: Place): void {
  if (shared.depth + cost > BUDGET) {
    const remedy =
      'If they have no end, stop that with optional(), nullable() or an empty list, or give one belongsTo() column ' +
      'a value. If they have one, make the innermost levels first, and pass in the result.';
    failAt(scope, place)(
      'TOO_DEEP',
      `Generators or factories nest deeper than a build can follow. ${remedy}`,
    );
  }
  shared.depth += cost;
}

export function leave(cost: number): void {
  shared.depth -= cost;
}
