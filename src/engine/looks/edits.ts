// Turns what an updater did to a finished item into writes, for when that item is built again.
// `({ note, ...line }) => ({ ...line, at: { ...line.at, x: 5 } })` gives two: remove `note`, and set `at.x` to 5.
import type { Write } from '../../model.js';
import { formatPath, toKey, type Fields, type Key } from '../../paths.js';
import { hasOwn, isObject, storedAt } from '../../values.js';
import { captureResult } from '../core/draft.js';
import { failAt, pathOf } from '../core/places.js';
import type { Scope, Slot } from '../core/state.js';
import { withMarks } from './again.js';
import { fieldAt, isLate } from './late.js';
import type { Look } from './look.js';
import { isRecord, type Returned } from './returned.js';

type Edit = Write & Required<Pick<Write, 'edit'>>;

/** A cycle that was changed has no end to compare to. From here on it is written whole. */
const MAX_LEVELS = 100;

/** The writes that make `after` of `before`, which is what the factory in `child` gave. */
export function editsOf(returned: Returned, child: Scope, before: unknown, after: unknown): Edit[] {
  const { scope, slot } = returned.look;
  const edits: Edit[] = [];
  const add = (kind: 'set' | 'remove', path: Key[], changed?: unknown): void => {
    const value = captureResult(withMarks(changed, scope.build.ownership), slot.origin, failAt(scope), false);
    edits.push({
      kind,
      path,
      value,
      edit: { editor: editorOf(returned.look), holdsItems: holdsItems(returned, changed, child, before) },
    });
  };
  const compare = (was: unknown, is: unknown, path: Key[]): void => {
    if (returned.isUnchanged(was, is)) return;
    if (!isSameObject(returned, was, is) || path.length > MAX_LEVELS)
      return add('set', path, isLate(is) ? is() : is);
    const [old, fresh] = [was as Fields, is as Fields];
    for (const key of Reflect.ownKeys(old)) if (!hasOwn(fresh, key)) add('remove', [...path, toKey(key)]);
    for (const key of Reflect.ownKeys(fresh)) {
      if (hasOwn(old, key)) compare(fieldAt(old, key), fieldAt(fresh, key), [...path, toKey(key)]);
      else add('set', [...path, toKey(key)], fresh[key]);
    }
  };
  compare(before, after, []);
  return edits;
}

/** Who was shown the items of a look, as the subject of a message. */
export function editorOf(look: Look): string {
  return look.updater === look ? `The updater ${nameOf(look.slot)}` : 'A hook of the parent';
}

/** How the write that made a slot was typed. */
export function nameOf({ place }: Slot): string {
  return `${formatPath(['with', ...pathOf(place)])}(…)`;
}

/** A list counts as the same while none of its items has moved. */
function isSameObject(returned: Returned, before: unknown, after: unknown): boolean {
  if (!Array.isArray(before) || !Array.isArray(after))
    return isRecord(after) && returned.originals.get(after) === before;
  return (
    before.length === after.length &&
    Object.keys(after).every(
      (at) => (returned.originals.get(storedAt(after, at)) ?? fieldAt(before, at)) === fieldAt(before, at),
    )
  );
}

/** Whether a value holds what a factory within `scope` gave. Written as data, that would lose its factory. */
function holdsItems(returned: Returned, value: unknown, scope: Scope, output: unknown): boolean {
  const reached = new Set([value]);
  for (const part of reached)
    if (returned.isOwn(part)) for (const key of Reflect.ownKeys(part)) reached.add(storedAt(part, key));
  const originals = new Set<unknown>([...reached].map((part) => returned.originals.get(part)));
  const slots = [...(scope.slots ?? [])];
  for (const { child } of slots) slots.push(...(child?.slots ?? []));
  return slots.some(({ task, place }) => {
    const item =
      task.kind === 'nested' &&
      pathOf(place, scope.place).reduce<unknown>(
        (holder, key) => isObject(holder) && storedAt(holder, key),
        output,
      );
    return isObject(item) && originals.has(item);
  });
}
