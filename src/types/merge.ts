import type { Flat } from './input.js';
import type { Leaf, List } from './leaves.js';
import type { WithTraits } from './traits.js';

/** A factory of `T`, whatever its traits and its output. */
export interface AnyFactory<T = unknown> {
  readonly '~factory': { readonly value: T; readonly traits: unknown };
}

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
  [K in keyof A as K extends keyof B ? (string extends keyof B ? Named<K> : never) : K]: A[K];
};

type Keys<T> = { [K in keyof T]: 0 };

type Named<K> = string extends K ? never : K;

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
