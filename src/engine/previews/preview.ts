// An updater, and a parent that is not saved yet, look at items that the build is not done with. They are
// shown a preview: the items finished, with nothing saved. This file notes what holds for the preview alone.
import { toTemplate } from '../../copy/capture.js';
import { replicate } from '../../copy/replicate.js';
import { raise } from '../../errors.js';
import { formatPath } from '../../paths.js';
import { entryOf, isObject } from '../../values.js';
import { copyOwn } from '../draft.js';
import { searchSlots } from '../find-slots.js';
import { failAt, isWithin, pathOf } from '../places.js';
import { Memory, partScope, Place, Slot, type Preview, type Scope } from '../state.js';
import { store } from '../store.js';

export function startPreview(slot: Slot, draft: unknown): Scope {
  const scope = (slot.child = partScope(slot, draft));
  scope.preview = { scope, found: [], provisional: new Set(), standIns: new Map(), shown: new Map() };
  slot.memory ??= new Memory();
  return scope;
}

/** Whether a scope is in a parent's look at its hasMany items, which are built again when that is saved. */
export function isInLook({ preview }: Scope): boolean {
  return preview?.scope.slot!.task.kind === 'hasMany';
}

/** Notes that the slots being worked out for a preview have used something that holds only for it. */
export function taint(preview: Preview): void {
  const active = preview.scope.build.active!;
  const start = active.lastIndexOf(preview.scope.slot!);
  for (const slot of active.slice(start + 1)) {
    const other = slot.provisional?.preview;
    // Of two previews, the inner one ends first.
    if (other && active.lastIndexOf(other.scope.slot!) >= start) continue;
    slot.provisional = { preview, value: undefined };
    preview.provisional.add(slot);
  }
}

/** Keeps the output of a factory in a preview, if it will do again as it is. A row's holds only until it is saved. */
export function noteOutput(scope: Scope, output: unknown, isRow: boolean): unknown {
  const { memory, task, writes, provisional } = scope.slot!;
  const isUnchecked = isInLook(scope) && scope.definition.steps.length > 0;
  const isFinal = !provisional && !isUnchecked && !(scope.relations && scope.saves);
  if (memory && isFinal && !writes.at(-1)?.write.edit)
    memory.output = { task, value: output, writes: writes.length };
  if (isRow) taint(scope.preview!);
  return output;
}

/** If an updater is being worked out for this derive, and its items need the derive too: a second one, for them. */
export function standInFor(derive: Slot): Slot | undefined {
  const { task, scope, place } = derive;
  const active = scope.build.active!;
  const updater = active
    .slice(active.indexOf(derive))
    .reverse()
    .find((slot) => slot.task.kind === 'updater');
  if (task.kind !== 'derive' || !updater) return undefined;
  return entryOf(updater.child!.preview!.standIns, derive, () => {
    const standIn = Object.assign(copySlot(derive), {
      scope,
      place: new Place(place.parent, {}, place.key, place.isRoot),
    });
    return Object.assign(standIn, { getter: { slot: standIn } });
  });
}

/** Ends a preview whose scope is resolved, and gives a copy of it to be looked at. */
export function show(preview: Preview): unknown {
  const { scope } = preview;
  for (const slot of preview.provisional) {
    const { provisional, getter, task } = slot;
    if (provisional?.preview !== preview) continue;
    slot.provisional = undefined;
    if (slot.state !== 'done') continue;
    if (isWithin(slot.scope, scope)) {
      if (getter) store(slot, provisional.value);
    } else if (getter && task.kind === 'derive') {
      // A total, say, that the items needed. It is worked out again from the items as they end up.
      slot.state = 'waiting';
      slot.tries = undefined;
    } else {
      const remedy = 'Change the list with append(), without or a path, in place of the updater.';
      const problem = `This and the items of ${nameOf(scope.slot!)} need each other. ${remedy}`;
      failAt(slot.scope, slot.place)('UPDATER_CONFLICT', problem);
    }
  }
  const { value, sources } = copyOwn(scope.value, scope.slot!.origin, scope.parent!, failAt(scope));
  preview.shown = sources;
  return value;
}

/** How the write that made a slot was typed. */
export function nameOf({ place }: Slot): string {
  return `${formatPath(['with', ...pathOf(place)])}(…)`;
}

/** A slot that has not run, with its own copy of each draft that this one holds. */
export function copySlot(slot: Slot): Slot {
  const { task, origin, grow, isOnlyBuilt, isMerged, memory } = slot;
  const copy = new Slot(
    'inner' in task ? { ...task, inner: copyDraft(task.inner, origin.scope) } : task,
    origin,
  );
  copy.writes = slot.writes.map(({ write, at, origin }) => {
    const hasDraft = write.kind === 'patchDraft' || write.kind === 'mergeOver' || write.kind === 'mergeUnder';
    return {
      write: hasDraft ? { ...write, value: copyDraft(write.value, origin.scope) } : write,
      at,
      origin,
    };
  });
  return Object.assign(copy, { grow, isOnlyBuilt, isMerged, memory });
}

function copyDraft(draft: unknown, { build: { ownership }, place }: Scope): unknown {
  if (draft instanceof Slot) return copySlot(draft);
  if (!isObject(draft)) return draft;
  const keep = (value: object): boolean => value instanceof Slot || !!ownership.hasIdentity?.(value);
  const copy = replicate(toTemplate(draft, raise, { keep, once: true }))[0]![0];
  searchSlots(copy, place, ownership, (slot, { holder, key }) => {
    if (!ownership.isOnCycle(holder)) holder[key] = copySlot(slot);
  });
  return copy;
}
