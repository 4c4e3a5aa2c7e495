// A parent's look at its `hasMany` items, before it is saved. stand-ins.ts says what it sees of the link.
import { kindOf, SHARED } from '../../copy/kinds.js';
import type { Fields, Key } from '../../paths.js';
import { isObject, show, storedAt } from '../../values.js';
import { expose } from '../core/finish.js';
import { failAt } from '../core/places.js';
import type { Scope, Slot } from '../core/state.js';
import { stop } from '../core/stops.js';
import { defineLate, fieldAt, isLate, Late, lateGetter, readerIn, type LateGetter } from '../looks/late.js';
import { Look, lookOf } from '../looks/look.js';
import { linkFieldOf, standInFor } from '../looks/stand-ins.js';
import { untouchedLateFields } from '../looks/trail.js';
import { innerPathOf, isRow } from '../saving/row.js';
import { findCopies, type Candidate } from './item-copies.js';
import { seenOf, unwatch, watchFields, watchMissingFields } from './item-reads.js';
import type { Link } from './link.js';
import { isChecked, showToCheck } from './list-checks.js';

/** An item as the parent has it. */
interface ShownItem extends Candidate {
  /** The fields that the parent's hooks have read. */
  readonly read: Set<string>;
  readonly slot: Slot;
}

export class ItemsLook extends Look {
  readonly hookReader = 'item hook';
  /** The items have been taken back from the parent. */
  isTakenBack = false;
  /** For each copy that a hook has put in the list, the shown object that it was made from. */
  copies: ReadonlyMap<object, object> | undefined = undefined;
  /** While a check of the parent runs, its reads go here. They count only if it makes something of them. */
  checkReads: (() => void)[] | undefined = undefined;
  /** The plain fields of the parent that derives in the items have read. */
  private readonly parentReads = new Map<Key, unknown>();
  private readonly items: ShownItem[] = [];
  /** How each item notes a read. */
  private readonly noters = new Map<object, (name: string, value: unknown) => void>();
  private readonly namesRead = new Set<Key>();

  constructor(
    slot: Slot,
    draft: unknown,
    private readonly link: Link,
  ) {
    super(slot, draft);
  }

  /** A spread of an item saves its parents, and leaves out only what needs the link. */
  hides(field: LateGetter): boolean {
    return !field.isKey && !linkFieldOf(field.slot)?.isInCopies;
  }

  /** The rows within an item are saved when they are first read, unless an updater may yet change them. */
  protected override isKey(slot: Slot): boolean {
    return super.isKey(slot) || (!this.updater && !!innerPathOf(slot));
  }

  /** A link that is not known may take the place of any key. */
  protected allows(slot: Slot): boolean {
    return !this.link.isUnknown || !super.isKey(slot);
  }

  protected readOwn(): unknown {
    this.taint();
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
      if (value === undefined || isObject(value)) this.taint(reader);
      else this.parentReads.set(key, value);
      return value;
    };
    return new Proxy(draft, { get });
  }

  /** Whether saving has changed a field of the parent that a derive in an item read. */
  isOutdatedBy(parent: Fields): boolean {
    return [...this.parentReads].some(([key, value]) => !Object.is(parent[key], value));
  }

  /** Whether the parent has read this field of any item. */
  wasRead(name: Key): boolean {
    return this.namesRead.has(name);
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

  /** What was read so far was read by derives, which cannot put copies in the list. */
  startHooks(): void {
    for (const { read } of this.items) read.clear();
  }

  /** Finds the copies that the hooks have put in `list`, and gives each item the late fields that it has lost. */
  endHooks(list: unknown): void {
    const candidates = this.items.filter(({ fields, read }) =>
      [...fields.keys()].every((name) => read.has(name)),
    );
    this.copies = findCopies(Array.isArray(list) ? list : [], candidates, (value) => this.shown.has(value));
    const themselves = [...this.shown.keys()].map((given) => [given, given] as const);
    for (const [object, given] of [...themselves, ...this.copies]) {
      for (const [key, field] of untouchedLateFields(object, given, this.shown.get(given)!))
        if (!isLate(fieldAt(object, key))) this.showLate(object as Fields, key, field);
    }
  }

  /** Makes the shown items ordinary again. */
  takeBack(): void {
    this.isTakenBack = true;
    for (const shown of this.items) {
      unwatch(shown.item);
      if (!this.shown.has(shown.item)) expectNoEdit(shown);
    }
  }

  protected override showLate(holder: Fields, key: Key, field: LateGetter): void {
    const { slot } = field;
    if (this.isWholeItem(slot) && !field.isKey) this.showLateItem(holder, key, field);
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

  private showLateField(holder: Fields, key: Key, field: LateGetter): void {
    const linkField = linkFieldOf(field.slot);
    const get = (): unknown => {
      if (this.isOver) return field();
      if (isChecked(getter) && !field.isKey)
        return linkField ? standInFor(field) : this.guard(getter, () => standInFor(field));
      // A key is the one thing that may change after the parent has read it.
      if (linkField?.isKey) return linkField.shown;
      const value = linkField?.shown ?? field();
      this.noters.get(holder)?.(String(key), value);
      return value;
    };
    const isInSpreads = Array.isArray(holder) || !this.hides(field);
    const canBeHad = isInSpreads || (this.link.hasOwnId && !linkField);
    const getter = lateGetter(get, field.slot, field.isKey, canBeHad ? 'late' : 'hidden');
    defineLate(holder, key, getter, isInSpreads);
  }

  /** Has the item that `slot` gave note which of its fields are read. */
  private watch(item: unknown, slot: Slot): void {
    if (!isObject(item) || this.noters.has(item)) return;
    const scope = rowIn(slot.child!) ?? slot.child!;
    const mayGainFields = this.link.isUnknown || this.guessed.has(scope) || this.guessed.has(slot.child!);
    // An instance with private fields is not copied. It is this look's own only if its map will run again.
    const isUncopied = !this.shown.has(item);
    if (isUncopied && (!mayGainFields || kindOf(item) !== SHARED || !Object.isExtensible(item))) return;

    const seen = seenOf(scope.slot!.journal!);
    const read = new Set<string>();
    const note = (name: string, value: unknown): void => {
      const was = isUncopied || !isObject(seen.item) ? value : fieldAt(seen.item, name);
      if (!seen.reads.has(name)) seen.reads.set(name, isLinkField(was) ? value : was);
      this.namesRead.add(name);
    };
    const onRead = (name: string, value: unknown): void => {
      if (this.isTakenBack) return;
      read.add(name);
      if (this.checkReads) this.checkReads.push(() => note(name, value));
      else note(name, value);
    };
    const names = watchFields(item, onRead);
    if (mayGainFields) watchMissingFields(item, onRead);
    this.noters.set(item, onRead);
    this.items.push({ item, read, slot, fields: new Map(names.map((name) => [name, storedAt(item, name)])) });
  }
}

/** An instance that cannot be copied is made anew with the true key, and what was done to this one would be lost. */
function expectNoEdit({ item, fields, slot }: ShownItem): void {
  const isWritten = (name: string): boolean => !Object.is(storedAt(item, name), fields.get(name));
  const name = Object.keys(item).find(
    (key) => Object.getOwnPropertyDescriptor(item, key)!.writable && isWritten(key),
  );
  if (name === undefined) return;
  const problem = `A hook of the parent wrote to ${show(item)}, which cannot be copied and is made anew once it is linked.`;
  const remedy = "Set this field on the item's own factory, or in afterCreate().";
  failAt(slot.scope, slot.place)('UPDATER_CONFLICT', `${problem} ${remedy}`, [name]);
}

function isLinkField(value: unknown): boolean {
  return isLate(value) && !!linkFieldOf(value.slot);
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
  return inner && rowIn(inner.child!);
}
