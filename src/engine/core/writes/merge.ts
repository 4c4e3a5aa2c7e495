// The deep merge of two drafts, for patches and for merged factories.
import { INSTANCE, isAllFields, kindOf, PLAIN, SHARED } from '../../../copy/kinds.js';
import { isSaved } from '../../../copy/saved-rows.js';
import { ABSENT, type Captured, type Write } from '../../../model.js';
import { MAX_DEPTH, toKey, type Fields, type Key } from '../../../paths.js';
import { defineField, entryOf, hasOwn, isObject, show, storedAt } from '../../../values.js';
import { draftOf } from '../draft.js';
import type { Ownership } from '../ownership.js';
import { failFrom, wrappersOf } from '../places.js';
import { Slot, type Origin, type Scope, type Task } from '../state.js';
import { noteDisplaced, revive } from './displaced.js';
import { findField, readField, refuseSetter, refuseWrite, writeField } from './fields.js';

/** One deep merge of two drafts. */
interface Merge {
  readonly origin: Origin;
  /** In a patch, generators and builders replace what is there. Between factories, they merge with it. */
  readonly isPatch: boolean;
  readonly path: Key[];
  /** The length of the path where it began, and the factory whose whole fixture is patched there, if one is. */
  readonly start: number;
  readonly root: Scope | undefined;
  /** Results by later and earlier side, so that shared objects are merged once. */
  results?: Map<unknown, Map<unknown, Fields>>;
}

/** Applies a write of one of the merging kinds to the value at its path. */
export function applyMerge(
  current: unknown,
  { kind, path, value }: Write,
  origin: Origin,
  root?: Scope,
): unknown {
  const merge: Merge = {
    origin,
    isPatch: kind === 'patch' || kind === 'patchDraft',
    path: [...path],
    start: path.length,
    root,
  };
  // A draft brings its slots along, without their being made anew.
  if (kind !== 'patch') origin.scope.build.changes++;
  const given = kind === 'patch' ? draftOf(value, origin) : value;
  return kind === 'mergeUnder' ? join(given, current, merge) : join(current, given, merge, merge.isPatch);
}

/** `isWholePatch` says that `later` is all that was given as a patch, and not a field of that. */
function join(earlier: unknown, later: unknown, merge: Merge, isWholePatch = false): unknown {
  const { origin, isPatch, path } = merge;
  const { ownership } = origin.scope.build;
  if (later === ABSENT) return earlier;
  if (later instanceof Slot) return joinSlot(earlier, later, merge);
  if (!isObject(later) || ownership.isForeign(later)) return later;
  // A saved row stays that row. Only for a whole fixture is it a set of fields like any other.
  if (isSaved(later) && path.length) return later;
  // A patch is a set of fields, and two factories give one object, even if they are class instances.
  const joinsInstances = isWholePatch || (!isPatch && !path.length);
  const laterKind = kindOf(later);
  if (isWholePatch && laterKind === SHARED) expectNoLoss(earlier, later, merge);
  if (laterKind !== PLAIN && !(joinsInstances && laterKind === INSTANCE)) return later;
  if (earlier instanceof Slot) return holdDraft(earlier, isPatch ? 'patchDraft' : 'mergeOver', later, merge);
  if (!isObject(earlier)) {
    const isMissing = isPatch && (earlier == null || earlier === ABSENT);
    const defaults = isMissing && revive(origin, path);
    if (defaults) return holdDraft(defaults, 'patchDraft', later, merge);
    if (isMissing && origin.strict && laterKind === PLAIN) {
      const remedy = 'Pass a whole value with replace(), or give it defaults with optional().';
      failFrom(origin, path)('MISSING_PARENT', `There is nothing here to patch. ${remedy}`);
    }
    return later;
  }
  const kind = kindOf(earlier);
  if (!ownership.isWritable(earlier, kind))
    return isPatch && laterKind === PLAIN ? refuseWrite(earlier, failFrom(origin, path)) : later;
  if (merge.root && path.length === merge.start && Array.isArray(earlier))
    return patchList(earlier, later, merge, merge.root);
  const merges = isPatch || joinsInstances ? isAllFields(kind) && !Array.isArray(earlier) : kind === PLAIN;
  const keepsLater = laterKind === INSTANCE || (kind === PLAIN && ownership.isOnCycle(later));
  return merges ? joinFields(earlier, later, merge, keepsLater) : later;
}

/** An instance that cannot be copied cannot take in the defaults that it lacks either. */
function expectNoLoss(earlier: unknown, later: Fields, { origin, path }: Merge): void {
  const isPlain = isObject(earlier) && kindOf(earlier) === PLAIN;
  const lost = isPlain ? Object.keys(earlier).find((key) => !(key in later)) : undefined;
  if (lost === undefined) return;
  const problem = `The patch is ${show(later)}, which cannot be copied, so it cannot keep this default.`;
  failFrom(origin, [...path, lost])('SHARED_VALUE', `${problem} Pass its fields, or wrap it in replace().`);
}

/** A list that is the whole fixture stays. It takes only the keys that its factory omits, which are settings. */
function patchList(list: Fields, later: Fields, merge: Merge, root: Scope): Fields {
  let keys = Object.keys(later);
  for (const { definition } of wrappersOf(root))
    for (const step of definition.steps)
      if (step.kind === 'omit') keys = keys.filter((key) => !step.keys.includes(toKey(key)));
  if (!keys.length) return joinFields(list, later, merge, false);
  const remedy = 'Pass a whole list, write to an item with a path, or make it a setting with omit().';
  return failFrom(merge.origin, [...merge.path, keys[0]!])(
    'INVALID_ARGUMENT',
    `The fixture is a list, which has no such key. ${remedy}`,
  );
}

/** Where the later side's identity or class matters, it `keepsLater`, which takes in the other's fields. */
function joinFields(earlier: Fields, later: Fields, merge: Merge, keepsLater: boolean): Fields {
  const { origin, path } = merge;
  const { ownership, displaced } = origin.scope.build;
  const known = merge.results?.get(later)?.get(earlier);
  // A result that is used twice stands in two places.
  if (known) return (ownership.noteSharing(), known);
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
    if (merge.isPatch ? !findField(later, key) : !hasOwn(later, key))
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
  if (task.kind === 'patch') return join(earlier, draftOf(task.value, later.origin), merge, true);
  if (task.kind === 'append' && !later.writes.length) return append(earlier, later, task.value, merge);
  if (later.kind.pending) later.replaced = earlier;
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
