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
