// Opens the items of a `hasMany`, linked to their parent.
import { AS_A_PATCH, capture } from '../../copy/capture.js';
import { kindOf, PLAIN } from '../../copy/kinds.js';
import { isSaved } from '../../copy/saved-rows.js';
import { withoutKeys } from '../../copy/shallow.js';
import { refuseArgument, refusePromise } from '../../errors.js';
import { LAZY, type HasMany } from '../../model.js';
import { each, type Fields, type Key } from '../../paths.js';
import { isObject } from '../../values.js';
import { expectAllSet, openPart } from '../open.js';
import { startPreview } from '../previews/preview.js';
import { failAt, pathOf } from '../places.js';
import { partScope, Slot, type Scope, type Task } from '../state.js';
import { applyHeld } from '../writes/replay.js';
import { applyWrite } from '../writes/write.js';
import { isRow, refuseMissingKey, rowAround } from './rows.js';

export type ListTask = Task & { kind: 'hasMany' };

export const stepOf = (slot: Slot): HasMany => (slot.task as ListTask).step;

/** Whether a list can wait for its parent's output: no hook on the way there is given it. */
export function canWait(slot: Slot, task: ListTask): boolean {
  if (task.parent) return false;
  for (let scope = slot.scope; ; scope = scope.parent!) {
    const { afterBuild, steps, freeze } = scope.definition;
    const isOwner = scope === slot.origin.scope;
    const after = isOwner ? steps.slice(steps.indexOf(task.step)) : steps;
    if (afterBuild.length || after.some(({ kind }) => !isOwner || (kind !== 'hasMany' && kind !== 'omit')))
      return false;
    if (isOwner || freeze) return isOwner;
  }
}

/** Opens the items, linked to their parent as it is by now. */
export function openItems(slot: Slot, { inner, step, parent }: ListTask): Scope {
  const { origin } = slot;
  const owner = origin.scope;
  const isRowsList = !!parent && owner.isSaved;
  const fail = failAt(slot.scope, slot.place);
  if (owner.saves && rowAround(owner))
    fail(
      'INVALID_ARGUMENT',
      'Another factory saves this object, so hasMany() has to be chained on that one.',
    );

  const row = parent ? parent[0] : viewOf(owner);
  const link = refusePromise(step.link(row), 'The link of hasMany()', 'Make it synchronous.', fail);
  if (!isObject(link) || kindOf(link) !== PLAIN)
    return refuseArgument('The link of hasMany()', 'to return an object of fields', link, fail);
  const missing = Reflect.ownKeys(link).filter((key) => link[key] === undefined);
  if (isRowsList && missing.length)
    refuseMissingKey(`The link of hasMany() gave no ${String(missing[0])}`, row, 'correct the link', fail);

  let draft = applyHeld(inner, slot.writes.splice(0), owner.definition.strict);
  const value = capture(withoutKeys(link, missing), fail, AS_A_PATCH);
  draft = applyWrite(draft, { kind: 'patch', path: [step.key, each], value }, 1, {
    ...origin,
    strict: false,
    clone: undefined,
  });
  const items =
    !parent && isRow(owner) && !owner.preview ? startPreview(slot, draft) : partScope(slot, draft);
  openPart(items);
  if (items.preview?.scope === items) forgetUnset(slot, missing);
  expectAllSet(items);
  if (isRowsList && Array.isArray(items.value)) {
    const at = items.value.findIndex(
      (item) =>
        !(item instanceof Slot) || (item.child && item.task.kind === 'nested' && !canSave(item.child)),
    );
    if (at >= 0) {
      const found =
        isObject(items.value[at]) && isSaved(items.value[at]) ? 'is saved already' : 'cannot be saved';
      fail(
        'NO_ON_CREATE',
        `This item of a hasMany ${found}. Use a factory that has onCreate, or a builder of one.`,
        [at],
      );
    }
  }
  return items;
}

/** A required key that the link is yet to give does not stop a look at the items. */
function forgetUnset({ scope: { build }, place }: Slot, keys: readonly Key[]): void {
  const depth = pathOf(place).length + 2;
  const unset = build.unset?.filter((path) => path.length !== depth || !keys.includes(path.at(-1)!));
  build.unset = unset?.length ? unset : undefined;
}

function canSave(scope: Scope): boolean {
  return isRow(scope) || (scope.value instanceof Slot && (!scope.value.child || canSave(scope.value.child)));
}

/** The parent's draft without its lists. Each field is worked out only if it is read. */
function viewOf({ value, relations }: Scope): unknown {
  const draft = value as Fields;
  const view = Object.create(Object.getPrototypeOf(draft) as object | null) as Fields;
  for (const key of Reflect.ownKeys(draft)) {
    if (relations!.some((slot) => stepOf(slot).key === key)) continue;
    const get = Object.assign(() => draft[key], { [LAZY]: true });
    Object.defineProperty(view, key, {
      get,
      enumerable: Object.prototype.propertyIsEnumerable.call(draft, key),
    });
  }
  return view;
}
