// A look is an early build of some items, for a reader that needs them before they can be final: an updater, or a
// parent that is not saved yet. Afterwards the items are built again with the same journals, and so the same values.
//
// This file is the strategy that they are built with. A field in a look is one of three things:
//
//   final         Its value is in the journal. So is `price: derive(Math.random)`, which is not run again.
//   provisional   Its value holds for the look alone. See provisional.ts.
//   late          It has no value until a row is saved, as `productId: belongsTo(product)`. See late.ts.
import type { Fields, Key } from '../../paths.js';
import { copyOwn } from '../core/draft.js';
import { copySlot } from '../core/find-slots.js';
import { expose, readSlot } from '../core/finish.js';
import { Journal } from '../core/journal.js';
import { failAt, isWithin } from '../core/places.js';
import { partScope, type Build, type Scope, type Slot, type Strategy } from '../core/state.js';
import { isParentRow, noteIfOnlyBuilt, savesAt } from '../saving/row.js';
import { LateSlots } from './late-slots.js';
import { defineLate, isLoop, lateFields, readingAs, takeLate, type LateGetter, type Reader } from './late.js';
import { isProvisional, ProvisionalSlots } from './provisional.js';

export function lookOf({ strategy }: Scope): Look | undefined {
  return strategy instanceof Look ? strategy : undefined;
}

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
  readonly late: LateSlots = new LateSlots(this);
  readonly provisional: ProvisionalSlots;
  /** The nearest look of an updater, in which rows are shown unsaved. */
  updater: Look | undefined;
  private readonly outer: Strategy;
  /** The strategy outside of all looks. */
  private readonly real: Strategy;
  private readonly around: Look | undefined;
  private hasEnded = false;

  /** Whom the hooks of its items read as. */
  abstract readonly hookReader: Reader;
  /** Whether a spread passes over a late field. */
  abstract hides(field: LateGetter): boolean;
  /** Whether a late field may be worked out at all. */
  abstract allows(slot: Slot): boolean;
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
    this.provisional = new ProvisionalSlots(this.scope, this.unfinished);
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
    return this.isSavedOnDemand(slot) ? this.real : this;
  }

  meet(slot: Slot): void {
    noteIfOnlyBuilt(slot);
    if (slot.scope === this.scope) this.found.push({ slot, fresh: copySlot(slot) });
    this.real.meet(slot);
  }

  prepare(): void {}

  work(slot: Slot): void {
    const { scope } = slot;
    if (slot.state !== 'waiting' || this.late.has(slot)) return;
    expose(scope);
    if (this.isSavedOnDemand(slot)) return this.makeLate(slot, true);
    try {
      readingAs(scope.build, 'look', () => this.force(slot));
    } catch (error) {
      const late = takeLate(scope.build);
      if (!late) throw error;
      if (slot.state === 'waiting') return this.makeLate(slot, late.waitsForRow);
    }
    this.provisional.hide(slot);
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

  /** Gives a copy of its resolved scope, to be looked at. */
  show(): unknown {
    this.provisional.reveal();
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

  isWholeItem(slot: Slot): boolean {
    return slot.scope === this.scope && slot.task.kind === 'nested';
  }

  /** Whether a slot is a row that is saved as soon as it is wanted. */
  protected isSavedOnDemand(slot: Slot): boolean {
    return isParentRow(slot) && savesAt(slot);
  }

  force(slot: Slot): void {
    this.real.work(slot);
    if (isProvisional(slot)) slot.journal?.derived.delete(slot.task);
  }

  private makeLate(slot: Slot, waitsForRow: boolean): void {
    for (let outer = slot; outer !== this.slot; outer = outer.scope.slot!) this.unfinished.add(outer);
    this.late.add(slot, waitsForRow);
  }
}
