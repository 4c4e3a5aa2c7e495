import { defineField, tagOf } from '../values.js';

type Constructor = new (...args: unknown[]) => object;

/** Copies the internal state of a built-in. `Base` is its class, in the realm that made `source`. */
export type Remake = (Base: Constructor, source: never) => object;

/** For the classes whose constructor copies an instance that it is given. */
export const remakeFromInstance: Remake = (Base, source) => new Base(source);

export const REMAKES: Record<string, Remake | undefined> = {
  Array: (Base, source: unknown[]) => new Base(source.length),
  Date: remakeFromInstance,
  URLSearchParams: remakeFromInstance,
  Headers: remakeFromInstance,
  URL: (Base, source: URL) => new Base(source.href),
  Map: (Base, source) => new Base(Map.prototype.entries.call(source)),
  Set: (Base, source) => new Base(Set.prototype.values.call(source)),
  RegExp: (Base, source: RegExp) => Object.assign(new Base(source), { lastIndex: source.lastIndex }),
  ArrayBuffer(Base, source: ArrayBuffer & { resizable?: boolean; maxByteLength?: number }) {
    const copy = new Base(source.byteLength, source.resizable ? source : undefined) as ArrayBuffer;
    new Uint8Array(copy).set(new Uint8Array(source));
    return copy;
  },
  DataView: (Base, source: DataView) =>
    new Base(source.buffer.slice(0), source.byteOffset, source.byteLength),
  Error(Base, source: Error) {
    // Pre-class code inherits from Error without being one.
    if (tagOf(source) === 'Object') return {};
    const copy = new Base();
    defineField(copy, 'stack', source.stack, Object.prototype.propertyIsEnumerable.call(source, 'stack'));
    return copy;
  },
};

/** The contents of a Map (key, value, key, value, ...) or a Set, past any method that a subclass overrides. */
export function membersOf(collection: object, name: string): unknown[] {
  if (name === 'Set') return [...Set.prototype.values.call(collection)];
  return [...Map.prototype.entries.call(collection)].flat();
}

/** Makes `members`, in the form that `membersOf` gives, the whole contents of a Map or Set. */
export function setMembers(collection: object, name: string, members: readonly unknown[]): void {
  (name === 'Set' ? Set : Map).prototype.clear.call(collection);
  for (let at = 0; at < members.length; at++) {
    if (name === 'Set') Set.prototype.add.call(collection, members[at]);
    else Map.prototype.set.call(collection, members[at], members[++at]);
  }
}
