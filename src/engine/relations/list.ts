// One `hasMany` list of one parent. It is worked out after the parent is finished, unless something there reads it.
import { isSaved } from '../../copy/saved-rows.js';
import type { HasMany } from '../../model.js';
import type { Fields, Key } from '../../paths.js';
import { isObject } from '../../values.js';
import { exposeUpTo, resolve } from '../core/finish.js';
import { childOf } from '../core/kinds/nested.js';
import { expectAllSet, openPart, store } from '../core/open.js';
import { failAt } from '../core/places.js';
import { partScope, Slot, type Scope } from '../core/state.js';
import { applyHeld } from '../core/writes/replay.js';
import { lookOf } from '../looks/look.js';
import { restore } from '../looks/restore.js';
import { Returned } from '../looks/returned.js';
import { takeOutputWrites } from '../outputs/taking.js';
import { isRow, rowAround, saves } from '../saving/row.js';
import { ItemsLook, rowIn } from './items-look.js';
import { Link } from './link.js';

export class List {
  readonly key: Key;
  look: ItemsLook | undefined = undefined;
  private readonly owner: Scope;
  private readonly link: Link;

  constructor(
    readonly slot: Slot,
    private readonly step: HasMany,
    private draft: unknown,
  ) {
    this.key = step.key;
    this.owner = slot.origin.scope;
    this.link = new Link(slot, step);
    slot.writes.push(...takeOutputWrites(slot));
  }

  /** Whether no hook on the way to its parent's output is given it, and that output will be the final one. */
  canWait(): boolean {
    if (lookOf(this.owner) && isRow(this.owner)) return false;
    for (let { scope } = this.slot; ; scope = scope.parent!) {
      const { afterBuild, steps, freeze } = scope.definition;
      const isOwner = scope === this.owner;
      const after = isOwner ? steps.slice(steps.indexOf(this.step)) : steps;
      if (afterBuild.length || after.some(({ kind }) => !isOwner || (kind !== 'hasMany' && kind !== 'omit')))
        return false;
      if (isOwner || freeze) return isOwner;
    }
  }

  /** Works it out for a parent that is not finished: for good if the link is known, and otherwise as a look. */
  resolveEarly(): void {
    const { slot, link } = this;
    exposeUpTo(slot);
    if (!slot.child) {
      link.guess();
      const draft = this.linkedDraft();
      if (isRow(this.owner) || link.hasLate) this.look = new ItemsLook(slot, draft, link);
      slot.child = this.look?.scope ?? partScope(slot, draft);
      openPart(slot.child);
      // The link may yet give them. If it does not, they are missed when the items are built again.
      if (link.isUnknown) slot.scope.build.unset = undefined;
      expectAllSet(slot.child);
    }
    const items = resolve(slot.child);
    // In an outer look the list is copied on, and an item that came later would be missing from the copies.
    if (lookOf(slot.scope)) this.look?.late.demandItems();
    store(slot, this.look ? this.look.show() : items);
  }

  /** Goes on with the items that the parent's hooks have left of the look. */
  endLook(look: ItemsLook, items: unknown): void {
    look.items.takeBack();
    this.draft = restore(new Returned(look, false, () => items, look.copies), true);
  }

  /** A slot for the final items. `parentFor` gives the finished parent. */
  finalSlot(parentFor: () => unknown): Slot {
    const { link, owner, look } = this;
    const resolveFinal = (slot: Slot): void => {
      exposeUpTo(slot);
      if (!slot.child) {
        const wasWrong = link.finish(parentFor(), (key) => !!look?.items.wasRead(key));
        if (wasWrong || look?.isOutdatedBy(owner.value as Fields)) this.slot.journal?.forget();
        slot.child = partScope(slot, this.linkedDraft());
        expectAllSet(openPart(slot.child));
        if (isRow(owner)) expectRows(slot.child);
      }
      store(slot, resolve(slot.child));
    };
    const slot = new Slot(
      { kind: 'own', name: 'hasMany', shows: () => true, resolve: resolveFinal },
      this.slot.origin,
    );
    // The items of a look bring their journals along.
    return Object.assign(slot, { journal: look ? undefined : this.slot.journal });
  }

  private linkedDraft(): unknown {
    const { slot, owner } = this;
    if (saves(owner) && rowAround(owner.slot)) {
      const problem = 'Another factory saves this object, so hasMany() has to be chained on that one.';
      failAt(slot.scope, slot.place)('INVALID_ARGUMENT', problem);
    }
    return this.link.over(
      applyHeld(this.draft, slot.writes.splice(0), owner, slot),
      this.look?.items.areTakenBack,
    );
  }
}

/** A base that is itself a factory may save, so that one is asked too. Any other generator is left to its result. */
function canSave(slot: Slot): boolean {
  if (slot.task.kind !== 'nested') return true;
  const child = childOf(slot);
  return !!rowIn(child) || (child.value instanceof Slot && canSave(child.value));
}

function expectRows(items: Scope): void {
  const list = Array.isArray(items.value) ? (items.value as unknown[]) : [];
  const at = list.findIndex((item) => !(item instanceof Slot) || !canSave(item));
  if (at < 0) return;
  const found = isObject(list[at]) && isSaved(list[at]) ? 'is saved already' : 'cannot be saved';
  const remedy = 'Use a factory that has onCreate, or a builder of one.';
  failAt(items)('NO_ON_CREATE', `This item of a hasMany ${found}. ${remedy}`, [at]);
}
