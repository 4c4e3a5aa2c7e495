import type { Flat, Generated, Patch } from './input.js';
import type { Path, RemovalPath } from './path.js';
import type { StandardSchema } from './standard-schema.js';

/** The traits of a factory as methods that return `B`. */
type TraitCalls<Traits, B> = {
  readonly [Name in keyof Traits]: (...args: Traits[Name] extends unknown[] ? Traits[Name] : never) => B;
};

type TraitArguments<Added> = {
  [Name in keyof Added]: Added[Name] extends (builder: never, ...args: infer Args) => unknown ? Args : never;
};

/** A later trait takes the place of an earlier one of the same name. */
export type WithTraits<Earlier, Later> = Flat<Omit<Earlier, keyof Later> & Later>;

/** A hook edits the value or returns another. Anything it returns that is no object is ignored. */
type HookResult<V> = V | void | null | string | number | boolean;
type Hook<V> = (value: V) => HookResult<V> | Promise<HookResult<V>>;

/** What builders and factories have in common. `B` is the builder that their writes return. */
interface Building<T, Out, Traits, Saved, B> extends Generated<Out> {
  /**
   * Follow the type's own fields, then call one to write it. A function is an updater, run at each build;
   * `patch()` and `append()` edit in place.
   *
   * @example order().with.customer.address.city('Oslo')
   */
  readonly with: Path<T, B, T>;
  /**
   * Follow the type's own fields, then call one to remove it: an optional key, a record's entry or a list's item.
   *
   * @example order().without.customer.phone()
   */
  readonly without: RemovalPath<T, B>;
  /**
   * Applies a trait that was defined with `factory.traits()`.
   *
   * @example order().as.shippedTo('Oslo')
   */
  readonly as: TraitCalls<Traits, B>;
  /** A new, fully independent value. The overrides are a patch for this build alone. */
  build(overrides?: Patch<T>): Out;
  /** `count` builds. The callback edits a fork of the builder for each one. */
  buildList(count: number, edit?: (builder: B, index: number) => unknown): Out[];
  /** Builds a value and saves it with the factory's `onCreate`, after saving its nested factories. */
  create(overrides?: Patch<T>): Promise<Saved>;
  /** Creates `count` values, one at a time. The callback edits a fork of the builder for each one. */
  createList(count: number, edit?: (builder: B, index: number) => unknown): Promise<Saved[]>;
}

/**
 * A mutable draft of a `T`: each write changes it and returns it. `Out` is what `build()` gives after `map`
 * or `parse`, and `Saved` is what `create()` gives. `Traits` has the arguments of each trait.
 */
export interface Builder<T, Out = T, Traits = unknown, Saved = Out> extends Building<
  T,
  Out,
  Traits,
  Saved,
  Builder<T, Out, Traits, Saved>
> {
  /** Deep-merges changes. Plain objects merge; arrays, class instances and an explicit `undefined` replace. */
  patch(changes: Patch<T>): this;
  /** What the next `build()` will give, without advancing any counter. */
  peek(overrides?: Patch<T>): Out;
  /** An independent builder with the same writes. */
  fork(): this;
  /** A factory whose builders start with this builder's writes. */
  toFactory(): Factory<T, Out, Traits, Saved>;
  /** Runs after the writes and derives of each build. It may edit the value or return another. */
  afterBuild(hook: Hook<T>): this;
  /** Runs after `onCreate`. It may edit what was saved or return another value. */
  afterCreate(hook: Hook<Saved>): this;
}

/** Another name for `Builder<T>`, which tests written for branjs use. */
export type IBuilder<T> = Builder<T>;

/**
 * An immutable definition of a `T`. Call it to get a builder. `Out` is what `build()` gives after `map` or
 * `parse`, and `Saved` is what `create()` gives. `Traits` has the arguments of each trait.
 */
export interface Factory<T, Out = T, Traits = unknown, Saved = Out> extends Building<
  T,
  Out,
  Traits,
  Saved,
  Builder<T, Out, Traits, Saved>
> {
  /** A new builder, which starts with the overrides as a patch. */
  (overrides?: Patch<T>): Builder<T, Out, Traits, Saved>;
  /** For the compiler only. It is not there at run time. */
  readonly '~factory': { readonly value: T; readonly traits: Traits };
  /**
   * A factory whose builders have these named sets of writes under `as`.
   *
   * @example order.traits({ shippedTo: (b, city: string) => b.with.address.city(city) })
   */
  traits<
    Added extends Record<string, (builder: Builder<T, Out, Traits, Saved>, ...args: never[]) => unknown>,
  >(
    traits: Added,
  ): Factory<T, Out, WithTraits<Traits, TraitArguments<Added>>, Saved>;
  /** A factory that runs the hook after the writes and derives of each build. It may edit the value or return another. */
  afterBuild(hook: Hook<T>): Factory<T, Out, Traits, Saved>;
  /** A factory that turns each build into something else, such as a class instance. Setters keep the type `T`. */
  map<Mapped>(convert: (value: Out) => Mapped): Factory<T, Awaited<Mapped>, Traits>;
  /** A factory that checks each build and returns it unchanged. Takes a Standard Schema, or a function that throws. */
  validate(check: StandardSchema | ((value: Out) => unknown)): Factory<T, Out, Traits, Saved>;
  /** A factory that gives the schema's output, with its coercions, defaults and transforms. Setters keep the type `T`. */
  parse<Parsed>(schema: StandardSchema<unknown, Parsed>): Factory<T, Parsed, Traits>;
  /** A factory that gives what the function returns. It should throw on a value that does not fit. */
  parse<Parsed>(schema: (value: Out) => Parsed): Factory<T, Awaited<Parsed>, Traits>;
  /** A factory whose `create()` saves each build with this function and gives what it returns. */
  onCreate<Result>(
    save: (value: Out) => Result,
  ): Factory<T, Out, Traits, [Awaited<Result>] extends [void] ? Out : Awaited<Result>>;
  /** A factory that runs the hook after `onCreate`. It may edit what was saved or return another value. */
  afterCreate(hook: Hook<Saved>): Factory<T, Out, Traits, Saved>;
  /** Restarts the counters of this factory, which those derived from it share. */
  reset(): void;
}
