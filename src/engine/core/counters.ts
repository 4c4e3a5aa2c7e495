import { expectOptions } from '../../errors.js';
import type { Counters } from '../../model.js';
import type { ResetOptions } from '../../types/options.js';
import { shared } from './journal.js';

export function createCounters(name: string | undefined): Counters {
  if (name === undefined) shared.unnamedFactories++;
  const id = name ?? shared.unnamedFactories;
  return {
    id,
    epoch: shared.epoch,
    builds: 0,
    counts: undefined,
    streamPieces: undefined,
    streamSeed: undefined,
  };
}

export function resetCounters(counters: Counters): void {
  counters.epoch = shared.epoch;
  counters.builds = 0;
  counters.counts = undefined;
}

/** A factory's named counts since the last reset. */
export function countsOf(counters: Counters): Map<string, number> {
  if (counters.epoch !== shared.epoch) resetCounters(counters);
  counters.counts ??= new Map();
  return counters.counts;
}

export function nextBuildNumber(counters: Counters): number {
  return shared.start + advance(counters, '', 1);
}

/** Advances a count by `amount`, and returns how much it had counted before. The empty name counts builds. */
export function advance(counters: Counters, name: string, amount: number): number {
  const { journal } = shared;
  if (!journal) return count(counters, name, amount);
  return journal.number(counters, name, () => {
    journal.undo?.push(() => count(counters, name, -amount));
    return count(counters, name, amount);
  });
}

function count(counters: Counters, name: string, amount: number): number {
  if (counters.epoch !== shared.epoch) resetCounters(counters);
  const before = name ? (counters.counts?.get(name) ?? 0) : counters.builds;
  if (name) countsOf(counters).set(name, before + amount);
  else counters.builds = before + amount;
  return before;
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
