// How `create()` waits. The evaluation itself is synchronous: where it needs a promise, it leaves a task and
// throws. The task is awaited outside of it, and it starts again from the top, past all that is done.
import { isPromise } from '../../values.js';
import { repeat } from '../counters.js';
import type { Scope, Slot, Tries, Waiting } from '../state.js';

/** After this many, a derive is taken to be going through a list, whose rows are then saved before it. */
const PATIENCE = 8;

let signal: Error | undefined;

function suspension(): Error {
  return (signal ??= new Error('deepwith stopped this derive, and will run it again when a row is saved.'));
}

export function suspend(waiting: Waiting, task: () => Promise<void>): never {
  waiting.task = task;
  throw suspension();
}

/** A derive may have caught the signal. Nothing goes on until the task is done. */
export function stopIfSuspended(waiting: Waiting | undefined): void {
  if (waiting?.task) throw suspension();
}

/** The result is boxed, since a fixture with a `then` method would be taken for a promise. */
export async function untilDone(waiting: Waiting, evaluate: () => unknown): Promise<[unknown]> {
  for (;;) {
    try {
      return [evaluate()];
    } catch (error) {
      if (!waiting.task) throw error;
    }
    await waiting.task();
    waiting.task = waiting.derive = undefined;
  }
}

export function triesOf(slot: Slot): Tries {
  return (slot.tries ??= { numbers: [], needs: new Map(), blocker: undefined, count: 0, awaited: undefined });
}

/** What the slot's promise gives. */
export function awaited(slot: Slot, promise: Promise<unknown>, waiting: Waiting): unknown {
  const tries = triesOf(slot);
  if (tries.awaited) return tries.awaited.value;
  const known = tries.needs.size;
  return suspend(waiting, async () => {
    waiting.derive = slot;
    try {
      const value = await promise;
      if (tries.needs.size === known) tries.awaited = { value };
    } catch (error) {
      if (tries.needs.size === known) throw error;
    }
  });
}

/** Answers a read that an async derive makes after an `await`, or has it run again with that worked out. */
export function readWhileSuspended(slot: Slot, waiting: Waiting): unknown {
  const needs = waiting.derive?.tries!.needs;
  const value = needs?.has(slot) ? needs.get(slot) : suspension();
  if (value !== suspension()) return value;
  needs?.set(slot, value);
  throw value;
}

/** Runs a derive that may be abandoned halfway, or be async. */
export function tryDerive(
  slot: Slot,
  waiting: Waiting,
  compute: () => unknown,
  read: (slot: Slot) => unknown,
): unknown {
  const tries = triesOf(slot);
  if (tries.awaited) return tries.awaited.value;
  for (const need of tries.needs.keys()) tries.needs.set(need, read(need));
  const result = repeat(tries.numbers, compute);
  if (!isPromise(result)) return (stopIfSuspended(waiting), result);
  result.catch(() => {});
  stopIfSuspended(waiting);
  return awaited(slot, result, waiting);
}

/** The rows to save before a derive is tried again, so that a long list does not cost a try for each. */
export function rowsAhead({ tries }: Slot): Scope | undefined {
  return tries && tries.count >= PATIENCE ? tries.blocker?.scope : undefined;
}
