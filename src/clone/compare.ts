import { expectFunction, refuseArgument } from '../errors.js';
import { markOf } from '../model.js';
import type { CloneStrategy } from '../types/options.js';
import { isObject } from '../values.js';
import { findLosses, type CloneLoss } from './losses.js';
import { cloneStrategies } from './strategies.js';
import { timeInTurns, type Action } from './timing.js';

/** How one strategy did on one value. */
export interface CloneComparison {
  /** Its key in `cloneStrategies`, or among those that you added. */
  name: string;
  /** The median of several timed batches. `NaN` if the strategy threw, or fake timers have stopped the clock. */
  nsPerClone: number;
  /** Whether there are no losses. */
  faithful: boolean;
  /** What it dropped, changed or left shared with the original. */
  losses: CloneLoss[];
}

/** What one copy showed of a strategy. */
export interface Trial {
  readonly name: string;
  readonly losses: CloneLoss[];
  /** Makes the copy again. A strategy that threw has none. */
  readonly repeat?: Action;
}

/**
 * Times every strategy on your own value, and lists what each one loses. A factory or a builder is built first.
 * `extra` adds strategies by name.
 *
 * @example compareCloneStrategies(order, { rfdc: rfdc() }).filter(({ faithful }) => faithful)
 */
export function compareCloneStrategies(
  value: unknown,
  extra: Record<string, CloneStrategy> = {},
): CloneComparison[] {
  if (!isObject(extra) || Array.isArray(extra)) {
    refuseArgument('compareCloneStrategies()', 'its extra strategies by name, in an object', extra);
  }
  for (const [name, clone] of Object.entries(extra)) expectFunction(`The strategy ${name}`, clone);
  const trials = tryStrategies(isFactoryOrBuilder(value) ? peek(value) : value, extra);
  const timings = timeInTurns(
    trials.map(({ repeat }) => repeat),
    () => performance.now(),
  );
  return trials.map(({ name, losses }, at) => comparisonOf(name, timings[at]!.nanoseconds, losses));
}

/** Copies a value once with each ready-made strategy, and with each extra one. */
export function tryStrategies(value: unknown, extra: Record<string, CloneStrategy>): Trial[] {
  return Object.entries({ ...cloneStrategies, ...extra }).map(([name, clone]) => {
    let copy: unknown;
    try {
      copy = clone(value);
    } catch (error) {
      return { name, losses: [{ path: '', reason: `threw ${String(error).split('\n')[0]}` }] };
    }
    return { name, losses: findLosses(value, copy), repeat: () => clone(value) };
  });
}

export function comparisonOf(name: string, nsPerClone: number, losses: CloneLoss[]): CloneComparison {
  return { name, nsPerClone, faithful: !losses.length, losses };
}

export function isFactoryOrBuilder(value: unknown): boolean {
  return markOf(value)?.kind === 'nested';
}

/** What a factory or a builder would build next. No counter moves. */
export function peek(factoryOrBuilder: unknown): unknown {
  const builder: unknown = typeof factoryOrBuilder === 'function' ? factoryOrBuilder() : factoryOrBuilder;
  return (builder as { peek(): unknown }).peek();
}
