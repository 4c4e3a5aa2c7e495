// Which scopes are rows. A row is a factory with `onCreate` that `create()` is going to save.
import type { Fail } from '../../errors.js';
import type { Definition } from '../../model.js';
import { formatPath, type Key } from '../../paths.js';
import { isObject, show } from '../../values.js';
import { BUILDING } from '../core/building.js';
import { JournalEntry } from '../core/journal.js';
import { factoryScopeOf, pathOf, wrappersOf } from '../core/places.js';
import type { Scope, Slot } from '../core/state.js';

const ONLY_BUILT = new JournalEntry<true>();
const dropped = new WeakSet<Slot>();

/** Whether the rows in a scope are to be saved. */
export function saves({ slot, strategy }: Scope): boolean {
  return slot ? savesAt(slot) : strategy !== BUILDING;
}

export function savesAt(slot: Slot): boolean {
  // A reused row is saved for all who need it, wherever it is first met.
  for (let isReused = false; ; slot = slot.scope.slot) {
    isReused ||= !!slot.kind.isShared;
    if (!isReused && isOnlyBuilt(slot)) return false;
    if (!slot.scope.slot) return saves(slot.scope);
  }
}

/** Says that the result will not hold a slot's value, so no row is saved for it. */
export function drop(slot: Slot): void {
  dropped.add(slot);
}

/** Keeps that a slot is only built, for when it is opened again away from the derive that returned it. */
export function noteIfOnlyBuilt(slot: Slot): void {
  if (isOnlyBuilt(slot)) ONLY_BUILT.set(slot.journal, true);
}

/** A draw of `unique` is only built. So is a factory that a derive returns, except as an item of a hasMany. */
function isOnlyBuilt(slot: Slot): boolean {
  const { task, cause, scope, journal } = slot;
  if (task.kind === 'unique' || dropped.has(slot) || ONLY_BUILT.get(journal)) return true;
  if (cause?.scope !== scope || isParentRow(slot)) return false;
  return (cause.task.kind === 'derive' || isOnlyBuilt(cause)) && !isInList(cause);
}

/** Whether a slot stands in a list that `hasMany` added to its factory, or to one that wraps that. */
function isInList({ scope, place }: Slot): boolean {
  return wrappersOf(factoryScopeOf(scope)).some((outer) =>
    hasList(outer.definition, pathOf(place, outer.place)[0]),
  );
}

/** Whether a slot stands for a parent row, which is no part of the object that holds it. */
export function isParentRow({ kind }: Slot): boolean {
  return !!kind.isParentRow;
}

export function isRow(scope: Scope): boolean {
  return !!scope.definition.onCreate && saves(scope) && !rowAround(scope.slot);
}

/** A factory at the root of another is the same record, and the outermost one that can save does so. */
export function rowAround(slot: Slot | undefined): Scope | undefined {
  if (!slot?.place.isRoot || isParentRow(slot)) return undefined;
  const { scope } = slot;
  // The part that applies writes to a factory's output counts as that factory.
  const isOutput = !scope.origin && scope.slot?.task.kind === 'nested';
  const canSave = (isOutput ? scope.slot.task : scope).definition.onCreate;
  return rowAround(scope.slot) ?? (canSave && scope);
}

/** For a row in the fields of a nested factory, its path there. An item of a hasMany has none, nor has a whole. */
export function innerPathOf(slot: Slot): string | undefined {
  const { task } = slot;
  if (task.kind !== 'nested' || !task.definition.onCreate || !savesAt(slot) || rowAround(slot)) return;
  for (; slot.scope.slot?.task.kind === 'nested'; slot = slot.scope.slot)
    if (!slot.place.isRoot) return formatPath(pathOf(slot.place, slot.scope.place));
}

/** Whether a factory's `hasMany` adds this key. */
export function hasList({ steps }: Definition, key: Key | undefined): boolean {
  return steps.some((step) => step.kind === 'hasMany' && step.key === key);
}

export function describeRow(row: unknown): string {
  if (!isObject(row) || Array.isArray(row)) return `is ${show(row)}`;
  return `has: ${Object.keys(row).join(', ') || 'no keys'}`;
}

export function refuseMissingKey(problem: string, row: unknown, remedy: string, fail: Fail): never {
  const cause = `${problem} for the saved row, which ${describeRow(row)}.`;
  return fail('MISSING_KEY', `${cause} Return the whole row from onCreate, or ${remedy}.`);
}
