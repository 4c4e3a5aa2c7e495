import { copyValue } from '../../../copy/capture.js';
import { freezeDeep } from '../../../copy/freeze.js';
import { isAllFields, kindOf } from '../../../copy/kinds.js';
import { isSaved, noteSaved } from '../../../copy/saved-rows.js';
import { copyShell } from '../../../copy/shallow.js';
import type { Written } from '../../../model.js';
import { each, type Fields } from '../../../paths.js';
import { defineField } from '../../../values.js';
import type { Ownership } from '../ownership.js';
import type { Pending, Slot } from '../state.js';

/** The plain values among what is written, as one read-only value. `readPending` answers for a pending one. */
export function overridesOf(
  written: Written,
  ownership: Ownership,
  readPending: (pending: Pending, slot: Slot) => unknown,
): unknown {
  const made = new Map<Written, Fields>();
  const valueOf = (place: Written): [unknown] | undefined => {
    const { given, parts } = place;
    const known = made.get(place);
    if (known) return [known];
    const value = given?.value;
    const isOwn = ownership.isWritable(value) && !ownership.isForeign(value);
    if (given && !parts.size && !(isOwn && isAllFields(kindOf(value))))
      return [isOwn ? copyValue(value) : value];
    const isList = typeof parts.keys().next().value === 'number';
    const holder = isOwn ? copyShell(value) : ((isList ? [] : {}) as Fields);
    made.set(place, holder);
    for (const [key, part] of parts) {
      const found = key === each ? undefined : valueOf(part);
      const slot = part.generator as Slot | undefined;
      const pending = slot?.kind.pending;
      if (found) defineField(holder, key, found[0]);
      else if (pending) Object.defineProperty(holder, key, { get: () => readPending(pending, slot) });
    }
    if (isOwn && isSaved(value)) noteSaved(holder);
    return given || Object.keys(holder).length ? [holder] : undefined;
  };
  const [overrides] = valueOf(written) ?? [{}];
  freezeDeep(overrides, false, (value) => ownership.isForeign(value));
  return overrides;
}
