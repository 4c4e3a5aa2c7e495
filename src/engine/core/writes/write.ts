// Applies one write to a draft.
import { MAX_COUNT, MAX_COUNT_IN_WORDS, refuseArgument, type Fail } from '../../../errors.js';
import { ABSENT, type Write } from '../../../model.js';
import { each, type Fields, type Key } from '../../../paths.js';
import { isObject, show, storedAt } from '../../../values.js';
import { draftOf } from '../draft.js';
import { failFrom } from '../places.js';
import { Slot, type Origin } from '../state.js';
import { noteDisplaced, revive } from './displaced.js';
import { readField, refuseSetter, refuseWrite, writeField } from './fields.js';
import { applyMerge } from './merge.js';

/**
 * Applies a write to `current`, the part of a draft that the first `at` steps of its path lead to.
 * Returns what is to stand there now.
 */
export function applyWrite(current: unknown, write: Write, at: number, origin: Origin): unknown {
  const { kind, path } = write;
  if (at === path.length) return applyAtEnd(current, write, origin);
  if (current instanceof Slot) return current.hold(write, at, origin);

  const { ownership } = origin.scope.build;
  const fail: Fail = (...args) => failFrom(origin, path.slice(0, at))(...args);
  let holder: Fields;
  if (current == null || current === ABSENT) {
    if (kind === 'remove' || (!origin.strict && path.includes(each, at))) return current;
    const defaults = revive(origin, path.slice(0, at));
    if (defaults) return defaults.hold(write, at, origin);
    holder = createParent(path[at]!, origin, fail);
  } else {
    holder = ownership.isWritable(current) ? ownership.unshare(current, fail) : refuseWrite(current, fail);
  }

  const key = path[at]!;
  if (key !== each) writeAt(holder, key, write, at, origin);
  else if (Array.isArray(holder)) {
    if (kind === 'remove' && at === path.length - 1) holder.length = 0;
    holder.forEach((_, index) => writeAt(holder, index, write, at, origin));
  } else {
    fail('NOT_A_LIST', `[each] needs a list, but found ${show(holder)}. Name the key to write to.`);
  }
  return holder;
}

function applyAtEnd(current: unknown, write: Write, origin: Origin): unknown {
  const { kind, path, value } = write;
  switch (kind) {
    case 'set':
      return draftOf(value, origin);
    case 'remove':
      return ABSENT;
    case 'setPrimitive':
      if (current instanceof Slot && current.task.kind === 'nested') return current.hold(write, 0, origin);
      if (!isObject(current) || current instanceof Slot) return value;
      return refuseArgument(
        'A fixture that is an object',
        'an object of fields',
        value,
        failFrom(origin, path),
      );
    case 'patch':
    case 'patchDraft':
    case 'mergeOver':
    case 'mergeUnder':
      return applyMerge(current, write, origin);
    default:
      return origin.scope.build.features.writes[kind]!(current, write, origin);
  }
}

function writeAt(holder: Fields, key: Key, write: Write, at: number, origin: Origin): void {
  const { build } = origin.scope;
  const { kind, path } = write;
  const isLast = at === path.length - 1;
  if (Array.isArray(holder)) checkIndex(holder, key, write, at, origin);
  if (isLast) {
    if (build.displaced) noteDisplaced(storedAt(holder, key), origin, path);
    if (kind === 'remove') {
      if (!Array.isArray(holder) || typeof key !== 'number') Reflect.deleteProperty(holder, key);
      else if (holder.splice(key, 1).length) build.changes++;
      return;
    }
  }
  const before = isLast && kind === 'set' ? undefined : readField(holder, key, build.ownership);
  const after = applyWrite(before, write, at + 1, origin);
  if ((isLast || after !== before) && !writeField(holder, key, after, build.ownership))
    refuseSetter(failFrom(origin, path.slice(0, at + 1)));
}

function checkIndex(list: unknown[], key: Key, write: Write, at: number, origin: Origin): void {
  let problem: string;
  if (typeof key === 'number') {
    if (key <= list.length || write.kind === 'remove') return;
    problem =
      key < MAX_COUNT
        ? `The list has ${list.length} items, so this would leave a hole. Use append(), or listOf() in the base.`
        : `The list has ${list.length} items, and grows to ${MAX_COUNT_IN_WORDS} at most. Use a position, counting from 0.`;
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

function createParent(key: Key, origin: Origin, fail: Fail): Fields {
  const remedy = 'Set it first, or give it defaults with optional() or nullable().';
  if (origin.strict) fail('MISSING_PARENT', `There is nothing here to write beneath. ${remedy}`);
  if (key === 0) return [] as unknown as Fields;
  if (typeof key !== 'symbol' && /^-?(0|[1-9]\d*)$/.test(String(key))) {
    fail('AMBIGUOUS_PARENT', `It is missing, and [${key}] could mean a list or a record. ${remedy}`);
  }
  return {};
}
