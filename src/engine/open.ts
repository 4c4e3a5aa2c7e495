// The first half of a build: base and writes become a draft, and every generator that needs nothing
// from its siblings runs. No derive and no hook runs here, and nothing is saved.
import type { Guide, Template } from '../copy/template.js';
import { refuseArgument } from '../errors.js';
import { MARK, type Captured, type Definition, type Write } from '../model.js';
import { isObject, type Callback } from '../values.js';
import { nextBuildNumber } from './counters.js';
import { enter, leave, NESTING } from './depth.js';
import { captureInBuild, draftOf, expectValue } from './draft.js';
import { followGuide, searchSlots } from './find-slots.js';
import { applyMerge } from './merge.js';
import { applyAll, applyHeld } from './replay.js';
import { SlotSite } from './site.js';
import { failAt, Origin, Scope, Slot, type Place } from './state.js';
import { store } from './store.js';

/** Starts the build of one factory, with a builder's writes or, if it is nested, those that reached its slot. */
export function open(scope: Scope, writes: readonly Write[]): void {
  const { definition, run, slot } = scope;
  const origin = originOf(definition, scope);
  const template = captureBase(definition, origin) as Template | undefined;
  let value = draftBase(definition, template, origin);
  const changes = run.changes;
  value = applyAll(applyAll(value, definition.writes, origin), writes, origin);
  if (slot?.writes.length) {
    // The writer knows this factory by the type of its output.
    const converts = definition.steps.some(({ name }) => name !== 'validate');
    if (converts) scope.outputWrites = slot.writes;
    else value = applyHeld(value, slot.writes, definition.strict);
  }
  scope.value = value;

  const isAsCaptured = run.changes === changes && template && !template.cyclic.length;
  if (!isAsCaptured) runGenerators(value, scope.place, scope, slot, 'search');
  else if (template.holes.length) runGenerators(value, scope.place, scope, slot, template.guide);
}

function originOf({ source, parts, strict, clone }: Definition, scope: Scope): Origin {
  let ticket = scope.tickets?.find((taken) => taken.source === source);
  if (!ticket) {
    ticket = { source, number: nextBuildNumber(source), firstItems: undefined };
    // Merged factories that come from one source agree on its number.
    if (parts ?? scope.tickets) (scope.tickets ??= []).push(ticket);
  }
  return new Origin(scope, ticket, strict, clone);
}

function draftBase({ parts }: Definition, base: Captured, origin: Origin): unknown {
  if (!parts) return draftOf(base, origin);
  return parts
    .map((part) => {
      const partOrigin = originOf(part, origin.scope);
      return applyAll(draftBase(part, captureBase(part, partOrigin), partOrigin), part.writes, partOrigin);
    })
    .reduce((earlier, value) => applyMerge(earlier, { kind: 'mergeOver', path: [], value }, origin));
}

function captureBase({ base }: Definition, origin: Origin): Captured {
  if (typeof base !== 'function') return base;
  const { scope } = origin;
  const slot = Object.assign(new Slot({ brand: MARK, name: 'base' }, origin), {
    scope,
    place: scope.place,
    round: -1,
  });
  const fail = failAt(scope, scope.place);
  const result = expectValue((base as Callback)(new SlotSite(slot)), 'The base function', fail);
  const captured = captureInBuild(result, origin, fail);
  return isObject(captured)
    ? captured
    : refuseArgument('The base function', 'to return an object', result, fail);
}

/** Runs a generator, applies the writes that waited for it, and stores the result. Says if that may hold slots. */
export function expand(slot: Slot): boolean {
  const { mark, scope } = slot;
  const changes = scope.run.changes;
  const site = new SlotSite(slot);
  let value = mark.run!(site);
  if (slot.writes.length) {
    value = applyHeld(value, slot.writes, scope.definition.strict, mark.grow && (() => mark.grow!(site)));
  }
  store(slot, value);
  return scope.run.changes !== changes;
}

/**
 * Runs the generators in a value, and those in what they return, depth first. Nested factories are opened
 * and, like derives, added to the scope's slots for later.
 */
export function runGenerators(
  value: unknown,
  place: Place,
  scope: Scope,
  cause: Slot | undefined,
  guide: Guide | undefined | 'search',
): void {
  const found: Slot[] = [];
  const claim = (slot: Slot, at: Place): void => {
    // Through a cycle, a search can come upon a slot a second time.
    if (slot.scope) return;
    slot.scope = scope;
    slot.place = at;
    slot.round = cause?.place === at ? cause.round + 1 : 0;
    found.push(slot);
  };
  if (guide === 'search') searchSlots(value, place, scope.run, claim);
  else followGuide(value, place, guide, claim);

  enter(NESTING, scope, place);
  try {
    for (const slot of found) {
      const { late, nested } = slot.mark;
      if (late ?? nested) {
        (scope.slots ??= []).push(slot);
        if (nested) open((slot.child = new Scope(scope.run, nested, slot)), []);
        else if (slot.inner) runGenerators(slot.inner, slot.place, scope, slot, 'search');
      } else if (expand(slot)) {
        runGenerators(slot.place.holder[slot.place.key], slot.place, scope, slot, 'search');
      }
    }
  } finally {
    leave(NESTING);
  }
}
