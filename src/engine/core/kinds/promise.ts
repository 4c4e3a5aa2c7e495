import { expectValue, redraft } from '../draft.js';
import { failAt } from '../places.js';
import { Slot, type Origin } from '../state.js';

/** A slot for what an async generator or base will give. A strategy that cannot wait leaves it to be refused. */
export function promised(promise: Promise<unknown>, source: string, origin: Origin): Slot {
  // It is awaited only later, and a rejection until then must not end the process.
  promise.catch(() => {});
  const resolve = (slot: Slot): unknown => awaitIn(slot, promise, source);
  return new Slot({ kind: 'own', name: 'promise', isAsync: true, resolve }, origin);
}

/** A draft of what the promise gives. The slot is stopped until that is there. */
export function awaitIn(slot: Slot, promise: Promise<unknown>, source: string): unknown {
  const { scope, place, origin } = slot;
  const fail = failAt(scope, place);
  const result = scope.strategy.call(scope.build, slot, () => promise);
  return redraft(expectValue(result, source, fail), origin, fail);
}
