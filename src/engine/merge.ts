import { INSTANCE, isAllFields, kindOf, PLAIN } from '../copy/kinds.js';
import { ABSENT, type Write } from '../model.js';
import { MAX_DEPTH, type Fields, type Key } from '../paths.js';
import { defineField, hasOwn, isObject, ownKeys, show } from '../values.js';
import { draftOf } from './draft.js';
import { isWritable, readField, refuseWrite, unshare, writeField } from './fields.js';
import { failFrom, Slot, type Origin } from './state.js';

/** One deep merge of two drafts. */
interface Merge {
  readonly origin: Origin;
  /** In a patch, generators and builders replace what is there. Between factories, they merge with it. */
  readonly isPatch: boolean;
  readonly path: Key[];
  /** Results by later and earlier side, so that shared objects are merged once. */
  results?: Map<unknown, Map<unknown, Fields>>;
  hasReused?: boolean;
}

/** Applies a write of one of the merging kinds to the value at its path. */
export function applyMerge(current: unknown, { kind, path, value }: Write, origin: Origin): unknown {
  const merge: Merge = { origin, isPatch: kind === 'patch' || kind === 'patchDraft', path: [...path] };
  const { run } = origin.scope;
  // A draft brings its slots along, without their being made anew.
  if (kind !== 'patch') run.changes++;
  const given = kind === 'patch' ? draftOf(value, origin) : value;
  const merged = kind === 'mergeUnder' ? join(given, current, merge) : join(current, given, merge);
  // A result that was used twice now stands in two places.
  if (merge.hasReused) run.owned = undefined;
  return merged;
}

function join(earlier: unknown, later: unknown, merge: Merge): unknown {
  const { origin, isPatch, path } = merge;
  const { run } = origin.scope;
  if (later === ABSENT) return earlier;
  if (later instanceof Slot) return joinSlot(earlier, later, merge);
  if (!isWritable(later, run)) return later;
  // Two factories always give one object, even if either is a class instance.
  const joinsInstances = !isPatch && !path.length;
  const laterKind = kindOf(later);
  if (laterKind !== PLAIN && !(joinsInstances && laterKind === INSTANCE)) return later;
  if (earlier instanceof Slot) return holdDraft(earlier, isPatch ? 'patchDraft' : 'mergeOver', later, merge);
  if (!isObject(earlier)) {
    if (isPatch && origin.strict && (earlier == null || earlier === ABSENT)) {
      const remedy = 'Pass a whole value with replace(), or give it defaults with optional().';
      failFrom(origin, path)('MISSING_PARENT', `There is nothing here to patch. ${remedy}`);
    }
    return later;
  }
  if (!isWritable(earlier, run)) return isPatch ? refuseWrite(earlier, failFrom(origin, path)) : later;
  const kind = kindOf(earlier);
  const merges = isPatch || joinsInstances ? isAllFields(kind) && !Array.isArray(earlier) : kind === PLAIN;
  return merges ? joinFields(earlier, later, merge) : later;
}

function joinFields(earlier: Fields, later: Fields, merge: Merge): Fields {
  const { origin, path } = merge;
  const { run } = origin.scope;
  const known = merge.results?.get(later)?.get(earlier);
  if (known) {
    merge.hasReused = true;
    return known;
  }
  if (path.length > MAX_DEPTH) {
    failFrom(origin, path)('TOO_DEEP', 'The merge goes over 1,000 levels deep. Stop it with replace().');
  }
  // Where the later side's identity or class matters, it is the one that takes in the other's fields.
  const isOnCycle = !!run.cyclic?.has(later);
  const keepsLater = (isOnCycle && kindOf(earlier) === PLAIN) || kindOf(later) !== PLAIN;
  const result = unshare(keepsLater ? later : earlier, run);
  if (run.shares) {
    const results = (merge.results ??= new Map<unknown, Map<unknown, Fields>>());
    results.set(later, (results.get(later) ?? new Map<unknown, Fields>()).set(earlier, result));
  }
  for (const key of keepsLater ? ownKeys(earlier) : []) {
    if (!hasOwn(later, key))
      Object.defineProperty(result, key, Object.getOwnPropertyDescriptor(earlier, key)!);
  }
  for (const key of ownKeys(later)) {
    const field = run.irregular ? Object.getOwnPropertyDescriptor(later, key)! : undefined;
    if (field && !('value' in field)) {
      Object.defineProperty(result, key, field);
      continue;
    }
    let value = later[key];
    const isMergeable = isObject(value) && !(isOnCycle && run.cyclic?.has(value));
    if (isMergeable && (merge.isPatch || hasOwn(earlier, key))) {
      path.push(key);
      value = join(readField(earlier, key, run), value, merge);
      path.pop();
    }
    if (field?.enumerable === false) defineField(result, key, value, false);
    else writeField(result, key, value, run);
  }
  return result;
}

function joinSlot(earlier: unknown, later: Slot, merge: Merge): unknown {
  const { mark } = later;
  if (mark.name === 'patch') return join(earlier, draftOf(mark.edit, later.origin), merge);
  if (mark.name === 'append' && !later.writes.length) return append(earlier, later, merge);
  if (merge.isPatch || mark.whole) return later;
  // The same factory on both sides is built once, so that its hooks and its counter run once.
  const isRepeat = earlier instanceof Slot && !earlier.writes.length && earlier.mark.nested === mark.nested;
  return mark.nested && isRepeat ? later : holdDraft(later, 'mergeUnder', earlier, merge);
}

function append(list: unknown, items: Slot, merge: Merge): unknown {
  if (list instanceof Slot) return holdDraft(list, 'patchDraft', items, merge);
  const { run } = merge.origin.scope;
  const added = draftOf(items.mark.edit, items.origin) as unknown[];
  if (list == null || list === ABSENT) return added;
  const fail = failFrom(merge.origin, merge.path);
  if (!Array.isArray(list))
    fail('NOT_A_LIST', `Cannot append to ${show(list)}. Set this field to a list first.`);
  if (!isWritable(list, run)) refuseWrite(list, fail);
  const longer = unshare(list, run) as unknown as unknown[];
  for (const item of added) longer.push(item);
  return longer;
}

function holdDraft(slot: Slot, kind: Write['kind'], value: unknown, { origin, path }: Merge): Slot {
  return slot.hold({ kind, path: [...path], value }, path.length, origin);
}
