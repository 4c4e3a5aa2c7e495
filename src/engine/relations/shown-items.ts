// The items that a parent has been shown, with what it has read of each.
import { kindOf, SHARED } from '../../copy/kinds.js';
import type { Fields, Key } from '../../paths.js';
import { defineField, entryOf, hasOwn, isEnumerable, isObject, show, storedAt } from '../../values.js';
import { failAt } from '../core/places.js';
import type { Slot } from '../core/state.js';
import { alike, fieldAt, isLate } from '../looks/late.js';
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

/** Its `fields` are the watched ones. */
type ShownItem = Item & Candidate;

interface Read {
  readonly shown: ShownItem;
  readonly name: string;
  readonly value: unknown;
}

export class ShownItems {
  /** They have been taken back from the parent, and no read counts any more. */
  areTakenBack = false;
  /** While a check of the parent runs, its reads wait here. They count only if it makes something of them. */
  checkReads: (() => void)[] | undefined = undefined;
  /** What the parent's hooks have read. It counts when the items are taken back, unless it was only copied. */
  readonly hookReads: Read[] = [];
  areHooksRunning = false;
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
    const fields = Object.fromEntries(names.map((name) => [name, storedAt(item, name)]));
    this.all.set(item, { ...given, fields });
  }

  noteRead(item: object, name: string, value: unknown): void {
    const shown = this.all.get(item);
    if (!shown || this.areTakenBack) return;
    const read = { shown, name, value };
    if (this.areHooksRunning) this.hookReads.push(read);
    else if (this.checkReads) this.checkReads.push(() => this.count(read));
    else this.count(read);
  }

  /** Whether the parent has read this field of any item. */
  wasRead(name: Key): boolean {
    return this.namesRead.has(name);
  }

  /** The items that a hook may have copied, since it read every field of them. */
  readInFull(): Candidate[] {
    const reads = new Map<ShownItem, Fields>();
    for (const { shown, name, value } of this.hookReads) {
      // A field that is missing or hidden is in no copy.
      if (hasOwn(shown.fields, name) || isEnumerable(shown.item, name))
        defineField(
          entryOf(reads, shown, () => ({})),
          name,
          value,
        );
    }
    return [...this.all.values()]
      .map((shown) => ({ shown, item: shown.item, fields: reads.get(shown) ?? {} }))
      .filter(({ shown, fields }) => Object.keys(shown.fields).every((name) => hasOwn(fields, name)));
  }

  /**
   * Counts what the hooks read. Each of their `copies` accounts for one read of each field that it has unchanged,
   * unless the parent `mayHaveUsed` that value.
   */
  countHookReads(copies: ReadonlyMap<object, object>, mayHaveUsed: (value: unknown) => boolean): void {
    const copiedNames = new Map<object, string[]>();
    for (const [copy, item] of copies) {
      for (const [name, value] of Object.entries(this.all.get(item)?.fields ?? {})) {
        if (!mayHaveUsed(value) && alike(value, storedAt(copy, name)))
          entryOf(copiedNames, item, () => []).push(name);
      }
    }
    for (const read of this.hookReads.splice(0)) {
      const names = copiedNames.get(read.shown.item) ?? [];
      this.namesRead.add(read.name);
      if (names.includes(read.name)) names.splice(names.indexOf(read.name), 1);
      else this.count(read);
    }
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
  private count({ shown: { seen, isCopy }, name, value }: Read): void {
    this.namesRead.add(name);
    if (seen.reads.has(name)) return;
    const original = isCopy && isObject(seen.item) ? fieldAt(seen.item, name) : value;
    seen.reads.set(name, isLinkField(original) ? value : original);
  }
}

/** An instance that cannot be copied is made anew with the true key, and what was done to this one would be lost. */
function expectNoEdit({ item, fields, slot }: ShownItem): void {
  const isWritten = (name: string): boolean => !Object.is(storedAt(item, name), storedAt(fields, name));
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
