// The items that a parent has been shown, with what it has read of each.
import { kindOf, SHARED } from '../../copy/kinds.js';
import type { Fields, Key } from '../../paths.js';
import { isObject, show, storedAt } from '../../values.js';
import { failAt } from '../core/places.js';
import type { Slot } from '../core/state.js';
import { fieldAt, isLate } from '../looks/late.js';
import { linkFieldOf } from '../looks/stand-ins.js';
import type { Candidate } from './item-copies.js';
import { unwatch, watchFields, watchMissingFields, type Seen } from './item-reads.js';

/** An item that is about to be shown. */
export interface Item {
  readonly item: Fields;
  readonly slot: Slot;
  /** Where its reads are kept, for the check when it is built again. */
  readonly seen: Seen;
  /** It is a copy of what its factory gave. An instance with private fields is not. */
  readonly isCopy: boolean;
  /** It was built without some true value, so it may have more fields in the end. */
  readonly mayGainFields: boolean;
}

interface ShownItem extends Item, Candidate {
  /** The names of the fields that were read since the hooks started. */
  readonly read: Set<string>;
}

export class ShownItems {
  /** They have been taken back from the parent, and no read counts any more. */
  areTakenBack = false;
  /** While a check of the parent runs, its reads wait here. They count only if it makes something of them. */
  checkReads: (() => void)[] | undefined = undefined;
  private readonly all = new Map<object, ShownItem>();
  private readonly namesRead = new Set<Key>();

  /** Has an item note which of its fields are read. */
  watch(given: Item): void {
    const { item, isCopy, mayGainFields } = given;
    // One that is no copy is this look's to change only if its `map` will run again, and make another.
    const isOwn = isCopy || (mayGainFields && kindOf(item) === SHARED && Object.isExtensible(item));
    if (!isOwn || this.all.has(item)) return;
    const onRead = (name: string, value: unknown): void => this.noteRead(item, name, value);
    const names = watchFields(item, onRead);
    if (mayGainFields) watchMissingFields(item, onRead);
    const fields = new Map(names.map((name) => [name, storedAt(item, name)]));
    this.all.set(item, { ...given, fields, read: new Set() });
  }

  noteRead(item: object, name: string, value: unknown): void {
    const shown = this.all.get(item);
    if (!shown || this.areTakenBack) return;
    shown.read.add(name);
    const count = (): void => this.count(shown, name, value);
    if (this.checkReads) this.checkReads.push(count);
    else count();
  }

  /** Whether the parent has read this field of any item. */
  wasRead(name: Key): boolean {
    return this.namesRead.has(name);
  }

  /** What was read so far was read by derives, which cannot put copies in the list. */
  startHooks(): void {
    for (const { read } of this.all.values()) read.clear();
  }

  /** The items that a hook may have copied, since it read every field of them. */
  readInFull(): Candidate[] {
    return [...this.all.values()].filter(({ fields, read }) =>
      [...fields.keys()].every((name) => read.has(name)),
    );
  }

  /** Makes the items ordinary again. */
  takeBack(): void {
    this.areTakenBack = true;
    for (const shown of this.all.values()) {
      unwatch(shown.item);
      if (!shown.isCopy) expectNoEdit(shown);
    }
  }

  /** Keeps the field as the item's factory gave it, since a hook may go on to change the copy that it read. */
  private count({ seen, isCopy }: ShownItem, name: string, value: unknown): void {
    this.namesRead.add(name);
    if (seen.reads.has(name)) return;
    const original = isCopy && isObject(seen.item) ? fieldAt(seen.item, name) : value;
    seen.reads.set(name, isLinkField(original) ? value : original);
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
