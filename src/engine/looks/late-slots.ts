// The slots of one look that are late. Each has a getter in its place, which works it out if the reader may have it.
import type { Key } from '../../paths.js';
import { hasOwn } from '../../values.js';
import { readSlot } from '../core/finish.js';
import type { Scope, Slot } from '../core/state.js';
import { stop } from '../core/stops.js';
import { finalValueOf } from './final-values.js';
import { defineLate, Late, lateGetter, readerIn, readingAs, takeLate } from './late.js';
import { isProvisional, noteReadOf } from './provisional.js';
import { readsStandIns, standInFor } from './stand-ins.js';

/** What they need of their look. */
interface Owner {
  readonly scope: Scope;
  readonly isOver: boolean;
  allows(slot: Slot): boolean;
  isWholeItem(slot: Slot): boolean;
  force(slot: Slot): void;
}

export class LateSlots {
  private readonly slots = new Set<Slot>();

  constructor(private readonly look: Owner) {}

  has(slot: Slot): boolean {
    return this.slots.has(slot);
  }

  add(slot: Slot, waitsForRow: boolean): void {
    const { look } = this;
    const { holder, key } = slot.place;
    this.slots.add(slot);
    const ahead = this.goingThrough(key, waitsForRow);
    const read = (): unknown => look.scope.strategy.guard(slot, () => this.demand(slot, waitsForRow), ahead);
    const get = (): unknown => {
      // An async reader would be run again for each field that it has to ask for.
      if (slot.state === 'done' && (look.isOver || !isProvisional(slot))) return valueOf(slot);
      if (look.isOver) return finalValueOf(slot);
      return !waitsForRow && readsStandIns(slot.scope.build) ? standInFor(field, read) : read();
    };
    const field = lateGetter(get, slot, waitsForRow);
    defineLate(holder, key, field, true);
  }

  /** Works out each item that is late as a whole, since its base function read the link. */
  demandItems(): void {
    readingAs(this.look.scope.build, 'user', () => {
      for (const slot of this.slots) if (this.look.isWholeItem(slot)) this.tryToDemand(slot, false);
    });
  }

  /** Whoever goes through a list wants the same field of every item. After a stop, this goes on where it was. */
  private goingThrough(key: Key, waitsForRow: boolean): () => void {
    let slots: Iterator<Slot, undefined> | undefined;
    let next: Slot | undefined;
    return () => {
      slots ??= this.slots.values();
      for (next ??= slots.next().value; next; next = slots.next().value) {
        if (this.look.isWholeItem(next)) this.tryToDemand(next, false);
        else if (next.place.key === key && !next.place.isRoot) this.tryToDemand(next, waitsForRow);
      }
    };
  }

  private tryToDemand(slot: Slot, waitsForRow: boolean): void {
    try {
      this.demand(slot, waitsForRow);
    } catch (error) {
      if (!takeLate(slot.scope.build)) throw error;
    }
  }

  /** A late field's value, or a stop if this reader cannot have it. */
  private demand(slot: Slot, waitsForRow: boolean): unknown {
    const { build } = slot.scope;
    if (slot.state === 'running') return readSlot(slot);
    if (slot.state === 'waiting') {
      if (readerIn(build) === 'look' || !this.look.allows(slot)) stop(build, new Late(slot, waitsForRow));
      try {
        this.look.force(slot);
      } catch (error) {
        // The error is to name the field that was asked for, and not the one that it waits for in turn.
        if (takeLate(build)) stop(build, new Late(slot));
        throw error;
      }
    }
    noteReadOf(slot);
    return valueOf(slot);
  }
}

/** The value that a slot has left in its place. It may have left no key at all. */
function valueOf({ place: { holder, key } }: Slot): unknown {
  return hasOwn(holder, key) ? holder[key] : undefined;
}
