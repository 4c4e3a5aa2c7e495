import { expectFunction, refuseArgument } from '../errors.js';
import { markOf } from '../model.js';
import type { CloneStrategy } from '../types/options.js';
import { isObject } from '../values.js';
import { findLosses, type CloneLoss } from './losses.js';
import { cloneStrategies } from './strategies.js';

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

const WARM_UP_MS = 40;
const BATCHES = 7;
const BATCH_MS = 5;
const CLOCK_READINGS = 200_000;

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
  return compareInTurn(value, extra, () => {});
}

export function compareInTurn(
  given: unknown,
  extra: Record<string, CloneStrategy>,
  onStart: (name: string) => void,
): CloneComparison[] {
  if (!isObject(extra) || Array.isArray(extra)) {
    refuseArgument('compareCloneStrategies()', 'its extra strategies by name, in an object', extra);
  }
  const strategies = Object.entries({ ...cloneStrategies, ...extra });
  for (const [name, clone] of strategies) expectFunction(`The strategy ${name}`, clone);
  const value = valueOf(given);
  const canTime = isClockRunning();
  return strategies.map(([name, clone]) => {
    onStart(name);
    let copy: unknown;
    try {
      copy = clone(value);
    } catch (error) {
      const reason = `threw ${String(error).split('\n')[0]}`;
      return { name, nsPerClone: NaN, faithful: false, losses: [{ path: '', reason }] };
    }
    const losses = findLosses(value, copy);
    return {
      name,
      nsPerClone: canTime ? nanosecondsPer(() => clone(value)) : NaN,
      faithful: !losses.length,
      losses,
    };
  });
}

/** What a factory or a builder would build next. No counter moves. */
function valueOf(given: unknown): unknown {
  if (markOf(given)?.kind !== 'nested') return given;
  const builder: unknown = typeof given === 'function' ? given() : given;
  return (builder as { peek(): unknown }).peek();
}

function isClockRunning(): boolean {
  const start = performance.now();
  for (let readings = 0; readings < CLOCK_READINGS; readings++) if (performance.now() !== start) return true;
  return false;
}

function nanosecondsPer(action: () => unknown): number {
  const timeBatch = (size: number): number => {
    const start = performance.now();
    for (let done = 0; done < size; done++) action();
    return performance.now() - start;
  };
  for (const start = performance.now(); performance.now() - start < WARM_UP_MS;) action();
  let size = 1;
  while (timeBatch(size) < BATCH_MS) size *= 2;
  const times = Array.from({ length: BATCHES }, () => timeBatch(size)).sort((a, b) => a - b);
  return Math.round((times[BATCHES >> 1]! * 1e6) / size);
}
