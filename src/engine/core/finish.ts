// The second half of a build. Each slot that is left is worked out when it is first read, or else in its
// turn, and then the scope goes through its stages.
import { LAZY, type LazyBrand } from '../../model.js';
import { formatPath } from '../../paths.js';
import { refreeze } from './draft.js';
import { shared } from './journal.js';
import { expectAllSet, openSlots, settle } from './open.js';
import { failAt, pathOf } from './places.js';
import type { Scope, Slot } from './state.js';
import { enter, leave, NESTING, REENTRY, unlessStopped } from './stops.js';

/** Completes an opened scope and returns its value. After a stop, it goes on where it was. */
export function finish(scope: Scope): unknown {
  if (!scope.stages) {
    scope.output = resolve(scope);
    scope.stages = scope.build.features.stages(scope);
  }
  for (const { stages } = scope; scope.stagesDone < stages.length; scope.stagesDone++)
    scope.output = stages[scope.stagesDone]!(scope.output);
  return scope.output;
}

/** Works out the slots that are left, and returns the draft. */
export function resolve(scope: Scope): unknown {
  const { slots, strategy } = scope;
  if (slots) {
    strategy.prepare(scope);
    resolveChildren(scope, slots);
    for (; scope.slotsDone < slots.length; scope.slotsDone++) {
      const slot = slots[scope.slotsDone]!;
      if (slot.state === 'done') continue;
      if (slot.kind.waits?.(slot)) expose(scope);
      else strategy.work(slot);
    }
  }
  // A root that a strategy has put off is worked out by this read, and may bring slots of its own.
  const { value } = scope;
  if (slots && scope.slotsDone < slots.length) return resolve(scope);
  if (scope.toFreeze) refreeze(scope);
  return value;
}

/** Children go first: most need nothing from their parent, and then no derive needs a getter or a second try. */
function resolveChildren(scope: Scope, slots: readonly Slot[]): void {
  for (; scope.childrenDone < slots.length; scope.childrenDone++) {
    const slot = slots[scope.childrenDone]!;
    if (slot.kind.isChild) scope.strategy.work(slot);
  }
}

/** Works out one slot, unless that is done or under way. */
export function force(slot: Slot): void {
  const { scope, place, task } = slot;
  const { build } = scope;
  unlessStopped(build);
  if (slot.state !== 'waiting') return;
  const cost = task.kind === 'nested' ? NESTING : REENTRY;
  enter(cost, scope, place);
  slot.state = 'running';
  build.active.push(slot);
  // A read may have led here. The numbers that the slot takes are its own, and not the reader's to be given again.
  const readersJournal = shared.journal;
  shared.journal = build.journal;
  try {
    const result = slot.kind.resolve!(slot, task);
    // A kind whose result is final has stored it.
    if (slot.state === 'running') complete(slot, result);
  } finally {
    // A derive may catch the error of one that it reads; that one must then fail again by itself.
    if (slot.state === 'running') slot.state = 'waiting';
    shared.journal = readersJournal;
    build.active.pop();
    leave(cost);
  }
}

/** Stores a slot's result, and takes on the slots that are in it. */
function complete(slot: Slot, result: unknown): void {
  const { scope, place } = slot;
  const { build } = scope;
  const known = scope.slots!.length;
  try {
    const value = settle(slot, result);
    if (typeof value !== 'object') return;
    openSlots(value, place, scope, slot);
  } catch (error) {
    if (!build.stop) throw error;
    build.stop = undefined;
    const problem =
      'A callback in what this gave reads a row that is not saved yet. Read the row in the derive itself.';
    failAt(scope, place)('DERIVE_LOOP', problem);
  }
  expectAllSet(scope);
  try {
    for (const added of scope.slots!.slice(known))
      if (added.task.kind === 'nested' || added.place === place) scope.strategy.work(added);
  } finally {
    expose(scope);
  }
  unlessStopped(build);
}

/** Puts a getter in place of each open slot, so that a derive reads the real object, in any order. */
export function expose(scope: Scope): void {
  const slots = scope.slots ?? [];
  for (; scope.exposed < slots.length; scope.exposed++) {
    const slot = slots[scope.exposed]!;
    if (slot.state === 'done') continue;
    slot.getter = { slot };
    Object.defineProperty(slot.place.holder, slot.place.key, {
      get: getterFor(slot.getter),
      configurable: true,
    });
  }
}

/** Lets a slot read all that lies between it and the object that it was given to. */
export function exposeUpTo({ scope, origin }: Slot): void {
  for (let outer: Scope | undefined = scope; outer; outer = outer.parent) {
    expose(outer);
    if (outer === origin.scope) break;
  }
}

/** V8 keeps accessors in its old generation. One that held the slot for good would drag each build in there. */
function getterFor(cell: { slot: Slot | undefined }): () => unknown {
  const get = (): unknown => ask(cell.slot!);
  (get as { [LAZY]?: LazyBrand })[LAZY] = 'open';
  return get;
}

function ask(slot: Slot): unknown {
  const { scope } = slot;
  const { active } = scope.build;
  const get = (): unknown => (active.at(-1) ?? slot).scope.strategy.read(slot);
  return scope.strategy.guard(slot, get, () => resolveChildren(scope, scope.slots ?? []));
}

/** A slot's value. An object under way can be read field by field: only a value that needs itself is a loop. */
export function readSlot(slot: Slot): unknown {
  const { child, scope, place } = slot;
  const { active, features } = scope.build;
  if (slot.state !== 'running') {
    scope.strategy.work(slot);
    return place.holder[place.key];
  }
  if (child && slot.kind.shows?.(slot)) {
    expose(child);
    return features.view(child, active.at(-1) ?? slot);
  }
  const loop = [...active.slice(active.indexOf(slot)), slot].map((step) => formatPath(pathOf(step.place)));
  const remedy =
    'Set one of them to a value, or read only the fields that it needs. Add back-references in afterBuild().';
  return failAt(scope, place)(
    'DERIVE_LOOP',
    `Derived fields need each other: ${loop.join(' → ')}. ${remedy}`,
  );
}
