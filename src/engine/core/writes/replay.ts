// Applies lists of writes to a draft, in the order made.
import { MAX_COUNT } from '../../../errors.js';
import type { Write } from '../../../model.js';
import type { Key } from '../../../paths.js';
import { setDirectly } from '../shortcuts.js';
import { Slot, type HeldWrite, type Origin, type Scope } from '../state.js';
import { applyMerge } from './merge.js';
import { applyWrite } from './write.js';

/** Applies writes that start at the root of the draft. Those that no trait made are `own`'s. */
export function applyAll(draft: unknown, writes: readonly Write[], origin: Origin, own = origin): unknown {
  for (let next = 0; next < writes.length; next++) {
    const write = writes[next]!;
    try {
      const from = write.inTrait ? origin : own;
      if (!setDirectly(draft, write, from)) draft = apply(draft, write, 0, from, origin.scope);
    } catch (error) {
      if (!isOverridden(write.path, fromRoot(writes.slice(next + 1), origin))) throw error;
    }
  }
  return draft;
}

/** `root` is the factory whose whole fixture the draft is, if it is one. */
function apply(draft: unknown, write: Write, at: number, origin: Origin, root: Scope | undefined): unknown {
  const isWholePatch = at === write.path.length && (write.kind === 'patch' || write.kind === 'patchDraft');
  return isWholePatch ? applyMerge(draft, write, origin, root) : applyWrite(draft, write, at, origin);
}

export function fromRoot(writes: readonly Write[], origin: Origin): HeldWrite[] {
  return writes.map((write) => ({ write, at: 0, origin }));
}

/** Applies the writes that waited in a slot of `scope`, or without a slot, those for its whole fixture. */
export function applyHeld(draft: unknown, writes: readonly HeldWrite[], scope: Scope, slot?: Slot): unknown {
  const { strict } = scope.definition;
  const grow = slot?.grow;
  const root = !slot || (slot.place.isRoot && scope.origin) ? scope : undefined;
  writes.forEach(({ write, at, origin }, next) => {
    const index = write.path[at];
    if (
      grow &&
      Array.isArray(draft) &&
      typeof index === 'number' &&
      index < MAX_COUNT &&
      write.kind !== 'remove'
    ) {
      while (draft.length <= index) draft.push(grow());
    }
    try {
      draft = apply(draft, write, at, strict && !origin.strict ? { ...origin, strict } : origin, root);
    } catch (error) {
      if (!isOverridden(write.path.slice(at), writes.slice(next + 1))) throw error;
    }
  });
  // A write may have put the list off, with the later writes. It still grows whole.
  if (grow && draft instanceof Slot && 'inner' in draft.task) draft.grow ??= grow;
  return draft;
}

/** Whether a later write replaces all that is at a failed write's path. That is how a test mends a failed builder. */
function isOverridden(path: readonly Key[], later: readonly HeldWrite[]): boolean {
  for (const { write, at } of later) {
    // Removing a list's item moves the others, and then equal paths no longer mean the same place.
    if (write.kind === 'remove' && typeof write.path.at(-1) === 'number') return false;
    if (write.kind === 'set' && write.path.slice(at).every((key, step) => key === path[step])) return true;
  }
  return false;
}
