// These are classes, and their lists are no literals, for V8's sake. Having seen a few long-lived
// templates come from a literal, it makes all later ones in its old generation, which doubles the cost
// of the short-lived ones.
import type { Mark } from '../model.js';
import type { Fields, Key } from '../paths.js';

/** It has held an object, so its copies need no conversion when they are given one. */
const EMPTY = [{}].slice(1) as never[];

const newList = <Item>(): Item[] => EMPTY.slice();

/** The field `key` of object `from` holds object `to`. */
export class Edge {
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
  /** How many edges come before it, which tells its place among the fields. */
  readonly after: number;
}

/** The Map or Set `from` holds the items of the array `to`. */
export interface Membership {
  readonly from: number;
  readonly to: number;
  readonly name: string;
}

/** The keys that lead to holes, in field order, so that a build need not search for them. */
export type Guide = (readonly [key: Key, beneath: Guide | undefined])[];

/** All that keeps a value from being a tree of object and array literals. Most values have none of it. */
export class Oddities {
  /** How to copy each sample that is no literal. */
  readonly copiers: (((sample: object) => Fields) | undefined)[] = [];
  readonly memberships: Membership[] = [];
  /** Some object stands in more than one place. */
  shares = false;
  /** Some object or array may have accessors or hidden fields. */
  irregular = false;
  /** The objects that lie on a cycle. */
  cyclic: readonly number[] = [];
  /** The objects that are saved rows. */
  readonly saved: number[] = [];
  /** Live objects that are never copied, and those that are copied only when written beneath. */
  readonly kept: object[] = [];
  readonly lent: object[] = [];
  /** Where the mocks, schemas and streams among those stand. A clone strategy is not shown them. */
  readonly withheld: { readonly from: number; readonly key: Key; readonly value: object }[] = [];

  /** Each object of a copy is its own, has ordinary fields, and stands in one place. Dates and Maps are fine. */
  get isTree(): boolean {
    return !this.shares && !this.irregular && !this.kept.length && !this.lent.length;
  }
}

/**
 * A value taken apart into a flat list of objects and the references between them. Putting it together
 * again needs no recursion and no lookups, whatever cycles or sharing it has. Object 0 is a one-item
 * array around the value, so that the root is a field like any other.
 */
export class Template {
  /** A private one-level copy of each object, with `null` wherever an edge or a hole goes. */
  readonly samples = newList<Fields>();
  readonly edges = newList<Edge>();
  holes: Hole[] | undefined = undefined;
  guide: Guide | undefined = undefined;
  oddities: Oddities | undefined = undefined;
  /** Set on a template that is used once: its samples become the copy, and these are what they came from. */
  sources: readonly object[] | undefined = undefined;
  uses = 0;
  compiled: (() => Fields[]) | undefined = undefined;
}
