import { brandOf, COPIED_FROM } from '../model.js';
import type { Fields, Key } from '../paths.js';
import { defineField, hasOwn, isObject, isWatched, WATCHED } from '../values.js';
import { isCollection, kindOf, SHARED, truePrototypeOf } from './kinds.js';

/** Whether an object has the prototype that `{}` or `[]` gives in this realm. */
export function hasLiteralPrototype(value: object): boolean {
  return Object.getPrototypeOf(value) === (Array.isArray(value) ? Array.prototype : Object.prototype);
}

/** Copies one level of an object or array that has ordinary fields only. */
export function copyLiteral(source: object): Fields {
  return (Array.isArray(source) ? source.slice() : { ...source }) as Fields;
}

/** A copy of an object's class and internal state, without its fields. */
export function copyShell(source: object): Fields {
  const prototype = truePrototypeOf(source);
  const shell = kindOf(source).remake?.(source) ?? (Object.create(prototype) as object);
  if (Object.getPrototypeOf(shell) !== prototype) Object.setPrototypeOf(shell, prototype);
  return shell as Fields;
}

/**
 * Copies one level of any object that can be copied. `visit` may swap the value of each data field.
 * `isUsers` says that the copy is made on a user's behalf, and not by the engine for itself. See `LazyBrand`.
 */
export function copyShallow(
  source: object,
  visit?: (key: Key, value: unknown) => unknown,
  copy = copyShell(source),
  isUsers = false,
): Fields {
  for (const key of fieldKeys(source)) {
    // What the shell already has is internal to its class: a length, a stack, a platform's symbol.
    if (hasOwn(copy, key) || key === COPIED_FROM || isFrozenMethod(source, key)) continue;
    const field = Object.getOwnPropertyDescriptor(source, key)!;
    const brand = brandOf(field.get);
    if (brand === 'private' || (brand === 'hidden' && isUsers)) continue;

    let value: unknown = field.value;
    if (brand === 'open' || (brand === 'late' && isUsers)) {
      value = (source as Fields)[key];
    } else if (isWatched(field.get)) {
      value = isUsers ? field.get() : field.get[WATCHED];
    } else if (!('value' in field)) {
      Object.defineProperty(copy, key, { ...field, configurable: true });
      continue;
    }
    defineField(copy, key, visit ? visit(key, value) : value, field.enumerable);
  }
  return copy;
}

/** A value without some of its keys. It is changed itself only if it is `ours`, or cannot be copied. */
export function withoutKeys(value: unknown, keys: readonly Key[], ours = false): unknown {
  if (!isObject(value) || !keys.some((key) => hasOwn(value, key))) return value;
  const result = (ours && !Object.isSealed(value)) || kindOf(value) === SHARED ? value : copyShallow(value);
  for (const key of keys) Reflect.deleteProperty(result, key);
  return result;
}

/** Immer freezes a Map or a Set by covering these methods with ones that throw. */
function isFrozenMethod(source: object, key: Key): boolean {
  const isWriter = key === 'set' || key === 'add' || key === 'delete' || key === 'clear';
  return isWriter && Object.isFrozen(source) && isCollection(kindOf(source));
}

export function fieldKeys(source: object): Key[] {
  // Listing the keys of a large buffer makes a string for each byte, so only subclasses pay for that.
  const isBulk = ArrayBuffer.isView(source) && source.byteLength > 4096;
  return isBulk && /^(Buffer|\w+\d\w*Array)$/.test(source.constructor.name) ? [] : Reflect.ownKeys(source);
}
