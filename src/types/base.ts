// The first argument of `createBuilder`.
import type { Generated, Input, Making, WithoutGenerators } from './input.js';
import type { Anything, Leaf, List, WhileGeneric } from './leaves.js';
import type { BuildContext } from './options.js';

/** Any of the fields of a `V`, at any depth, for reading. */
type Overrides<V> = V extends Leaf ? V : { readonly [K in keyof V]?: Overrides<V[K]> };

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- an inferred type cannot describe its own source
type Inferred = any;

/** What a base function is given. */
export interface BaseContext<T = Inferred> extends BuildContext {
  /**
   * The plain values that were written to this build. Generators and updaters are left out. A list that is written
   * only in part can be read by name, but a spread or a merge passes over it.
   */
  readonly overrides: [T] extends [never] ? Inferred : 0 extends 1 & T ? T : Overrides<T>;
}

type BaseFunction<T> = (context: BaseContext<T>) => Input<T, T> | Promise<Input<T, T>>;

/** `Input<any>` would swallow the function beside it, and leave its parameter without a type. */
export type Base<T> =
  (0 extends 1 & T ? NonNullable<unknown> | null | undefined : Input<T, T>) | BaseFunction<T>;

/**
 * Has a call signature throughout, so the compiler can look into an object and into a function alike, and mark each
 * wrong field. A function is held to the first member, and an object to the second.
 */
export type WrongBase<T> = WrongFunction<T> | (Marked<T, T> & WrongFunction<T>);

interface WrongFunction<T> {
  /** The compiler first tries a right function here too, as a subtype. This key makes that fail cheaply. */
  readonly '~wrong'?: never;
  (context: BaseContext<T>): MarkedPart<T, T> | Promise<MarkedPart<T, T>>;
}

/** What each field may be, with one object type at each place, so that the compiler cannot look into the wrong one. */
type Marked<V, Root> = { [K in keyof V]: MarkedPart<V[K], Root> };

type MarkedPart<V, Root> = [V] extends [Leaf] ? Input<V, Root> : Making<V, Root> | MarkedMember<V, Root>;

type MarkedMember<V, Root> = V extends Leaf
  ? Input<V, Root>
  : V extends List
    ? V[number][] extends V
      ? readonly MarkedPart<V[number], Root>[]
      : Input<V, Root>
    : Anything extends V
      ? V
      : Marked<V, Root>;

/** What a derive reads while the factory's type is still being inferred. The compiler's error shows this name. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- any factory's object has to fit
export interface NameTheFactorysTypeOrAnnotateThisParameter {}

/** What `createBuilder` asks for if a derive in its base is annotated wrongly. The compiler's error shows this name. */
export interface ADeriveReadsTheWholeFixture<ButThisOneAsksFor> {
  readonly 'make the inner object a factory, or correct the annotation': ButThisOneAsksFor;
}

/** Picks by key and not by condition, since only that lets generic code through. */
export type CheckedDerives<Given> = {
  fine: unknown;
  wrong: ADeriveReadsTheWholeFixture<Misread<Given, Given, never>>;
}[WhileGeneric<Given, 'fine', Verdict<Misread<Given, Given, never>>>];

// `any` is what is left of a base that has an error already.
type Verdict<Misreads> = Anything extends Misreads ? 'fine' : [Misreads] extends [never] ? 'fine' : 'wrong';

/**
 * Walks an inferred base, and gives the annotation of each derive that cannot be meant for the whole fixture, `Root`.
 * `Inner` has the objects between the root and `V`.
 *
 * | `V`                        | Gives                                                   |
 * | -------------------------- | ------------------------------------------------------- |
 * | `any`, or 8 levels down    | Nothing. `Input` has no end, so the walk needs one      |
 * | `derive((self: S) => …)`   | `Misfit` of `S`, and the walk of what the derive gives  |
 * | `{ n: 1 }`, no generator   | Nothing                                                 |
 * | A list                     | The walk of its items                                   |
 * | `{ a: derive(…) }`         | The walk of its fields, with this object in `Inner`     |
 */
type Misread<V, Root, Inner, Levels extends 0[] = []> = Anything extends V
  ? never
  : Levels['length'] extends 8
    ? never
    : V extends Generated<infer Value, infer Self>
      ? Misfit<Self, Root, Inner> | Misread<Value, Root, Inner, [...Levels, 0]>
      : V extends WithoutGenerators<V>
        ? never
        : V extends List
          ? Misread<V[number], Root, Inner, [...Levels, 0]>
          : MisreadInFields<V, Root, Levels extends [] ? never : Inner | V, [...Levels, 0]>;

type MisreadInFields<V, Root, Inner, Levels extends 0[]> = {
  [K in keyof V]-?: Misread<V[K], Root, Inner, Levels>;
}[keyof V];

/**
 * A derive's annotation, if it is wrong. In `{ qty: 1, line: { price: 2, total: derive((self: Self) => …) } }`:
 *
 * | `Self`              | Is     | Since                                        |
 * | ------------------- | ------ | -------------------------------------------- |
 * | `{ qty: number }`   | right  | the root has that                            |
 * | `{ qty: string }`   | wrong  | the root has that key with another type      |
 * | `{ price: number }` | wrong  | only the inner object has that               |
 * | `{ tax: number }`   | right  | nothing has that, so a merge may bring it    |
 */
type Misfit<Self, Root, Inner> = keyof Self extends keyof Root
  ? IfTypesClash<Self, Root>
  : IfMeantFor<Self, Inner>;

/** Only a field that is a primitive is compared. */
type IfTypesClash<Self, Root> = {
  [K in keyof Self]-?: Root[K & keyof Root] extends Generated<unknown, never> | object
    ? never
    : [Root[K & keyof Root] & Self[K]] extends [never]
      ? Self
      : never;
}[keyof Self];

type IfMeantFor<Self, Inner> = Inner extends unknown
  ? keyof Self extends keyof Inner
    ? Self
    : never
  : never;
