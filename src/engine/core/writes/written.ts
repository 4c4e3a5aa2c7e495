// Sums up what some writes will do, for those who look before they are applied: a generator, or a
// base function that reads `overrides`.
import { isAllFields, kindOf, PLAIN } from '../../../copy/kinds.js';
import { isSaved } from '../../../copy/saved-rows.js';
import { carriesDraft, type Write, type Written } from '../../../model.js';
import { each, toKey, type Key } from '../../../paths.js';
import { entryOf, isObject, storedAt } from '../../../values.js';
import { draftOfResult } from '../draft.js';
import type { Ownership } from '../ownership.js';
import { Slot, type HeldWrite } from '../state.js';

const TELLING: readonly Write['kind'][] = [
  'set',
  'setPrimitive',
  'update',
  'remove',
  'patch',
  'patchDraft',
  'mergeOver',
];

/** Whether the first of the writes that has any effect puts something beneath the place. */
export function isWrittenBeneath(writes: readonly HeldWrite[]): boolean {
  const first = writes.find(({ write }) => write.kind !== 'remove' && write.kind !== 'mergeUnder');
  return !!first && (first.write.kind !== 'update' || first.at < first.write.path.length);
}

/** With `countsEdits`, a place that a write removes or updates counts as replaced. */
export function summarise(writes: readonly HeldWrite[], countsEdits = false): Written {
  return addToSummary(nothing(), writes, countsEdits);
}

/** Changes the summary of some writes into that of those and these. */
export function addToSummary(root: Written, writes: readonly HeldWrite[], countsEdits = false): Written {
  for (const { write, at, origin } of writes) {
    const { kind, value } = write;
    if (!TELLING.includes(kind)) continue;
    const path = write.path.slice(at);
    if (countsEdits && (kind === 'remove' || kind === 'update')) {
      // Removing an item moves the others.
      if (kind === 'remove' && typeof path.at(-1) !== 'string') path.pop();
      path.reduce((above, key) => entryOf(above.parts, key, nothing), root).replaces = true;
      continue;
    }
    if (kind === 'remove') {
      const last = path.pop()!;
      for (const holder of placesAt(root, path, false)) noteRemoval(holder, last);
      continue;
    }
    const places = placesAt(root, path, true);
    if (kind === 'update') continue;
    const draft = carriesDraft(write) ? value : draftOfResult(value, origin, true);
    const isWhole = kind === 'set' || (path.length > 0 && isObject(draft) && isSaved(draft));
    for (const place of places) note(place, draft, isWhole, origin.scope.build.ownership, new Map());
  }
  return root;
}

export function writtenAt(written: Written, path: readonly Key[]): Written | undefined {
  return path.reduce<Written | undefined>((above, key) => above?.parts.get(toKey(key)), written);
}

function nothing(): Written {
  return { replaces: false, given: undefined, generator: undefined, parts: new Map() };
}

/** The items of a list that was given whole, with those that have been written past its end. Otherwise nothing. */
function itemsOf({ given, parts }: Written): unknown[] | undefined {
  if (!Array.isArray(given?.value)) return undefined;
  const items: unknown[] = given.value.slice();
  while (parts.has(items.length)) items.push(undefined);
  return items;
}

/** The places that a path leads to. In a list that was given whole, `[each]` leads to every item. */
function placesAt(root: Written, path: readonly Key[], addsMissing: boolean): Written[] {
  const step = (above: Written, key: Key): Written[] => {
    const items = key === each ? itemsOf(above) : undefined;
    const keys = items ? [...items.keys()] : [key];
    return keys.flatMap((name) =>
      addsMissing ? entryOf(above.parts, name, nothing) : (above.parts.get(name) ?? []),
    );
  };
  return path.reduce((places, key) => places.flatMap((above) => step(above, key)), [root]);
}

function noteRemoval(holder: Written, key: Key): void {
  const items = itemsOf(holder);
  if (!items) {
    holder.parts.delete(key);
    return;
  }
  const left = [...items.keys()].filter((at) => key !== each && at !== key);
  holder.given = { value: left.map((at) => items[at]) };
  holder.parts = new Map(left.map((was, at) => [at, holder.parts.get(was) ?? nothing()]));
}

/** Unless the list was given whole, nobody can tell what it now holds. */
function noteAppended(list: Written, added: readonly unknown[], ownership: Ownership): void {
  const items = itemsOf(list);
  list.given = items && { value: [...items, ...added] };
  if (!items) list.parts = new Map();
  else
    added.forEach((item, at) =>
      note(entryOf(list.parts, items.length + at, nothing), item, true, ownership, new Map()),
    );
}

/** `around` has the objects that enclose this one, which a cycle leads back to. */
function note(
  place: Written,
  draft: unknown,
  isWhole: boolean,
  ownership: Ownership,
  around: Map<unknown, Written>,
): void {
  const clear = (given?: Written['given'], generator?: Slot): void => {
    Object.assign(place, { replaces: true, given, generator, parts: new Map() });
  };
  if (draft instanceof Slot) {
    const { task, origin } = draft;
    if (task.kind === 'patch' || task.kind === 'replace' || task.kind === 'invalid')
      return note(place, draftOfResult(task.value, origin), task.kind !== 'patch', ownership, around);
    if (task.kind === 'append')
      return noteAppended(place, draftOfResult(task.value, origin) as unknown[], ownership);
    if (task.kind === 'ref') ownership.keep(task.value);
    return task.kind === 'ref' ? clear({ value: task.value }) : clear(undefined, draft);
  }
  if (!ownership.isWritable(draft) || ownership.isForeign(draft) || !isAllFields(kindOf(draft)))
    return clear({ value: draft });
  const replaces = isWhole || (kindOf(draft) !== PLAIN && (around.size > 0 || Array.isArray(draft)));
  if (replaces) clear({ value: draft });
  else if (!isObject(place.given?.value)) place.given = { value: draft };
  around.set(draft, place);
  for (const name of Reflect.ownKeys(draft)) {
    if (name === 'length' && Array.isArray(draft)) continue;
    const key = toKey(name);
    const value = storedAt(draft, key);
    const enclosing = around.get(value);
    if (enclosing) place.parts.set(key, enclosing);
    else {
      const isRow = isObject(value) && isSaved(value);
      note(entryOf(place.parts, key, nothing), value, replaces || isRow, ownership, around);
    }
  }
  around.delete(draft);
}
