import { expectOptions } from '../errors.js';
import type { Source } from '../model.js';
import type { ResetOptions } from '../types/options.js';

interface World {
  seed: number | string;
  start: number;
  /** A source from an earlier epoch restarts when next used, so a reset needs no list of factories. */
  epoch: number;
  unnamedFactories: number;
  /** How much of the stack the running builds take. */
  depth: number;
  /** During a rehearsal, how each source stood before it. */
  before: Map<Source, Source> | undefined;
}

const WORLD = Symbol.for('deepwith.world');

/** Lives on the global object, so that every entry point and module format shares one seed and one reset. */
export const world: World = ((globalThis as { [WORLD]?: World })[WORLD] ??= {
  seed: 0,
  start: 1,
  epoch: 0,
  unnamedFactories: 0,
  depth: 0,
  before: undefined,
});

export function createSource(name: string | undefined): Source {
  return { id: name ?? ++world.unnamedFactories, epoch: world.epoch, builds: 0, counts: undefined };
}

export function resetSource(source: Source): void {
  source.epoch = world.epoch;
  source.builds = 0;
  source.counts = undefined;
}

function prepare(source: Source): void {
  if (source.epoch !== world.epoch) resetSource(source);
  if (world.before?.has(source) === false)
    world.before.set(source, { ...source, counts: new Map(source.counts) });
}

export function nextBuildNumber(source: Source): number {
  prepare(source);
  return world.start + source.builds++;
}

/** Advances a counter by `amount`, and returns how much it had counted before. */
export function advance(source: Source, counter: string, amount: number): number {
  prepare(source);
  const counted = (source.counts ??= new Map<string, number>()).get(counter) ?? 0;
  source.counts.set(counter, counted + amount);
  return counted;
}

/** Runs `action`, then puts back every counter that it advanced. */
export function rehearse<Result>(action: () => Result): Result {
  const outer = world.before;
  const before = (world.before = new Map<Source, Source>());
  try {
    return action();
  } finally {
    world.before = outer;
    for (const [source, state] of before) Object.assign(source, state);
  }
}

/**
 * Restarts the sequences, counters and random values of every factory.
 *
 * @example beforeEach(() => resetBuilders({ start: workerId * 1_000_000 }))
 */
export function resetBuilders(options: ResetOptions = {}): void {
  expectOptions('resetBuilders()', options, {
    seed: ['a number or a string', (seed) => typeof seed === 'string' || Number.isFinite(seed)],
    start: ['a whole number', Number.isSafeInteger],
  });
  world.seed = options.seed ?? 0;
  world.start = options.start ?? 1;
  world.epoch++;
}
