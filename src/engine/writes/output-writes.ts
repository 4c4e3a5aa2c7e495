// A factory with `map` or `parse` is known to its parent by its output, so the parent's writes wait for that.
// The exceptions are taken back to the draft, where the output would come too late for them.
import { kindOf, PLAIN } from '../../copy/kinds.js';
import { isSaved } from '../../copy/saved-rows.js';
import type { Definition, Step, Written } from '../../model.js';
import { each, startsWith, toKey, type Fields, type Key } from '../../paths.js';
import { hasOwn, isObject, storedAt } from '../../values.js';
import { draftOf } from '../draft.js';
import { failAt, pathOf } from '../places.js';
import { Slot, type HeldWrite, type Scope } from '../state.js';
import { summarise } from './written.js';

const converts = ({ kind }: Step): boolean => kind === 'map' || kind === 'parse';

/** Sets aside the writes that are for a nested factory's output, and returns those for its draft. */
export function sortWrites(scope: Scope, writes: readonly HeldWrite[]): readonly HeldWrite[] {
  const { definition, build } = scope;
  let forDraft: readonly HeldWrite[];
  if (definition.steps.some(converts)) {
    forDraft = writes.filter(({ write }) => write.kind === 'mergeUnder' && isOf(write.value, definition));
  } else {
    // An updater saw the finished item, so what it did comes last, unless the test went on writing.
    const last = writes.length - countTrailingEdits(writes);
    forDraft = last < writes.length ? writes.slice(0, last) : writes;
    for (const { write } of forDraft) {
      if (write.edit && (write.edit.holdsItems || definition.afterBuild.length))
        refuseEdit(scope, write.edit.updater);
    }
  }
  if (forDraft.length === writes.length) return writes;
  scope.outputWrites = writes.filter((held) => !forDraft.includes(held)).map(withDraft);
  build.hasOutputWrites = true;
  return forDraft;
}

export function countTrailingEdits(writes: readonly HeldWrite[]): number {
  let count = 0;
  while (count < writes.length && writes[writes.length - 1 - count]!.write.edit) count++;
  return count;
}

function isOf(draft: unknown, { counters }: Definition): boolean {
  return draft instanceof Slot && draft.task.kind === 'nested' && draft.task.definition.counters === counters;
}

function withDraft(held: HeldWrite): HeldWrite {
  const { write, origin } = held;
  if (write.kind !== 'patch' || write.path.includes(each, held.at)) return held;
  return { ...held, write: { ...write, kind: 'patchDraft', value: draftOf(write.value, origin) } };
}

export function refuseEdit(scope: Scope, updater: string): never {
  return failAt(scope)(
    'UPDATER_CONFLICT',
    `The updater ${updater} changed this item after it was finished, so its hooks, derives and rows cannot follow. ` +
      'Make that change with a path or a patch, and let the updater only pick and order the items.',
  );
}

/** The writes that wait for an output around this slot, and are meant for its place. They wait no longer. */
export function takeOutputWrites(slot: Slot): HeldWrite[] {
  const taken: HeldWrite[] = [];
  for (let scope: Scope | undefined = slot.scope; scope; scope = scope.parent) {
    const path = pathOf(slot.place, scope.place).map(toKey);
    let mover: HeldWrite | undefined;
    for (const held of path.length ? (scope.outputWrites ?? []) : []) {
      const { write, at } = held;
      const own = write.path.slice(at).map((key, step) => (key === each ? path[step]! : key));
      const isShift = write.kind === 'remove' && typeof own.at(-1) === 'number';
      if (startsWith(own, path) && !(isShift && own.length === path.length)) {
        if (mover) refuseLateWrite(scope, path);
        taken.push({ ...held, at: at + path.length });
        held.isTaken = true;
      } else if (isShift && startsWith(path, own.slice(0, -1))) {
        if (!mover && startsWith(path, own)) slot.isOnlyBuilt = true;
        else if (mover && slot.task.kind !== 'required') refuseLateWrite(scope, path);
        mover = held;
      } else if (startsWith(path, own)) {
        taken.push(...takeFromAbove(slot, scope, held, path.slice(own.length)));
      }
    }
  }
  return taken;
}

/** For a write to something around the slot, which is `rest` further down. */
function takeFromAbove(slot: Slot, scope: Scope, held: HeldWrite, rest: readonly Key[]): HeldWrite[] {
  const { write, origin } = held;
  const isRequired = slot.task.kind === 'required';
  if (write.kind === 'update' && !isRequired) refuseLateWrite(scope, pathOf(slot.place, scope.place));
  if (write.kind === 'remove') slot.isOnlyBuilt = true;
  if (write.kind === 'update' || write.kind === 'remove' || write.kind === 'mergeUnder') return [];

  const isShared = write.kind === 'set' || write.kind === 'patch';
  const holders: Fields[] = [];
  let value = isShared ? draftOf(write.value, origin) : write.value;
  let replaces = write.kind === 'set';
  for (const key of rest) {
    replaces ||= !isObject(value) || kindOf(value) !== PLAIN;
    if (!isObject(value) || value instanceof Slot || !hasOwn(value, key)) break;
    holders.push(value);
    value = storedAt(value, key);
  }
  // A row that the output will not hold is only built.
  if (replaces && !isRequired) slot.isOnlyBuilt = true;
  if (holders.length < rest.length || (replaces && !isRequired)) return [];
  for (let step = rest.length - 1; step >= 0 && !replaces && !isShared; step--) {
    delete holders[step]![rest[step]!];
    if (Reflect.ownKeys(holders[step]!).length) break;
    if (!step) held.isTaken = true;
  }
  const path = [...write.path, ...rest];
  return [{ write: { kind: 'patchDraft', path, value }, at: path.length, origin }];
}

/** The writes that are left for the output. None may change a row that is saved by now. */
export function remainingWrites(scope: Scope, output: unknown): HeldWrite[] {
  const writes = scope.outputWrites!.filter(({ isTaken }) => !isTaken);
  const places: [Written, unknown, Key[]][] = scope.saves ? [[summarise(writes), output, []]] : [];
  for (const [{ parts, replaces }, value, path] of places) {
    if (replaces || !isObject(value) || path.length > 100) continue;
    if (path.length && parts.size && isSaved(value)) refuseLateWrite(scope, path);
    for (const [key, part] of parts) {
      for (const name of key === each ? Object.keys(value) : [key])
        places.push([part, value[name], [...path, name]]);
    }
  }
  return writes;
}

function refuseLateWrite(scope: Scope, path: readonly Key[]): never {
  return failAt(
    scope,
    scope.place,
    path,
  )(
    'UPDATER_CONFLICT',
    'This row is saved before map() or parse() runs, so a write or an updater on that output cannot reach it. ' +
      'Make the write on the nested factory itself, and pass that builder.',
  );
}
