// The deep merge of two drafts, for patches and for merged factories.
import { INSTANCE, isAllFields, kindOf, PLAIN } from '../../../copy/kinds.js';
import { isSaved } from '../../../copy/saved-rows.js';
import { ABSENT, type Captured, type Write } from '../../../model.js';
import { MAX_DEPTH, type Fields, type Key } from '../../../paths.js';
import { defineField, entryOf, hasOwn, isObject, show, storedAt } from '../../../values.js';
import { draftOf } from '../draft.js';
import type { Ownership } from '../ownership.js';
import { failFrom } from '../places.js';
import { Slot, type Origin, type Task } from '../state.js';
import { noteDisplaced, revive } from './displaced.js';
import { readField, refuseSetter, refuseWrite, writeField } from './fields.js';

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
  const { build } = origin.scope;
  // A draft brings its slots along, without their being made anew.
  if (kind !== 'patch') build.changes++;
  const given = kind === 'patch' ? draftOf(value, origin) : value;
  const merged = kind === 'mergeUnder' ? join(given, current, merge) : join(current, given, merge);
  // A result that was used twice now stands in two places.
  if (merge.hasReused) build.ownership.noteSharing();
  return merged;
}

function join(earlier: unknown, later: unknown, merge: Merge): unknown {
  const { origin, isPatch, path } = merge;
  const { ownership } = origin.scope.build;
  if (later === ABSENT) return earlier;
  if (later instanceof Slot) return joinSlot(earlier, later, merge);
  if (!isObject(later) || ownership.isForeign(later)) return later;
  // A saved row stays that row. Only for a whole fixture is it a set of fields like any other.
  if (isSaved(later) && path.length) return later;
  // Two factories always give one object, even if either is a class instance.
  const joinsInstances = !isPatch && !path.length;
  const laterKind = kindOf(later);
  if (laterKind !== PLAIN && !(joinsInstances && laterKind === INSTANCE)) return later;
  if (earlier instanceof Slot) return holdDraft(earlier, isPatch ? 'patchDraft' : 'mergeOver', later, merge);
  if (!isObject(earlier)) {
    const isMissing = isPatch && (earlier == null || earlier === ABSENT);
    const defaults = isMissing && revive(origin, path);
    if (defaults) return holdDraft(defaults, 'patchDraft', later, merge);
    if (isMissing && origin.strict) {
      const remedy = 'Pass a whole value with replace(), or give it defaults with optional().';
      failFrom(origin, path)('MISSING_PARENT', `There is nothing here to patch. ${remedy}`);
    }
    return later;
  }
  const kind = kindOf(earlier);
  if (!ownership.isWritable(earlier, kind))
    return isPatch ? refuseWrite(earlier, failFrom(origin, path)) : later;
  const merges = isPatch || joinsInstances ? isAllFields(kind) && !Array.isArray(earlier) : kind === PLAIN;
  return merges
    ? joinFields(
        earlier,
        later,
        merge,
        laterKind === INSTANCE || (kind === PLAIN && ownership.isOnCycle(later)),
      )
    : later;
}

/** Where the later side's identity or class matters, it `keepsLater`, which takes in the other's fields. */
function joinFields(earlier: Fields, later: Fields, merge: Merge, keepsLater: boolean): Fields {
  const { origin, path } = merge;
  const { ownership, displaced } = origin.scope.build;
  const known = merge.results?.get(later)?.get(earlier);
  if (known) {
    merge.hasReused = true;
    return known;
  }
  if (path.length > MAX_DEPTH) {
    failFrom(origin, path)('TOO_DEEP', 'The merge goes over 1,000 levels deep. Stop it with replace().');
  }
  const isOnCycle = ownership.isOnCycle(later);
  const result = ownership.unshare(keepsLater ? later : earlier);
  if (ownership.mayShare) {
    const results = (merge.results ??= new Map<unknown, Map<unknown, Fields>>());
    entryOf(results, later, () => new Map<unknown, Fields>()).set(earlier, result);
  }
  for (const key of keepsLater ? Reflect.ownKeys(earlier) : []) {
    if (!hasOwn(later, key))
      Object.defineProperty(result, key, Object.getOwnPropertyDescriptor(earlier, key)!);
  }
  for (const key of ownership.mayBeIrregular ? Reflect.ownKeys(later) : Object.keys(later)) {
    const field = ownership.mayBeIrregular ? Object.getOwnPropertyDescriptor(later, key)! : undefined;
    if (field && !('value' in field)) {
      Object.defineProperty(result, key, field);
      continue;
    }
    let value = later[key];
    if (displaced) noteDisplaced(storedAt(earlier, key), origin, [...path, key]);
    const isMergeable = isObject(value) && !(isOnCycle && ownership.isOnCycle(value));
    if (isMergeable && (merge.isPatch || hasOwn(earlier, key))) {
      path.push(key);
      value = join(readField(earlier, key, ownership), value, merge);
      path.pop();
    }
    if (field?.enumerable === false) defineField(result, key, value, false);
    else if (!writeField(result, key, value, ownership)) refuseSetter(failFrom(origin, [...path, key]));
  }
  if (isOnCycle && result !== later) redirect(later, result, ownership);
  return result;
}

/** Makes the references of a cycle lead to the object that has taken in its start. */
function redirect(start: Fields, result: Fields, ownership: Ownership): void {
  ownership.noteCyclic(result);
  const reached = new Set([result]);
  for (const holder of reached) {
    for (const key of Reflect.ownKeys(holder)) {
      const value = storedAt(holder, key);
      if (value === start) holder[key] = result;
      else if (ownership.isOnCycle(value)) reached.add(value as Fields);
    }
  }
}

function joinSlot(earlier: unknown, later: Slot, merge: Merge): unknown {
  const { task } = later;
  if (task.kind === 'patch') return join(earlier, draftOf(task.value, later.origin), merge);
  if (task.kind === 'append' && !later.writes.length) return append(earlier, later, task.value, merge);
  if (merge.isPatch || 'isWhole' in task) return later;
  if (earlier instanceof Slot) {
    if (!earlier.writes.length && isSameFactory(earlier.task, task)) return later;
    earlier.isMerged = true;
  }
  return holdDraft(later, 'mergeUnder', earlier, merge);
}

/** One factory on both sides is built once, so that its hooks and its counter run once. */
function isSameFactory(a: Task, b: Task): boolean {
  if (a.kind === 'layout') return a === b && !!a.isOptional;
  if (a.kind !== 'nested' || b.kind !== 'nested') return false;
  return a.definition === b.definition && !a.writes?.length && !b.writes?.length;
}

function append(current: unknown, slot: Slot, items: Captured, merge: Merge): unknown {
  const isMissing = current == null || current === ABSENT;
  const list = isMissing ? revive(merge.origin, merge.path) : current;
  if (list instanceof Slot) return holdDraft(list, 'patchDraft', slot, merge);
  const { ownership } = merge.origin.scope.build;
  const added = draftOf(items, slot.origin) as unknown[];
  if (isMissing) return added;
  const fail = failFrom(merge.origin, merge.path);
  if (!Array.isArray(list))
    fail('NOT_A_LIST', `Cannot append to ${show(list)}. Set this field to a list first.`);
  if (!ownership.isWritable(list)) refuseWrite(list, fail);
  const longer = ownership.unshare(list) as unknown as unknown[];
  for (const item of added) longer.push(item);
  return longer;
}

function holdDraft(slot: Slot, kind: Write['kind'], value: unknown, { origin, path }: Merge): Slot {
  return slot.hold({ kind, path: [...path], value }, path.length, origin);
}
