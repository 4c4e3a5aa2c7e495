// Runs one generator that needs nothing from the rest of the object.
import { needsCapture } from '../copy/capture.js';
import { ABSENT, type Captured, type Mark } from '../model.js';
import { each } from '../paths.js';
import { isPromise } from '../values.js';
import { memberFor } from './choosing/unfold.js';
import { SlotContext } from './context.js';
import { captureResult, draftOf, draftOfResult, expectValue } from './draft.js';
import { failAt, pathOf } from './places.js';
import { Slot, type Scope } from './state.js';
import { store } from './store.js';
import { noteOptional } from './writes/displaced.js';
import { applyHeld } from './writes/replay.js';
import { isWrittenBeneath } from './writes/written.js';

type Of<Kind> = Mark & { kind: Kind };
export type Immediate = Exclude<Mark, { kind: 'derive' | 'nested' | 'belongsTo' | 'unique' | 'path' }>;

/** The draft that a generator gives. */
export function expand(slot: Slot, mark: Immediate): unknown {
  const { origin, scope } = slot;
  switch (mark.kind) {
    case 'compute':
      return compute(slot, mark);
    case 'choose':
      return draftOf(
        remembered(slot, () => mark.values[mark.pick(new SlotContext(slot))]),
        origin,
      );
    case 'layout': {
      const context = new SlotContext(slot);
      // V8 makes a function that is assigned to a field in its old generation, with the build that it holds.
      slot.grow = mark.grow?.bind(undefined, context);
      if (mark.isOptional && slot.writes.length && !context.isWrittenBeneath) noteOptional(slot);
      return mark.expand(context);
    }
    case 'union':
      return draftOf(memberFor(slot, mark.values, new SlotContext(slot).written), origin);
    case 'required':
      return required(slot);
    case 'ref':
      scope.build.ownership.keep(mark.value);
      return mark.value;
    case 'invalid':
      // The objects around an invalid one are invalid too.
      for (let outer: Scope | undefined = scope; outer; outer = outer.parent) outer.skipsChecks = true;
      return draftOf(mark.value, origin);
    case 'replace':
    case 'patch':
    case 'append':
      return draftOf(mark.value, origin);
  }
}

/** Applies the writes that waited in a slot to its result, and stores that. Returns what stands there now. */
export function settle(slot: Slot, result: unknown): unknown {
  const { writes, scope, grow } = slot;
  const value = writes.length ? applyHeld(result, writes, scope.definition.strict, grow) : result;
  store(slot, value);
  return value;
}

function compute(slot: Slot, mark: Of<'compute'>): unknown {
  const { origin, scope, place, memory } = slot;
  const captured = remembered(slot, () => {
    const result = mark.compute(new SlotContext(slot));
    if (!needsCapture(result) || (mark.mayAwait && scope.build.waiting && isPromise(result))) return result;
    const fail = failAt(scope, place);
    return captureResult(expectValue(result, `The callback of ${mark.name}()`, fail), origin, fail, !memory);
  });
  if (!isPromise(captured)) return draftOfResult(captured, origin);
  scope.build.changes++;
  return new Slot({ kind: 'promise', promise: captured }, origin);
}

/** An item that is built again gets what its generators gave the first time. */
function remembered({ memory, task }: Slot, run: () => Captured): Captured {
  if (!memory) return run();
  if (memory.result?.task !== task) memory.result = { task, value: run() };
  return memory.result.value;
}

function required(slot: Slot): unknown {
  // Beneath nothing, `[each]` writes nothing.
  if (isWrittenBeneath(slot.writes.filter(({ write, at }) => !write.path.includes(each, at)))) return ABSENT;
  // An updater would fail on the missing value, and hide the better error.
  slot.writes = [];
  (slot.scope.build.unset ??= []).push(pathOf(slot.place));
  return undefined;
}
