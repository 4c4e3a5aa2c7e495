// Looks into the members of a union, in a build of its own that leaves no trace.
import type { Captured, Context, Written } from '../../model.js';
import { draftFactory } from '../base.js';
import { SlotContext } from '../context.js';
import { rehearse } from '../counters.js';
import { draftOf } from '../draft.js';
import { Build, Scope, Slot } from '../state.js';
import { chooseMember } from './union.js';

/** The member of a union that the writes in its slot are meant for. */
export function memberFor({ origin }: Slot, members: readonly Captured[], written: Written): Captured {
  if (!written.parts.size) return members[0];
  const scope = new Scope(new Build(0, undefined, undefined), origin.scope.definition, undefined);
  const drafts = members.map((member) => draftOf(member, { ...origin, scope }));
  return rehearse(() => chooseMember(members, drafts, written, unfold));
}

function unfold(draft: unknown): unknown[] | undefined {
  if (!(draft instanceof Slot)) return [draft];
  let alternatives: unknown[] | undefined;
  try {
    alternatives = alternativesOf(draft);
  } catch {
    // If this member is the one, its own build raises the error, with the right path.
    return undefined;
  }
  const unfolded = alternatives?.map(unfold);
  return unfolded?.every((values) => values) ? unfolded.flatMap((values) => values!) : undefined;
}

function alternativesOf(slot: Slot): unknown[] | undefined {
  const { task, origin } = slot;
  if (task.kind === 'union' || task.kind === 'choose')
    return task.values.map((value) => draftOf(value, origin));
  if (task.kind === 'replace') return [draftOf(task.value, origin)];
  if (task.kind === 'nested') {
    const scope = new Scope(origin.scope.build, task.definition, undefined);
    draftFactory(scope, task.writes ?? [], slot.writes);
    return [scope.value];
  }
  if (task.kind !== 'layout') return undefined;
  Object.assign(slot, { scope: origin.scope, place: origin.scope.place });
  // An optional field shows its defaults, and an empty list its item.
  const context = Object.create(new SlotContext(slot), { isWrittenBeneath: { value: true } }) as Context;
  const value = task.expand(context);
  return [task.grow && Array.isArray(value) && !value.length ? [task.grow(context)] : value];
}
