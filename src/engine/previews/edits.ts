// Turns what an updater did to a finished item into writes, for when that item is built again.
import { copyShallow } from '../../copy/shallow.js';
import { MARK, type Write } from '../../model.js';
import { toKey, type Fields, type Key } from '../../paths.js';
import { hasOwn, isObject, storedAt, valueAt } from '../../values.js';
import { captureResult } from '../draft.js';
import { failAt, pathOf } from '../places.js';
import { Slot, type Scope } from '../state.js';
import { nameOf } from './preview.js';
import { isRecord, type Trail } from './trail.js';

/** A cycle that was changed has no end to compare to. From here on it is written whole. */
const MAX_LEVELS = 100;

/** The writes that make `after` of `before`, which is what the factory in `child` gave. */
export function editsOf(trail: Trail, child: Scope, before: unknown, after: unknown): Write[] {
  const { scope } = trail.preview;
  const updater = scope.slot!;
  const edits: Write[] = [];
  const add = (kind: 'set' | 'remove', path: Key[], changed?: unknown): void => {
    const value = captureResult(withMarks(trail, changed), updater.origin, failAt(scope), false);
    edits.push({
      kind,
      path,
      value,
      edit: { updater: nameOf(updater), holdsItems: holdsItems(trail, changed, child, before) },
    });
  };
  const compare = (was: unknown, is: unknown, path: Key[]): void => {
    if (trail.isUnchanged(was, is)) return;
    if (!isSameObject(trail, was, is) || path.length > MAX_LEVELS) return add('set', path, is);
    const [old, fresh] = [was as Fields, is as Fields];
    for (const key of Reflect.ownKeys(old)) if (!hasOwn(fresh, key)) add('remove', [...path, toKey(key)]);
    for (const key of Reflect.ownKeys(fresh)) {
      if (hasOwn(old, key)) compare(storedAt(old, key), storedAt(fresh, key), [...path, toKey(key)]);
      else add('set', [...path, toKey(key)], fresh[key]);
    }
  };
  compare(before, after, []);
  return edits;
}

/** A list counts as the same while none of its items has moved. */
function isSameObject(trail: Trail, before: unknown, after: unknown): boolean {
  if (!Array.isArray(before) || !Array.isArray(after))
    return isRecord(after) && trail.originalOf(after) === before;
  return (
    before.length === after.length &&
    after.every((item, at) => (trail.originalOf(item) ?? before[at]) === before[at])
  );
}

/** Whether a value holds what a factory within `scope` gave. Written as data, that would lose its factory. */
function holdsItems(trail: Trail, value: unknown, scope: Scope, output: unknown): boolean {
  const reached = new Set([value]);
  for (const part of reached)
    if (trail.isOwn(part)) for (const key of Reflect.ownKeys(part)) reached.add(storedAt(part, key));
  const originals = new Set<unknown>([...reached].map((part) => trail.originalOf(part)));
  const slots = [...(scope.slots ?? [])];
  for (const { child } of slots) slots.push(...(child?.slots ?? []));
  return slots.some(({ task, place }) => {
    const item = task.kind === 'nested' && valueAt(output, pathOf(place, scope.place));
    return isObject(item) && originals.has(item);
  });
}

/** A draft as a user would have written it, with a generator for each slot, so that it can be captured. */
function withMarks(trail: Trail, draft: unknown): unknown {
  if (draft instanceof Slot) return { [MARK]: { ...draft.task, owner: undefined } };
  if (!trail.isOwn(draft) || trail.preview.scope.build.ownership.isOnCycle(draft)) return draft;
  return copyShallow(draft, (_, part) => withMarks(trail, part));
}
