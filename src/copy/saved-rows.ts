// What `create()` has saved, and the copies of it. Such a row is never merged or saved again.
import { isObject, sharedAcrossCopies, storedAt } from '../values.js';

const known = sharedAcrossCopies<{ rows: WeakSet<object> | undefined }>('deepwith.saved', {
  rows: undefined,
});

export function noteSaved(row: object): void {
  known.rows ??= new WeakSet();
  known.rows.add(row);
}

export function isSaved(value: object): boolean {
  return known.rows !== undefined && known.rows.has(value);
}

/** Where a function has made `after` from `before`, what stands in a saved row's place is that row too. */
export function followSaved(before: unknown, after: unknown): void {
  const pairs = new Map([[before, after]]);
  for (const [was, is] of pairs) {
    if (was === is || !isObject(was) || !isObject(is) || ArrayBuffer.isView(was)) continue;
    if (isSaved(was)) noteSaved(is);
    for (const key of Object.keys(was)) {
      const part = storedAt(was, key);
      if (isObject(part) && !pairs.has(part)) pairs.set(part, storedAt(is, key));
    }
  }
}
