// Traits, and what they and the callback of a list may return.
import type { Flat, Generated, Patch } from './input.js';
import type { Anything, Primitive, Some } from './leaves.js';

/** The traits of a factory as methods that return `B`. */
export type TraitCalls<Traits, B> = {
  readonly [Name in keyof Traits]: (...args: Traits[Name] extends unknown[] ? Traits[Name] : never) => B;
};

export type TraitArguments<Added> = {
  [Name in keyof Added]: Added[Name] extends (builder: never, ...args: infer Args) => unknown ? Args : never;
};

/** A later trait takes the place of an earlier one of the same name. */
export type WithTraits<Earlier, Later> = Flat<Omit<Earlier, keyof Later> & Later>;

/** What a callback may happen to return from its last call, such as a Set from `add`. */
type Ignored = void | Primitive | readonly unknown[] | { readonly [Symbol.toStringTag]: string };

/** A patch or a builder, unless the callback's own type says nothing of its `Result`. */
export type Edited<T, B, Result> = Anything extends Result
  ? Result
  : Patch<T> | Ignored | BuilderIfGiven<Result, B>;

/** Otherwise an editor would offer a builder's methods as keys of the patch. */
type BuilderIfGiven<Result, B> = [Some<Result, Generated<unknown, never>>] extends [never] ? never : B;

/** A patch. Where that is anything, it must not swallow the callback beside it. */
export type ListPatch<T> = Anything extends T ? NonNullable<unknown> : Patch<T>;

/** Anything. Naming the patch makes the compiler keep `{ role: 'admin' }` as it is written. */
export type TraitResult<T> = Patch<T> | NonNullable<unknown> | null | undefined | void;

/** What a trait has to be besides, if it returns something else. The compiler's error shows this name. */
export interface ATraitReturnsAPatchOrABuilder<ButThisOneReturns> {
  readonly '~returns': ButThisOneReturns;
}

type NoPatch<Result, T> = Anything extends Result
  ? never
  : Result extends Generated<unknown, never> | Ignored
    ? never
    : Result extends Patch<T>
      ? never
      : Result;

export type CheckedTraits<Added, T> = {
  [Name in keyof Added]: string extends Name
    ? unknown
    : Added[Name] extends (...args: never[]) => infer Result
      ? [NoPatch<Result, T>] extends [never]
        ? (...args: never[]) => TraitResult<T>
        : ATraitReturnsAPatchOrABuilder<Result>
      : unknown;
};
