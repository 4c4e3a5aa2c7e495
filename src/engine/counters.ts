import { expectOptions } from '../errors.js';
import type { Counters } from '../model.js';
import type { ResetOptions } from '../types/options.js';
import { entryOf } from '../values.js';

/** Numbers that were given out, in order. */
export type Taken = { counters: Counters; name: string; value: number }[];

const SHARED = Symbol.for('deepwith.world');

const initial = {
  seed: 0 as number | string,
  start: 1,
  /** Counters from an earlier epoch restart when next used, so a reset needs no list of factories. */
  epoch: 0,
  unnamedFactories: 0,
  /** How much of the stack the running builds take. */
  depth: 0,
  /** During a rehearsal, what puts each change back. */
  undo: undefined as (() => void)[] | undefined,
  /** While a derive may be abandoned, the numbers that it has taken, and how many of them in this try. */
  tape: undefined as { taken: Taken; at: number } | undefined,
};

/** Lives on the global object, so that every entry point and module format shares one seed and one reset. */
export const shared = ((globalThis as { [SHARED]?: typeof initial })[SHARED] ??= initial);

export function createCounters(name: string | undefined): Counters {
  const id = name ?? ++shared.unnamedFactories;
  return {
    id,
    epoch: shared.epoch,
    builds: 0,
    counts: undefined,
    taken: undefined,
    streamPieces: undefined,
    streamSeed: undefined,
  };
}

export function resetCounters(counters: Counters): void {
  counters.epoch = shared.epoch;
  counters.builds = 0;
  counters.counts = counters.taken = undefined;
}

export function nextBuildNumber(counters: Counters): number {
  return shared.start + advance(counters, '', 1);
}

/** Advances a count by `amount`, and returns how much it had counted before. The empty name counts builds. */
export function advance(counters: Counters, name: string, amount: number): number {
  const { tape, undo } = shared;
  const earlier = tape?.taken[tape.at];
  if (earlier?.counters === counters && earlier.name === name) return (tape!.at++, earlier.value);
  if (counters.epoch !== shared.epoch) resetCounters(counters);
  const value = name ? (counters.counts?.get(name) ?? 0) : counters.builds;
  setCount(counters, name, value + amount);
  undo?.push(() => setCount(counters, name, value));
  if (tape) tape.taken[tape.at++] = { counters, name, value };
  return value;
}

function setCount(counters: Counters, name: string, count: number): void {
  if (name) (counters.counts ??= new Map()).set(name, count);
  else counters.builds = count;
}

/** The values that a unique field has had since the last reset. */
export function takenBy(counters: Counters, field: string): Set<string> {
  if (counters.epoch !== shared.epoch) resetCounters(counters);
  return entryOf((counters.taken ??= new Map<string, Set<string>>()), field, () => new Set());
}

export function take(taken: Set<string>, value: string): void {
  taken.add(value);
  shared.undo?.push(() => taken.delete(value));
}

/** Runs `action`, then puts back every counter that it advanced. */
export function rehearse<Result>(action: () => Result): Result {
  const outer = shared.undo;
  const undo: (() => void)[] = (shared.undo = []);
  try {
    return action();
  } finally {
    shared.undo = outer;
    for (const putBack of undo.reverse()) putBack();
  }
}

/** Runs `action`, which is given the numbers in `taken` again before it advances anything. */
export function repeat<Result>(taken: Taken | undefined, action: () => Result): Result {
  const outer = shared.tape;
  shared.tape = taken && { taken, at: 0 };
  try {
    return action();
  } finally {
    shared.tape = outer;
  }
}

/**
 * Restarts the sequences, counters, random values and unique values of every factory.
 *
 * @example beforeEach(() => resetBuilders())
 */
export function resetBuilders(options: ResetOptions = {}): void {
  expectOptions('resetBuilders()', options, {
    seed: ['a number or a string', (seed) => typeof seed === 'string' || Number.isFinite(seed)],
    start: ['a whole number', Number.isSafeInteger],
  });
  shared.seed = options.seed ?? 0;
  shared.start = options.start ?? 1;
  shared.epoch++;
}
