// A trait sets `{ kind: 'card', last4: '9' }`, and then the test sets `{ kind: 'cash' }`. The later write picks another
// member, so what was written to the keys that only a card has is dropped.
import { kindOf, PLAIN } from '../../copy/kinds.js';
import { copyShallow } from '../../copy/shallow.js';
import type { Written } from '../../model.js';
import { toKey, type Key } from '../../paths.js';
import { isObject } from '../../values.js';
import { draftOf } from '../core/draft.js';
import { Slot, type HeldWrite } from '../core/state.js';
import { addToSummary, summarise, writtenAt } from '../core/writes/written.js';
import { Score } from './score.js';
import type { Members } from './tags.js';

/** Says whether a path leads to a key that is to be dropped. */
type IsStale = (path: readonly Key[]) => boolean;

export function withoutStaleWrites(writes: readonly HeldWrite[], members: Members): HeldWrite[] {
  if (writes.length < 2) return [...writes];
  // The first writes that no switch can touch are summed up once. Only the `open` ones are gone through at a switch.
  const settled: HeldWrite[] = [];
  const settledSummary = summarise([]);
  let open = writes.slice(0, 1);
  let score = new Score(members, summarise(open));

  for (const held of writes.slice(1)) {
    const old = score.best;
    score.add(held);
    const picked = pickedBy(held, score, old, members);
    if (picked !== old) {
      const isStale: IsStale = (path) => members.hasOnly(old, picked, path);
      open = open.flatMap((earlier) => withoutStaleKeys(earlier, isStale) ?? []);
      for (const safe of open.splice(0, countSafe(open, members))) {
        settled.push(safe);
        addToSummary(settledSummary, [safe]);
      }
      score = new Score(members, addToSummary(copySummary(settledSummary), [...open, held]));
    }
    open.push(held);
  }
  return [...settled, ...open];
}

/** The member that a write asks for, after earlier ones that asked for `old`. The score has them all. */
function pickedBy(held: HeldWrite, { best, written }: Score, old: number, members: Members): number {
  if (best !== old || writtenAt(written, members.tag)) return best;
  // With no tag to go by, a key of another member counts for more than the earlier keys of this one.
  const own = summarise([held]);
  const wanted = members.bestFor(own);
  return pathsIn(own).some((path) => members.hasOnly(wanted, old, path)) ? wanted : old;
}

/** How many writes come before the first one that a switch could change. */
function countSafe(writes: readonly HeldWrite[], members: Members): number {
  const mayGoStale = (held: HeldWrite): boolean =>
    [held.write.path.slice(held.at), ...pathsIn(summarise([held]))].some(members.differAt);
  const first = writes.findIndex(mayGoStale);
  return first < 0 ? writes.length : first;
}

/** `copies` keeps the cycles. */
function copySummary(written: Written, copies = new Map<Written, Written>()): Written {
  const copy: Written = { ...written, parts: new Map() };
  copies.set(written, copy);
  for (const [key, part] of written.parts) copy.parts.set(key, copies.get(part) ?? copySummary(part, copies));
  return copy;
}

/** `around` has the places that a cycle leads back to. */
function pathsIn(written: Written, around: readonly Written[] = []): Key[][] {
  if (around.includes(written)) return [];
  return [...written.parts].flatMap(([key, part]) => [
    [key],
    ...pathsIn(part, [...around, written]).map((rest) => [key, ...rest]),
  ]);
}

/** The write without those keys, or nothing if it is to one of them. */
function withoutStaleKeys(held: HeldWrite, isStale: IsStale): HeldWrite | undefined {
  const { write, at, origin } = held;
  const path = write.path.slice(at);
  if (isStale(path)) return undefined;
  if (write.kind !== 'patch' && write.kind !== 'patchDraft' && write.kind !== 'mergeOver') return held;

  const { ownership } = origin.scope.build;
  const prune = (draft: unknown, above: readonly Key[]): unknown => {
    if (draft instanceof Slot) return prunePatch(draft, above);
    if (!isObject(draft) || kindOf(draft) !== PLAIN || ownership.hasIdentity?.(draft)) return draft;
    const copy = copyShallow(draft, (key, part) => prune(part, [...above, toKey(key)]));
    for (const key of Reflect.ownKeys(copy)) if (isStale([...above, toKey(key)])) delete copy[key];
    return copy;
  };
  // Fields merge the same way with or without a `patch()` around them.
  const prunePatch = (slot: Slot, above: readonly Key[]): unknown => {
    const fields = slot.task.kind === 'patch' && draftOf(slot.task.value, slot.origin);
    return isObject(fields) && kindOf(fields) === PLAIN ? prune(fields, above) : slot;
  };
  if (write.kind !== 'patch') return { ...held, write: { ...write, value: prune(write.value, path) } };
  return {
    ...held,
    write: { ...write, kind: 'patchDraft', value: prune(draftOf(write.value, origin), path) },
  };
}
