import type { Fields } from '../paths.js';
import { hasOwn, isObject, sourceOf } from '../values.js';
import { remakeFromInstance, REMAKES } from './builtins.js';
import { hasHiddenState } from './hidden-state.js';
import { isLibraryState } from './library-state.js';

/** How objects with one prototype are copied. */
export interface ObjectKind {
  /** `plain`, `instance`, `shared`, `TypedArray`, or the name of the built-in class. */
  readonly name: string;
  readonly remake?: (source: object) => object;
}

export const PLAIN: ObjectKind = { name: 'plain' };
export const INSTANCE: ObjectKind = { name: 'instance' };
/** Cannot be copied, so every build holds the same object. */
export const SHARED: ObjectKind = { name: 'shared' };

const kinds = new WeakMap<object, ObjectKind>();

export function kindOf(value: object): ObjectKind {
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === Object.prototype || prototype === null) return PLAIN;
  let kind = kinds.get(prototype);
  if (!kind) {
    kind = classify(prototype);
    kinds.set(prototype, kind);
  }
  return kind;
}

/** For each prototype that the engine has slipped beneath an object, the one that the object had. */
const covered = new WeakMap<object, object | null>();

/** Gives an object another prototype, which neither its kind nor a copy of it will show. */
export function coverPrototype(value: object, cover: object): void {
  kinds.set(cover, kindOf(value));
  covered.set(cover, truePrototypeOf(value));
  Reflect.setPrototypeOf(value, cover);
}

export function truePrototypeOf(value: object): object | null {
  const prototype = Object.getPrototypeOf(value) as object | null;
  const beneath = prototype ? covered.get(prototype) : undefined;
  return beneath === undefined ? prototype : beneath;
}

/** Whether all that an object holds is in its own fields. */
export function isAllFields(kind: ObjectKind): boolean {
  return kind === PLAIN || kind === INSTANCE || kind.name === 'Array' || kind.name === 'Error';
}

/** A list or a plain object. */
export function isContainer(value: unknown): value is Fields {
  return Array.isArray(value) || (isObject(value) && kindOf(value) === PLAIN);
}

export function isCollection(kind: ObjectKind): boolean {
  return kind.name === 'Map' || kind.name === 'Set';
}

/** The prototypes from `first` on, without the `Object.prototype` of whichever realm ends the chain. */
export function classChain(first: object | null): object[] {
  const chain: object[] = [];
  for (let ancestor = first; ancestor; ancestor = Object.getPrototypeOf(ancestor) as object | null) {
    if (Object.getPrototypeOf(ancestor) || !hasOwn(ancestor, 'isPrototypeOf')) chain.push(ancestor);
  }
  return chain;
}

function classify(prototype: object): ObjectKind {
  if (isLibraryState(prototype)) return SHARED;
  const chain = classChain(prototype);
  for (const ancestor of chain) {
    const Base = hasOwn(ancestor, 'constructor') ? ancestor.constructor : undefined;
    const source = typeof Base === 'function' ? sourceOf(Base) : '';
    const tag = Object.getOwnPropertyDescriptor(ancestor, Symbol.toStringTag);
    // Platform classes written in JavaScript (Node's, jsdom's) show themselves by a read-only tag.
    if (tag?.writable === false || /\[native code\]\s*\}\s*$/.test(source)) {
      const name = hasOwn(ancestor, 'BYTES_PER_ELEMENT') ? 'TypedArray' : String(tag?.value ?? Base?.name);
      const remake = name === 'TypedArray' ? remakeFromInstance : REMAKES[name];
      if (remake) return { name, remake: (value) => remake(Base as never, value as never) };
      // These add no state to the class they extend.
      if (!/Error$|^Buffer$/.test(Base?.name ?? '')) return SHARED;
    } else if (hasHiddenState(source) || ('nodeType' in ancestor && 'cloneNode' in ancestor)) {
      return SHARED;
    }
  }
  return chain.length ? INSTANCE : PLAIN;
}
