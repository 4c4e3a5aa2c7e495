import type { Flat } from './input.js';
import type { Leaf, List, NamedFields } from './leaves.js';
import type { KeysInPart, Whole } from './part.js';
import type { WithTraits } from './traits.js';

/** A factory of `T`, whatever its traits and its output. */
export interface AnyFactory<T = unknown> {
  readonly '~factory': { readonly value: T; readonly traits: unknown };
}

export type TwoOrMoreFactories = [AnyFactory, AnyFactory, ...AnyFactory[]];

/**
 * `A & B`, except that `B` wins where both have a field that is no plain object:
 * `{ id: string; a: { x: 1 } }` and `{ id: number; a: { y: 2 } }` give `{ id: number; a: { x: 1 } & { y: 2 } }`.
 */
// In generic code the condition stays open, so a declaration file can name this type.
export type Merged<A, B> = [A, B] extends [unknown, unknown] ? MergedKnown<A, B> : never;

type MergedKnown<A, B> = 0 extends 1 & (A | B)
  ? B
  : B extends Leaf | List
    ? B
    : B extends object
      ? A extends Leaf | List
        ? B
        : A extends object
          ? [keyof A & keyof B] extends [never]
            ? A & B
            : Flat<Only<A, B> & Only<B, A> & Both<A, B>>
          : B
      : B;

type Only<A, B> = {
  [K in keyof A as K extends keyof B ? (string extends keyof B ? NamedKey<K> : never) : K]: A[K];
};

type Keys<T> = { [K in keyof T]: 0 };

type NamedKey<K> = string extends K ? never : K;

/** A key stays optional only if it is optional on both sides. */
type Both<A, B> = {
  [K in keyof (Keys<A> & Keys<B>) as K extends keyof A & keyof B ? K : never]: MergedField<
    A,
    B,
    K & keyof A & keyof B
  >;
};

type MergedField<A, B, K extends keyof A & keyof B> =
  Record<never, never> extends Pick<B, K> ? A[K] | Merged<A[K], Required<B>[K]> : Merged<A[K], B[K]>;

/** The value of the factories, merged in order. */
export type MergedValues<Factories> = Factories extends [...infer Earlier, AnyFactory<infer Last>]
  ? Earlier extends []
    ? Last
    : Merged<MergedValues<Earlier>, Last>
  : Factories extends [AnyFactory<infer First>, ...AnyFactory<infer Rest>[]]
    ? Merged<First, Rest>
    : never;

/** What the factories build together, if some are partial. */
export type MergedWholes<Factories extends AnyFactory[]> = MergedValues<{
  [At in keyof Factories]: AnyFactory<Whole<ValueOf<Factories[At]>>>;
}>;

/** The top-level keys that only the whole factories have. One that a partial factory has too is written in part. */
export type WholeKeys<Factories extends AnyFactory[]> = Exclude<
  NamedKeys<MergedWholes<Factories>>,
  KeysInPart<ValueOf<Factories[number]>>
>;

/**
 * `unknown` if one of the factories is known to be partial, and otherwise `never`, which nothing fits. Where an
 * argument is a call, the compiler first asks before it knows any of them, and that has to pass too.
 */
export type IfSomeIsPartial<Factories extends AnyFactory[]> = TwoOrMoreFactories extends Factories
  ? unknown
  : [KeysInPart<ValueOf<Factories[number]>>] extends [never]
    ? never
    : unknown;

type ValueOf<Factory extends AnyFactory> = Factory['~factory']['value'];

type NamedKeys<T> = T extends unknown ? keyof NamedFields<T> : never;

/** The keys that any of the factories omits. */
export type OmittedKeys<Factory> = Factory extends { readonly '~factory': { omits?(key: infer Key): void } }
  ? unknown extends Key
    ? never
    : Key
  : never;

/** The lists of `hasMany` that the factories have together. */
export type MergedLists<Factories> = Factories extends [...infer Earlier, infer Last]
  ? MergedLists<Earlier> &
      (Last extends { readonly '~factory': { has?(lists: infer Lists): void } } ? Lists : unknown)
  : unknown;

/** The traits of the factories together. */
export type MergedTraits<Factories> = Factories extends [...infer Earlier, infer Last extends AnyFactory]
  ? WithTraits<MergedTraits<Earlier>, Last['~factory']['traits']>
  : unknown;
