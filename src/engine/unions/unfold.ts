// Looks into the members of a union, in a build of its own that leaves no trace.
import type { Captured, Context } from '../../model.js';
import type { Key } from '../../paths.js';
import { draftFactory } from '../core/base.js';
import { BUILDING } from '../core/building.js';
import { SlotContext } from '../core/context.js';
import { draftOf } from '../core/draft.js';
import { rehearse } from '../core/journal.js';
import { Build, Scope, Slot } from '../core/state.js';
import { summarise } from '../core/writes/written.js';
import { withoutStaleWrites } from './switching.js';
import { compareMembers } from './tags.js';

export interface Choice {
  /** The position of the member that the writes fit best. */
  readonly best: number;
  /** The path of the field that tells the members apart, and what that member has there. */
  readonly tag: readonly Key[];
  readonly usual: unknown;
}

/** The member of a union that the writes in its slot are meant for. What they wrote for another is taken out of the slot. */
export function chooseFor(slot: Slot, values: readonly Captured[]): Choice {
  const { origin } = slot;
  const { build, definition } = origin.scope;
  const scope = new Scope(new Build(build.features, 0, undefined), definition, undefined, BUILDING);
  const drafts = values.map((value) => draftOf(value, { ...origin, scope }));
  return rehearse(() => {
    const members = compareMembers(drafts, unfold);
    slot.writes = withoutStaleWrites(slot.writes, members);
    const best = members.bestFor(summarise(slot.writes));
    return { best, tag: members.tag, usual: members.tagOf(best) };
  });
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
    const scope = new Scope(origin.scope.build, task.definition, undefined, BUILDING);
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
