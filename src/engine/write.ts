import { ABSENT, MARK, type Mark, type Write } from '../model.js';
import { each, type Fields, type Key } from '../paths.js';
import { show, type Callback } from '../values.js';
import { draftOf, expectValue, redraft } from './draft.js';
import { isWritable, readField, refuseWrite, unshare, writeField } from './fields.js';
import { searchSlots } from './find-slots.js';
import { applyMerge } from './merge.js';
import { failFrom, Slot, type Origin } from './state.js';

/**
 * Applies a write to `current`, the part of a draft that the first `at` steps of its path lead to.
 * Returns what is to stand there now.
 */
export function applyWrite(current: unknown, write: Write, at: number, origin: Origin): unknown {
  const { kind, path } = write;
  if (at === path.length) {
    if (kind === 'set') return draftOf(write.value, origin);
    if (kind !== 'update') return applyMerge(current, write, origin);
  }
  if (current instanceof Slot) return current.hold(write, at, origin);
  if (at === path.length) return update(current, write, origin);

  const { run } = origin.scope;
  let holder: Fields;
  if (current == null || current === ABSENT) {
    if (kind === 'remove' || (!origin.strict && path.includes(each, at))) return current;
    holder = createParent(path, at, origin);
  } else {
    holder = isWritable(current, run)
      ? unshare(current, run)
      : refuseWrite(current, failFrom(origin, path.slice(0, at)));
  }

  const key = path[at]!;
  if (key !== each) writeAt(holder, key, write, at, origin);
  else if (Array.isArray(holder)) {
    if (kind === 'remove' && at === path.length - 1) holder.length = 0;
    holder.forEach((_, index) => writeAt(holder, index, write, at, origin));
  } else {
    const problem = `[each] needs a list, but found ${show(holder)}. Name the key to write to.`;
    failFrom(origin, path.slice(0, at))('NOT_A_LIST', problem);
  }
  return holder;
}

function writeAt(holder: Fields, key: Key, write: Write, at: number, origin: Origin): void {
  const { run } = origin.scope;
  const isLast = at === write.path.length - 1;
  if (Array.isArray(holder)) checkIndex(holder, key, write, at, origin);
  if (isLast && write.kind === 'remove') {
    if (!Array.isArray(holder) || typeof key !== 'number') Reflect.deleteProperty(holder, key);
    else if (holder.splice(key, 1).length) run.changes++;
    return;
  }
  const before = isLast && write.kind === 'set' ? undefined : readField(holder, key, run);
  const after = applyWrite(before, write, at + 1, origin);
  if (isLast || after !== before) writeField(holder, key, after, run);
}

function checkIndex(list: unknown[], key: Key, write: Write, at: number, origin: Origin): void {
  let problem: string;
  if (typeof key === 'number') {
    if (key <= list.length || write.kind === 'remove') return;
    problem = `The list has ${list.length} items, so this would leave a hole. Use append(), or listOf() in the base.`;
  } else if (key === 'length') {
    const length = write.value as number;
    if (write.kind === 'set' && Number.isInteger(length) && length >= 0 && length <= list.length) return;
    problem = `The length can only be set to a whole number up to ${list.length}. To add items, use append().`;
  } else {
    if (typeof key === 'symbol' || !/^(-?\d|NaN$|undefined$)/.test(key)) return;
    problem = 'This is no position in a list. Use a whole number, counting from 0.';
  }
  failFrom(origin, write.path.slice(0, at + 1))('INVALID_INDEX', problem);
}

function createParent(path: readonly Key[], at: number, origin: Origin): Fields {
  const key = path[at];
  const remedy = 'Set it first, or give it defaults with optional() or nullable().';
  const fail = failFrom(origin, path.slice(0, at));
  if (origin.strict) fail('MISSING_PARENT', `There is nothing here to write beneath. ${remedy}`);
  if (key === 0) return [] as unknown as Fields;
  if (typeof key !== 'symbol' && /^-?(0|[1-9]\d*)$/.test(String(key))) {
    fail('AMBIGUOUS_PARENT', `It is missing, and [${key}] could mean a list or a record. ${remedy}`);
  }
  return {};
}

function update(current: unknown, write: Write, origin: Origin): unknown {
  // A function given for a function is its replacement.
  if (typeof current === 'function') return write.value;
  const { run, place } = origin.scope;
  const fail = failFrom(origin, write.path);

  let isFinished = true;
  searchSlots(current, place, run, (slot) => (isFinished &&= slot.state !== 'waiting'));
  if (!isFinished) {
    // The updater has to see real values, so it waits, and with it the later writes to this place.
    const mark: Mark = {
      brand: MARK,
      name: 'updater',
      late: true,
      run: () => redraft(current, origin, fail),
    };
    const waiting = new Slot(mark, origin);
    waiting.inner = current;
    run.changes++;
    return waiting.hold(write, write.path.length, origin);
  }

  const given = current === ABSENT ? undefined : run.shares ? redraft(current, origin, fail) : current;
  const result = (write.value as Callback)(given);
  return redraft(result === given ? result : expectValue(result, 'The updater', fail), origin, fail);
}
