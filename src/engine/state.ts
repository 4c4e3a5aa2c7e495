// What a build keeps while it runs. A draft is the value being built: real data, with a Slot wherever
// something is still to be worked out.
//
// Whatever leads to the draft is a class instance, for V8's sake. It may decide to make all the objects of
// one literal in its old generation, and each of those would then drag a whole build in there with it.
import { raise, type Fail } from '../errors.js';
import type { Definition, Mark, PartWrite, Source, Write } from '../model.js';
import type { Fields, Key } from '../paths.js';
import type { CloneStrategy } from '../types/options.js';

/** One call of `build()` or `create()`, with all the factories nested in it. */
export class Run {
  /** Goes up whenever slots appear or move. While it stands still, nobody needs to search for them. */
  changes = 0;
  /** Some object may stand in two places, so writes copy their way down. */
  shares = false;
  /** Some object may have accessors or hidden fields. */
  irregular = false;
  /** Objects known to stand in one place only. */
  owned: Set<unknown> | undefined = undefined;
  cyclic: Set<unknown> | undefined = undefined;
  /** Values given through `ref`. */
  kept: Set<unknown> | undefined = undefined;
  unset: Key[][] | undefined = undefined;
  /** The slots being worked out, outermost first. */
  active: Slot[] | undefined = undefined;

  constructor(readonly index: number) {}
}

/** Where a value stands. */
export class Place {
  constructor(
    readonly parent: Place | undefined,
    readonly holder: Fields,
    readonly key: Key,
    /** The root of a factory's object, which adds nothing to a path. */
    readonly isRoot = false,
  ) {}
}

/** One factory's share of a run. */
export class Scope {
  /** The draft. The scope is its holder, so that the root has a place like any other value. */
  value: unknown = undefined;
  readonly place: Place;
  /** The nested factories and the derives. */
  slots: Slot[] | undefined = undefined;
  /** How many of the slots have been made readable. */
  exposed = 0;
  tickets: Ticket[] | undefined = undefined;
  /** Writes from outside that apply after `map` or `parse`. */
  outputWrites: readonly HeldWrite[] | undefined = undefined;
  skipsChecks = false;

  constructor(
    readonly run: Run,
    readonly definition: Definition,
    /** Where a nested factory stands in its parent. */
    readonly slot: Slot | undefined,
  ) {
    this.place = new Place(slot?.place, this as unknown as Fields, 'value', true);
  }
}

/** The number that a source gave this build, and the first item numbers of its lists. */
export interface Ticket {
  readonly source: Source;
  readonly number: number;
  firstItems: Map<object, number> | undefined;
}

/** Whose a value or a write is. It stays so when the write lands in a nested or merged factory. */
export class Origin {
  constructor(
    readonly scope: Scope,
    readonly ticket: Ticket,
    readonly strict: boolean,
    readonly clone: CloneStrategy | undefined,
  ) {}
}

export interface HeldWrite extends PartWrite {
  readonly origin: Origin;
}

/** A generator or a nested factory in a draft. Writes that reach it wait for its result. */
export class Slot {
  readonly writes: HeldWrite[] = [];
  state: 'waiting' | 'running' | 'done' = 'waiting';
  /** The part of the draft that an updater is waiting for. */
  inner: unknown = undefined;
  /** The scope of a nested factory. */
  child: Scope | undefined = undefined;
  /** Set while a getter stands in for this slot. */
  getter: { slot: Slot | undefined } | undefined = undefined;
  // These three are known once the slot has been found in its final place.
  place: Place = undefined as never;
  scope: Scope = undefined as never;
  /** How many generators stood here before this one, each returning the next. */
  round = 0;

  constructor(
    readonly mark: Mark,
    readonly origin: Origin,
  ) {}

  hold(write: Write, at: number, origin: Origin): this {
    this.writes.push({ write, at, origin });
    return this;
  }
}

/** The path to a place from `top`, or from the outermost object. */
export function pathOf(place: Place, top?: Place): Key[] {
  const path: Key[] = [];
  for (let step: Place | undefined = place; step && step !== top; step = step.parent) {
    if (!step.isRoot) path.push(step.key);
  }
  return path.reverse();
}

/** Raises errors at `path` beneath a place, labelled with the name of the outermost factory that has one. */
export function failAt(scope: Scope, place: Place, path: readonly Key[] = []): Fail {
  return (code, message, beneath = []) => {
    let name: string | undefined;
    for (let outer: Scope | undefined = scope; outer; outer = outer.slot?.scope) {
      name = outer.definition.name ?? name;
    }
    return raise(code, message, [...pathOf(place), ...path, ...beneath], name);
  };
}

/** Raises errors at a path that was written from the root of `origin`. */
export function failFrom({ scope }: Origin, path: readonly Key[]): Fail {
  return failAt(scope, scope.place, path);
}
