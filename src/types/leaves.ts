// Which types a path goes into, and what it finds there. Everything here looks one level down only.
import type { FunctionKey } from './offered.js';

export type Primitive = string | number | bigint | boolean | symbol | null | undefined;

// eslint-disable-next-line @typescript-eslint/no-unsafe-function-type -- classes and overloads count too
export type AnyFunction = Function;

/**
 * A mock of Vitest, Jest, Bun, `node:test`, Sinon or Jasmine. It fits any function field: where a generator may
 * stand too, the compiler cannot infer a signature for a bare `vi.fn()`.
 */
export type Mock = AnyFunction &
  (
    | { readonly mock: unknown }
    | { readonly callCount: number }
    | { readonly calls: object; readonly and: object }
  );

// Interfaces, since the compiler looks through a nameless object type again each time that it meets one.
interface Tagged {
  readonly [Symbol.toStringTag]: string;
}
interface Collection {
  readonly has: AnyFunction;
  readonly forEach: AnyFunction;
}
interface Bytes {
  readonly buffer: ArrayBufferLike;
  readonly byteLength: number;
}
interface Url {
  readonly searchParams: object;
  readonly toJSON: AnyFunction;
}

/** What is set as a whole. Platform classes are matched by shape, so that no DOM or Node types are needed. */
export type Leaf = DataLeaf | AnyFunction;

export type DataLeaf = Primitive | Date | RegExp | Tagged | Collection | Bytes | Url;

export type List = readonly unknown[];

/** Whether a list is a plain array, and no tuple. */
export type IsArray<L extends List> = L[number][] extends L ? true : false;

/** Without this, a string would do for any type that has a `toString` or a `length`, as all its fields are optional. */
export interface NoPrimitive {
  valueOf?(): object;
}

export interface HasOwnValueOf {
  valueOf(): Primitive;
}

/**
 * Picks `Otherwise` for any known `V`. While `V` is a type parameter the compiler cannot pick, and goes by
 * what the branches give with `Known` as `unknown`: that is `InGenericCode`.
 */
export type WhileGeneric<V, InGenericCode, Otherwise> = (V extends unknown ? [0] : never) extends [
  infer Known,
]
  ? unknown extends Known
    ? InGenericCode
    : Otherwise
  : never;

/** `T`, where the compiler may not infer it. Unlike `NoInfer`, this lets an editor complete and rename its keys. */
export type Named<T> = [T][[T] extends [unknown] ? 0 : never];

/**
 * `Anything extends V` asks whether `V` is `unknown` or `any`. Without `strictNullChecks`, `unknown extends V` would
 * hold for any object whose fields are all optional too. `void` fits no such object.
 */
export type Anything = NonNullable<unknown> | null | void;

/** The members of a union that have named fields. */
export type Objects<V> = Anything extends V ? never : WithFields<V>;

type WithFields<V> = V extends Leaf | List | void ? never : V;

/** `true` if some member of `V` is a `Wanted`. It costs half of what `Extract` does. */
export type Some<V, Wanted> = V extends Wanted ? true : never;

export type Lists<V> = V extends List ? V : never;

/** One object with the keys of all members. Mapping each member over its own keys keeps their comments. */
export type AllKeys<T> = (T extends unknown ? (keys: { [K in keyof T]: 0 }) => void : never) extends (
  keys: infer All,
) => void
  ? All
  : never;

type HasExactOptionals = { key: undefined } extends { key?: 0 } ? false : true;

/** What may be written to `K`, over all members that have it. */
export type Field<T, K> = T extends unknown
  ? K extends keyof T
    ? HasExactOptionals extends true
      ? Required<T>[K]
      : T[K]
    : never
  : never;

/** `true` for each member in which `K` is optional or a record's entry. */
export type MayOmit<T, K> = T extends unknown
  ? K extends keyof T
    ? Record<never, never> extends Pick<{ [P in keyof T]: 0 }, K>
      ? true
      : string extends keyof T
        ? K extends keyof NamedFields<T>
          ? never
          : true
        : never
    : never
  : never;

export type NamedFields<T> = { [K in keyof T as string extends K ? never : K]: 0 };

/** `true` for each member that has no `K`. */
export type Lacks<T, K> = T extends unknown ? (K extends keyof T ? never : true) : never;

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;

/** Positions that are named one by one, since `noUncheckedIndexedAccess` leaves named keys alone. */
type EarlyPosition = `${Digit}` | `${Exclude<Digit, 0>}${Digit}`;

export type Position<L extends List> = L extends unknown
  ? number extends L['length']
    ? EarlyPosition | number
    : Extract<keyof L, `${number}`>
  : never;

export type Item<L extends List, K> = L extends unknown
  ? K extends keyof L
    ? L[K]
    : K extends `${number}`
      ? '0' extends keyof L
        ? RestItem<L>
        : L[number]
      : L[number]
  : never;

/** What may stand after a list's fixed positions: `number` in `[string, ...number[]]`, and nothing in a plain tuple. */
export type RestItem<L extends List> = '0' extends keyof L
  ? L extends readonly [unknown?, ...infer Rest]
    ? RestItem<Rest>
    : never
  : L[number];

/** Keys that the compiler would find on a callable path before it tried a record's index signature. */
export type InheritedKey =
  | FunctionKey
  | 'constructor'
  | 'hasOwnProperty'
  | 'isPrototypeOf'
  | 'propertyIsEnumerable'
  | 'toLocaleString'
  | 'valueOf';
