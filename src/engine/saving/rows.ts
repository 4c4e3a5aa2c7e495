// Saving: which scopes are rows, and what is done with one.
import type { Fail } from '../../errors.js';
import { isObject, show, type Callback } from '../../values.js';
import { failAt } from '../places.js';
import type { Scope, Slot } from '../state.js';

/** Whether a scope is to be saved, now or after its preview. */
export function isRow(scope: Scope): boolean {
  return scope.saves && !!scope.definition.onCreate && !rowAround(scope);
}

/** A factory at the root of another is the same record, and the outermost one that can save does so. */
export function rowAround({ slot }: Scope): Scope | undefined {
  if (!slot?.place.isRoot || slot.task.kind === 'belongsTo') return undefined;
  const outer = slot.scope.outputOf ?? slot.scope;
  return rowAround(outer) ?? (outer.definition.onCreate && outer);
}

/**
 * Any order gives the same rows. This one spares most derives a second try, and fixes the ids that a database
 * counts out, which users have in their snapshots: children that hold a derive from outside come last.
 */
export function putDependantsLast({ slots }: Scope): void {
  const isDependant = ({ child }: Slot): boolean =>
    !!child?.slots?.some(({ task, origin }) => task.kind === 'derive' && origin.scope !== child);
  const dependants = new Set(slots!.filter(isDependant));
  if (dependants.size) slots!.sort((a, b) => +dependants.has(a) - +dependants.has(b));
}

/** The further arguments of `onCreate` and `afterCreate`: the outermost `using`. */
export function contextOf(scope: Scope): readonly unknown[] {
  let using: readonly unknown[] = [];
  for (let outer: Scope | undefined = scope; outer; outer = outer.parent)
    using = outer.definition.using ?? using;
  return using;
}

/** The value of a `belongsTo` column, from its finished parent. */
export function keyOf(parent: Scope, row: unknown, pick: Callback | undefined): unknown {
  const key = pick ? pick(row) : isObject(row) ? row.id : undefined;
  if (key != null) return key;
  if (!parent.isSaved) return parent.origin!.number;
  const problem = pick ? `The function given to belongsTo() gave ${show(key)}` : 'belongsTo() found no id';
  return refuseMissingKey(problem, row, 'name the key: belongsTo(factory, (row) => row.key)', failAt(parent));
}

export function refuseMissingKey(problem: string, row: unknown, remedy: string, fail: Fail): never {
  const found =
    isObject(row) && !Array.isArray(row)
      ? `has: ${Object.keys(row).join(', ') || 'no keys'}`
      : `is ${show(row)}`;
  return fail(
    'MISSING_KEY',
    `${problem} for the saved row, which ${found}. Return the whole row from onCreate, or ${remedy}.`,
  );
}
