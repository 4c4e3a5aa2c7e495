// One run of an item's hook in a look, where the fields of the link are not final. stand-ins.ts says what it gets.
import { kindOf, SHARED } from '../../copy/kinds.js';
import type { Hook } from '../../model.js';
import type { Fields, Key } from '../../paths.js';
import { hasOwn, isEnumerable, isObject, isPromise, storedAt } from '../../values.js';
import { Journal } from '../core/journal.js';
import { stepStage } from '../core/stages.js';
import type { Scope, Stage } from '../core/state.js';
import { converts } from '../outputs/output-writes.js';
import { saves } from '../saving/row.js';
import { defineLate, lateFields, lateGetter, readingAs, takeLate, type LateGetter } from './late.js';
import type { Look } from './look.js';
import { guessFor } from './stand-ins.js';

/**
 * A run that `may be kept` raises the hook's errors, unless the hook has read a guess. One `for the look` never
 * does: the item is shown as it was before, and the hook raises them when it runs again.
 */
type Purpose = 'may be kept' | 'for the look';

export class EarlyRun {
  /** The hook has read a value that is not the true one. */
  hasGuessed = false;
  /** The numbers that the hook takes from factories. Its next run is given the same. */
  readonly numbers: Journal | undefined;
  private readonly stage: Stage;
  /** For each getter that gives a guess, the late field that it covers. */
  private readonly covered = new Map<LateGetter, LateGetter>();
  /** The late fields at the top of the item that the hook cannot see, and those that it has read. */
  private readonly hidden = new Map<Key, LateGetter>();
  private readonly guesses = new Map<Key, { field: LateGetter; guess: unknown }>();
  private input: unknown = undefined;

  constructor(
    private readonly scope: Scope,
    private readonly hook: Hook,
    private readonly look: Look,
    private readonly purpose: Purpose,
    numbers: Journal | undefined,
  ) {
    this.numbers = numbers ?? (saves(scope) ? new Journal() : undefined);
    this.stage = stepStage(scope, { ...hook, run: (...args) => this.call(args) });
  }

  /** `copy` is the hook's to change, and `input` is what is shown if the hook fails. */
  run(copy: unknown, input: unknown): unknown {
    const { build } = this.scope;
    this.input = input;
    for (const [holder, key, field] of lateFields(copy, build))
      this.prepare(holder, key, field, holder === copy);
    const reader = this.purpose === 'may be kept' ? this.look.hookReader : 'item hook';
    try {
      const output = readingAs(build, reader, () => this.stage(copy));
      if (output !== input) this.putBack(output);
      return output;
    } catch (error) {
      if (this.purpose === 'for the look') takeLate(build);
      if (build.stop || !this.mayFail) throw error;
      return input;
    }
  }

  private get mayFail(): boolean {
    return this.hasGuessed || this.purpose === 'for the look';
  }

  private call(args: Parameters<Hook['run']>): unknown {
    const { hook, numbers } = this;
    const result = numbers ? numbers.replay(() => hook.run(...args)) : hook.run(...args);
    if (!isPromise(result)) return result;
    return result.catch((error: unknown) => {
      if (this.mayFail) return this.input;
      throw error;
    });
  }

  /** A field that needs the link gives a guess. One that needs a row is left to be saved, or else hidden. */
  private prepare(holder: Fields, key: Key, field: LateGetter, isAtTop: boolean): void {
    const { hook, look } = this;
    // A check is left to stop at the field. It runs when the item is complete.
    const isCheck = hook.kind === 'validate' || hook.revises;
    if (!field.waitsForRow && !isCheck) {
      defineLate(
        holder,
        key,
        this.guessingGetter(field, isAtTop ? key : undefined),
        isEnumerable(holder, key),
      );
    } else if (this.purpose === 'for the look' && look.hides(field)) {
      if (converts(hook)) Reflect.deleteProperty(holder, key);
      else defineLate(holder, key, field, false);
      if (isAtTop) this.hidden.set(key, field);
    }
  }

  private guessingGetter(field: LateGetter, topKey: Key | undefined): LateGetter {
    const { hook, look } = this;
    const get = (): unknown => {
      // The hook has kept the item, and reads it afterwards.
      if (look.isOver) return field();
      this.hasGuessed = true;
      const guess = guessFor(hook, field);
      if (topKey !== undefined) this.guesses.set(topKey, { field, guess });
      return guess;
    };
    const getter = lateGetter(get, field.slot, false);
    this.covered.set(getter, field);
    return getter;
  }

  /** Makes each field late again that the hook has only passed on, so that no guess is taken for its value. */
  private putBack(output: unknown): void {
    for (const [holder, key, getter] of lateFields(output, this.scope.build)) {
      const field = this.covered.get(getter);
      if (field) defineLate(holder, key, field, isEnumerable(holder, key));
    }
    if (!isObject(output) || kindOf(output) === SHARED) return;
    for (const [key, field] of this.hidden) if (!hasOwn(output, key)) defineLate(output, key, field, true);
    for (const [key, { field, guess }] of this.guesses) {
      const name = hasOwn(output, key) ? key : renamed(key, output);
      if (name !== undefined && Object.is(storedAt(output, name), guess))
        defineLate(output, name, field, true);
    }
  }
}

/** The output's own spelling of a key, since a `map` often turns `orderId` into `order_id`. */
function renamed(key: Key, output: Fields): string | undefined {
  const lettersOf = (name: Key): string => String(name).replaceAll('_', '').toLowerCase();
  return Object.keys(output).find((name) => lettersOf(name) === lettersOf(key));
}
