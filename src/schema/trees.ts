import { copyShallow } from '../copy/shallow.js';
import { ABSENT } from '../model.js';
import type { Key } from '../paths.js';
import { defineField, isObject } from '../values.js';

/** `root` with another value at a path, or without that key for `ABSENT`. `root` itself is left as it is. */
export function withValueAt(root: unknown, [key, ...rest]: readonly Key[], value: unknown): unknown {
  if (key === undefined) return value;
  const copy = copyShallow(isObject(root) ? root : {});
  const inner = withValueAt(copy[key], rest, value);
  if (inner === ABSENT) delete copy[key];
  else defineField(copy, key, inner);
  return copy;
}
