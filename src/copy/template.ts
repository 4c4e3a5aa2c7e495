// These are classes, and their lists come from `Array.of`, for V8's sake. Having seen a few long-lived
// templates come from a literal, it makes all later ones in its old generation, which doubles the cost
// of the short-lived ones.
import type { Mark } from '../model.js';
import type { Fields, Key } from '../paths.js';

/** One object of a template. */
export class Shape {
  constructor(
    /** A private one-level copy, with `null` wherever a link or a hole goes. */
    readonly sample: Fields,
    readonly copy: (sample: object) => Fields,
  ) {}
}

/** The field `key` of object `from` holds object `to`. */
export class Link {
  constructor(
    readonly from: number,
    readonly key: Key,
    readonly to: number,
  ) {}
}

/** The field `key` of object `from` is worked out at each build. */
export interface Hole {
  readonly from: number;
  readonly key: Key;
  readonly mark: Mark;
}

/** The Map or Set `from` holds the items of the array `to`. */
export interface Membership {
  readonly from: number;
  readonly to: number;
  readonly name: string;
}

/** The keys that lead to holes, in field order, so that a build need not search for them. */
export type Guide = readonly (readonly [key: Key, beneath: Guide | undefined])[];

/**
 * A value taken apart into a flat list of objects and the references between them. Putting it together
 * again needs no recursion and no lookups, whatever cycles or sharing it has. Object 0 is a one-item
 * array around the value, so that the root is a field like any other.
 */
export class Template {
  readonly shapes = Array.of<Shape>();
  readonly links = Array.of<Link>();
  readonly holes: Hole[] = [];
  readonly memberships: Membership[] = [];
  /** Some object stands in more than one place. */
  shares = false;
  /** Some object or array is more than a literal: it may have accessors or hidden fields. */
  irregular = false;
  /** The objects that lie on a cycle. */
  cyclic: readonly number[] = [];
  guide: Guide | undefined = undefined;
  uses = 0;
  compiled: (() => Fields[]) | undefined = undefined;
}
