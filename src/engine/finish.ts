// The second half of a build. Each slot that is left is worked out when it is first read, or else in its
// turn, and then the scope goes through its stages.
import { freezeDeep } from '../copy/freeze.js';
import { ABSENT, LAZY } from '../model.js';
import { formatPath } from '../paths.js';
import type { Callback } from '../values.js';
import { drawUnique } from './choosing/unique.js';
import { repeat } from './counters.js';
import { enter, leave, NESTING, REENTRY } from './depth.js';
import { expectValue, redraft } from './draft.js';
import { expand, settle, type Immediate } from './expand.js';
import { expectAllSet, openDraw, runGenerators } from './open.js';
import { show, standInFor, taint } from './previews/preview.js';
import { runUpdater } from './previews/restore.js';
import { selfOf, watched } from './saving/early-reads.js';
import { canWait, openItems } from './saving/has-many.js';
import { keyOf, putDependantsLast } from './saving/rows.js';
import { awaited, readWhileSuspended, rowsAhead, stopIfSuspended, tryDerive } from './saving/waiting.js';
import { stagesOf } from './stages.js';
import { failAt, isWithin, pathOf } from './places.js';
import type { Scope, Slot } from './state.js';
import { store } from './store.js';

/** Completes an opened scope and returns its value. After a suspension, it goes on where it was. */
export function finish(scope: Scope): unknown {
  if (!scope.stages) {
    scope.output = resolve(scope);
    scope.stages = stagesOf(scope);
  }
  for (const { stages } = scope; scope.stagesDone < stages.length; scope.stagesDone++)
    scope.output = stages[scope.stagesDone]!(scope.output, resolve);
  return scope.output;
}

/** Works out the slots that are left, and returns the draft. */
function resolve(scope: Scope): unknown {
  const { slots, build } = scope;
  if (slots) {
    if (scope.preview) expose(scope);
    else if (scope.saves && !scope.exposed && !scope.childrenDone) putDependantsLast(scope);
    forceChildren(scope);
    for (; scope.slotsDone < slots.length; scope.slotsDone++) {
      const slot = slots[scope.slotsDone]!;
      if (slot.task.kind === 'hasMany' && slot.state !== 'done' && canWait(slot, slot.task)) expose(scope);
      else force(slot);
    }
  }
  for (const copy of scope.thawed?.splice(0) ?? [])
    freezeDeep(copy, false, (value) => build.ownership.isForeign(value));
  return scope.value;
}

/** Children go first: most need nothing from their parent, and then no derive needs a getter or a second try. */
function forceChildren(scope: Scope): void {
  for (const slots = scope.slots!; scope.childrenDone < slots.length; scope.childrenDone++) {
    const slot = slots[scope.childrenDone]!;
    if (slot.task.kind === 'nested' || slot.task.kind === 'belongsTo') force(slot);
  }
}

export function force(slot: Slot): void {
  const { scope, place, task } = slot;
  const { build } = scope;
  stopIfSuspended(build.waiting);
  const ahead = slot.state === 'waiting' && rowsAhead(slot);
  if (ahead) forceChildren(ahead);
  if (slot.state !== 'waiting')
    return slot.state === 'done' && slot.provisional ? taint(slot.provisional.preview) : undefined;
  const active = (build.active ??= []);
  const cost = task.kind === 'nested' ? NESTING : REENTRY;
  enter(cost, scope, place);
  slot.state = 'running';
  active.push(slot);
  try {
    if (task.kind === 'nested') store(slot, finish(slot.child!));
    else complete(slot, resultOf(slot));
  } finally {
    // A derive may catch the error of one that it reads; that one must then fail again by itself.
    if (slot.state === 'running') slot.state = 'waiting';
    active.pop();
    leave(cost);
  }
}

/** The draft that a slot gives, other than a nested factory's. */
function resultOf(slot: Slot): unknown {
  const { task, origin, scope, place } = slot;
  const { waiting } = scope.build;
  const fail = failAt(scope, place);
  switch (task.kind) {
    case 'derive': {
      exposeUpTo(slot);
      const compute = (): unknown => task.compute(selfOf(slot));
      const result = waiting ? tryDerive(slot, waiting, compute, read) : compute();
      return redraft(expectValue(result, 'The callback of derive()', fail), origin, fail);
    }
    case 'updater':
      resolve(slot.child!);
      return runUpdater(slot, task.write.value as Callback);
    case 'belongsTo':
      return redraft(keyOf(slot.child!, finish(slot.child!), task.pick), origin, fail);
    case 'hasMany': {
      exposeUpTo(slot);
      const items = (slot.child ??= openItems(slot, task));
      resolve(items);
      return items.preview?.scope === items ? show(items.preview) : items.value;
    }
    case 'promise':
      return redraft(awaited(slot, task.promise, waiting!), origin, fail);
    case 'unique':
      return drawUnique(slot, task.value, openDraw, resolve)![0];
    default: {
      const result = expand(slot, task as Immediate);
      stopIfSuspended(waiting);
      return result;
    }
  }
}

/** Stores a slot's result, and takes on the slots that are in it. */
function complete(slot: Slot, result: unknown): void {
  const { scope, place } = slot;
  const { build } = scope;
  const changes = build.changes;
  const known = scope.slots!.length;
  let value: unknown;
  try {
    value = settle(slot, result);
    if (typeof value !== 'object' && build.changes === changes) return;
    runGenerators(value, place, scope, slot, 'search');
  } catch (error) {
    if (!build.waiting?.task) throw error;
    build.waiting.task = undefined;
    const problem =
      'A callback in what this gave reads a row that is not saved yet. Read the row in the derive itself.';
    failAt(scope, place)('DERIVE_LOOP', problem);
  }
  expectAllSet(scope);
  try {
    if (!scope.preview)
      for (const added of scope.slots!.slice(known)) if (added.task.kind === 'nested') force(added);
  } finally {
    expose(scope);
  }
  stopIfSuspended(build.waiting);
}

/** A derive may read all that lies between it and the object that it was given to. */
function exposeUpTo({ scope, origin }: Slot): void {
  for (let outer: Scope | undefined = scope; outer; outer = outer.parent) {
    expose(outer);
    if (outer === origin.scope) break;
  }
}

/** Puts a getter in place of each open slot, so that a derive reads the real object, in any order. */
function expose(scope: Scope): void {
  const slots = scope.slots ?? [];
  while (scope.exposed < slots.length) {
    const slot = slots[scope.exposed++]!;
    if (slot.state === 'done') continue;
    Object.defineProperty(slot.place.holder, slot.place.key, {
      get: getterFor((slot.getter = { slot })),
      configurable: true,
    });
  }
}

/** V8 keeps accessors in its old generation. One that held the slot for good would drag each build in there. */
function getterFor(link: { slot: Slot | undefined }): () => unknown {
  const get = (): unknown => read(link.slot!);
  (get as { [LAZY]?: true })[LAZY] = true;
  return get;
}

function read(slot: Slot): unknown {
  const { waiting, active } = slot.scope.build;
  if (waiting?.task) return readWhileSuspended(slot, waiting);
  const reader = active!.at(-1)!;
  if (slot.state === 'running') return readUnderWay(slot, reader);
  if (!waiting) force(slot);
  else {
    try {
      // What this takes from the counters is its own, and not the reader's to be given again.
      repeat(undefined, () => force(slot));
    } finally {
      if (waiting.task && reader?.tries)
        Object.assign(reader.tries, { blocker: slot, count: reader.tries.count + 1 });
    }
  }
  if (!slot.getter) return slot.place.holder[slot.place.key];
  return slot.provisional!.value === ABSENT ? undefined : slot.provisional!.value;
}

/** An object under way can be read field by field. Only a value that needs itself is a loop. */
function readUnderWay(slot: Slot, reader: Slot): unknown {
  const { task, child, scope, place } = slot;
  if (child && task.kind !== 'belongsTo' && task.kind !== 'unique') {
    expose(child);
    // The updater is about to change what is read here. An object's own derives have the value that it saw.
    if (task.kind === 'updater' && (Array.isArray(child.value) || !isWithin(reader.scope, child)))
      taint(child.preview!);
    return watched(child, reader);
  }
  const standIn = standInFor(slot);
  if (standIn) return read(standIn);
  const active = scope.build.active!;
  const loop = [...active.slice(active.indexOf(slot)), slot].map((step) => formatPath(pathOf(step.place)));
  const remedy =
    'Set one of them to a value, or read only the fields that it needs. Add back-references in afterBuild().';
  return failAt(scope, place)(
    'DERIVE_LOOP',
    `Derived fields need each other: ${loop.join(' → ')}. ${remedy}`,
  );
}
