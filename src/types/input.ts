// What may stand for a value in a base, a setter or a patch, and what a base with generators gives.
import type {
  AnyFunction,
  Anything,
  DataLeaf,
  HasOwnValueOf,
  IsArray,
  Leaf,
  List,
  Mock,
  Named,
  NoPrimitive,
  Primitive,
  RestItem,
} from './leaves.js';
import type { NoOwnKeys } from './offered.js';

/**
 * Stands for a `Value` that is worked out at each build: a generator, a builder or a factory.
 * `Self` is the object that a `derive` reads.
 */
export interface Generated<out Value, in Self = unknown> {
  /** For the compiler only. It is not there at run time. */
  readonly '~generates': (self: Self) => Value;
}

/** What `optional()` returns. */
export interface Optional<out Value> extends Generated<Value | undefined> {
  /** For the compiler only. It is not there at run time. */
  readonly '~optional': true;
}

/** What `patch()` returns. */
export interface Patching<out Changes> {
  /** For the compiler only. It is not there at run time. */
  readonly '~patches': Changes;
}

/** What `append()` returns. */
export interface Appending<out Item> {
  /** For the compiler only. It is not there at run time. */
  readonly '~appends': Item;
}

/**
 * A `V`, with a generator or a builder in place of any part. `Root` is what a `derive` in it reads.
 * The bare `V` comes first, so that any `V` fits even while the compiler does not know what `V` is.
 */
export type Input<V, Root = unknown> = V | Making<V, Root> | InputParts<Structured<V>, Root>;

/** A generator of a `V`. Being an interface, it costs the compiler nothing until a generator is given. */
export interface Making<V, Root> {
  /** For the compiler only. It is not there at run time. */
  readonly '~generates': (self: Root) => Input<V, Root>;
}

/** The members of `V` that something else may stand for. With no `Root` in it, one answer serves all factories. */
type Structured<V> = V extends DataLeaf ? never : V;

// The commonest case is told by one question, which saves the compiler work.
// `NoOwnKeys` by itself would spread to `{}`, and then no spread of an `Input` would be one.
type InputParts<V, Root> = V extends List | AnyFunction
  ? V extends List
    ? InputList<V, Root>
    : Mock
  : { [K in keyof V]: Input<V[K], Root> } | (V & NoOwnKeys);

// Mapping over a list type is eager, and would not end on a recursive one; these two forms are lazy.
type InputList<L extends List, Root> =
  IsArray<L> extends true
    ? readonly Input<L[number], Root>[]
    : { [K in keyof L as K extends `${number}` ? K : never]: Input<L[K], Root> } & {
        readonly length: L['length'];
      } & InputItems<L, Root>;

/**
 * In `[string, ...number[]]`, the items after the fixed positions take the rest's type. The lengths are written out,
 * since spreading a computed tuple is eager too. Beyond them, an item may have the type of any position.
 */
type InputItems<L extends List, Root> = [number, '0'] extends [L['length'], keyof L]
  ? '1' extends keyof L
    ? '2' extends keyof L
      ? '3' extends keyof L
        ? readonly Input<L[number], Root>[]
        : readonly [unknown?, unknown?, unknown?, ...Input<RestItem<L>, Root>[]]
      : readonly [unknown?, unknown?, ...Input<RestItem<L>, Root>[]]
    : readonly [unknown?, ...Input<RestItem<L>, Root>[]]
  : readonly Input<L[number], Root>[];

/** Changes to a `V`, as `build()` takes them: any of its fields, at any depth. Lists are given whole. */
export type Patch<V, Root = V> = V | Making<V, Root> | PatchParts<Structured<V>, Root>;

type PatchParts<V, Root, All = V> = V extends List | AnyFunction
  ? V extends List
    ? InputList<V, Root> | AppendingTo<V, Root>
    : Mock
  : | NoOwnKeys
    | PatchFields<V, Root>
    | PatchingOf<V, Root>
    | ([All] extends [V] ? never : PatchTags<All, Root>);

// What `patch()` and `append()` return. Being interfaces, these cost the compiler nothing until one is given.
interface PatchingOf<V, Root> {
  readonly '~patches': PatchFields<V, Root> | NoOwnKeys;
}
interface AppendingTo<V extends List, Root> {
  readonly '~appends': Input<AddedItem<V>, Root>;
}

/** What `append()` may add. */
type AddedItem<L extends List> = '0' extends keyof L
  ? number extends L['length']
    ? RestItem<L>
    : L[number]
  : L[number];

/** Any object has a `valueOf` that gives an object, which must not be held against a type's own. */
type PatchFields<V, Root> = V extends HasOwnValueOf
  ? { [K in keyof V]?: Patch<V[K], Root> | (K extends 'valueOf' ? () => object : never) } & object
  : { [K in keyof V]?: Patch<V[K], Root> } & NoPrimitive;

/** The plain fields that all members of a union have, such as their tag, with the values of any member. */
type PatchTags<All, Root> = NoPrimitive & {
  [K in keyof All & string as All[K] extends Primitive ? K : never]?: Input<All[K], Root>;
};

/** `patch()` where `V` has fields, `append()` where it is a list. */
export type Edit<V, Root> = V extends Leaf
  ? never
  : V extends List
    ? Appending<Input<AddedItem<V>, Root>>
    : V extends object
      ? Patching<PatchFields<V, Root> | NoOwnKeys>
      : never;

/**
 * The type that a call's surroundings expect, or the type of its argument where they expect nothing.
 * Checking an argument against the first gives completion and catches misspelt keys.
 */
export type Checked<Expected, Given> = Anything extends Expected ? Given : Expected;

/** Like `Checked`, for a parameter: the argument must not decide what is expected. */
export type CheckedArgument<Expected, Given> = Anything extends Expected ? Given : Named<Expected>;

export type ItemOf<Expected> = Anything extends Expected
  ? unknown
  : Expected extends List
    ? Expected[number]
    : never;

/** Anything. As a constraint, naming the primitives makes the compiler keep `'free'` as `'free'`. */
export type Choice = string | number | bigint | boolean | symbol | object | null | undefined;

/** Values to choose from, where the call's surroundings expect a type. They then give each literal its own. */
export type Choices<Expected> = (Anything extends Expected ? never : Named<Expected>)[];

/**
 * Any of the `Values`. The branch that is never taken lets the compiler infer what the call's surroundings expect,
 * so that an editor can complete a value that does not fit yet.
 */
export type Chosen<Values extends unknown[], Expected> = [Expected] extends [unknown]
  ? Values[number]
  : Expected;

/**
 * What a base builds: `{ id: Generated<number> }` gives `{ id: number }`. A type with no generator in it
 * stays as it is, with its name.
 */
// `WhileGeneric` is written out, so that a declaration file can name this in generic code.
export type Resolved<V> = (V extends unknown ? [0] : never) extends [infer Known]
  ? unknown extends Known
    ? V
    : ResolvedKnown<V>
  : never;

type ResolvedKnown<V> = Anything extends V
  ? V
  : V extends WithoutGenerators<V>
    ? V
    : V extends Generated<infer Value, never>
      ? Resolved<Value>
      : V extends List
        ? { [K in keyof V]: Resolved<V[K]> }
        : Flat<ResolvedFields<V> & ResolvedOptionals<V>>;

// An `Input` has no end to resolve. It is known by its `NoOwnKeys`, and passes as it is.
export type WithoutGenerators<V> = Anything extends V
  ? V
  : V extends Generated<unknown, never>
    ? Nullish<V>
    : V extends Leaf
      ? V
      : V extends List
        ? readonly WithoutGenerators<V[number]>[]
        : V extends NoOwnKeys
          ? NonNullable<unknown>
          : { [K in keyof V]: WithoutGenerators<V[K]> };

/** Without `strictNullChecks`, `null` and `undefined` fit every type, and so pass for generators. */
type Nullish<V> = V extends null | undefined ? V : never;

type IsOptional<V> = 0 extends 1 & V
  ? false
  : [V] extends [Optional<unknown>]
    ? [V] extends [null]
      ? false
      : true
    : false;

type ResolvedFields<V> = { [K in keyof V as IsOptional<V[K]> extends true ? never : K]: Resolved<V[K]> };

type ResolvedOptionals<V> = {
  [K in keyof V as IsOptional<V[K]> extends true ? K : never]?: V[K] extends Optional<infer Value>
    ? Resolved<Value>
    : never;
};

/** The same fields as one nameless object, which an editor can show and a declaration file can spell out. */
export type Flat<T> = T extends unknown ? { [K in keyof T]: T[K] } : never;
