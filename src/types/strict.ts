import type { Builder, Factory } from './builder.js';
import type { Input, Patch } from './input.js';
import type { Anything, Field, MayOmit } from './leaves.js';
import type { BuilderOptions } from './options.js';
import type { RemovalPath, SetterOf, Steps } from './path.js';

/** What `build()` asks for while required keys are unset, so that the compiler's error names them. */
export interface SetTheseKeysFirst<Keys> {
  readonly missing: Keys;
}

type RequiredKey<T> = { [K in keyof T]-?: [MayOmit<T, K>] extends [never] ? K : never }[keyof T];

/** The keys that `Given` is sure to have. */
type GivenKey<Given> = Anything extends Given ? never : RequiredKey<Given>;

type SomeOf<T> = { [K in keyof T]?: Input<T[K], T> };

/** Refuses the keys of `Given` that `T` does not have. */
type Known<Given, T> = { [K in keyof Given]: K extends keyof T ? unknown : never };

/** A missing key has to be given whole; the others may be patched. */
type Overrides<T, Missing> = { [K in keyof T]?: K extends Missing ? Input<T[K], T> : Patch<T[K], T> };

type Completion<T, Missing> = Overrides<T, Missing> & { [K in Missing & keyof T]: unknown };

type Next<T, Missing> = [Missing] extends [never] ? Builder<T> : StrictBuilder<T, Missing>;

interface StrictBuilding<T, Missing> {
  /** Follow the type's own fields, then call one to write it. Setting a top-level key whole ticks it off. */
  readonly with: {
    readonly [K in keyof T]-?: SetterOf<
      Field<T, K>,
      Next<T, Exclude<Missing, K>>,
      T,
      K extends Missing ? 'optional' : [MayOmit<T, K>] extends [never] ? 'present' : 'optional'
    > &
      Steps<Field<T, K>, StrictBuilder<T, Missing>, T, 'in optional'>;
  };
  /** Follow the type's own fields, then call one to remove it. */
  readonly without: RemovalPath<T, StrictBuilder<T, Missing>>;
  /** A new, fully independent value, with the missing keys taken from the overrides. */
  build(overrides: Completion<T, Missing>): T;
  /** Does not compile until every required key is set. */
  build(this: SetTheseKeysFirst<Missing>): T;
  /** Does not compile until every required key is set. */
  buildList(this: SetTheseKeysFirst<Missing>, count: number): T[];
}

/** A builder that still lacks the keys `Missing`. With the last of them set, it is a `Builder<T>`. */
export interface StrictBuilder<T, Missing> extends StrictBuilding<T, Missing> {
  /** An independent builder with the same writes. */
  fork(): StrictBuilder<T, Missing>;
  /** A factory whose builders start with this builder's writes. */
  toFactory(): StrictFactory<T, Missing>;
}

/** A factory whose builders still lack the keys `Missing`. */
export interface StrictFactory<T, Missing> extends StrictBuilding<T, Missing> {
  /** A new builder, which starts with the overrides as a patch. */
  <Given extends Overrides<T, Missing> = Record<never, never>>(
    overrides?: Given & Known<Given, T> & Overrides<T, Missing>,
  ): Next<T, Exclude<Missing, GivenKey<Given>>>;
  /** Restarts the counters of this factory. */
  reset(): void;
}

/** What `createStrictBuilder<T>()` returns. */
export type StrictStart<T> = <Given extends SomeOf<T> = Record<never, never>>(
  defaults?: Given & Known<Given, T> & SomeOf<T>,
  options?: BuilderOptions,
) => [Exclude<RequiredKey<T>, GivenKey<Given>>] extends [never]
  ? Factory<T>
  : StrictFactory<T, Exclude<RequiredKey<T>, GivenKey<Given>>>;
