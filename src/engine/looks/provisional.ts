// A provisional value holds for one look alone, as `derive((order) => order.lines.length)` does under an updater of
// the lines. A derive that reads it is provisional too, and both are run again.
import { LAZY } from '../../model.js';
import { defineField } from '../../values.js';
import { isWithin } from '../core/places.js';
import type { Scope, Slot } from '../core/state.js';

/** For each provisional slot, those of the outermost look that its value holds for. */
const groups = new WeakMap<Slot, ProvisionalSlots>();

export const isProvisional = (slot: Slot): boolean => groups.has(slot);

/** Whatever reads a provisional slot becomes provisional. */
export function noteReadOf(slot: Slot): void {
  groups.get(slot)?.mark();
}

/** The provisional slots of one look. */
export class ProvisionalSlots {
  /** The values of its own scope, which stay behind getters until it is shown. */
  private readonly hidden = new Map<Slot, unknown>();

  constructor(
    private readonly scope: Scope,
    private readonly unfinished: Set<Slot>,
  ) {}

  /** The slots that are being worked out in the look, and `also`, have used something that holds for it alone. */
  mark(also?: Slot): void {
    const { active } = this.scope.build;
    for (const slot of also ? [also, ...active] : active) {
      if (!isWithin(slot.scope, this.scope)) continue;
      this.unfinished.add(slot);
      const other = groups.get(slot);
      if (!other || isWithin(other.scope, this.scope)) groups.set(slot, this);
    }
  }

  /** For a slot that has been worked out. Keeps a provisional value behind a getter, so that each reader is known. */
  hide(slot: Slot): void {
    const { cause, place } = slot;
    // What a provisional derive returned is provisional too.
    if (cause?.place === place) groups.get(cause)?.mark(slot);
    const group = groups.get(slot);
    const field = group && Object.getOwnPropertyDescriptor(place.holder, place.key);
    if (!field || !('value' in field) || place.isRoot) return;
    const value: unknown = field.value;
    const read = (): unknown => {
      group.mark();
      return value;
    };
    const get = (): unknown => this.scope.strategy.guard(slot, read);
    Object.defineProperty(place.holder, place.key, {
      get: Object.assign(get, { [LAZY]: 'open' }),
      configurable: true,
    });
    if (slot.scope === this.scope) this.hidden.set(slot, value);
  }

  reveal(): void {
    for (const [{ place }, value] of this.hidden) defineField(place.holder, place.key, value);
    this.hidden.clear();
  }
}
