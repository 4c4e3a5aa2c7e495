// The first half of a build: base and writes become a draft, and every generator that needs nothing
// from its siblings runs. No derive and no hook runs here.
import { ABSENT, type Write } from '../../model.js';
import { formatPath } from '../../paths.js';
import { defineField, isEnumerable } from '../../values.js';
import { draftFactory, type Route } from './base.js';
import { copySlot, followGuide, searchSlots } from './find-slots.js';
import { failAt, pathOf } from './places.js';
import { LATER, type HeldWrite, type Place, type Scope, type Slot } from './state.js';
import { enter, leave, NESTING } from './stops.js';
import { applyHeld } from './writes/replay.js';

export const NO_WRITES: readonly never[] = [];

/** Starts the build of one factory, with a builder's writes and those that reached it from outside. */
export function open(scope: Scope, writes: readonly Write[], held: readonly HeldWrite[] = NO_WRITES): void {
  const route = draftFactory(scope, writes, held);
  if (route) openSlots(scope.value, scope.place, scope, scope.slot, route);
}

/** Opens a scope whose draft is ready. */
export function openPart(scope: Scope): Scope {
  openSlots(scope.value, scope.place, scope, scope.slot);
  return scope;
}

/** Opens the slots in a value, and those in what they give, depth first. `cause` is the slot that gave the value. */
export function openSlots(
  value: unknown,
  place: Place,
  scope: Scope,
  cause: Slot | undefined,
  route: Route = 'search',
): void {
  const found = claimAll(value, place, scope, cause, route);
  enter(NESTING, scope, place);
  try {
    // Each level of nesting has this frame on the stack. An iterator or a callback here fills it before TOO_DEEP.
    for (let at = 0; at < found.length; at++) openSlot(found[at]!);
  } finally {
    leave(NESTING);
  }
}

function claimAll(value: unknown, place: Place, scope: Scope, cause: Slot | undefined, route: Route): Slot[] {
  const found: Slot[] = [];
  const visit = (slot: Slot, at: Place): void => {
    // Through a cycle, a search can come upon a slot a second time.
    if (slot.place?.holder === at.holder && String(slot.place.key) === String(at.key)) return;
    // One that has a place already stands in two, and each needs its own.
    const own = slot.place ? copySlot(slot) : slot;
    if (own !== slot) at.holder[at.key] = own;
    found.push(claim(own, at, scope, cause));
  };
  if (route === 'search') searchSlots(value, place, scope.build.ownership, visit);
  else followGuide(value, place, route, visit);
  return found;
}

function claim(slot: Slot, place: Place, scope: Scope, cause: Slot | undefined): Slot {
  if (cause?.kind.isTransparent) cause = cause.cause;
  slot.scope = scope;
  slot.place = place;
  slot.cause = cause;
  if (cause?.place === place) {
    slot.round = cause.round + 1;
    slot.isMerged ||= cause.isMerged;
  }
  if (cause?.journal) {
    const name = `${cause.scope === scope} ${formatPath(pathOf(place, cause.place))} ${slot.task.name}`;
    slot.journal ??= cause.journal.part(name);
  }
  return slot;
}

/** Puts a slot's result in its place if that can be had now, and otherwise lists it for later. */
function openSlot(slot: Slot): void {
  const { scope, place, kind } = slot;
  const { build } = scope;
  scope.strategy.meet(slot);
  const substitute = build.features.substitute(slot);
  if (substitute !== slot) {
    store(slot, substitute);
    openSlots(substitute, place, scope, slot);
    return;
  }
  const changes = build.changes;
  const result = kind.open ? kind.open(slot, slot.task) : LATER;
  if (result === LATER) {
    scope.slots ??= [];
    scope.slots.push(slot);
    return;
  }
  const value = settle(slot, result);
  if (build.changes !== changes) openSlots(value, place, scope, slot);
}

/** Applies the writes that waited in a slot to its result, and stores that. Returns what stands there now. */
export function settle(slot: Slot, result: unknown): unknown {
  const { writes, scope } = slot;
  const value = writes.length ? applyHeld(result, writes, scope, slot) : result;
  store(slot, value);
  return value;
}

export function store(slot: Slot, value: unknown): void {
  const { getter, place } = slot;
  const { holder, key } = place;
  slot.state = 'done';
  if (getter) {
    getter.slot = undefined;
    slot.getter = undefined;
  }
  if (value === ABSENT && !Array.isArray(holder)) {
    delete holder[key];
    return;
  }
  // A list keeps its length.
  const stored = value === ABSENT ? undefined : value;
  if (!getter) holder[key] = stored;
  else defineField(holder, key, stored, isEnumerable(holder, key));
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
