// The first half of a build: base and writes become a draft, and every generator that needs nothing
// from its siblings runs. No derive and no hook runs here, and nothing is saved.
import type { Definition, Nested, Write } from '../model.js';
import { formatPath } from '../paths.js';
import { entryOf } from '../values.js';
import { draftFactory, mergedOver, type Route } from './base.js';
import { drawUnique } from './choosing/unique.js';
import { rehearse } from './counters.js';
import { enter, leave, NESTING } from './depth.js';
import { copyOwn } from './draft.js';
import { expand, settle, type Immediate } from './expand.js';
import { followGuide, searchSlots } from './find-slots.js';
import { copySlot, isInLook, startPreview } from './previews/preview.js';
import { failAt, pathOf } from './places.js';
import { Memory, Scope, Slot, type HeldWrite, type Place } from './state.js';
import { store } from './store.js';
import { countTrailingEdits, sortWrites, takeOutputWrites } from './writes/output-writes.js';
import { applyHeld } from './writes/replay.js';

const NO_WRITES: readonly never[] = [];

/** Starts the build of one factory, with a builder's writes and those that reached it from outside. */
export function open(scope: Scope, writes: readonly Write[], held: readonly HeldWrite[] = NO_WRITES): void {
  const route = draftFactory(scope, writes, held);
  if (route) runGenerators(scope.value, scope.place, scope, scope.slot, route);
}

/** Opens a scope whose draft is ready. */
export function openPart(scope: Scope, cause = scope.slot): void {
  runGenerators(scope.value, scope.place, scope, cause, 'search');
}

export const openDraw = (scope: Scope): void =>
  runGenerators(scope.value, scope.place, scope, undefined, 'search');

/**
 * Runs the generators in a value, and those in what they return, depth first. Nested factories are opened
 * and, like derives, added to the scope's slots for later. `cause` is the slot that the value came from.
 */
export function runGenerators(
  value: unknown,
  place: Place,
  scope: Scope,
  cause: Slot | undefined,
  route: Route,
): void {
  const found: Slot[] = [];
  const visit = (slot: Slot, at: Place): void => {
    // Through a cycle, a search can come upon a slot a second time.
    if (slot.place?.holder === at.holder && String(slot.place.key) === String(at.key)) return;
    found.push(claim(slot.place ? (at.holder[at.key] = copySlot(slot)) : slot, at, scope, cause));
  };
  if (route === 'search') searchSlots(value, place, scope.build.ownership, visit);
  else followGuide(value, place, route, visit);

  enter(NESTING, scope, place);
  try {
    for (const slot of found) start(slot);
  } finally {
    leave(NESTING);
  }
}

function claim(slot: Slot, place: Place, scope: Scope, cause: Slot | undefined): Slot {
  const { task } = slot;
  slot.scope = scope;
  slot.place = place;
  if (cause?.place === place) {
    slot.round = cause.round + 1;
    slot.isMerged ||= cause.isMerged;
  }
  const isResult = cause?.scope === scope;
  if (isResult && task.kind !== 'belongsTo' && scope.slot?.task.kind !== 'hasMany')
    slot.isOnlyBuilt ||= cause.isOnlyBuilt || cause.task.kind === 'derive';
  if (cause?.memory) {
    const name = `${isResult} ${formatPath(pathOf(place, cause.place))} ${'name' in task ? task.name : task.kind}`;
    slot.memory ??= entryOf(cause.memory.beneath, name, () => new Memory());
  }
  if (scope.preview?.scope === scope) scope.preview.found.push({ slot, recipe: copySlot(slot) });
  return slot;
}

function start(slot: Slot): void {
  const { task, scope, place } = slot;
  const { build } = scope;
  const changes = build.changes;
  let value: unknown = build.hasOutputWrites ? withOutputWrites(slot) : slot;
  if (value !== slot) {
    store(slot, value);
    return runGenerators(value, place, scope, slot, 'search');
  }
  switch (task.kind) {
    case 'nested':
      putOff(slot);
      return openNested(slot, task);
    case 'belongsTo':
      putOff(slot);
      return openParent(slot, task);
    case 'updater':
      putOff(slot);
      return openPart(startPreview(slot, task.inner));
    case 'hasMany':
      if (!task.parent) (slot.origin.scope.relations ??= []).push(slot);
      return putOff(slot);
    case 'promise':
      // It is awaited only later, and a rejection until then must not end the process.
      task.promise.catch(() => {});
      build.waiting!.promised.push(slot);
      return putOff(slot);
    case 'derive':
    case 'path':
      return putOff(slot);
    case 'unique': {
      const drawn = drawUnique(slot, task.value, openDraw);
      if (!drawn) return putOff(slot);
      value = drawn[0];
      break;
    }
    default:
      value = expandUnlessSuspended(slot, task as Immediate);
      if (value === slot) return putOff(slot);
  }
  value = settle(slot, value);
  if (build.changes !== changes) runGenerators(value, place, scope, slot, 'search');
}

function putOff(slot: Slot): void {
  (slot.scope.slots ??= []).push(slot);
}

/** A generator that a derive returned may read an unsaved row through the derive's `self`. It then waits. */
function expandUnlessSuspended(slot: Slot, mark: Immediate): unknown {
  const { waiting } = slot.scope.build;
  if (!waiting || mark.kind !== 'compute') return expand(slot, mark);
  try {
    const value = waiting.task ? slot : expand(slot, mark);
    if (!waiting.task) return value;
  } catch (error) {
    if (!waiting.task) throw error;
  }
  return slot;
}

/** What stands in a slot's place after the writes that cannot wait for an output around it. */
function withOutputWrites(slot: Slot): unknown {
  const { task, scope } = slot;
  if (task.kind === 'hasMany' && !task.parent) slot.writes.push(...takeOutputWrites(slot));
  const isRow = task.kind === 'nested' && scope.saves && !slot.isOnlyBuilt && !!task.definition.onCreate;
  if (!isRow && task.kind !== 'required' && task.kind !== 'belongsTo') return slot;
  return applyHeld(slot, takeOutputWrites(slot), scope.definition.strict);
}

function openNested(slot: Slot, { definition, writes = NO_WRITES }: Nested): void {
  const child = (slot.child = new Scope(slot.scope.build, withoutRepeats(definition, slot), slot));
  const output = slot.memory?.output;
  const edits = countTrailingEdits(slot.writes);
  if (output?.task !== slot.task || output.writes !== slot.writes.length - edits)
    return open(child, writes, slot.writes.length ? sortWrites(child, slot.writes) : NO_WRITES);
  // Nothing new has reached this item since its preview, so its hooks need not run again.
  child.isRecalled = true;
  child.value = copyOwn(output.value, slot.origin, child, failAt(child)).value;
  if (edits) child.outputWrites = slot.writes.slice(-edits);
}

/** A factory that is merged with itself runs each of its hooks once. */
function withoutRepeats(definition: Definition, slot: Slot): Definition {
  for (const { definition: over } of mergedOver(slot)) {
    const afterBuild = definition.afterBuild.filter((hook) => !over.afterBuild.includes(hook));
    definition = {
      ...definition,
      afterBuild,
      steps: definition.steps.filter((step) => !over.steps.includes(step)),
    };
  }
  return definition;
}

function openParent(slot: Slot, { definition, writes = NO_WRITES }: Nested): void {
  const child = (slot.child = new Scope(slot.scope.build, definition, slot));
  if (child.saves && !definition.onCreate) {
    const remedy = 'Add onCreate(save) to it, or set this column.';
    failAt(child)('NO_ON_CREATE', `belongsTo() was given a factory that cannot save. ${remedy}`);
  }
  if (!isInLook(child)) return open(child, writes);
  // The link may yet take this parent's place, so a mere look uses up no number.
  slot.memory = undefined;
  rehearse(() => open(child, writes));
}

export function expectAllSet(scope: Scope): void {
  const { unset } = scope.build;
  if (!unset) return;
  const others = unset.slice(1).map(formatPath).join(', ');
  const problem = others
    ? `This is required and unset, as are: ${others}. Set each`
    : 'This is required. Set it';
  const top = { ...scope.place, parent: undefined };
  const remedy = 'through with, or in the overrides, before any updater that is given it.';
  failAt(scope, top)('REQUIRED_UNSET', `${problem} ${remedy}`, unset[0]);
}
