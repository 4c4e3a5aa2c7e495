import type { Generated, Patch, Resolved } from './input.js';
import type { Named } from './leaves.js';
import type { CallThisWithAValueOrNameAField, RemovalPath } from './path.js';
import type {
  CheckedTraits,
  Edited,
  ListPatch,
  TraitArguments,
  TraitCalls,
  TraitResult,
  WithTraits,
} from './traits.js';
import type { ItemOfList, SavedOf, Saving } from './rows.js';
import type { StandardSchema } from './standard-schema.js';

/** A hook edits the value or returns another. Anything it returns that is no object is ignored. */
type HookResult<V> = V | void | null | string | number | boolean;
type Hook<V> = (value: V) => HookResult<V> | Promise<HookResult<V>>;
type CreateHook<V, Context> = (value: V, context: Context) => HookResult<V> | Promise<HookResult<V>>;

/** What a factory's chain has to remember: what its `onCreate` takes, the keys that it omits, and its saved lists. */
export interface Chain<Accepts = unknown, Context = never, Omitted = never, Lists = unknown> {
  readonly accepts: Accepts;
  readonly context: Context;
  readonly omitted: Omitted;
  readonly lists?: Lists;
}

/** What any chain fits. */
export type AnyChain = Chain<unknown, unknown, unknown>;

/** What `omit()` asks for when a key is one that the earlier `onCreate` needs. The compiler's error shows this name. */
export interface OnCreateNeedsThisKeySoChainItAfterOmit {
  readonly '~omit': never;
}

type NeededKey<Accepts> = {
  [K in keyof Accepts]-?: Record<never, never> extends Pick<Accepts, K> ? never : K;
}[keyof Accepts];

/** `Omit`, for each member of a union. */
export type Without<V, Key> = [Key] extends [never]
  ? V
  : V extends unknown
    ? Omit<V, Key & PropertyKey>
    : never;

/** The lists of `hasMany` in a chain, as they are saved. */
export type ListsOf<C extends AnyChain> = C extends { readonly lists?: infer Lists } ? Lists : unknown;

/** What `create()` gives for a saved `Row`. */
type WithLists<Row, C extends AnyChain> = [keyof ListsOf<C>] extends [never]
  ? Row
  : Without<Row, keyof ListsOf<C> & keyof Row> & Without<ListsOf<C>, C['omitted'] & keyof ListsOf<C>>;

/** What builders and factories have in common. `B` is the builder that their writes return. */
interface Building<T, Out, Traits, Saved, C extends AnyChain, B> extends Generated<Out> {
  /**
   * Follow the type's own fields, then call one to write it. A function is an updater, run at each build;
   * `patch()` and `append()` edit in place.
   *
   * @example order().with.customer.address.city('Oslo')
   */
  readonly with: CallThisWithAValueOrNameAField<T, B, T>;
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
  /** A list of `count` new, independent values. */
  buildList(count: number): Out[];
  /** `count` builds, each with the overrides. Or pass a callback, which edits a fork of the builder or returns a patch. */
  buildList<const Result>(
    count: number,
    edit?: ((builder: B, index: number) => Edited<T, B, Result>) | ListPatch<T>,
  ): Out[];
  /** Builds a value and saves it with the factory's `onCreate`, after saving the rows that it needs. */
  create(overrides?: Patch<T>): Promise<Saved>;
  /** Creates `count` values, one at a time. The second argument is that of `buildList`. */
  createList<const Result>(
    count: number,
    edit?: ((builder: B, index: number) => Edited<T, B, Result>) | ListPatch<T>,
  ): Promise<Saved[]>;
  /**
   * A builder that hands `context` to every `onCreate` and `afterCreate` of its `create()`, nested ones too.
   *
   * @example await order.using(transaction).create()
   */
  using(context: [C['context']] extends [never] ? unknown : C['context']): B;
  /**
   * A builder in which each `belongsTo` of `factory`, and each place where that is nested, gets one and the same
   * row. Without `row`, each call of `build`, `create` or their list forms makes one when it is first needed.
   *
   * @example await order.reuse(tenant).create()
   */
  reuse<Row>(factory: Saving<Row> & { readonly '~factory': unknown }, row?: NoInfer<Row>): B;
}

/**
 * A mutable draft of a `T`: each write changes it and returns it. `Out` is what `build()` gives after `map`,
 * `parse` or `omit`, and `Saved` is what `create()` gives. `Traits` has the arguments of each trait.
 */
export interface Builder<
  T,
  Out = T,
  Traits = unknown,
  Saved = Out,
  C extends AnyChain = Chain,
> extends Building<T, Out, Traits, Saved, C, Builder<T, Out, Traits, Saved, C>> {
  /** Deep-merges changes. Plain objects merge; arrays, class instances and an explicit `undefined` replace. */
  patch(changes: Patch<T>): this;
  /** What the next `build()` will give, without advancing any counter. */
  peek(overrides?: Patch<T>): Out;
  /** An independent builder with the same writes. */
  fork(): this;
  /** A factory whose builders start with this builder's writes. */
  toFactory(): Factory<T, Out, Traits, Saved, C>;
  /** Runs after the writes and derives of each build. It may edit the value or return another. */
  afterBuild(hook: Hook<T>): this;
  /** Runs after `onCreate`. It may edit what was saved or return another value. */
  afterCreate<Context = C['context']>(hook: CreateHook<Saved, Context>): this;
}

/** Another name for `Builder<T>`, which tests written for branjs use. */
export type IBuilder<T> = Builder<T>;

/**
 * An immutable definition of a `T`. Call it to get a builder. `Out` is what `build()` gives after `map`,
 * `parse` or `omit`, and `Saved` is what `create()` gives. `Traits` has the arguments of each trait.
 */
export interface Factory<
  T,
  Out = T,
  Traits = unknown,
  Saved = Out,
  C extends AnyChain = Chain,
> extends Building<T, Out, Traits, Saved, C, Builder<T, Out, Traits, Saved, C>> {
  /** A new builder, which starts with the overrides as a patch. */
  (overrides?: Patch<T>): Builder<T, Out, Traits, Saved, C>;
  /** For the compiler only. It is not there at run time. */
  readonly '~factory': {
    readonly value: T;
    readonly traits: Traits;
    omits?(key: C['omitted']): void;
    has?(lists: ListsOf<C>): void;
  };
  /**
   * A factory whose builders have these named sets of writes under `as`. A trait writes to its builder, or
   * returns a patch.
   *
   * @example order.traits({ shippedTo: (b, city: string) => b.with.address.city(city) })
   */
  traits<
    Added extends Record<
      string,
      (builder: Builder<T, Out, Traits, Saved, C>, ...args: never[]) => TraitResult<T>
    >,
  >(
    traits: Added & CheckedTraits<Added, T>,
  ): Factory<T, Out, WithTraits<Traits, TraitArguments<Added>>, Saved, C>;
  /** A factory that runs the hook after the writes and derives of each build. It may edit the value or return another. */
  afterBuild(hook: Hook<T>): Factory<T, Out, Traits, Saved, C>;
  /** A factory that turns each build into something else, such as a class instance. Setters keep the type `T`. */
  map<Mapped extends C['accepts'] | PromiseLike<C['accepts']>>(
    convert: (value: Out) => Mapped,
  ): Factory<T, Awaited<Mapped>, Traits, Awaited<Mapped>, C>;
  /**
   * A factory whose results lack these top-level keys. Writes, derives and `afterBuild` still have them.
   *
   * @example createBuilder({ isAdmin: false, role: derive(…) }).omit('isAdmin')
   */
  omit<Key extends keyof Out | (Out extends unknown ? keyof Out : never)>(
    ...keys: (Key extends NeededKey<C['accepts']> ? OnCreateNeedsThisKeySoChainItAfterOmit : Key)[]
  ): Factory<
    T,
    Without<Out, Key>,
    Traits,
    [Out, Saved] extends [Saved, Out] ? Without<Saved, Key> : Saved,
    Chain<C['accepts'], C['context'], C['omitted'] | Key, ListsOf<C>>
  >;
  /** A factory that checks each build and returns it unchanged. Takes a Standard Schema, or a function that throws. */
  validate(check: StandardSchema | ((value: Out) => unknown)): Factory<T, Out, Traits, Saved, C>;
  /** A factory that gives the schema's output, with its coercions, defaults and transforms. Setters keep the type `T`. */
  parse<Parsed extends C['accepts']>(
    schema: StandardSchema<unknown, Parsed>,
  ): Factory<T, Parsed, Traits, Parsed, C>;
  /** A factory that gives what the function returns. It should throw on a value that does not fit. */
  parse<Parsed extends C['accepts'] | PromiseLike<C['accepts']>>(
    schema: (value: Out) => Parsed,
  ): Factory<T, Awaited<Parsed>, Traits, Awaited<Parsed>, C>;
  /**
   * A factory whose `create()` saves each build with this function and gives what it returns. The second
   * argument is what `using()` was given, if anything: annotate it, or give it a default.
   *
   * @example user.onCreate((row, tx = db) => tx.users.insert(row))
   */
  onCreate<Result, Accepts = never, Context = never>(
    save: (value: Without<Out, keyof ListsOf<C>> | Accepts, context: Context) => Result,
  ): Factory<
    T,
    Out,
    Traits,
    WithLists<[Awaited<Result>] extends [void] ? Out : Awaited<Result>, C>,
    Chain<Without<Out, keyof ListsOf<C>> | Named<Accepts>, Named<Context>, C['omitted'], ListsOf<C>>
  >;
  /** A factory that runs the hook after `onCreate`. It may edit what was saved or return another value. */
  afterCreate<Context = C['context']>(hook: CreateHook<Saved, Context>): Factory<T, Out, Traits, Saved, C>;
  /**
   * A factory with a list of rows that point at it. `create()` saves this row first, without the list. `link` then
   * gets the saved row, and returns the fields that tie each item to it.
   *
   * @example order.hasMany('lines', listOf(line, 2), (saved) => ({ orderId: saved.id }))
   */
  hasMany<
    Key extends string,
    List extends Generated<unknown, T> | readonly unknown[],
    const LinkFields extends Patch<Resolved<ItemOfList<List>>>,
  >(
    key: Key,
    list: Generated<List, T> | List,
    link: (parent: Saved) => LinkFields | Patch<Named<Resolved<ItemOfList<List>>>>,
  ): Factory<
    T & { [K in Key]: Resolved<ItemOfList<List>>[] },
    Out & { [K in Key]: Resolved<ItemOfList<List>>[] },
    Traits,
    Saved & { [K in Key]: SavedOf<ItemOfList<List>>[] },
    Chain<C['accepts'], C['context'], C['omitted'], ListsOf<C> & { [K in Key]: SavedOf<ItemOfList<List>>[] }>
  >;
  /** Restarts the counters of this factory, which those derived from it share. */
  reset(): void;
}
