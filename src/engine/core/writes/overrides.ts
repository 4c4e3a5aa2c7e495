// The `overrides` of a base function: the plain values among what is written, as a value of the build's own.
//
// A list that is written only in part is no value. After `with.lines[1].qty(5)`, the base can read
// `overrides.lines[1].qty`, but `lines` is not enumerable. A spread or a merge would take it for the whole list.
import { copyValue } from '../../../copy/capture.js';
import { isAllFields, kindOf } from '../../../copy/kinds.js';
import { isSaved, noteSaved } from '../../../copy/saved-rows.js';
import { copyShell } from '../../../copy/shallow.js';
import type { Written } from '../../../model.js';
import { each, type Fields, type Key } from '../../../paths.js';
import { defineField } from '../../../values.js';
import type { Ownership } from '../ownership.js';
import type { Pending, Slot } from '../state.js';

/** What `overrides` has at one place. */
interface Override {
  readonly value: unknown;
  /** A spread or a merge may take it. */
  readonly isEnumerable: boolean;
}

/** `readPending` answers for a written value that is not there yet. */
export function overridesOf(
  root: Written,
  ownership: Ownership,
  readPending: (pending: Pending, slot: Slot) => unknown,
): unknown {
  /** The objects made so far, which a cycle leads back to. */
  const made = new Map<Written, Fields>();

  const overrideAt = (place: Written): Override | undefined => {
    const { given, parts } = place;
    if (made.has(place)) return { value: made.get(place), isEnumerable: true };
    const value = given?.value;
    const isOwn = ownership.isWritable(value) && !ownership.isForeign(value);
    const hasFields = parts.size > 0 || (isOwn && isAllFields(kindOf(value)));
    if (given && !hasFields) return { value: isOwn ? copyValue(value) : value, isEnumerable: true };

    const holder = isOwn ? copyShell(value) : emptyHolder(place, place === root);
    if (isOwn && isSaved(value)) noteSaved(holder);
    made.set(place, holder);
    const isPartial = isPartialList(place);
    for (const [key, part] of parts) {
      // Nothing holds the root, so there the items themselves are passed over.
      const isHidden = isPartial && place === root && isPosition(key);
      if (key !== each) addField(holder, key, part, isHidden);
    }
    if (given) return { value: holder, isEnumerable: !isPartial };
    if (!hasAnyField(holder)) return undefined;
    return { value: holder, isEnumerable: !isPartial && Object.keys(holder).length > 0 };
  };

  const addField = (holder: Fields, key: Key, part: Written, isHidden: boolean): void => {
    const found = overrideAt(part);
    const slot = part.generator as Slot | undefined;
    const pending = slot?.kind.pending;
    if (found) defineField(holder, key, found.value, found.isEnumerable && !isHidden);
    else if (pending) Object.defineProperty(holder, key, { get: () => readPending(pending, slot) });
  };

  const overrides = overrideAt(root);
  return overrides ? overrides.value : {};
}

function isPosition(key: Key): boolean {
  return typeof key === 'number';
}

/** Whether positions are written at a place that was not given whole. It may be a list or a record. */
function isPartialList({ given, replaces, parts }: Written): boolean {
  return !(given && replaces) && [...parts.keys()].some(isPosition);
}

/** A merge takes every position of an array, so the root, which is always merged, is never one. */
function emptyHolder({ parts }: Written, isRoot: boolean): Fields {
  const isList = !isRoot && [...parts.keys()].every((key) => key === each || isPosition(key));
  return (isList ? [] : {}) as Fields;
}

function hasAnyField(holder: Fields): boolean {
  return Array.isArray(holder) ? holder.length > 0 : Reflect.ownKeys(holder).length > 0;
}
