// A look is an early build of some items, for a reader that needs them before they can be final: an updater, or a
// parent that is not saved yet. Afterwards the items are built again with the same journals, and so the same values.
//
// This file is the strategy that they are built with. A field in a look is one of three things:
//
//   final         Its value is in the journal. So is `price: derive(Math.random)`, which is not run again.
//   provisional   Its value holds for the look alone, as `derive((order) => order.lines.length)` does under an
//                 updater of the lines. A derive that reads it is provisional too, and both are run again.
//   late          It has no value until a row is saved, as `productId: belongsTo(product)`. See late.ts.
import { LAZY } from '../../model.js';
import type { Fields, Key } from '../../paths.js';
import { defineField, hasOwn } from '../../values.js';
import { copyOwn } from '../core/draft.js';
import { copySlot } from '../core/find-slots.js';
import { expose, readSlot } from '../core/finish.js';
import { Journal } from '../core/journal.js';
import { failAt, isWithin } from '../core/places.js';
import { partScope, type Build, type Scope, type Slot, type Strategy } from '../core/state.js';
import { stop } from '../core/stops.js';
import { isKey, noteIfOnlyBuilt, savesAt } from '../saving/row.js';
import { finalValueOf } from './final-values.js';
import {
  defineLate,
  isLoop,
  Late,
  lateFields,
  lateGetter,
  readerIn,
  readingAs,
  takeLate,
  type LateGetter,
  type Reader,
} from './late.js';
import { readsStandIns, standInFor } from './stand-ins.js';

/** For each provisional slot, the outermost look that its value holds for. */
const provisional = new WeakMap<Slot, Look>();

export function lookOf({ strategy }: Scope): Look | undefined {
  return strategy instanceof Look ? strategy : undefined;
}

export const isProvisional = (slot: Slot): boolean => provisional.has(slot);

export abstract class Look implements Strategy {
  readonly isFirstRun = true;
  readonly scope: Scope;
  /** The slots of its own scope, each with a copy of how it was before it ran. */
  readonly found: { readonly slot: Slot; readonly fresh: Slot }[] = [];
  /** The slots that are provisional or late, or hold one that is. */
  readonly unfinished = new Set<Slot>();
  /** The factories in it that ran without some true value, so that they may yet gain fields. */
  readonly guessed = new Set<Scope>();
  /** For each object that was handed out, the one that it is a copy of. */
  readonly shown = new Map<object, object>();
  /** The nearest look of an updater, in which rows are shown unsaved. */
  updater: Look | undefined;
  private readonly outer: Strategy;
  /** The strategy outside of all looks. */
  private readonly real: Strategy;
  private readonly around: Look | undefined;
  private readonly late = new Set<Slot>();
  private hasEnded = false;
  /** The provisional values of its own scope, which stay behind getters until it is shown. */
  private readonly provisionalValues = new Map<Slot, unknown>();

  /** Whom the hooks of its items read as. */
  abstract readonly hookReader: Reader;
  /** Whether a spread passes over a late field. */
  abstract hides(field: LateGetter): boolean;
  /** Whether a late field may be worked out at all. */
  protected abstract allows(slot: Slot): boolean;
  /** Answers a read of the items from within. */
  protected abstract readOwn(): unknown;
  /** Answers a read of a slot outside that needs the items. */
  protected abstract onLoop(slot: Slot): unknown;

  constructor(
    readonly slot: Slot,
    draft: unknown,
  ) {
    const around = lookOf(slot.scope);
    this.around = around;
    this.outer = slot.scope.strategy;
    this.real = around?.real ?? this.outer;
    this.updater = around?.updater;
    this.scope = partScope(slot, draft, this);
    slot.child = this.scope;
    slot.journal ??= new Journal();
  }

  /** Its late fields are not worked out any more. */
  get isOver(): boolean {
    return this.hasEnded || !!this.around?.isOver;
  }

  end(): void {
    this.hasEnded = true;
  }

  within(slot: Slot): Strategy {
    return this.isKey(slot) ? this.real : this;
  }

  meet(slot: Slot): void {
    noteIfOnlyBuilt(slot);
    if (slot.scope === this.scope) this.found.push({ slot, fresh: copySlot(slot) });
    this.real.meet(slot);
  }

  prepare(): void {}

  work(slot: Slot): void {
    const { scope, cause } = slot;
    if (slot.state !== 'waiting' || this.late.has(slot)) return;
    expose(scope);
    if (this.isKey(slot)) return this.makeLate(slot, true);
    try {
      readingAs(scope.build, 'look', () => this.force(slot));
    } catch (error) {
      const late = takeLate(scope.build);
      if (!late) throw error;
      if (slot.state === 'waiting') return this.makeLate(slot, late.isKey);
    }
    // What a provisional derive returned is provisional too.
    if (cause?.place === slot.place) provisional.get(cause)?.markProvisional(slot);
    this.noteReadersOf(slot);
  }

  read(slot: Slot): unknown {
    if (slot === this.slot) return this.readOwn();
    if (isWithin(slot.scope, this.scope)) return readSlot(slot);
    try {
      return this.outer.read(slot);
    } catch (error) {
      if (!isLoop(error, this.scope.build)) throw error;
      return this.onLoop(slot);
    }
  }

  guard(source: object, get: () => unknown, ahead?: () => void): unknown {
    return this.real.guard(source, get, ahead);
  }

  call(build: Build, asker: object, run: () => unknown): unknown {
    return this.real.call(build, asker, run);
  }

  /** The slots that are being worked out in it, and `also`, have used something that holds for this look alone. */
  markProvisional(also?: Slot): void {
    for (const slot of also ? [also, ...this.scope.build.active] : this.scope.build.active) {
      if (!isWithin(slot.scope, this.scope)) continue;
      this.unfinished.add(slot);
      const other = provisional.get(slot);
      if (!other || isWithin(other.scope, this.scope)) provisional.set(slot, this);
    }
  }

  /** Gives a copy of its resolved scope, to be looked at. */
  show(): unknown {
    for (const [{ place }, value] of this.provisionalValues) defineField(place.holder, place.key, value);
    this.provisionalValues.clear();
    this.shown.clear();
    return this.copyToShow(this.scope.value);
  }

  protected copyToShow(part: unknown): unknown {
    const { scope, slot } = this;
    const { value, sources } = copyOwn(part, slot.origin, slot.scope, failAt(scope));
    for (const [copy, source] of sources) this.shown.set(copy, source);
    for (const [holder, key, field] of lateFields(value, scope.build)) this.showLate(holder, key, field);
    return value;
  }

  /** Puts a late field in the copy that is shown. */
  protected showLate(holder: Fields, key: Key, field: LateGetter): void {
    defineLate(holder, key, field, Array.isArray(holder) || !this.hides(field));
  }

  /** Works out each item that is late as a whole, since its base function read the link. */
  demandItems(): void {
    readingAs(this.scope.build, 'user', () => {
      for (const slot of this.late) if (this.isWholeItem(slot)) this.tryToDemand(slot, false);
    });
  }

  protected isWholeItem(slot: Slot): boolean {
    return slot.scope === this.scope && slot.task.kind === 'nested';
  }

  /** Whether a slot is a row that is saved as soon as it is wanted. */
  protected isKey(slot: Slot): boolean {
    return isKey(slot) && savesAt(slot);
  }

  private force(slot: Slot): void {
    this.real.work(slot);
    if (provisional.has(slot)) slot.journal?.derived.delete(slot.task);
  }

  /** Keeps a provisional value behind a getter, so that each reader is known. */
  private noteReadersOf(slot: Slot): void {
    const { holder, key } = slot.place;
    const look = provisional.get(slot);
    const field = look && Object.getOwnPropertyDescriptor(holder, key);
    if (!field || !('value' in field) || slot.place.isRoot) return;
    const value: unknown = field.value;
    const read = (): unknown => {
      look.markProvisional();
      return value;
    };
    const get = (): unknown => this.guard(slot, read);
    Object.defineProperty(holder, key, { get: Object.assign(get, { [LAZY]: 'open' }), configurable: true });
    if (slot.scope === this.scope) this.provisionalValues.set(slot, value);
  }

  /** Puts a getter in the slot's place, which works it out if the reader may have it. */
  private makeLate(slot: Slot, isKey: boolean): void {
    const { holder, key } = slot.place;
    this.late.add(slot);
    for (let outer = slot; outer !== this.slot; outer = outer.scope.slot!) this.unfinished.add(outer);
    const ahead = this.goingThrough(key, isKey);
    const read = (): unknown => this.guard(slot, () => this.demand(slot, isKey), ahead);
    const get = (): unknown => {
      // An async reader would be run again for each field that it has to ask for.
      if (slot.state === 'done' && (this.isOver || !provisional.has(slot))) return valueOf(slot);
      if (this.isOver) return finalValueOf(slot);
      return !isKey && readsStandIns(slot.scope.build) ? standInFor(field, read) : read();
    };
    const field = lateGetter(get, slot, isKey);
    defineLate(holder, key, field, true);
  }

  /** Whoever goes through a list wants the same field of every item. After a stop, this goes on where it was. */
  private goingThrough(key: Key, isKey: boolean): () => void {
    let slots: Iterator<Slot, undefined> | undefined;
    let next: Slot | undefined;
    return () => {
      slots ??= this.late.values();
      for (next ??= slots.next().value; next; next = slots.next().value) {
        if (this.isWholeItem(next)) this.tryToDemand(next, false);
        else if (next.place.key === key && !next.place.isRoot) this.tryToDemand(next, isKey);
      }
    };
  }

  private tryToDemand(slot: Slot, isKey: boolean): void {
    try {
      this.demand(slot, isKey);
    } catch (error) {
      if (!takeLate(slot.scope.build)) throw error;
    }
  }

  /** A late field's value, or a stop if this reader cannot have it. */
  private demand(slot: Slot, isKey: boolean): unknown {
    const { build } = slot.scope;
    if (slot.state === 'running') return readSlot(slot);
    if (slot.state === 'waiting') {
      if (readerIn(build) === 'look' || !this.allows(slot)) stop(build, new Late(slot, isKey));
      try {
        this.force(slot);
      } catch (error) {
        // The error is to name the field that was asked for, and not the one that it waits for in turn.
        if (takeLate(build)) stop(build, new Late(slot));
        throw error;
      }
    }
    provisional.get(slot)?.markProvisional();
    return valueOf(slot);
  }
}

/** The value that a slot has left in its place. It may have left no key at all. */
function valueOf({ place: { holder, key } }: Slot): unknown {
  return hasOwn(holder, key) ? holder[key] : undefined;
}
