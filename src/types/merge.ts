import type { WithTraits } from './builder.js';
import type { Flat } from './input.js';
import type { Leaf, List } from './leaves.js';

/** A factory of `T`, whatever its traits and its output. */
export interface AnyFactory<T = unknown> {
  readonly '~factory': { readonly value: T; readonly traits: unknown };
}

/**
 * `A & B`, except that `B` wins where both have a field that is no plain object:
 * `{ id: string; a: { x: 1 } }` and `{ id: number; a: { y: 2 } }` give `{ id: number; a: { x: 1 } & { y: 2 } }`.
 */
export type Merged<A, B> = 0 extends 1 & (A | B)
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

export type MergedValues<Factories> = Factories extends [...infer Earlier, AnyFactory<infer Last>]
  ? Earlier extends []
    ? Last
    : Merged<MergedValues<Earlier>, Last>
  : Factories extends [AnyFactory<infer First>, ...AnyFactory<infer Rest>[]]
    ? Merged<First, Rest>
    : never;

export type MergedTraits<Factories> = Factories extends [...infer Earlier, infer Last extends AnyFactory]
  ? WithTraits<MergedTraits<Earlier>, Last['~factory']['traits']>
  : unknown;
