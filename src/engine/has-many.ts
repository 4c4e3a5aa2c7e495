// The lists of `hasMany`. They are left out of their parent until it is finished and saved, then linked to it.
import { AS_A_PATCH, capture } from '../copy/capture.js';
import { kindOf, PLAIN, SHARED } from '../copy/kinds.js';
import { isSaved, noteSaved } from '../copy/saved-rows.js';
import { copyShallow, withoutKeys } from '../copy/shallow.js';
import { refuseArgument, refusePromise } from '../errors.js';
import { LAZY, type HasMany } from '../model.js';
import { each, type Fields, type Key } from '../paths.js';
import { defineField, hasOwn, isObject, ownKeys, show } from '../values.js';
import { expectAllSet, openPart, runGenerators } from './open.js';
import { startPreview } from './preview.js';
import { applyHeld } from './replay.js';
import { Kept } from './restore.js';
import { isRow, refuseMissingKey, rowAround } from './rows.js';
import { failAt, partScope, Place, Slot, type Scope, type Task } from './state.js';
import { applyWrite } from './write.js';

type ListTask = Task & { kind: 'hasMany' };

const stepOf = (slot: Slot): HasMany => (slot.task as ListTask).step;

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
  const missing = ownKeys(link).filter((key) => link[key] === undefined);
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

function canSave(scope: Scope): boolean {
  return isRow(scope) || (scope.value instanceof Slot && (!scope.value.child || canSave(scope.value.child)));
}

/** The parent's draft without its lists. Each field is worked out only if it is read. */
function viewOf({ value, relations }: Scope): unknown {
  const draft = value as Fields;
  const view = Object.create(Object.getPrototypeOf(draft) as object | null) as Fields;
  for (const key of ownKeys(draft)) {
    if (relations!.some((slot) => stepOf(slot).key === key)) continue;
    const get = Object.assign(() => draft[key], { [LAZY]: true });
    Object.defineProperty(view, key, {
      get,
      enumerable: Object.prototype.propertyIsEnumerable.call(draft, key),
    });
  }
  return view;
}

/** Takes a parent's lists out of it, and puts them back when they are done. */
export class Lists {
  /** The lists that have been worked out, or looked at, by key. */
  private readonly seen = new Map<Key, unknown>();
  private view: Fields | undefined = undefined;

  constructor(private readonly scope: Scope) {}

  /** Follows the `afterBuild` hooks, which may have changed the items. */
  takeOut(output: unknown): unknown {
    for (const slot of this.scope.relations!) {
      const { key } = stepOf(slot);
      if (slot.state !== 'done') delete slot.place.holder[key];
      else if (isObject(output) && hasOwn(output, key)) this.seen.set(key, output[key]);
    }
    return this.without(output);
  }

  /** Shows a list to the steps that were chained after its `hasMany`. */
  showTo(output: unknown, key: Key): unknown {
    return this.seen.has(key) ? this.attach(output, key, this.seen.get(key)) : output;
  }

  without(output: unknown): unknown {
    return withoutKeys(output, [...this.seen.keys()], output === this.scope.value);
  }

  /** Links the lists to the finished parent, works them out, and gives the parent with them. */
  complete(output: unknown, resolve: (scope: Scope) => unknown): unknown {
    const { scope } = this;
    const view = (this.view ??= this.link(output));
    resolve(scope);
    for (const slot of scope.relations!) {
      const { key } = stepOf(slot);
      const isOmitted = scope.definition.steps.some(
        (step) => step.kind === 'omit' && step.keys.includes(key),
      );
      const isShown = !scope.isSaved && this.seen.has(key);
      if (hasOwn(view, key) && !isOmitted && !isShown) output = this.attach(output, key, view[key]);
    }
    return output;
  }

  private link(output: unknown): Fields {
    const { scope } = this;
    // From here on, the derives in the items read the parent as it was saved.
    const view = copyShallow(isObject(scope.value) ? scope.value : {});
    if (scope.isSaved && isObject(output))
      for (const key of Object.keys(output)) defineField(view, key, output[key]);
    scope.value = view;
    for (const slot of scope.relations!) {
      const { task, origin, child, memory } = slot;
      const { key } = stepOf(slot);
      const isDone = slot.state === 'done';
      if (isDone && (!scope.isSaved || !this.seen.has(key))) {
        if (this.seen.has(key)) view[key] = this.seen.get(key);
        continue;
      }
      slot.state = 'done';
      const inner = isDone
        ? new Kept(child!.preview!, this.seen.get(key), [], true).restored()
        : (task as ListTask).inner;
      const linked = new Slot({ ...(task as ListTask), inner, parent: [output] }, origin);
      defineField(view, key, Object.assign(linked, { writes: slot.writes, memory }));
      runGenerators(linked, new Place(scope.place, view, key), scope, undefined, 'search');
    }
    return view;
  }

  private attach(output: unknown, key: Key, items: unknown): Fields {
    if (
      !isObject(output) ||
      Array.isArray(output) ||
      (!Object.isExtensible(output) && kindOf(output) === SHARED)
    ) {
      const problem = `hasMany() has to add its list to ${show(output)}. Return the row itself from onCreate and map.`;
      return failAt(this.scope)('NOT_AN_OBJECT', problem, [key]);
    }
    const holder = Object.isExtensible(output) ? output : copyShallow(output);
    if (isSaved(output)) noteSaved(holder);
    defineField(holder, key, items);
    return holder;
  }
}
