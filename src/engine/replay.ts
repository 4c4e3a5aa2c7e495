// Applies lists of writes to a draft, in the order made.
import type { PartWrite, Write } from '../model.js';
import type { HeldWrite, Origin } from './state.js';
import { applyWrite } from './write.js';

/** Applies writes that start at the root of the draft. */
export function applyAll(draft: unknown, writes: readonly Write[], origin: Origin): unknown {
  for (let next = 0; next < writes.length; next++) {
    try {
      draft = applyWrite(draft, writes[next]!, 0, origin);
    } catch (error) {
      if (!isOverridden(writes.slice(next).map((write) => ({ write, at: 0 })))) throw error;
    }
  }
  return draft;
}

/** Applies the writes that waited in a slot. `grow` makes an item for a list that is written past its end. */
export function applyHeld(
  draft: unknown,
  writes: readonly HeldWrite[],
  strict: boolean,
  grow?: () => unknown,
): unknown {
  writes.forEach(({ write, at, origin }, next) => {
    const index = write.path[at];
    if (grow && Array.isArray(draft) && typeof index === 'number' && write.kind !== 'remove') {
      while (draft.length <= index) draft.push(grow());
    }
    try {
      draft = applyWrite(draft, write, at, strict && !origin.strict ? { ...origin, strict } : origin);
    } catch (error) {
      if (!isOverridden(writes.slice(next))) throw error;
    }
  });
  return draft;
}

/** Whether a later write replaces all that the first one touches. That is how a test mends a failed builder. */
function isOverridden([failed, ...later]: readonly PartWrite[]): boolean {
  const path = failed!.write.path.slice(failed!.at);
  for (const { write, at } of later) {
    // Removing a list's item moves the others, and then equal paths no longer mean the same place.
    if (write.kind === 'remove' && typeof write.path.at(-1) === 'number') return false;
    if (write.kind === 'set' && write.path.slice(at).every((key, step) => key === path[step])) return true;
  }
  return false;
}
