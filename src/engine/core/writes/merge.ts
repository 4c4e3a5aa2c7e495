// The deep merge of two drafts, for patches and for merged factories. At each place, `join` takes the first rule
// that fits:
//
//   The later side is          The earlier side is               The result                       Rule
//   no key at all              anything                          the earlier side
//   a generator or a factory   anything                          depends on its kind              joinSlot
//   no set of fields           anything                          the later side                   isSetOfFields
//   fields                     a generator or a factory          the fields wait for its result   holdDraft
//   fields                     missing, or a primitive           the later side, or its defaults  joinWithNothing
//   fields                     not copied, as a ref() is         an error, or the later side      joinWithShared
//   no fields at all           lent, as a mock is                the earlier side, not copied     isEmptyPatch
//   fields                     a list that is the whole fixture  the list, with its settings      patchList
//   fields                     an object that takes fields       one object, joined key by key    takesFields, joinFields
//   fields                     anything else                     the later side
import { INSTANCE, isAllFields, kindOf, PLAIN, SHARED, type ObjectKind } from '../../../copy/kinds.js';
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
  readonly ownership: Ownership;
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
    ownership: origin.scope.build.ownership,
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
  if (later === ABSENT) return earlier;
  if (later instanceof Slot) return joinSlot(earlier, later, merge);
  // A merge is a write, so a mock or a stream that is a whole base takes part as a copy.
  if (isWholeFixture(merge) && merge.ownership.isLent(later)) later = merge.ownership.unshare(later);
  if (!isSetOfFields(later, merge, isWholePatch)) {
    if (isWholePatch) expectNoLoss(earlier, later, merge);
    return later;
  }
  if (earlier instanceof Slot)
    return holdDraft(earlier, merge.isPatch ? 'patchDraft' : 'mergeOver', later, merge);
  if (!isObject(earlier)) return joinWithNothing(earlier, later, merge);

  const kind = kindOf(earlier);
  if (!merge.ownership.isWritable(earlier, kind)) return joinWithShared(earlier, later, merge);
  // With nothing to write, a mock or a stream needs no copy.
  if (merge.ownership.isLent(earlier) && isEmptyPatch(later)) return earlier;
  const isAtStart = merge.path.length === merge.start;
  if (merge.root && isAtStart && Array.isArray(earlier)) return patchList(earlier, later, merge, merge.root);
  return takesFields(earlier, kind, merge, isWholePatch)
    ? joinFields(earlier, later, merge, keepsLater(later, kind, merge))
    : later;
}

function isEmptyPatch(later: Fields): boolean {
  return kindOf(later) === PLAIN && Reflect.ownKeys(later).length === 0;
}

/** Whether a value has an identity to keep: it was given in `ref()`, or it is a saved row within a fixture. */
function staysItself(value: Fields, { ownership, path }: Merge): boolean {
  return ownership.isForeign(value) || (isSaved(value) && path.length > 0);
}

/**
 * Whether the later side merges. A plain object does, a class instance only where it stands for a whole, and an
 * error only as a whole patch.
 */
function isSetOfFields(later: unknown, merge: Merge, isWholePatch: boolean): later is Fields {
  if (!isObject(later) || staysItself(later, merge)) return false;
  const kind = kindOf(later);
  if (kind.name === 'Error') return isWholePatch;
  return kind === PLAIN || (kind === INSTANCE && (isWholePatch || isWholeFixture(merge)));
}

/** Two factories give one object, even if their bases are class instances. */
function isWholeFixture({ isPatch, path }: Merge): boolean {
  return !isPatch && path.length === 0;
}

/** Whether the earlier side merges. A patch goes into an instance too. Between factories, a later object replaces one. */
function takesFields(earlier: Fields, kind: ObjectKind, merge: Merge, isWholePatch: boolean): boolean {
  if (kind === PLAIN) return true;
  const goesIntoInstances = merge.isPatch || isWholePatch || isWholeFixture(merge);
  return goesIntoInstances && isAllFields(kind) && !Array.isArray(earlier);
}

/** Whether the result has to be the later object: for its class, or since other objects lead back to it. */
function keepsLater(later: Fields, earlierKind: ObjectKind, { ownership }: Merge): boolean {
  return kindOf(later) !== PLAIN || (earlierKind === PLAIN && ownership.isOnCycle(later));
}

/** A patch of an emptied `optional()` brings its defaults back. Under `strict`, one of any other gap is an error. */
function joinWithNothing(earlier: unknown, later: Fields, merge: Merge): unknown {
  const { origin, isPatch, path } = merge;
  if (!isPatch || !isMissing(earlier)) return later;
  const defaults = revive(origin, path);
  if (defaults) return holdDraft(defaults, 'patchDraft', later, merge);
  if (origin.strict && kindOf(later) === PLAIN) {
    const remedy = 'Pass a whole value with replace(), or give it defaults with optional().';
    failFrom(origin, path)('MISSING_PARENT', `There is nothing here to patch. ${remedy}`);
  }
  return later;
}

function isMissing(value: unknown): boolean {
  return value == null || value === ABSENT;
}

/** A patch would change the object for every build. Anything else replaces it. */
function joinWithShared(earlier: unknown, later: Fields, { origin, isPatch, path }: Merge): unknown {
  return isPatch && kindOf(later) === PLAIN ? refuseWrite(earlier, failFrom(origin, path)) : later;
}

/** An instance that cannot be copied cannot take in the defaults that it lacks either. */
function expectNoLoss(earlier: unknown, later: unknown, merge: Merge): void {
  if (!isObject(later) || kindOf(later) !== SHARED || staysItself(later, merge)) return;
  const { origin, path } = merge;
  const hasDefaults = isObject(earlier) && (kindOf(earlier) === PLAIN || kindOf(earlier).name === 'Error');
  const lost = hasDefaults ? Object.keys(earlier).find((key) => !(key in later)) : undefined;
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
  const [unknownKey] = keys;
  if (unknownKey === undefined) return joinFields(list, later, merge, false);
  const remedy = 'Pass a whole list, write to an item with a path, or make it a setting with omit().';
  return failFrom(merge.origin, [...merge.path, unknownKey])(
    'INVALID_ARGUMENT',
    `The fixture is a list, which has no such key. ${remedy}`,
  );
}

/** The result is the earlier object with the later one's fields, or `intoLater` the other way round. */
function joinFields(earlier: Fields, later: Fields, merge: Merge, intoLater: boolean): Fields {
  const { origin, ownership, path } = merge;
  const known = merge.results?.get(later)?.get(earlier);
  if (known) {
    // A result that is used twice stands in two places.
    ownership.noteSharing();
    return known;
  }
  if (path.length > MAX_DEPTH) {
    failFrom(origin, path)('TOO_DEEP', 'The merge goes over 1,000 levels deep. Stop it with replace().');
  }

  const isOnCycle = ownership.isOnCycle(later);
  const result = ownership.unshare(intoLater ? later : earlier);
  if (ownership.mayShare) remember(earlier, later, result, merge);
  if (intoLater) addMissingFields(result, earlier, later, merge);
  for (const key of ownership.mayBeIrregular ? Reflect.ownKeys(later) : Object.keys(later)) {
    // Only a build with accessors or hidden fields has to look at how each field is defined.
    const field = ownership.mayBeIrregular ? Object.getOwnPropertyDescriptor(later, key) : undefined;
    if (field && !('value' in field)) {
      Object.defineProperty(result, key, field);
      continue;
    }
    const value = joinField(earlier, key, later[key], isOnCycle, merge);
    if (field?.enumerable === false) defineField(result, key, value, false);
    else if (!writeField(result, key, value, ownership)) refuseSetter(failFrom(origin, [...path, key]));
  }
  if (isOnCycle && result !== later) redirect(later, result, ownership);
  return result;
}

function remember(earlier: Fields, later: Fields, result: Fields, merge: Merge): void {
  merge.results ??= new Map();
  entryOf(merge.results, later, () => new Map<unknown, Fields>()).set(earlier, result);
}

/** Gives the result each earlier field that the later side lacks. For a patch, one of its class's counts as its own. */
function addMissingFields(result: Fields, earlier: Fields, later: Fields, { isPatch }: Merge): void {
  for (const key of Reflect.ownKeys(earlier)) {
    const isInLater = isPatch ? findField(later, key) : hasOwn(later, key);
    if (!isInLater) Object.defineProperty(result, key, Object.getOwnPropertyDescriptor(earlier, key)!);
  }
}

/** What is to stand at one key. `value` is the later side's, which `isOnCycle` or not. */
function joinField(earlier: Fields, key: Key, value: unknown, isOnCycle: boolean, merge: Merge): unknown {
  const { origin, ownership, path } = merge;
  if (origin.scope.build.displaced) noteDisplaced(storedAt(earlier, key), origin, [...path, key]);
  // Following a cycle would have no end.
  if (!isObject(value) || (isOnCycle && ownership.isOnCycle(value))) return value;
  if (!merge.isPatch && !hasOwn(earlier, key)) return value;
  // What a pending value replaces may be a getter that cannot be run yet either.
  const getter = value instanceof Slot && value.kind.pending && findField(earlier, key)?.get;
  path.push(key);
  const joined = join(getter || readField(earlier, key, ownership), value, merge);
  path.pop();
  return joined;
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

/** `patch()` and `append()` edit the earlier side. Other generators replace it in a patch, and merge between factories. */
function joinSlot(earlier: unknown, later: Slot, merge: Merge): unknown {
  const { task } = later;
  if (task.kind === 'patch') return join(earlier, draftOf(task.value, later.origin), merge, true);
  if (task.kind === 'append' && !later.writes.length) return append(earlier, later, task.value, merge);
  if (later.kind.pending) later.replaced = earlier;
  if (merge.isPatch || 'isWhole' in task) return later;
  if (earlier instanceof Slot) {
    if (later.kind.replacesItself && earlier.task === task) return later;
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
  const list = isMissing(current) ? revive(merge.origin, merge.path) : current;
  if (list instanceof Slot) return holdDraft(list, 'patchDraft', slot, merge);
  const { ownership } = merge;
  const added = draftOf(items, slot.origin) as unknown[];
  if (isMissing(current)) return added;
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
