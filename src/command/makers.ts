// Tells what makes a fixture from what is one.
import { isFactoryOrBuilder } from '../clone/compare.js';
import type { Fields } from '../paths.js';
import { isClass, isReference, type Callback } from '../values.js';

/** A factory of any library, a builder, a function or a class. */
export function isMaker(value: unknown): boolean {
  return typeof value === 'function' || isFactoryOrBuilder(value) || hasMethod(value, 'build');
}

/** A class that has no static `build`. Its constructor's arguments are unknown, so it gives no fixture. */
export function isBareClass(value: unknown): boolean {
  return isClass(value) && !hasMethod(value, 'build');
}

/** Also Bluebird's, or a database client's query. A `then` alone may be a field of the fixture. */
export function isAnyPromise(value: unknown): value is PromiseLike<unknown> {
  return hasMethod(value, 'then') && hasMethod(value, 'catch');
}

export function hasMethod<Name extends string>(
  value: unknown,
  name: Name,
): value is Fields & Record<Name, Callback> {
  // An auto-mock answers any key with a function, but does not say that it has the key.
  return isReference(value) && name in value && typeof value[name] === 'function';
}
