// What a build keeps while it runs, and the seams at which features attach. A draft is the value being built:
// real data, with a Slot wherever something is still to be worked out.
//
// Whatever leads to the draft is a class instance, for V8's sake. It may decide to make all the objects of
// one literal in its old generation, and each of those would then drag a whole build in there with it.
import { BLANK, type Context, type Counters, type Definition, type Mark, type Write } from '../../model.js';
import type { Fields, Key } from '../../paths.js';
import type { CloneStrategy } from '../../types/options.js';
import { shared, type Journal } from './journal.js';
import { Ownership } from './ownership.js';

/** For each cycle that was written on a builder, how often it has turned in one list of builds. */
export type Turns = Map<string, number>;

/** Why the work has stopped. */
export interface Stop {
  /** What has to be awaited before it can go on. */
  readonly wait?: () => Promise<void>;
  /** What to raise if nobody takes this stop up. */
  readonly error?: unknown;
}

/** One call of `build()` or `create()`, with all the factories nested in it. */
export class Build {
  readonly ownership = new Ownership();
  /** The journal of the callback or the `peek()` that started it. */
  journal = shared.journal;
  /** Goes up whenever slots appear or move. While it stands still, nobody needs to search for them. */
  changes = 0;
  /** The slots being worked out, outermost first. */
  readonly active = new Array<Slot>();
  /** The paths of the `required()` fields that nothing has set. */
  unset: Key[][] | undefined = undefined;
  /** The optional fields that writes have replaced, by place. It is there once any has been drafted. */
  displaced: Map<string, Slot> | undefined = undefined;
  /** The random streams that journals hold. No other slot may have one, even if it comes to stand in that place. */
  streams: Set<string> | undefined = undefined;
  /** Why a strategy has stopped the work. Nothing goes on until it clears this. */
  stop: Stop | undefined = undefined;

  constructor(
    readonly features: Features,
    /** The position in a list of builds, and what belongs to that list. */
    readonly index: number,
    readonly turns: Turns | undefined,
  ) {}
}

/** Where a value stands. */
export class Place {
  constructor(
    readonly parent: Place | undefined,
    readonly holder: Fields,
    readonly key: Key,
    /** The root of a scope, which adds nothing to a path. */
    readonly isRoot = false,
  ) {}
}

/** One draft and its slots: a factory's share of a build, or a part that some slot works on by itself. */
export class Scope {
  /** The draft. The scope is its holder, so that the root has a place like any other value. */
  value: unknown = undefined;
  readonly place: Place;
  readonly parent: Scope | undefined;
  /** Its factory's origin, and in a merged factory those of all the parts. A part has none. */
  origin: Origin | undefined = undefined;
  partOrigins: Origin[] | undefined = undefined;
  /** Tells apart the random streams of the parts that one slot makes. */
  variant = 0;
  /** The first item number that each list has taken from each factory. */
  lists: Map<object, Map<Counters, number>> | undefined = undefined;
  /** The slots that are left after opening, and how far exposing and resolving them has come. */
  slots: Slot[] | undefined = undefined;
  exposed = 0;
  childrenDone = 0;
  slotsDone = 0;
  /** Copies of frozen children, to be frozen again when the draft is complete. */
  toFreeze: object[] | undefined = undefined;
  /** It holds an `invalid()`. */
  skipsChecks = false;
  /** What is done to the complete draft, how many of those stages have run, and their result so far. */
  stages: readonly Stage[] | undefined = undefined;
  stagesDone = 0;
  output: unknown = undefined;

  constructor(
    readonly build: Build,
    readonly definition: Definition,
    /** Where it stands in its parent. */
    readonly slot: Slot | undefined,
    readonly strategy: Strategy,
  ) {
    this.place = new Place(slot?.place, this as unknown as Fields, 'value', true);
    this.parent = slot?.scope;
  }
}

/** A scope for a part of a slot's work. It has no hooks. */
export function partScope(slot: Slot, value: unknown, strategy = slot.scope.strategy): Scope {
  const { build, definition } = slot.scope;
  const { name, strict } = definition;
  return Object.assign(new Scope(build, { ...BLANK, name, strict }, slot, strategy), { value });
}

/** Whose a value or a write is. It stays so when the write lands in a nested or merged factory. */
export class Origin {
  constructor(
    readonly scope: Scope,
    readonly counters: Counters,
    /** The factory's build number. */
    readonly number: number,
    readonly strict: boolean,
    readonly clone: CloneStrategy | undefined,
    readonly turns: Turns | undefined,
    /** Its generators are made anew for each run of an item, which is to keep its sequence number all the same. */
    readonly keepsSequence = false,
  ) {}
}

/** A write that has followed its path as far as step `at`. */
export interface HeldWrite {
  readonly write: Write;
  readonly at: number;
  readonly origin: Origin;
}

/** What a slot stands for: a user's mark, or work that the engine has put off, perhaps on an `inner` draft. */
export type Task = Mark | OwnTask;
export type OwnTask = Kind<OwnTask> & {
  readonly kind: 'own';
  /** It tells this slot's journal from that of another at the same place. */
  readonly name: string;
  readonly inner?: unknown;
  /** It only holds a list, so that writes wait for that. */
  readonly isList?: true | undefined;
};

/** A generator or a nested factory in a draft. Writes that reach it wait for its result. */
export class Slot {
  writes: HeldWrite[] = [];
  state: 'waiting' | 'running' | 'done' = 'waiting';
  // These four are known once the slot has been found in its final place.
  place: Place = undefined as never;
  scope: Scope = undefined as never;
  /** The slot whose result or scope it was found in. */
  cause: Slot | undefined = undefined;
  /** How many generators stood here before this one, each returning the next. */
  round = 0;
  child: Scope | undefined = undefined;
  /** Set while a getter stands in for this slot. */
  getter: { slot: Slot | undefined } | undefined = undefined;
  /** What a layout was run with. */
  context: Context | undefined = undefined;
  /** Makes the item that a write past the end of its list adds. */
  grow: (() => unknown) | undefined = undefined;
  /** `mergeBuilders` has put it under another value. */
  isMerged = false;
  /** What stood here before a patch put this slot in its place. Only a pending slot keeps that. */
  replaced: unknown = undefined;
  /** Only a slot that may be worked out again has one. */
  journal: Journal | undefined = undefined;

  readonly kind: Kind<Task>;

  constructor(
    readonly task: Task,
    readonly origin: Origin,
  ) {
    const { build } = origin.scope;
    this.kind = (task.kind === 'own' ? task : build.features.kinds[task.kind]) as Kind<Task>;
    build.changes++;
  }

  hold(write: Write, at: number, origin: Origin): this {
    this.writes.push({ write, at, origin });
    return this;
  }
}

/** A slot that gives a draft as it is, so that writes wait in it. `check` may refuse them. */
export function slotOf(
  inner: unknown,
  name: string,
  origin: Origin,
  { check, isList }: { check?: (slot: Slot) => void; isList?: true } = {},
): Slot {
  const open = (slot: Slot, task: OwnTask): unknown => {
    check?.(slot);
    slot.scope.build.changes++;
    return task.inner;
  };
  return new Slot({ kind: 'own', name, inner, isList, open }, origin);
}

/** What a slot gives while it needs the rest of the object. */
export const LATER = Symbol('later');

/** How one kind of slot gives its draft. */
export interface Kind<Of> {
  /** Gives it while the scope is opened, or else `LATER`. */
  open?(slot: Slot, task: Of): unknown;
  resolve?(slot: Slot, task: Of): unknown;
  /** It is resolved ahead of the derives. */
  readonly isChild?: boolean;
  /** It waits for a promise. */
  readonly isAsync?: boolean;
  /** It stands for a parent row, which is no part of the object that holds it. */
  readonly isParentRow?: boolean;
  /** That row serves several places. */
  readonly isShared?: boolean;
  /** Its work is never done a second time, even if the value that it is in is built again. */
  readonly runsOnce?: boolean;
  /** The slots in its result count as found where it was, so they have the same journals with or without it. */
  readonly isTransparent?: boolean;
  /** Where it stands on both sides of a merge, the earlier one is dropped with its writes. */
  readonly replacesItself?: boolean;
  /** It is written, but has no value yet. */
  readonly pending?: Pending;
  /** While it is under way, the draft of its `child` can be read field by field. */
  shows?(slot: Slot): boolean;
  /** It is passed over in its turn, and resolved only if something reads it. */
  waits?(slot: Slot): boolean;
}

/** A written value that is not there yet. A base function that reads it in `overrides` is put off. */
export interface Pending {
  /** Stops the work, unless the result of the base in this slot is needed now. */
  waitUnlessNeeded(base: Slot): void;
  /** What that base is then given in the value's place. `own` is the slot that stands for the value. */
  standIn(own: Slot): unknown;
}

export type Kinds = { readonly [Name in Mark['kind']]?: Kind<Mark & { kind: Name }> };

/** How a scope's work is done: at once, or with stops. `BUILDING` says what each method does by default. */
export interface Strategy {
  /** The work will be done again, so what derives give is noted in the journals. */
  readonly isFirstRun: boolean;
  /** The strategy for the factory in a slot. */
  within(slot: Slot): Strategy;
  /** Is told of a slot that is about to be opened. */
  meet(slot: Slot): void;
  /** Comes before a scope's slots are resolved. */
  prepare(scope: Scope): void;
  work(slot: Slot): void;
  /** Answers a callback of this strategy's that reads a slot. */
  read(slot: Slot): unknown;
  /** Runs `get` for a callback that reads `source`. `ahead` does the like work that it will go on to need. */
  guard(source: object, get: () => unknown, ahead?: () => void): unknown;
  /** Runs a callback that may be stopped, or be async. `asker` is the same at each try. */
  call(build: Build, asker: object, run: () => unknown): unknown;
}

/** Takes a scope's output one step on. It is run again after a stop. */
export type Stage = (output: unknown) => unknown;

/** All that a build knows beyond the core. `run.ts` puts it together. */
export interface Features {
  readonly kinds: Kinds;
  /** Further kinds of write. Each gives what is to stand at the end of its path. */
  readonly writes: {
    readonly [Name in Write['kind']]?: (current: unknown, write: Write, origin: Origin) => unknown;
  };
  /** What is to stand in a slot's place, before it is opened. */
  substitute(slot: Slot): unknown;
  /** The last writes for a factory's draft, given those that reached it from outside. */
  writesFor(scope: Scope, held: readonly HeldWrite[]): readonly HeldWrite[];
  /** The draft of a scope that is under way, as a derive is to see it. */
  view(scope: Scope, reader: Slot): unknown;
  stages(scope: Scope): Stage[];
}
