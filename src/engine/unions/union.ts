// `union`: the member that the writes in its slot are meant for. If they leave the tag to a generator or an
// updater, that runs first, in a part of its own, and its result is then written like any value.
import type { Captured, Mark, Write } from '../../model.js';
import { startsWith, type Key } from '../../paths.js';
import { valueAt } from '../../values.js';
import { captureResult, draftOf } from '../core/draft.js';
import { copySlot } from '../core/find-slots.js';
import { exposeUpTo, resolve } from '../core/finish.js';
import { rehearse } from '../core/journal.js';
import { openPart } from '../core/open.js';
import { failAt } from '../core/places.js';
import { LATER, partScope, Slot, type HeldWrite, type Kind, type Scope } from '../core/state.js';
import { applyHeld } from '../core/writes/replay.js';
import { summarise, writtenAt } from '../core/writes/written.js';
import { drop } from '../saving/row.js';
import { chooseFor } from './unfold.js';

type Union = Mark & { kind: 'union' };

/** For a union whose tag is being worked out: the part that does so, and the tag's path. */
const tagParts = new WeakMap<Slot, { readonly part: Scope; readonly tag: readonly Key[] }>();

export const union: Kind<Union> = {
  // Two variants of one factory may have picked different members.
  replacesItself: true,
  shows: () => true,
  open(slot, mark) {
    const { origin } = slot;
    if (!summarise(slot.writes).parts.size) return draftOf(mark.values[0], origin);
    const { best, tag, usual } = chooseFor(slot, mark.values);
    const { writes } = slot;
    const { generator, given = { value: usual } } = writtenAt(summarise(writes), tag) ?? {};
    const updaters = updatersOf(writes, tag);
    if (!generator && !updaters.length) return draftOf(mark.values[best], origin);

    const draft = nest(tag, generator instanceof Slot ? copySlot(generator) : given.value);
    const part = openPart(partScope(slot, applyHeld(draft, updaters, slot.scope, slot)));
    slot.writes = writes.filter((held) => !updaters.includes(held));
    tagParts.set(slot, { part, tag });
    if (!part.slots) return withTag(slot, mark);
    slot.child = likelyMember(slot, mark.values[best], tagWrite(slot, tag, usual));
    return LATER;
  },
  resolve(slot, mark) {
    exposeUpTo(slot);
    return withTag(slot, mark);
  },
};

/** What a derive of the tag reads of the other fields: the member that they fit, with no counter moved or row saved. */
function likelyMember(slot: Slot, member: Captured, tag: HeldWrite): Scope {
  const { scope, place, origin } = slot;
  const { unset } = scope.build;
  const twin = Object.assign(copySlot(slot), { scope, place, journal: undefined });
  drop(twin);
  const part = partScope(twin, applyHeld(draftOf(member, origin), [...twin.writes, tag], scope, twin));
  scope.build.unset = undefined;
  rehearse(() => openPart(part));
  scope.build.unset = unset;
  return part;
}

function withTag(slot: Slot, { values }: Union): unknown {
  const { part, tag } = tagParts.get(slot)!;
  slot.writes.push(tagWrite(slot, tag, valueAt(resolve(part), tag)));
  const { best } = chooseFor(slot, values);
  return draftOf(values[best], slot.origin);
}

function tagWrite({ origin, scope, place }: Slot, tag: readonly Key[], value: unknown): HeldWrite {
  const write: Write = {
    kind: 'set',
    path: tag,
    value: captureResult(value, origin, failAt(scope, place), false),
  };
  return { write, at: 0, origin };
}

/** The updaters of the tag that no later write overrides. */
function updatersOf(writes: readonly HeldWrite[], tag: readonly Key[]): HeldWrite[] {
  return writes.filter(({ write: { kind, path }, at }, index) => {
    const isOfTag = kind === 'update' && path.length - at === tag.length && startsWith(path.slice(at), tag);
    return isOfTag && !writtenAt(summarise(writes.slice(index)), tag)?.replaces;
  });
}

function nest(path: readonly Key[], leaf: unknown): unknown {
  return path.reduceRight((inner, key) => ({ [key]: inner }), leaf);
}
