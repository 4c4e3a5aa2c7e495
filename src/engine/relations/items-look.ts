// A parent's look at its `hasMany` items, before it is saved. stand-ins.ts says what it sees of the link.
import type { Fields, Key } from '../../paths.js';
import { isObject, storedAt } from '../../values.js';
import { expose } from '../core/finish.js';
import type { Scope, Slot } from '../core/state.js';
import { stop } from '../core/stops.js';
import { defineLate, fieldAt, isLate, Late, lateGetter, readerIn, type LateGetter } from '../looks/late.js';
import { Look, lookOf } from '../looks/look.js';
import { untouchedLateFields } from '../looks/returned.js';
import { linkFieldOf, standInFor } from '../looks/stand-ins.js';
import { innerPathOf, isRow } from '../saving/row.js';
import { findCopies } from './item-copies.js';
import { seenOf } from './item-reads.js';
import type { Link } from './link.js';
import { isChecked, showToCheck } from './list-checks.js';
import { ShownItems } from './shown-items.js';

export class ItemsLook extends Look {
  readonly hookReader = 'item hook';
  readonly items = new ShownItems();
  /** For each copy that a hook has put in the list, the shown object that it was made from. */
  copies: ReadonlyMap<object, object> = new Map();
  /** The plain fields of the parent that derives in the items have read. */
  private readonly parentReads = new Map<Key, unknown>();

  constructor(
    slot: Slot,
    draft: unknown,
    private readonly link: Link,
  ) {
    super(slot, draft);
  }

  /** A spread of an item saves its parents, and leaves out only what needs the link. */
  hides(field: LateGetter): boolean {
    return !field.waitsForRow && !linkFieldOf(field.slot)?.isInCopies;
  }

  /** The rows within an item are saved when they are first read, unless an updater may yet change them. */
  protected override isSavedOnDemand(slot: Slot): boolean {
    return super.isSavedOnDemand(slot) || (!this.updater && !!innerPathOf(slot));
  }

  /** A link that is not known may take the place of any key. */
  allows(slot: Slot): boolean {
    return !this.link.isUnknown || !super.isSavedOnDemand(slot);
  }

  protected readOwn(): unknown {
    this.provisional.mark();
    expose(this.scope);
    return this.scope.value;
  }

  protected onLoop(slot: Slot): never {
    return stop(this.scope.build, new Late(slot));
  }

  /** The parent, as a derive in an item sees it. One that reads what saving may change is run again. */
  viewOf(parent: Scope, reader: Slot): unknown {
    const draft = parent.value;
    if (!isObject(draft)) return draft;
    const get = (_: object, key: Key): unknown => {
      const value = draft[key];
      if (key === 'id' && isRow(parent) && (value === undefined || readerIn(parent.build) !== 'user'))
        this.guard(this, () => stop(parent.build, new Late(reader)));
      if (value === undefined || isObject(value)) this.provisional.mark(reader);
      else this.parentReads.set(key, value);
      return value;
    };
    return new Proxy(draft, { get });
  }

  /** Whether saving has changed a field of the parent that a derive in an item read. */
  isOutdatedBy(parent: Fields): boolean {
    return [...this.parentReads].some(([key, value]) => !Object.is(parent[key], value));
  }

  override show(): unknown {
    const list = super.show();
    if (!Array.isArray(list)) return list;
    for (const { slot } of this.found) {
      const { holder, key } = slot.place;
      if (holder === this.scope.value && slot.task.kind === 'nested') this.watch(storedAt(list, key), slot);
    }
    return list;
  }

  /** Finds the copies that the hooks have put in `list`, and gives each item the late fields that it has lost. */
  endHooks(list: unknown): void {
    const isShown = (value: object): boolean => this.shown.has(value);
    // Reading a late item would run its base function.
    const items = Array.isArray(list) ? Array.from(list.keys(), (at) => storedAt(list, at)) : [];
    this.items.areHooksRunning = false;
    this.copies = findCopies(items, this.items.readInFull(), isShown);
    for (const given of this.shown.keys()) this.showLateAgain(given, given);
    for (const [copy, given] of this.copies) this.showLateAgain(copy, given);
  }

  /** `object` is the shown object `given`, or a copy of it. */
  private showLateAgain(object: object, given: object): void {
    const original = this.shown.get(given);
    for (const [key, field] of original ? untouchedLateFields(object, given, original) : []) {
      if (!isLate(fieldAt(object, key))) this.showLate(object as Fields, key, field);
    }
  }

  protected override showLate(holder: Fields, key: Key, field: LateGetter): void {
    const { slot } = field;
    if (this.isWholeItem(slot) && !field.waitsForRow) this.showLateItem(holder, key, field);
    else if (Array.isArray(holder) && !linkFieldOf(slot)) super.showLate(holder, key, field);
    else this.showLateField(holder, key, field);
  }

  /** An item whose base function read the link is worked out when the parent reaches for it. */
  private showLateItem(holder: Fields, key: Key, field: LateGetter): void {
    const get = (): unknown => {
      if (this.isOver) return field();
      const item = this.copyToShow(field());
      this.watch(item, field.slot);
      if (isChecked(getter)) showToCheck(item, this.scope.build);
      Reflect.defineProperty(holder, key, { value: item, writable: true });
      return item;
    };
    const getter = lateGetter(get, field.slot, false);
    defineLate(holder, key, getter, true);
  }

  /** Gives the parent what the table in stand-ins.ts says. */
  private showLateField(holder: Fields, key: Key, field: LateGetter): void {
    const linkField = linkFieldOf(field.slot);
    const get = (): unknown => {
      if (this.isOver) return field();
      if (isChecked(getter) && !field.waitsForRow)
        return linkField ? standInFor(field) : this.guard(getter, () => standInFor(field));
      // A key is the one thing that may change after the parent has read it.
      if (linkField?.isKey) return linkField.shown;
      const value = linkField?.shown ?? field();
      this.items.noteRead(holder, String(key), value);
      return value;
    };
    const isInSpreads = Array.isArray(holder) || !this.hides(field);
    // With an id of its own, the parent may have a field that is derived from the key, if it asks for it.
    const canBeHad = isInSpreads || (this.link.hasOwnId && !linkField);
    const getter = lateGetter(get, field.slot, field.waitsForRow, canBeHad ? 'late' : 'hidden');
    defineLate(holder, key, getter, isInSpreads);
  }

  /** Has the item that `slot` gave note which of its fields are read. */
  private watch(item: unknown, slot: Slot): void {
    const { child } = slot;
    const scope = child && (rowIn(child) ?? child);
    const journal = scope?.slot?.journal;
    if (!isObject(item) || !child || !scope || !journal) return;
    const mayGainFields = this.link.isUnknown || this.guessed.has(scope) || this.guessed.has(child);
    this.items.watch({ item, slot, seen: seenOf(journal), isCopy: this.shown.has(item), mayGainFields });
  }
}

/** What a derive in an item sees of a parent that is looking at that item. */
export function parentInLook(scope: Scope, reader: Slot): unknown {
  for (let inner = reader.scope; inner !== scope && inner.parent; inner = inner.parent) {
    const look = lookOf(inner);
    if (look instanceof ItemsLook && look.slot.origin.scope === scope) return look.viewOf(scope, reader);
  }
  return undefined;
}

/** The row that a factory is, or wraps. */
export function rowIn(scope: Scope): Scope | undefined {
  if (isRow(scope)) return scope;
  const inner = scope.slots?.find(({ place, task }) => place.isRoot && task.kind === 'nested');
  return inner?.child && rowIn(inner.child);
}
