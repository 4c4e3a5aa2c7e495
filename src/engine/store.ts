import { ABSENT } from '../model.js';
import { defineField } from '../values.js';
import { Slot } from './state.js';

/** Puts a slot's result in its place. */
export function store(slot: Slot, value: unknown): void {
  const { getter, place, provisional } = slot;
  const { holder, key } = place;
  slot.state = 'done';
  if (getter) {
    if (provisional && !(value instanceof Slot)) return void (provisional.value = value);
    getter.slot = slot.getter = undefined;
  }
  if (value === ABSENT) {
    if (!Array.isArray(holder)) return void delete holder[key];
    value = undefined;
  }
  if (!getter) holder[key] = value;
  else defineField(holder, key, value, Object.prototype.propertyIsEnumerable.call(holder, key));
}
