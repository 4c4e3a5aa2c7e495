import { refuseArgument } from '../../errors.js';
import type { Captured, Context, Written } from '../../model.js';
import { formatPath, patternOf, toKey, type Key } from '../../paths.js';
import { entryOf, isPromise, type Callback } from '../../values.js';
import { advance } from './counters.js';
import { draftOf, redraft } from './draft.js';
import { drawOnce, JournalEntry, shared } from './journal.js';
import { failAt, pathOf } from './places.js';
import { RandomStream } from './random-stream.js';
import type { HeldWrite, Origin, Pending, Place, Slot } from './state.js';
import { stopSignal } from './stops.js';
import { overridesOf } from './writes/overrides.js';
import { isWrittenBeneath, summarise } from './writes/written.js';

/** Among a factory's pieces of stream names, the key of the one that they all start with. */
const HEAD = 0;

/** The name of a slot's random stream. */
export const STREAM = new JournalEntry<string>();
const SEQUENCE = new JournalEntry<number>();

/** What a base function and a generator have in common. All are getters, since most callers need only one. */
abstract class PlaceContext {
  private stream: RandomStream | undefined = undefined;

  constructor(
    protected readonly origin: Origin,
    protected readonly place: Place,
  ) {}

  get sequence(): number {
    const { scope, counters, number } = this.origin;
    const item = nearestItem(this.place, scope.place);
    if (!item) return number;
    // A list takes a number for each of its items at once, so overriding one does not shift the rest.
    const list = item.holder as unknown as unknown[];
    scope.lists ??= new Map();
    const firsts = entryOf(scope.lists, list, () => new Map<typeof counters, number>());
    const takeNumbers = (): number => advance(counters, `list ${this.patternOf(item)}`, list.length);
    return shared.start + entryOf(firsts, counters, takeNumbers) + Number(item.key);
  }

  get index(): number {
    return Number(nearestItem(this.place)?.key ?? this.origin.scope.build.index);
  }

  get next(): (name: string) => number {
    return (name) => {
      if (typeof name !== 'string') refuseArgument('next()', 'the name of a counter', name);
      return shared.start + advance(this.origin.counters, `named ${name}`, 1);
    };
  }

  get random(): () => number {
    return () => {
      this.stream ??= new RandomStream(this.streamName());
      return this.stream.next();
    };
  }

  protected abstract streamName(): string[];

  /**
   * A stream's name is the JSON of `[seed, factory, number, path, round]`, in three pieces:
   * `[0,"user",` and `7` and `,"age",0]`. Writing JSON takes longer than all else that a random value needs, so
   * the factory keeps the first piece, and the last one for each top-level field.
   */
  protected nameOfRound(round: number | string): string[] {
    const { counters, number } = this.origin;
    counters.streamPieces ??= new Map();
    const pieces = counters.streamPieces;
    if (counters.streamSeed !== shared.seed) {
      counters.streamSeed = shared.seed;
      pieces.set(HEAD, `[${JSON.stringify(shared.seed)},${JSON.stringify(counters.id)},`);
    }
    return [pieces.get(HEAD)!, String(number), this.lastPiece(round, pieces)];
  }

  private lastPiece(round: number | string, kept: Map<Key, string>): string {
    const { place } = this;
    const root = this.origin.scope.place;
    const write = (): string =>
      `,${JSON.stringify(formatPath(pathOf(place, root)))},${JSON.stringify(round)}]`;
    const isTopLevelField = place.parent === root && !place.isRoot && typeof place.key === 'string';
    return isTopLevelField && round === 0 ? entryOf(kept, place.key, write) : write();
  }

  protected patternOf(place: Place): string {
    return patternOf(pathOf(place, this.origin.scope.place));
  }
}

export class BaseContext extends PlaceContext {
  /** A value among the overrides that the base has read, and that is not there yet. */
  awaited: Pending | undefined = undefined;
  private given: [unknown] | undefined = undefined;

  constructor(
    origin: Origin,
    private readonly writes: () => readonly HeldWrite[],
    /** The base is not stopped at such a value, but given a stand-in. */
    private readonly takesStandIns = false,
  ) {
    super(origin, origin.scope.place);
  }

  get hasReadOverrides(): boolean {
    return this.given !== undefined;
  }

  get overrides(): unknown {
    const readPending = (pending: Pending, slot: Slot): unknown => {
      if (this.takesStandIns) return pending.standIn(slot);
      this.awaited = pending;
      throw stopSignal();
    };
    this.given ??= [overridesOf(summarise(this.writes()), this.origin.scope.build.ownership, readPending)];
    return this.given[0];
  }

  /** What a base function gives. If it was stopped, `putOff` says what to give in its place. */
  run(base: Callback, putOff: (awaited: Pending) => unknown): unknown {
    const unlessPutOff = (result: unknown): unknown => (this.awaited ? putOff(this.awaited) : result);
    const recover = (error: unknown): unknown => {
      if (this.awaited) return putOff(this.awaited);
      throw error;
    };
    try {
      const result = base(this);
      return isPromise(result) ? result.then(unlessPutOff, recover) : unlessPutOff(result);
    } catch (error) {
      return recover(error);
    }
  }

  protected streamName(): string[] {
    return this.nameOfRound(-1);
  }
}

export class SlotContext extends PlaceContext implements Context {
  private summary: Written | undefined = undefined;

  constructor(private readonly slot: Slot) {
    super(slot.origin, slot.place);
  }

  override get sequence(): number {
    if (!this.origin.keepsSequence) return super.sequence;
    return SEQUENCE.once(this.slot.journal, () => super.sequence);
  }

  get written(): Written {
    this.summary ??= summarise(this.slot.writes);
    return this.summary;
  }

  get isWrittenBeneath(): boolean {
    return isWrittenBeneath(this.slot.writes);
  }

  turn(name: string): number {
    const { counters, turns } = this.origin;
    const counter = `turn ${this.patternOf(this.place)} ${name}`;
    return drawOnce(this.slot.journal, `turn ${!turns} ${name}`, () => {
      if (!turns) return advance(counters, counter, 1);
      const turn = turns.get(counter) ?? 0;
      turns.set(counter, turn + 1);
      shared.journal?.undo?.push(() => turns.set(counter, turn));
      return turn;
    });
  }

  draft(captured: Captured): unknown {
    return draftOf(captured, this.origin);
  }

  adopt(value: unknown): unknown {
    return redraft(value, this.origin, failAt(this.slot.scope, this.place));
  }

  protected streamName(): string[] {
    const { journal, round, scope } = this.slot;
    const { build } = scope;
    const own = scope.variant ? `${round}#${scope.variant}` : round;
    if (!journal && !build.streams) return this.nameOfRound(own);
    const findFree = (): string => {
      let name = this.nameOfRound(own).join('');
      for (let turn = 1; build.streams?.has(name); turn++) name = this.nameOfRound(`${own}.${turn}`).join('');
      if (journal) {
        build.streams ??= new Set();
        build.streams.add(name);
      }
      return name;
    };
    return [STREAM.once(journal, findFree)];
  }
}

function nearestItem(from: Place, top?: Place): Place | undefined {
  for (let place: Place | undefined = from; place && place !== top; place = place.parent) {
    if (Array.isArray(place.holder) && typeof toKey(place.key) === 'number') return place;
  }
  return undefined;
}
