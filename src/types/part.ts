// What a partial factory takes in.
import type { HasOwnValueOf, IsArray, Leaf, List, NoPrimitive } from './leaves.js';

/**
 * A `T` with every key optional at every depth, in an array's items and a record's entries too. A partial factory is
 * a `Factory<Part<T>, T>`. `WholeKeys` are the top-level keys that a merge has brought from a whole factory.
 */
// With the bare `T`, a real value such as a DOM element fits at once, and is not compared field by field.
export type Part<T, WholeKeys = never> = T | Pieces<T, WholeKeys>;

/**
 * | `V`                    | Gives                          |
 * | ---------------------- | ------------------------------ |
 * | `Date`, `string`       | Nothing: a leaf is given whole |
 * | `User[]`               | `Part<User>[]`                 |
 * | `[string, User]`       | `[string, Part<User>]`         |
 * | `{ address: Address }` | `{ address?: Part<Address> }`  |
 */
type Pieces<V, WholeKeys> = V extends Leaf | void
  ? never
  : V extends List
    ? ListOfParts<V>
    : SomeFields<V, WholeKeys> & InPart<WholeKeys>;

// Mapping over a tuple is eager, and would not end on a recursive one. So its positions are mapped as an object's keys.
type ListOfParts<L extends List> =
  IsArray<L> extends true
    ? ArrayOfParts<L>
    : { [K in keyof L as K extends `${number}` ? K : never]: Part<L[K]> } & Pick<L, 'length'> &
        ArrayOfParts<L>;

type ArrayOfParts<L extends List> = L extends unknown[] ? Part<L[number]>[] : readonly Part<L[number]>[];

/** A string or a number would fit the optional fields of a type that shares a key with it, such as `length`. */
type SomeFields<V, WholeKeys> = [keyof V & (keyof string | keyof number)] extends [never]
  ? OptionalFields<V, WholeKeys>
  : string extends keyof V
    ? OptionalFields<V, WholeKeys>
    : OptionalFields<V extends HasOwnValueOf ? Omit<V, 'valueOf'> : V, WholeKeys> & NoPrimitive;

type OptionalFields<V, WholeKeys> = [WholeKeys] extends [never]
  ? { [K in keyof V]?: Part<V[K]> }
  : { [K in keyof V as K extends WholeKeys ? never : K]?: Part<V[K]> } & Pick<V, keyof V & WholeKeys>;

/** Tells the partial member of a `Part` from the whole one. Being protected, its key is never offered or asked for. */
declare class InPart<WholeKeys> {
  protected '~wholeKeys'?: [WholeKeys];
}

/** The `[WholeKeys]` of a partial member, and `never` for any other. */
type MarkOf<V> =
  V extends InPart<infer WholeKeys> ? (unknown extends WholeKeys ? never : [WholeKeys]) : never;

/** `Part<User>` gives `User`. Any other type stays as it is. */
export type Whole<V> = 0 extends 1 & V
  ? V
  : V extends unknown
    ? [MarkOf<V>] extends [never]
      ? V
      : never
    : never;

/** The top-level keys that are written in part: those of `User` for `Part<User>`, and none for any other type. */
export type KeysInPart<V> = V extends unknown
  ? [MarkOf<V>] extends [never]
    ? never
    : Exclude<keyof V, MarkOf<V>[0]>
  : never;
