// The lists of `hasMany` are left out of their parent until it is finished and saved.
import { kindOf, SHARED } from '../../copy/kinds.js';
import { isSaved, noteSaved } from '../../copy/saved-rows.js';
import { copyShallow, withoutKeys } from '../../copy/shallow.js';
import type { Fields, Key } from '../../paths.js';
import { defineField, hasOwn, isObject, show } from '../../values.js';
import { runGenerators } from '../open.js';
import { restore } from '../previews/restore.js';
import { Trail } from '../previews/trail.js';
import { failAt } from '../places.js';
import { Place, Slot, type Scope } from '../state.js';
import { stepOf, type ListTask } from './has-many.js';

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
        // A hook has dropped the list, so its items are neither saved nor shown.
        else delete view[key];
        continue;
      }
      slot.state = 'done';
      const inner = isDone
        ? restore(new Trail(child!.preview!, false, () => this.seen.get(key)), true)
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
