// The strategy of `create()`. The evaluation itself is synchronous: where it needs a promise, it stops. The
// promise is awaited outside of it, and it starts again from the top, past all that is done.
import { followSaved, noteSaved } from '../../copy/saved-rows.js';
import { entryOf, isObject, isPromise } from '../../values.js';
import { finish, force, readSlot } from '../core/finish.js';
import { Journal } from '../core/journal.js';
import { failAt, scopesTo } from '../core/places.js';
import type { Build, Scope, Slot, Stage, Strategy } from '../core/state.js';
import { errorOf, stop, stopSignal, unlessStopped } from '../core/stops.js';
import { saves } from './row.js';

/** After this many stops, a callback is taken to be going through a list, whose rows are then saved before it. */
const PATIENCE = 8;

interface Need {
  readonly get: () => unknown;
  value?: [unknown];
}

/** What a callback keeps from one try to the next. */
class Tries {
  readonly journal = new Journal();
  /** What it reads after an `await`, where nothing can be worked out. That is done before its next try. */
  readonly needs = new Map<object, Need>();
  stops = 0;
  ahead: (() => void) | undefined = undefined;
  result: [unknown] | undefined = undefined;
}

export class Creating implements Strategy {
  readonly isFirstRun = false;
  private readonly tries = new Map<object, Tries>();
  private readonly promised: Slot[] = [];
  /** The callback that is running or awaited. */
  private current: Tries | undefined = undefined;

  constructor(private readonly build: Build) {}

  /** Finishes the outermost scope. The result is boxed, since a fixture may have a `then` method. */
  async run(scope: Scope): Promise<[unknown]> {
    const { build, promised } = this;
    let settled = 0;
    for (;;) {
      try {
        // A promise that fails, or brings a required field, does so before anything is saved.
        for (; !scope.childrenDone && settled < promised.length; settled++) {
          const slot = promised[settled]!;
          slot.scope.strategy.work(slot);
        }
        return [finish(scope)];
      } catch (error) {
        if (!build.stop?.wait) throw errorOf(build, error);
        await build.stop.wait();
      }
      build.stop = undefined;
      this.current = undefined;
    }
  }

  within(): Strategy {
    return this;
  }

  meet(slot: Slot): void {
    if (slot.kind.isAsync) this.promised.push(slot);
  }

  /**
   * Any order gives the same rows. This one spares most derives a second try, and fixes the ids that a database
   * counts out, which users have in their snapshots: children that hold a derive from outside come last.
   */
  prepare(scope: Scope): void {
    const { slots } = scope;
    if (!slots || scope.exposed || scope.childrenDone || !saves(scope)) return;
    const isDependant = ({ child }: Slot): boolean =>
      !!child?.slots?.some(({ task, origin }) => task.kind === 'derive' && origin.scope !== child);
    const dependants = new Set(slots.filter(isDependant));
    if (dependants.size) slots.sort((a, b) => +dependants.has(a) - +dependants.has(b));
  }

  work(slot: Slot): void {
    if (slot.state === 'waiting') this.tries.get(slot)?.ahead?.();
    force(slot);
  }

  read(slot: Slot): unknown {
    return readSlot(slot);
  }

  guard(source: object, get: () => unknown, ahead?: () => void): unknown {
    const { build, current } = this;
    if (build.stop) {
      const need =
        current &&
        entryOf(current.needs, source, (): Need => ({ get: () => this.guard(source, get, ahead) }));
      if (need?.value) return need.value[0];
      throw stopSignal();
    }
    try {
      return get();
    } finally {
      this.noteStop(current, ahead);
    }
  }

  /** Counts it against the reader, if its read has stopped the work. */
  private noteStop(reader: Tries | undefined, ahead: (() => void) | undefined): void {
    if (!reader || !this.build.stop?.wait) return;
    reader.stops++;
    if (reader.stops >= PATIENCE) reader.ahead = ahead;
  }

  call(build: Build, asker: object, run: () => unknown): unknown {
    const tries = entryOf(this.tries, asker, () => new Tries());
    if (tries.result) return tries.result[0];
    tries.ahead?.();
    const outer = this.current;
    this.current = tries;
    let result: unknown;
    try {
      for (const need of tries.needs.values()) need.value = [need.get()];
      result = tries.journal.replay(run);
    } finally {
      this.current = outer;
    }
    if (!isPromise(result)) return unlessStopped(build, result);
    const promise = result;
    promise.catch(() => {});
    unlessStopped(build);
    const wait = async (): Promise<void> => {
      const known = tries.needs.size;
      this.current = tries;
      try {
        const value = await promise;
        if (tries.needs.size === known) tries.result = [value];
      } catch (error) {
        if (tries.needs.size === known) throw error;
      }
    };
    return stop(build, { wait });
  }
}

/** A stage that calls the user's function from a task, where no derive can catch its error. */
function taskStage({ build }: Scope, task: (output: unknown) => Promise<[unknown]>): Stage {
  let done: [unknown] | undefined;
  return (output) => {
    const wait = async (): Promise<void> => {
      done = await task(output);
    };
    if (!done) return stop(build, { wait });
    followSaved(output, done[0]);
    return done[0];
  };
}

export function saveStage(scope: Scope): Stage {
  return taskStage(scope, async (output) => {
    const row = (await scope.definition.onCreate!(output, ...contextOf(scope))) ?? output;
    if (isObject(row)) noteSaved(row);
    return [row];
  });
}

export function afterCreateStages(scope: Scope): Stage[] {
  return scope.definition.afterCreate.map(({ run }) =>
    taskStage(scope, async (output) => [await run(output, failAt(scope), contextOf(scope))]),
  );
}

/** Where a hook makes new objects, what stands in a saved row's place is that row too. */
export function followingRows(stage: Stage): Stage {
  return (output) => {
    const result = stage(output);
    followSaved(output, result);
    return result;
  };
}

/** The further arguments of `onCreate` and `afterCreate`: the outermost `using`. */
function contextOf(scope: Scope): readonly unknown[] {
  return scopesTo(scope).find(({ definition }) => definition.using)?.definition.using ?? [];
}
