/** Copies a value deeply. `deepwith/clone` has ready-made ones. */
export type CloneStrategy = <V>(value: V) => V;

/** The second argument of `createBuilder`. */
export interface BuilderOptions {
  /** Labels the factory's errors and fixes its random values. Default: it is known by order of definition. */
  name?: string | undefined;
  /** Throws on a write beneath `undefined` or `null`, where the default is to create the parent. */
  strict?: boolean | undefined;
  /** Deep-freezes each result, leaving shared values alone. Default: `false`. */
  freeze?: boolean | undefined;
  /** Copies the data parts of the fixture. Default: the built-in faithful copy. */
  clone?: CloneStrategy | undefined;
}

/** The argument of `resetBuilders`. An option that is left out goes back to its default. */
export interface ResetOptions {
  /** Decides every random value. Default: 0. */
  seed?: number | string | undefined;
  /** The first number of every counter, so that parallel workers can keep apart. Default: 1. */
  start?: number | undefined;
}

/** What `perBuild` is given. A base function gets this and more. */
export interface BuildContext {
  /** The factory's build number, from 1. Inside a list, the item's number, counted across builds. */
  readonly sequence: number;
  /** The position in the nearest list or in `buildList`, from 0. Otherwise 0. */
  readonly index: number;
  /** Advances a named counter of this factory and returns it, from 1. */
  readonly next: (name: string) => number;
  /** A seeded number, at least 0 and less than 1. */
  readonly random: () => number;
}
