// Finds the slots in a draft, and copies one that has to stand in a second place.
import { toTemplate } from '../../copy/capture.js';
import { kindOf, SHARED } from '../../copy/kinds.js';
import { copyOf } from '../../copy/replicate.js';
import { fieldKeys } from '../../copy/shallow.js';
import type { Guide } from '../../copy/template.js';
import { raise } from '../../errors.js';
import { carriesDraft } from '../../model.js';
import type { Fields, Key } from '../../paths.js';
import { hasOwn, isObject, storedAt } from '../../values.js';
import type { Ownership } from './ownership.js';
import { Place, Slot, type Scope } from './state.js';

/** Is told of each slot, and where it stands. */
type Visit = (slot: Slot, place: Place) => void;

/** Finds the slots that survived the writes, in field order, by looking only where the base had them. */
export function followGuide(value: unknown, place: Place, guide: Guide | undefined, visit: Visit): void {
  if (value instanceof Slot) return visit(value, place);
  if (!guide || !isObject(value)) return;
  for (const [key, beneath] of guide) {
    if (!hasOwn(value, key)) continue;
    followGuide(value[key], new Place(place, value, key), beneath, visit);
  }
}

/** Finds the slots in a draft, in field order, by looking everywhere. */
export function searchSlots(root: unknown, rootPlace: Place, ownership: Ownership, visit: Visit): void {
  const seen = ownership.mayShare ? new Set<unknown>() : undefined;
  const values = [root];
  const places = [rootPlace];
  while (values.length) {
    const holder = values.pop();
    const parent = places.pop()!;
    if (holder instanceof Slot) {
      visit(holder, parent);
      continue;
    }
    if (!isObject(holder) || seen?.has(holder) || ownership.isForeign(holder)) continue;
    seen?.add(holder);
    const keys = keysOf(holder, ownership);
    for (let at = keys.length - 1; at >= 0; at--) {
      const key = keys[at]!;
      const value: unknown = ownership.mayShare ? storedAt(holder, key) : holder[key];
      if (!isObject(value)) continue;
      values.push(value);
      places.push(new Place(parent, holder, key));
    }
  }
}

function keysOf(holder: Fields, ownership: Ownership): Key[] {
  if (Array.isArray(holder) && !ownership.mayShare) return [...holder.keys()];
  return kindOf(holder) === SHARED ? [] : fieldKeys(holder);
}

/** A slot that has not run, with its own copy of each draft that this one holds. */
export function copySlot(slot: Slot): Slot {
  const { task, origin, grow, isMerged, journal } = slot;
  const { scope } = origin;
  const copy = new Slot('inner' in task ? { ...task, inner: copyDraft(task.inner, scope) } : task, origin);
  copy.writes = slot.writes.map((held) => {
    const { write } = held;
    return carriesDraft(write)
      ? { ...held, write: { ...write, value: copyDraft(write.value, scope) } }
      : held;
  });
  return Object.assign(copy, { grow, isMerged, journal });
}

function copyDraft(draft: unknown, { build: { ownership }, place }: Scope): unknown {
  if (draft instanceof Slot) return copySlot(draft);
  if (!isObject(draft)) return draft;
  const keep = (value: object): boolean => value instanceof Slot || !!ownership.hasIdentity?.(value);
  const copy = copyOf(toTemplate(draft, raise, { keep, once: true }));
  searchSlots(copy, place, ownership, (slot, { holder, key }) => {
    if (!ownership.isOnCycle(holder)) holder[key] = copySlot(slot);
  });
  return copy;
}
