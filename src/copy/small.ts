// Most values that are used once are a few plain objects: a patch, or what a base function or a derive returned.
// These are copied as they are walked. Anything else is left to the Tracer, which alone knows the other kinds.
import { markOf } from '../model.js';
import type { Fields } from '../paths.js';
import { isReference } from '../values.js';
import { isAlwaysShared, isSharedWhenGiven } from './live.js';
import { isSaved } from './saved-rows.js';
import { CAN_ASSIGN, hasLiteralPrototype, isDense, isOrdinary } from './shallow.js';
import { MAX_SPREAD_FIELDS } from './spread.js';

/** These bound the work that is lost when a value turns out to be of another sort. */
const MAX_OBJECTS = 16;
const MAX_FIELDS = 16;

/** A deep copy, or nothing. `isGiven` says that a test gave the value, so live objects may have to stay. */
export function copySmall(source: Fields, isGiven: boolean, seen: object[] = []): Fields | undefined {
  if (isAlwaysShared(source)) return;
  if (typeof source === 'function') return markOf(source) ? undefined : source;
  if (seen.includes(source) || seen.push(source) > MAX_OBJECTS) return;
  if (!hasLiteralPrototype(source) || isSaved(source) || (isGiven && isSharedWhenGiven(source))) return;
  const isList = Array.isArray(source);
  if ((isList && source.length > MAX_FIELDS) || Object.getOwnPropertySymbols(source).length) return;
  const names = Object.getOwnPropertyNames(source);
  // The Tracer has no quicker way for a dictionary, and listing its keys again would take as long as copying it.
  if (names.length > MAX_FIELDS && names.length <= MAX_SPREAD_FIELDS) return;

  if (isList) {
    if (!isDense(source, names)) return;
    const items = source.slice() as unknown[];
    for (let at = 0; at < items.length; at++)
      if (isReference(items[at]) && !(items[at] = copySmall(items[at] as Fields, isGiven, seen))) return;
    return items as unknown as Fields;
  }
  const copy: Fields = {};
  for (let at = 0; at < names.length; at++) {
    const name = names[at]!;
    const field = Object.getOwnPropertyDescriptor(source, name)!;
    if (!isOrdinary(field) || name === '__proto__' || !CAN_ASSIGN) return;
    let value: unknown = field.value;
    if (isReference(value) && !(value = copySmall(value, isGiven, seen))) return;
    copy[name] = value;
  }
  return copy;
}
