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
  FormData(Base, source: FormData) {
    const copy = new Base() as FormData;
    source.forEach((value, name) => copy.append(name, value));
    return copy;
  },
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
  const members: unknown[] = [];
  Map.prototype.forEach.call(collection, (value, key) => members.push(key, value));
  return members;
}

/** Makes `members`, in the form that `membersOf` gives, the whole contents of a Map or Set. */
export function setMembers(collection: object, name: string, members: readonly unknown[]): void {
  (name === 'Set' ? Set : Map).prototype.clear.call(collection);
  if (name === 'Set') {
    for (const member of members) Set.prototype.add.call(collection, member);
    return;
  }
  for (let at = 0; at < members.length; at += 2)
    Map.prototype.set.call(collection, members[at], members[at + 1]);
}

/** What a built-in holds apart from its fields and members, as text. */
export function stateOf(value: object, name: string): string {
  if (ArrayBuffer.isView(value))
    return new Uint8Array(value.buffer, value.byteOffset, value.byteLength).join();
  if (name === 'ArrayBuffer') return new Uint8Array((value as ArrayBuffer).slice(0)).join();
  if (name === 'Date') return String((value as Date).getTime());
  if (name === 'Headers' || name === 'FormData') return JSON.stringify([...(value as Iterable<unknown>)]);
  if (name === 'Map' || name === 'Set') return String(membersOf(value, name).length);
  return name === 'RegExp' || name.startsWith('URL') ? String(value) : '';
}
