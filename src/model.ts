// The vocabulary that every layer shares. All of it is plain data or found through registered symbols,
// never `instanceof`, so values from different entry points and module formats work together.
import type { Fail } from './errors.js';
import type { Key } from './paths.js';
import type { BuildContext, CloneStrategy } from './types/options.js';
import type { Callback } from './values.js';

/** A value frozen in time by `capture`: a template, or a primitive or function as it is. */
export type Captured = unknown;

/** One change to a fixture. The last three kinds arise inside a build and carry a draft as their value. */
export interface Write {
  readonly kind: 'set' | 'update' | 'patch' | 'remove' | 'patchDraft' | 'mergeOver' | 'mergeUnder';
  readonly path: readonly Key[];
  readonly value: Captured;
}

/** A write that has followed its path as far as step `at`. */
export interface PartWrite {
  readonly write: Write;
  readonly at: number;
}

/** A factory's identity and counters, which the factories derived from it share. */
export interface Source {
  readonly id: string | number;
  epoch: number;
  builds: number;
  counts: Map<string, number> | undefined;
}

/** Something done to a finished value. It may return a promise, which only `create()` can wait for. */
export interface Step {
  readonly name: 'afterBuild' | 'validate' | 'parse' | 'map' | 'writes' | 'afterCreate';
  readonly run: (value: unknown, fail: Fail) => unknown;
}

/** All that a factory knows. */
export interface Definition {
  readonly source: Source;
  /** A template, or a function of the build context. A merged factory has `parts` instead. */
  readonly base: Captured;
  readonly parts: readonly Definition[] | undefined;
  readonly writes: readonly Write[];
  readonly traits: ReadonlyMap<string, Callback> | undefined;
  readonly afterBuild: readonly Step[];
  /** `validate`, `parse` and `map`, as they were chained. */
  readonly steps: readonly Step[];
  readonly onCreate: Callback | undefined;
  readonly afterCreate: readonly Step[];
  readonly name: string | undefined;
  readonly strict: boolean;
  readonly freeze: boolean;
  readonly clone: CloneStrategy | undefined;
}

/** What a generator can see and do at the place where it stands. */
export interface Site extends BuildContext {
  /** The writes that will be applied to its result. */
  readonly writes: readonly PartWrite[];
  /** Whether one of those puts something beneath this place. */
  readonly isWrittenBeneath: boolean;
  /** The object that a `derive` reads. */
  readonly self: unknown;
  /** Counts, from 0, how often this place has asked under `name`. */
  turn(name: string): number;
  /** A draft of a captured value. */
  draft(captured: Captured): unknown;
  /** A draft of what a user's callback returned. */
  adopt(result: unknown): unknown;
  /** Exempts a value from copying, writing and freezing. */
  keep(value: unknown): unknown;
  skipChecks(): void;
  reportUnset(): void;
}

/** The meaning of anything that is not plain data: a generator, a nested builder or an uncalled path. */
export interface Mark {
  readonly brand: typeof MARK;
  readonly name: string;
  /** The value that this belongs to. Found on another, it has been spread there by mistake. */
  readonly owner?: object;
  /** Gives the draft that takes this one's place, or `ABSENT` for no key. */
  readonly run?: (site: Site) => unknown;
  /** Runs last, when the rest of the object can be read. */
  readonly late?: boolean;
  /** Is never merged with what stood there before. */
  readonly whole?: boolean;
  /** Makes the item that a write past the end of the list adds. */
  readonly grow?: (site: Site) => unknown;
  /** What `patch()` or `append()` was given. */
  readonly edit?: Captured;
  readonly nested?: Definition;
  /** How an uncalled path was typed. */
  readonly uncalled?: string;
}

export const MARK: unique symbol = Symbol.for('deepwith.mark');
export const ABSENT = Symbol.for('deepwith.absent');
/** Brands a getter that stands in for a field not yet worked out. Copies read it; they don't keep it. */
export const LAZY = Symbol.for('deepwith.lazy');

export function markOf(value: unknown): Mark | undefined {
  const mark = (value as { [MARK]?: Mark } | null | undefined)?.[MARK];
  // Auto-mocks answer to every key, so the answer has to prove itself.
  return mark?.brand === MARK ? mark : undefined;
}
