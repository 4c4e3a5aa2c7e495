// What a build keeps while it runs. A draft is the value being built: real data, with a Slot wherever
// something is still to be worked out.
//
// Whatever leads to the draft is a class instance, for V8's sake. It may decide to make all the objects of
// one literal in its old generation, and each of those would then drag a whole build in there with it.
import type { Counters, Definition, HasMany, Mark, Revise, Write } from '../model.js';
import type { Fields, Key } from '../paths.js';
import type { CloneStrategy } from '../types/options.js';
import type { Taken } from './counters.js';
import { Ownership } from './ownership.js';

/** For each cycle that was written on a builder, how often it has turned in one list of builds. */
export type Turns = Map<string, number>;

/** One call of `build()` or `create()`, with all the factories nested in it. */
export class Build {
  readonly ownership = new Ownership();
  /** Goes up whenever slots appear or move. While it stands still, nobody needs to search for them. */
  changes = 0;
  /** The slots being worked out, outermost first. */
  active: Slot[] | undefined = undefined;
  /** The paths of the `required()` fields that nothing has set. */
  unset: Key[][] | undefined = undefined;
  /** The optional fields that writes have replaced, by place. It is there once any has been drafted. */
  displaced: Map<string, Slot> | undefined = undefined;
  /** The random streams that were used before an updater could move their values. */
  streams: Set<string> | undefined = undefined;
  /** Some scope has writes that wait for its output. */
  hasOutputWrites = false;

  constructor(
    /** The position in a list of builds. */
    readonly index: number,
    readonly turns: Turns | undefined,
    /** Only `create()` can wait, and only it saves. */
    readonly waiting: Waiting | undefined,
  ) {}
}

/** What a `create()` is waiting for. */
export interface Waiting {
  /** While this is set, the evaluation is suspended. */
  task: (() => Promise<void>) | undefined;
  /** The async derive that the task waits for. */
  derive: Slot | undefined;
  /** The slots whose promises are under way. */
  readonly promised: Slot[];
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

/** One draft and its slots: a factory's share of a build, or the part that an updater or a hasMany works on. */
export class Scope {
  /** The draft. The scope is its holder, so that the root has a place like any other value. */
  value: unknown = undefined;
  readonly place: Place;
  readonly parent: Scope | undefined;
  /** Whether the rows in it are to be saved. */
  saves: boolean;
  /** The preview that it is part of. Nothing is saved there. */
  preview: Preview | undefined;
  /** Its factory's origin, and in a merged factory those of all the parts. A scope that is no factory's has none. */
  origin: Origin | undefined = undefined;
  partOrigins: Origin[] | undefined = undefined;
  /** The slots of its hasMany lists. */
  relations: Slot[] | undefined = undefined;
  /** Which draw of a `unique` this is. */
  attempt = 0;
  /** The first item number that each list has taken from each factory. */
  lists: Map<object, Map<Counters, number>> | undefined = undefined;
  /** The slots that are left after opening, and how far exposing and resolving them has come. */
  slots: Slot[] | undefined = undefined;
  exposed = 0;
  childrenDone = 0;
  slotsDone = 0;
  /** Copies of frozen children, to be frozen again when the draft is complete. */
  thawed: object[] | undefined = undefined;
  /** Writes from outside that apply after the hooks. */
  outputWrites: HeldWrite[] | undefined = undefined;
  /** The factory whose output this scope applies writes to. */
  outputOf: Scope | undefined = undefined;
  skipsChecks = false;
  revision: Revision | undefined = undefined;
  /** The draft is the output of an earlier run, so its hooks have run. */
  isRecalled = false;
  /** What is done to the complete draft, how many of those stages have run, and their result so far. */
  stages: readonly Stage[] | undefined = undefined;
  stagesDone = 0;
  output: unknown = undefined;
  isSaved = false;
  /** The fields that were read while it was under way. They have to stay as they were read. */
  earlyReads: EarlyRead[] | undefined = undefined;

  constructor(
    readonly build: Build,
    readonly definition: Definition,
    /** Where it stands in its parent. */
    readonly slot: Slot | undefined,
  ) {
    this.place = new Place(slot?.place, this as unknown as Fields, 'value', true);
    this.parent = slot?.scope;
    this.saves = slot ? slot.scope.saves && !slot.isOnlyBuilt : build.waiting !== undefined;
    this.preview = this.parent?.preview;
  }
}

/** Takes a scope's output one step on. It may be run again after a suspension. */
export type Stage = (output: unknown, resolve: (scope: Scope) => unknown) => unknown;

/** How the generator of a whole fixture can draw again, and the writes that it has to keep. */
export interface Revision {
  readonly revise: Revise;
  readonly writes: readonly HeldWrite[];
  /** It has had all its tries already, but for those that an async check could not judge. */
  readonly isSpent: boolean;
}

export interface EarlyRead {
  readonly key: Key;
  readonly value: unknown;
  readonly reader: Slot;
}

/** Items that are finished only to be looked at, by an updater or by a parent that is not saved yet. */
export interface Preview {
  readonly scope: Scope;
  /** The slots of its own scope, each with a copy of how it was before it ran. */
  readonly found: { readonly slot: Slot; readonly recipe: Slot }[];
  /** The slots whose values hold for the preview alone. */
  readonly provisional: Set<Slot>;
  /** For each derive that waits for this preview and is needed by it, the slot that stands in. */
  readonly standIns: Map<Slot, Slot>;
  /** For each object that was handed out, the one that it is a copy of. */
  shown: ReadonlyMap<object, object>;
}

/** What a slot in a preview gave, so that its item can be built again with the same values. */
export class Memory {
  readonly bases = new Map<unknown, unknown>();
  /** A generator's result. */
  result: { readonly task: unknown; readonly value: unknown } | undefined = undefined;
  /** The result of a `unique` owes nothing to the rest of its item. */
  isDrawn = false;
  stream: string | undefined = undefined;
  readonly numbers = new Map<Counters, number>();
  /** What `next()` gave, in order. */
  readonly counts: number[] = [];
  /** A nested factory's output, and how many writes had reached it. */
  output: { readonly task: Task; readonly value: unknown; readonly writes: number } | undefined = undefined;
  readonly beneath = new Map<string, Memory>();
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
  ) {}
}

/** A write that has followed its path as far as step `at`. */
export interface HeldWrite {
  readonly write: Write;
  readonly at: number;
  readonly origin: Origin;
  /** It waited for an output, and has been taken back to the draft. */
  isTaken?: boolean;
}

/** What a slot can stand for: a user's mark, or something that the engine itself has put off. */
export type Task =
  | Mark
  | { readonly kind: 'updater'; readonly inner: unknown; readonly write: Write }
  | { readonly kind: 'hasMany'; readonly inner: unknown; readonly step: HasMany; readonly parent?: [unknown] }
  | { readonly kind: 'promise'; readonly promise: Promise<unknown> };

/** A generator or a nested factory in a draft. Writes that reach it wait for its result. */
export class Slot {
  writes: HeldWrite[] = [];
  state: 'waiting' | 'running' | 'done' = 'waiting';
  // These three are known once the slot has been found in its final place.
  place: Place = undefined as never;
  scope: Scope = undefined as never;
  /** How many generators stood here before this one, each returning the next. */
  round = 0;
  child: Scope | undefined = undefined;
  /** Set while a getter stands in for this slot. */
  getter: { slot: Slot | undefined } | undefined = undefined;
  /** Makes the item that a write past the end of its list adds. */
  grow: (() => unknown) | undefined = undefined;
  /** A derive returned it, or the result will not hold it, so no row is saved for it. */
  isOnlyBuilt = false;
  /** `mergeBuilders` has put it under another value. */
  isMerged = false;
  memory: Memory | undefined = undefined;
  /** Its value for the time of this preview. It stays behind the getter, so that each reader is known. */
  provisional: { readonly preview: Preview; value: unknown } | undefined = undefined;
  /** What a derive or a promise keeps from one try to the next. */
  tries: Tries | undefined = undefined;

  constructor(
    readonly task: Task,
    readonly origin: Origin,
  ) {}

  hold(write: Write, at: number, origin: Origin): this {
    this.writes.push({ write, at, origin });
    return this;
  }
}

export interface Tries {
  /** The numbers that the derive has taken. The next try is given the same. */
  readonly numbers: Taken;
  /** The slots that it reads after an `await`, where nothing can be worked out, and their values. */
  readonly needs: Map<Slot, unknown>;
  /** The latest slot whose saving it was abandoned for, and how often that has happened. */
  blocker: Slot | undefined;
  count: number;
  awaited: { readonly value: unknown } | undefined;
}

/** A scope for a part of a slot's work. It has no hooks, and is no row. */
export function partScope(slot: Slot, value: unknown): Scope {
  const { build, definition } = slot.scope;
  const bare = { ...definition, afterBuild: [], steps: [], onCreate: undefined, freeze: false };
  return Object.assign(new Scope(build, bare, slot), { value });
}
