// The vocabulary that every layer shares. All of it is plain data or found through registered symbols,
// never `instanceof`, so values from different entry points and module formats work together.
import type { Fail } from './errors.js';
import type { Key } from './paths.js';
import type { BuildContext, CloneStrategy } from './types/options.js';
import type { Callback } from './values.js';

/** A value frozen in time by `capture`: a template, or a primitive or function as it is. */
export type Captured = unknown;

/** One change to a fixture. */
export interface Write {
  readonly kind:
    | 'set'
    | 'update'
    | 'patch'
    | 'remove'
    // A primitive for the whole fixture.
    | 'setPrimitive'
    // These arise inside a build, and carry a draft as their value.
    | 'patchDraft'
    | 'mergeOver'
    | 'mergeUnder'
    // The list of a hasMany is added, put off after all other writes, and linked to its parent item by item.
    | 'addList'
    | 'holdList'
    | 'link';
  readonly path: readonly Key[];
  readonly value: Captured;
  /** Made by a trait, so a `cycle` in it keeps turning from one list to the next. */
  inTrait?: boolean;
  /** The patch of a hasMany's link, whose value is complete only once the parent is. */
  readonly isLink?: true;
  /** Something that an updater or a hook did to an item, to be done again when the item is rebuilt. */
  readonly edit?: { readonly editor: string; readonly holdsItems: boolean };
}

export function carriesDraft({ kind }: Write): boolean {
  return kind === 'patchDraft' || kind === 'mergeOver' || kind === 'mergeUnder';
}

/** A factory's identity and counts, which the factories derived from it share. */
export interface Counters {
  readonly id: string | number;
  epoch: number;
  builds: number;
  counts: Map<string, number> | undefined;
  /** Pieces of the names of its random streams, and the seed that they were written for. */
  streamPieces: Map<Key, string> | undefined;
  streamSeed: unknown;
}

/** A user's function that is given a finished value. It may return a promise, which only `create()` waits for. */
export interface Hook {
  readonly kind: 'afterBuild' | 'validate' | 'parse' | 'map' | 'afterCreate';
  readonly run: (value: unknown, fail: Fail, context: readonly unknown[]) => unknown;
  /** It checks a generated fixture, whose generator may draw again if it is refused. */
  readonly revises?: boolean;
  /** Throws the error that is hidden in a promise which `run` returned, if it is one. */
  readonly unmask?: (value: unknown) => void;
}

export interface HasMany {
  readonly kind: 'hasMany';
  readonly key: Key;
  readonly link: Callback;
}

export interface Omission {
  readonly kind: 'omit';
  readonly keys: readonly Key[];
}

/** One link of a factory's chain. */
export type Step = Hook | HasMany | Omission;

export interface Trait {
  readonly name: string;
  readonly run: Callback;
  /** The earlier trait of the same name. */
  readonly replaced: Trait | undefined;
}

/** All that a factory knows. */
export interface Definition {
  readonly counters: Counters;
  /** A captured value, or a function of the build context. A merged factory has `parts` instead. */
  readonly base: Captured;
  readonly parts: readonly Definition[] | undefined;
  readonly writes: readonly Write[];
  readonly traits: ReadonlyMap<string, Trait> | undefined;
  readonly afterBuild: readonly Hook[];
  readonly steps: readonly Step[];
  readonly onCreate: Callback | undefined;
  readonly afterCreate: readonly Hook[];
  /** What `using` was given, as the further arguments of `onCreate` and `afterCreate`. */
  readonly using: readonly [unknown] | undefined;
  /** What `reuse` was given: each factory, with its row if there is one. */
  readonly reused: readonly Reuse[];
  readonly name: string | undefined;
  readonly strict: boolean;
  readonly freeze: boolean;
  readonly clone: CloneStrategy | undefined;
}

/** A definition with nothing in it. */
export const BLANK: Definition = {
  counters: undefined as never,
  base: undefined,
  parts: undefined,
  writes: [],
  traits: undefined,
  afterBuild: [],
  steps: [],
  onCreate: undefined,
  afterCreate: [],
  using: undefined,
  reused: [],
  name: undefined,
  strict: false,
  freeze: false,
  clone: undefined,
};

export interface Reuse {
  readonly definition: Definition;
  readonly row: readonly [unknown] | undefined;
}

/** What some writes will do at one place and beneath it. */
export interface Written {
  /** What stands there now will be thrown away. */
  replaces: boolean;
  /** The plain value that is written there. An object's fields are in `parts`. */
  given: { readonly value: unknown } | undefined;
  /** Or else the engine's slot for the generator that is. */
  generator?: object | undefined;
  parts: Map<Key, Written>;
}

/** How the generator of a whole fixture draws again when the factory's check refuses the build. */
export interface Redraw {
  /** Gives a boxed value to use in place of `built`, if it finds one. `complete` works out a candidate's derives. */
  revise(built: unknown, written: Written, complete: (candidate: unknown) => boolean): unknown;
  /** It has tried all that it can, unless something was written since. */
  readonly hasTriedAll: boolean;
}

/** What a generator can see and do at the place where it stands. */
export interface Context extends BuildContext {
  /** The writes that will be applied to its result. */
  readonly written: Written;
  /** Whether one of those puts something beneath this place. */
  readonly isWrittenBeneath: boolean;
  /** Counts, from 0, how often this place has asked under `name`. */
  turn(name: string): number;
  /** A draft of a captured value. */
  draft(captured: Captured): unknown;
  /** A draft of a value that was made just now. */
  adopt(value: unknown): unknown;
}

/** A factory or a builder, where it stands for its build. */
export interface Nested {
  readonly definition: Definition;
  /** A builder's own writes. A factory has none. */
  readonly writes: readonly Write[] | undefined;
}

/** A generator that lays out a part of the fixture. It has no effects, and may look at the writes. */
export interface Layout {
  readonly kind: 'layout';
  readonly expand: (context: Context) => unknown;
  /** Makes the item that a write past the end of the list adds. */
  readonly grow?: (context: Context) => unknown;
  /** Comes back whole when something is written beneath its place, even after that was emptied. */
  readonly isOptional?: boolean;
  /** Is given the context that `expand` had. */
  readonly redraw?: (context: Context) => Redraw;
}

/** The kinds of mark. */
export type Meaning =
  | Layout
  | { readonly kind: 'compute'; readonly compute: (context: Context) => unknown; readonly mayAwait?: boolean }
  | { readonly kind: 'choose'; readonly values: readonly Captured[]; pick(context: Context): number }
  | { readonly kind: 'derive'; readonly compute: Callback }
  | { readonly kind: 'union'; readonly values: readonly Captured[] }
  | { readonly kind: 'unique' | 'replace' | 'invalid' | 'patch' | 'append'; readonly value: Captured }
  | { readonly kind: 'ref'; readonly value: unknown }
  | { readonly kind: 'required' }
  | ({ readonly kind: 'nested' } & Nested)
  | ({ readonly kind: 'belongsTo'; readonly pick: Callback | undefined } & Nested)
  // A path that was not called. Its name is how it was typed.
  | { readonly kind: 'path' };

/** The meaning of anything that is not plain data: a generator, a nested builder or an uncalled path. */
export type Mark = Meaning & {
  readonly brand: typeof MARK;
  readonly name: string;
  /** It is never merged with what stood there before. */
  readonly isWhole?: true;
  /** It only holds the list of a hasMany, so that writes wait for that. */
  readonly isList?: true;
  /** What the generator was given, where its kind does not say. Cycles tell their values apart by it. */
  readonly given?: readonly Captured[];
  /** The value that this belongs to. Found on another, it has been spread there by mistake. */
  readonly owner?: object | undefined;
};

export const MARK: unique symbol = Symbol.for('deepwith.mark');
/** What a generator gives for no key at all. */
export const ABSENT = Symbol.for('deepwith.absent');
/** Brands a getter that the engine has put in a field's place. The brand tells a copy what to do with it. */
export const LAZY = Symbol.for('deepwith.lazy');

/**
 * | Brand     | The field                                   | In a user's copy | In the engine's own copy |
 * | --------- | ------------------------------------------- | ---------------- | ------------------------ |
 * | `open`    | Is worked out when it is read               | Its value        | Its value                |
 * | `late`    | Needs a row to be saved first               | Its value        | The getter               |
 * | `hidden`  | Is late, and cannot be had before saving    | Nothing          | The getter               |
 * | `private` | Is no part of the data                      | Nothing          | Nothing                  |
 */
export type LazyBrand = 'open' | 'late' | 'hidden' | 'private';

export function brandOf(getter: unknown): LazyBrand | undefined {
  return (getter as { [LAZY]?: LazyBrand } | undefined)?.[LAZY];
}

/** A key on an updater's items, which a spread carries along and so tells where a copy came from. No result keeps it. */
export const COPIED_FROM = Symbol.for('deepwith.copiedFrom');

export function markOf(value: unknown): Mark | undefined {
  const mark = (value as { [MARK]?: Mark } | null | undefined)?.[MARK];
  // Auto-mocks answer to every key, so the answer has to prove itself.
  return mark?.brand === MARK ? mark : undefined;
}
