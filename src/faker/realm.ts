import { copyValue } from '../copy/capture.js';
import { kindOf } from '../copy/kinds.js';
import { markOf } from '../model.js';
import { isObject } from '../values.js';

const PROTOTYPES: Record<string, object | undefined> = {
  plain: Object.prototype,
  Array: Array.prototype,
  Date: Date.prototype,
};

/** Under Jest, Faker may run outside the test's realm, where its Dates would fail `instanceof Date`. */
export function intoThisRealm(value: unknown): unknown {
  const copy = copyValue(value);
  const parts = new Set([copy]);
  for (const part of parts) {
    if (!isObject(part) || markOf(part)) continue;
    const prototype = PROTOTYPES[kindOf(part).name];
    if (!prototype) continue;
    if (!(part instanceof Object) && Object.getPrototypeOf(part)) Object.setPrototypeOf(part, prototype);
    for (const inner of Object.values(part)) parts.add(inner);
  }
  return copy;
}
