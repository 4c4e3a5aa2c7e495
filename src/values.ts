import type { Fields, Key } from './paths.js';

export type Callback = (...args: unknown[]) => unknown;

/** The method by which Node prints a value. */
export const INSPECT = Symbol.for('nodejs.util.inspect.custom');

export function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null;
}

/** An object or a function. */
export function isReference(value: unknown): value is Fields {
  return typeof value === 'object' ? value !== null : typeof value === 'function';
}

/** A string, number, boolean or bigint: the primitives that can be a whole fixture. */
export function isScalar(value: unknown): boolean {
  const type = typeof value;
  return type === 'string' || type === 'number' || type === 'boolean' || type === 'bigint';
}

export function hasOwn(holder: object, key: Key): boolean {
  return Object.prototype.hasOwnProperty.call(holder, key);
}

export function isEnumerable(holder: object, key: Key): boolean {
  return Object.prototype.propertyIsEnumerable.call(holder, key);
}

/** On a getter that only notes that its field is read, the value that it gives. */
export const WATCHED = Symbol.for('deepwith.watched');

export type WatchedGetter = (() => unknown) & { readonly [WATCHED]: unknown };

export function isWatched(getter: (() => unknown) | undefined): getter is WatchedGetter {
  return getter !== undefined && WATCHED in getter;
}

/** Reads an own field without running a getter. */
export function storedAt(holder: object, key: Key): unknown {
  const field = Object.getOwnPropertyDescriptor(holder, key);
  return isWatched(field?.get) ? field.get[WATCHED] : field?.value;
}

/** Like `Object.values`, without running a getter. */
export function valuesOf(holder: object): unknown[] {
  return Object.keys(holder).map((key) => storedAt(holder, key));
}

/** The built-in name of a value's type, such as `Date`, whichever realm made it. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** The text of a function, past any `toString` of its own. */
export function sourceOf(callable: unknown): string {
  return Function.prototype.toString.call(callable);
}

export function isClass(value: unknown): boolean {
  return typeof value === 'function' && /^class[\s{]/.test(sourceOf(value));
}

/** Goes by the tag, because a fixture may have a `then` field of its own. */
export function isPromise(value: unknown): value is Promise<unknown> {
  return isObject(value) && typeof value.then === 'function' && tagOf(value) === 'Promise';
}

/** Continues at once with a plain value, or later with a promised one. */
export function andThen(value: unknown, next: (value: unknown) => unknown): unknown {
  return isPromise(value) ? value.then(next) : next(value);
}

/** Creates an ordinary field without running a setter, so `__proto__` is a key like any other. */
export function defineField(holder: object, key: Key, value: unknown, enumerable = true): void {
  Object.defineProperty(holder, key, { value, enumerable, writable: true, configurable: true });
}

/** The value at a path, or `undefined` where the path leads nowhere. */
export function valueAt(root: unknown, path: readonly Key[]): unknown {
  return path.reduce<unknown>((holder, key) => (isObject(holder) ? holder[key] : undefined), root);
}

/** What a map has for a key, made on first use. */
export function entryOf<K, V>(
  map: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  make: () => V,
): V {
  let value = map.get(key);
  if (value === undefined) {
    value = make();
    map.set(key, value);
  }
  return value;
}

/** State on the global object, since each entry point and module format has its own copy of this code. */
export function sharedAcrossCopies<State>(name: string, initial: State): State {
  const global = globalThis as Record<symbol, State | undefined>;
  const key = Symbol.for(name);
  const state = global[key] ?? initial;
  global[key] = state;
  return state;
}

/** A short form of any value, for messages. */
export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'bigint') return `${value}n`;
  if (!isObject(value)) return String(value);
  if (Array.isArray(value)) return `a list of ${value.length}`;
  const className = typeof value.constructor === 'function' ? value.constructor.name : '';
  return className && className !== 'Object' ? `an instance of ${className}` : 'an object';
}
