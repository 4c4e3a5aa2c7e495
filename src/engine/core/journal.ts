// The one way to do something again: run it with the same journal, and it is given what it drew before.
import type { Counters } from '../../model.js';
import { entryOf, sharedAcrossCopies } from '../../values.js';

const initial = {
  seed: 0 as number | string,
  start: 1,
  /** Counters from an earlier epoch restart when next used, so a reset needs no list of factories. */
  epoch: 0,
  unnamedFactories: 0,
  /** How much of the stack the running builds take. */
  depth: 0,
  /** The journal of the callback that is running. A factory that it builds takes its numbers there too. */
  journal: undefined as Journal | undefined,
};

/** Every entry point and module format has one seed and one reset. */
export const shared = sharedAcrossCopies('deepwith.world', initial);

export class Journal {
  /** What holds whatever is written later: a generator's value, a build number, a stream, a saved row. */
  drawn = new Map<unknown, unknown>();
  /** What was worked out from other fields, and so holds only until something new is written. */
  readonly derived = new Map<object, unknown>();
  private numbers: { counters: Counters; name: string; value: number }[] = [];
  private at = 0;
  private parts: Map<string, Journal> | undefined = undefined;
  private source: Journal | undefined = undefined;
  /** The writes that `derived` was worked out under, as text, and the journal for each other set of writes. */
  private writes: string | undefined = undefined;
  private forks: Map<string, Journal> | undefined = undefined;

  /** Within a journal that will be thrown away, `undo` collects what puts each change back. */
  constructor(readonly undo: (() => void)[] | undefined = shared.journal?.undo) {}

  /** The journal of a slot that turns up in this one's result. */
  part(name: string): Journal {
    this.parts ??= new Map();
    return entryOf(this.parts, name, () => this.source?.part(name).fork() ?? new Journal());
  }

  /** The journal for a run under these writes: this one, unless it was used under others. */
  forWrites(writes: string): Journal {
    this.writes ??= writes;
    if (this.writes === writes) return this;
    this.forks ??= new Map();
    return entryOf(this.forks, writes, () => this.fork()).forWrites(writes);
  }

  /** The journal to go on with after a new write: all that was drawn, and nothing that was derived. */
  fork(): Journal {
    const fork = new Journal();
    fork.drawn = this.drawn;
    fork.numbers = this.numbers;
    fork.source = this;
    return fork;
  }

  /** Drops all that was derived here and beneath, since it came from a value that has changed. */
  forget(): void {
    this.derived.clear();
    this.forks?.forEach((fork) => fork.forget());
    this.parts?.forEach((part) => part.forget());
  }

  /** Runs a callback, which gets the numbers of its earlier runs before any new ones. */
  replay<Result>(action: () => Result): Result {
    this.at = 0;
    return under(this, action);
  }

  number(counters: Counters, name: string, take: () => number): number {
    let entry = this.numbers[this.at];
    if (entry?.counters !== counters || entry.name !== name) {
      entry = { counters, name, value: take() };
      this.numbers[this.at] = entry;
    }
    this.at++;
    return entry.value;
  }
}

export function under<Result>(journal: Journal | undefined, action: () => Result): Result {
  const outer = shared.journal;
  shared.journal = journal;
  try {
    return action();
  } finally {
    shared.journal = outer;
  }
}

/** What `draw` gave for this key before. Without a journal, it is simply run. */
export function drawOnce<Value>(journal: Journal | undefined, key: unknown, draw: () => Value): Value {
  if (!journal) return draw();
  if (!journal.drawn.has(key)) journal.drawn.set(key, draw());
  return journal.drawn.get(key) as Value;
}

/** One thing that any journal may hold among what was drawn, with its type. */
export class JournalEntry<Value> {
  get(journal: Journal | undefined): Value | undefined {
    return journal?.drawn.get(this) as Value | undefined;
  }

  set(journal: Journal | undefined, value: Value): void {
    journal?.drawn.set(this, value);
  }

  once(journal: Journal | undefined, draw: () => Value): Value {
    return drawOnce(journal, this, draw);
  }
}

/** Runs `action` with a journal that is then thrown away, with every count that it advanced. */
export function rehearse<Result>(action: () => Result): Result {
  const undo: (() => void)[] = [];
  try {
    return under(new Journal(undo), action);
  } finally {
    for (const putBack of undo.reverse()) putBack();
  }
}
