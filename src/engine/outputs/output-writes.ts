// A factory with `map` or `parse` is known to its parent by its output, so the parent's writes wait for that.
// So does what an updater did to a finished item, unless the test went on writing to it.
//
// With `user = createBuilder({ first: 'Ada' }).map((u) => ({ name: u.first }))`, the write `with.user.name('Bo')` is
// set aside. The draft stays `{ first: 'Ada' }`, `map` gives `{ name: 'Ada' }`, and a last stage writes 'Bo' to a copy.
import { isSaved } from '../../copy/saved-rows.js';
import type { Definition, Step, Written } from '../../model.js';
import { each, type Key } from '../../paths.js';
import { isObject, storedAt } from '../../values.js';
import { copyOwn, draftOf } from '../core/draft.js';
import { resolve } from '../core/finish.js';
import { expectAllSet, openPart } from '../core/open.js';
import { failAt } from '../core/places.js';
import { partScope, Slot, type HeldWrite, type Scope, type Stage } from '../core/state.js';
import { applyHeld } from '../core/writes/replay.js';
import { summarise } from '../core/writes/written.js';
import { saves } from '../saving/row.js';
import { overDefaults } from './link-defaults.js';

export type OutputWrite = HeldWrite & { isTaken?: boolean };

export const outputWrites = new WeakMap<Scope, OutputWrite[]>();

export const converts = ({ kind }: Step): boolean => kind === 'map' || kind === 'parse';

/** Sets aside the writes that are for a nested factory's output, and returns those for its draft. */
export function writesForDraft(scope: Scope, writes: readonly HeldWrite[]): readonly HeldWrite[] {
  const { definition } = scope;
  if (!writes.length || !scope.slot) return writes;
  const forDraft = definition.steps.some(converts)
    ? writes.filter(({ write }) => write.kind === 'mergeUnder' && isOf(write.value, definition))
    : withoutLastEdits(writes);
  for (const { write } of forDraft)
    if (write.edit && (write.edit.holdsItems || definition.afterBuild.length))
      refuseEdit(scope, write.edit.editor);
  if (forDraft.length < writes.length)
    outputWrites.set(scope, writes.filter((held) => !forDraft.includes(held)).map(withDraft));
  const links = writes.filter((held) => held.write.isLink && !forDraft.includes(held));
  return [...forDraft, ...links.map(overDefaults)];
}

export function withoutLastEdits(writes: readonly HeldWrite[]): readonly HeldWrite[] {
  let count = writes.length;
  while (writes[count - 1]?.write.edit) count--;
  return writes.slice(0, count);
}

function isOf(draft: unknown, { counters }: Definition): boolean {
  return draft instanceof Slot && draft.task.kind === 'nested' && draft.task.definition.counters === counters;
}

/** A patch becomes a draft of its own, so that a part can be taken out of it. */
function withDraft(held: HeldWrite): OutputWrite {
  const { write, origin } = held;
  if (write.kind !== 'patch' || write.path.includes(each, held.at)) return { ...held };
  return { ...held, write: { ...write, kind: 'patchDraft', value: draftOf(write.value, origin) } };
}

/** Applies the writes that are left to a copy of the output. */
export function outputStage(scope: Scope): Stage | undefined {
  const { slot } = scope;
  const all = slot?.writes.length ? outputWrites.get(scope) : undefined;
  if (!slot || !all) return undefined;
  let part: Scope | undefined;
  return (output) => {
    const writes = all.filter(({ isTaken }) => !isTaken);
    if (!writes.length) return output;
    try {
      // While the part is under way, a derive that reads this factory sees the part.
      part ??= partScope(slot, undefined, scope.strategy);
      slot.child = part;
      if (part.value === undefined) {
        if (saves(scope)) expectNoRows(scope, summarise(writes), output, []);
        const draft = copyOwn(output, slot.origin, part, failAt(scope)).value;
        part.value = applyHeld(draft, writes, scope);
        expectAllSet(openPart(part));
      }
      return resolve(part);
    } finally {
      slot.child = scope;
    }
  };
}

/** No write may change a row that is saved by now. */
function expectNoRows(scope: Scope, { parts, replaces }: Written, value: unknown, path: Key[]): void {
  if (replaces || !isObject(value) || path.length > 100) return;
  if (path.length && parts.size && isSaved(value)) refuseLateWrite(scope, path);
  for (const [key, part] of parts)
    for (const name of key === each ? Object.keys(value) : [key])
      expectNoRows(scope, part, storedAt(value, name), [...path, name]);
}

export function refuseLateWrite(scope: Scope, path: readonly Key[]): never {
  return failAt(scope)(
    'UPDATER_CONFLICT',
    'This row is saved before map() or parse() runs, so a write or an updater on that output cannot reach it. ' +
      'Make the write on the nested factory itself, and pass that builder.',
    path,
  );
}

export function refuseEdit(scope: Scope, editor: string): never {
  return failAt(scope)(
    'UPDATER_CONFLICT',
    `${editor} changed this item after it was finished, so its hooks, derives and rows cannot follow. ` +
      'Make that change with a path or a patch, and let the updater only pick and order the items.',
  );
}
