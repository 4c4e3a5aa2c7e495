// Runs a base that is a function.
import { needsCapture } from '../../copy/capture.js';
import { refuseArgument } from '../../errors.js';
import { MARK, type Captured } from '../../model.js';
import { isObject, isPromise, isScalar, type Callback } from '../../values.js';
import { BaseContext } from './context.js';
import { captureResult, draftOf } from './draft.js';
import { Journal, JournalEntry, shared } from './journal.js';
import { awaitIn, promised } from './kinds/promise.js';
import { failAt } from './places.js';
import type { HeldWrite, Origin, Pending, Scope, Slot } from './state.js';

/** Gives the writes that the base sees as its `overrides`. */
type Writes = () => readonly HeldWrite[];

const SOURCE = 'The base function';

/** The numbers that a base took when it ran with stand-ins. Its final run is given the same. */
const NUMBERS_OF_BASE = new JournalEntry<Journal | undefined>();

/** A base function at one place of a build. */
interface Call {
  readonly base: Callback;
  readonly origin: Origin;
  readonly writes: Writes;
  /** Notes the numbers that it takes from factories, if it may be run again. */
  readonly numbers: Journal | undefined;
}

/** What a base function gives, captured. For an async one, a slot that waits for that. */
export function captureBaseResult(base: Callback, origin: Origin, writes: Writes): Captured {
  const journal = origin.scope.slot?.journal;
  let captured = journal?.drawn.get(base) ?? journal?.derived.get(base);
  if (captured === undefined) {
    const context = new BaseContext(origin, writes);
    captured = run({ base, origin, writes, numbers: numbersIn(journal) }, context);
    if (journal) noteResult(journal, base, captured, context, origin.scope);
  }
  return isPromise(captured) ? promised(captured, SOURCE, origin) : captured;
}

function numbersIn(journal: Journal | undefined): Journal | undefined {
  // Within a callback that may be run again, the numbers are that callback's.
  if (!journal || shared.journal) return undefined;
  return NUMBERS_OF_BASE.get(journal) ?? new Journal();
}

function run(call: Call, context: BaseContext): Captured {
  const { base, origin, numbers } = call;
  const { scope } = origin;
  const putOff = (awaited: Pending): unknown => markForLater(call, awaited);
  const result = numbers ? numbers.replay(() => context.run(base, putOff)) : context.run(base, putOff);
  if (isPromise(result)) return result.then((value) => expectBase(value, scope));
  return captureResult(expectBase(result, scope), origin, failAt(scope), !scope.slot?.journal);
}

/**
 * Notes what a base gave, for when its item is built again. A base that never read `overrides` gives the same
 * whatever is written, as a generator does. One that did is like a derive: its result holds only for these writes.
 */
function noteResult(
  journal: Journal,
  base: Callback,
  captured: Captured,
  context: BaseContext,
  scope: Scope,
): void {
  const noteAsDerived = (): void => {
    journal.drawn.delete(base);
    // A base that was put off has given no result yet, and only a first run is followed by another.
    const isWorthKeeping = scope.strategy.isFirstRun && !context.awaited;
    journal.derived.set(base, isWorthKeeping ? captured : undefined);
  };
  if (context.hasReadOverrides) noteAsDerived();
  else journal.drawn.set(base, captured);

  if (!isPromise(captured)) return;
  // An async base may read `overrides` after its first await. Whoever waits for the result is told of a rejection.
  const noteAtEnd = (): void => {
    if (context.hasReadOverrides) noteAsDerived();
  };
  captured.then(noteAtEnd, () => {});
}

/** A generator for a base that read a pending value. If it is needed early, the base is given a stand-in. */
function markForLater(call: Call, awaited: Pending): object {
  const { origin, writes, numbers } = call;
  let captured: Captured;
  const resolve = (slot: Slot): unknown => {
    awaited.waitUnlessNeeded(slot);
    NUMBERS_OF_BASE.set(origin.scope.slot?.journal, numbers);
    captured ??= run(call, new BaseContext(origin, writes, true));
    return isPromise(captured) ? awaitIn(slot, captured, SOURCE) : draftOf(captured, origin);
  };
  return { [MARK]: { brand: MARK, kind: 'own', name: 'base', isTransparent: true, resolve } };
}

function expectBase(result: unknown, scope: Scope): unknown {
  if (isObject(result) || isScalar(result) || needsCapture(result)) return result;
  const wanted = 'to return an object, a string, a number or a boolean';
  return refuseArgument(SOURCE, wanted, result, failAt(scope));
}
