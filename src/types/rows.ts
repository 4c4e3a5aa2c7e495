import type { Generated, Resolved } from './input.js';

/** A factory or a builder whose `create()` gives `Saved`. */
export interface Saving<Saved> {
  create(): Promise<Saved>;
}

/** What `belongsTo(factory)` gives in place of a key. The compiler's error shows this name. */
export interface TheSavedRowHasNoIdSoPassAPick {
  readonly '~id': never;
}

export type IdOf<Saved> = 'id' extends keyof Saved
  ? NonNullable<Saved['id' & keyof Saved]>
  : TheSavedRowHasNoIdSoPassAPick;

/** What stands for each item: `listOf(line, 2)` and `[line, line]` both give the type of `line`. */
export type ItemOfList<List> = List extends readonly (infer Item)[]
  ? Item
  : List extends Generated<infer Value, never>
    ? ItemOfList<Value>
    : never;

/** What `create()` leaves in an item's place. */
export type SavedOf<Item> =
  Item extends Saving<infer Saved>
    ? Saved
    : Item extends Generated<infer Value, never>
      ? SavedOf<Value>
      : Resolved<Item>;
