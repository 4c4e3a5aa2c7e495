// The stages that take a parent's `hasMany` lists out of it, and put them back when it is finished and saved.
//
// For `order.hasMany('lines', …).validate(check)`, the output after each stage is:
//
//   afterBuild     { total, lines }        The lines are a look, since the hook or the total has read them.
//   takeOut        { total }               Steps that were chained before `hasMany` get no list.
//   showTo         { total, lines }        `check` gets it.
//   beforeSaving   { total }               The look ends, and the lines that are left become slots again.
//   onCreate       { id, total }
//   complete       { id, total, lines }    The link is given the row, and the lines are built again and saved.
//
// A list that nothing has read skips all that: `takeOut` removes its slot, and `complete` builds it once.
import { kindOf, PLAIN, SHARED } from '../../copy/kinds.js';
import { isSaved, noteSaved } from '../../copy/saved-rows.js';
import { copyShallow, withoutKeys } from '../../copy/shallow.js';
import type { Hook } from '../../model.js';
import type { Fields, Key } from '../../paths.js';
import { defineField, entryOf, hasOwn, isEnumerable, isObject, show, valuesOf } from '../../values.js';
import { copyOwn, refreeze } from '../core/draft.js';
import { resolve } from '../core/finish.js';
import { openSlots } from '../core/open.js';
import { failAt, type FactoryScope } from '../core/places.js';
import { Place, type Stage } from '../core/state.js';
import { lateFields, objectsIn } from '../looks/late.js';
import { lookOf } from '../looks/look.js';
import { isRow, saves } from '../saving/row.js';
import { withId } from './belongs-to.js';
import type { ItemsLook } from './items-look.js';
import { checkStage } from './list-checks.js';
import type { List } from './list.js';
import type { ShownItems } from './shown-items.js';

export class ListStages {
  /** The lists that have been worked out, or looked at, as the hooks left them. */
  private readonly seen = new Map<Key, unknown>();
  /** The lists whose final items are still to be made. */
  private readonly pending = new Set<List>();
  /** What the derives in the items read: the parent with its omitted keys, and later as it was saved. */
  private view: Fields = {};
  /** The values that the parent had outside its lists when its hooks started, if they have. */
  private valuesBeforeHooks: Set<unknown> | undefined = undefined;

  constructor(
    private readonly scope: FactoryScope,
    private readonly lists: readonly List[],
  ) {}

  private get looks(): ItemsLook[] {
    return this.lists.flatMap(({ look }) => look ?? []);
  }

  /** The stage of a `validate` or a `parse`. */
  checking(hook: Hook, stage: Stage): Stage {
    const shown = new Map(this.lists.map(({ key, look }) => [key, look?.items]));
    return checkStage(this.scope, hook, stage, shown);
  }

  /** A hook that reads an unsaved key of an item is stopped. Its next try starts from the same objects. */
  retrying(hook: Hook): Hook {
    let fields: (readonly [Fields, PropertyDescriptorMap])[] | undefined;
    const earlierReads = new Map<ShownItems, number>();
    const run: Hook['run'] = (output, ...rest) => {
      this.valuesBeforeHooks ??= this.valuesOutsideLists(output);
      for (const { items } of this.looks) {
        items.areHooksRunning = true;
        items.hookReads.length = entryOf(earlierReads, items, () => items.hookReads.length);
      }
      for (const [holder, was] of fields ?? []) {
        for (const key of Reflect.ownKeys(holder)) if (!hasOwn(was, key)) Reflect.deleteProperty(holder, key);
        for (const key of Reflect.ownKeys(was)) Reflect.defineProperty(holder, key, was[key]!);
      }
      fields ??= objectsIn(output, this.scope.build).map((holder) => [
        holder,
        Object.getOwnPropertyDescriptors(holder),
      ]);
      return hook.run(output, ...rest);
    };
    return { ...hook, run };
  }

  private valuesOutsideLists(parent: unknown): Set<unknown> {
    const rest = withoutKeys(
      parent,
      this.lists.map(({ key }) => key),
    );
    return new Set(objectsIn(rest, this.scope.build).flatMap(valuesOf));
  }

  readonly takeOut: Stage = (output) => {
    const { value } = this.scope;
    for (const list of this.lists) {
      const { slot, key } = list;
      if (slot.state !== 'done') {
        this.pending.add(list);
        delete slot.place.holder[key];
      } else if (isObject(output) && hasOwn(output, key)) this.seen.set(key, output[key]);
    }
    this.endHooks();
    if (isObject(value)) this.view = copyShallow(value);
    return withoutKeys(output, [...this.seen.keys()], output === value);
  };

  private endHooks(): void {
    const { scope } = this;
    // Where nothing is saved, no hook goes through `retrying`, and a copy is as good as the item.
    if (this.valuesBeforeHooks) for (const { look, key } of this.lists) look?.endHooks(this.seen.get(key));
    // In its own parent's look, a hook had copies of the items, in which it may have lost the link's fields.
    const outer = lookOf(scope);
    if (outer && !outer.updater && isRow(scope) && scope.definition.afterBuild.length)
      outer.guessed.add(scope);
  }

  /** Shows a list to the steps that were chained after its `hasMany`. */
  showTo(key: Key): Stage {
    return (output) => (this.seen.has(key) ? this.attach(output, key, this.seen.get(key)) : output);
  }

  readonly beforeSaving: Stage = (output) => {
    const { scope, seen, pending } = this;
    this.countHookReads(output);
    // Within a look, a row is not saved, and its lists stay as they were seen.
    if (lookOf(scope) && isRow(scope)) {
      for (const look of this.looks) look.items.takeBack();
      return output;
    }
    for (const list of this.lists) {
      if (!list.look || pending.has(list)) continue;
      if (seen.has(list.key)) {
        list.endLook(list.look, seen.get(list.key));
        pending.add(list);
      } else {
        list.look.items.takeBack();
      }
    }
    const keys = this.lists.flatMap((list) => (list.look ? list.key : []));
    const bare = withoutKeys(output, keys, output === scope.value);
    const parent = keys.length && !lookOf(scope) ? this.withoutLateFields(bare) : bare;
    for (const look of this.looks) look.end();
    return parent;
  };

  /**
   * Nothing notes a read from a copy, as in `order.first = copies[0].label`. So a value counts as read if the parent
   * has gained it, and each number does if the parent has gained one, which may be their total.
   */
  private countHookReads(parent: unknown): void {
    const before = this.valuesBeforeHooks;
    if (!before) return;
    const gained = new Set([...this.valuesOutsideLists(parent)].filter((value) => !before.has(value)));
    const hasNewNumber = [...gained].some((value) => typeof value === 'number');
    const mayHaveUsed = (value: unknown): boolean =>
      gained.has(value) || (hasNewNumber && typeof value === 'number');
    for (const { items, copies } of this.looks) items.countHookReads(copies, mayHaveUsed);
  }

  /** A hook or a step may have put items elsewhere in the parent. Those keep what a spread would give. */
  private withoutLateFields(parent: unknown): unknown {
    const { scope } = this;
    if (!lateFields(parent, scope.build).length) return parent;
    const { value } = copyOwn(parent, scope.origin, scope, failAt(scope));
    for (const [holder, key, field] of lateFields(value, scope.build)) {
      if (!isEnumerable(holder, key)) delete holder[key];
      else defineField(holder, key, this.withoutLateFields(field()));
    }
    refreeze(scope);
    return value;
  }

  /** Links the lists to the finished parent, works them out, and gives the parent with them. */
  readonly complete: Stage = (output) => {
    const { scope, view } = this;
    if (scope.value !== view) this.link(output);
    resolve(scope);
    for (const { key } of this.pending) {
      const isOmitted = scope.definition.steps.some(
        (step) => step.kind === 'omit' && step.keys.includes(key),
      );
      if (hasOwn(view, key) && !isOmitted) output = this.attach(output, key, view[key]);
    }
    return output;
  };

  private link(output: unknown): void {
    const { scope, view, lists } = this;
    if (isRow(scope) && !lookOf(scope) && isObject(output))
      for (const key of Object.keys(output)) defineField(view, key, output[key]);
    scope.value = view;
    for (const list of lists) {
      const { key } = list;
      if (!this.pending.has(list)) {
        if (this.seen.has(key)) view[key] = this.seen.get(key);
        // A hook has dropped the list, so its items are neither saved nor shown.
        else delete view[key];
        continue;
      }
      list.slot.state = 'done';
      const slot = list.finalSlot(() => this.parentFor(list, output));
      defineField(view, key, slot);
      openSlots(slot, new Place(scope.place, view, key), scope, undefined);
    }
  }

  /** What a link is given: the parent, with the lists of earlier `hasMany` calls. */
  private parentFor(list: List, output: unknown): unknown {
    const { scope, view, lists } = this;
    const isUnderWay = (key: Key): boolean =>
      scope.build.active.some(({ place }) => place.holder === view && place.key === key);
    for (const { key } of lists.slice(0, lists.indexOf(list)))
      if (hasOwn(view, key) && !isUnderWay(key)) output = this.attach(output, key, view[key], true);
    return withId(output, saves(scope) ? undefined : scope.origin.number);
  }

  private attach(output: unknown, key: Key, items: unknown, isForLink = false): Fields {
    const isFixed = isObject(output) && !Object.isExtensible(output);
    if (!isObject(output) || Array.isArray(output) || (isFixed && kindOf(output) === SHARED)) {
      const problem = `hasMany() has to add its list to ${show(output)}. Return the row itself from onCreate and map.`;
      return failAt(this.scope)('NOT_AN_OBJECT', problem, [key]);
    }
    const holder = isFixed || (isForLink && kindOf(output) === PLAIN) ? copyShallow(output) : output;
    if (isSaved(output)) noteSaved(holder);
    defineField(holder, key, items);
    return holder;
  }
}
