// `reuse`: every place that would make a row of some factory gets one and the same.
import type { Definition, Reuse } from '../../model.js';
import { entryOf } from '../../values.js';
import { finish } from '../core/finish.js';
import { expectAllSet } from '../core/open.js';
import { failAt } from '../core/places.js';
import { Slot, type Scope } from '../core/state.js';
import { expectCanSave, finishParent, keyOf, openParent } from './belongs-to.js';

/** For each call of `build`, `create` or their list forms, the rows that it has made or is making. */
const calls = new WeakMap<object, Map<Definition, Scope>>();

/** A slot for the one row, in place of a slot that would make its own. */
export function reused(slot: Slot): Slot {
  const { task, scope, place } = slot;
  if (task.kind !== 'belongsTo' && (task.kind !== 'nested' || slot.writes.length || place.isRoot))
    return slot;
  // As with `using`, the outermost builder decides. Of its calls, the latest does.
  let reuse: Reuse | undefined;
  for (let outer: Scope | undefined = task.writes?.length ? undefined : scope; outer; outer = outer.parent)
    for (const one of outer.definition.reused) if (standsFor(one.definition, task.definition)) reuse = one;
  if (!reuse) return slot;

  const { definition, row: given } = reuse;
  const { build } = scope;
  const resolve = (own: Slot): unknown => {
    if (task.kind === 'belongsTo' && !given) expectCanSave(own, { definition });
    const parent = given ? undefined : parentFor(own, definition);
    const row = parent ? (task.kind === 'nested' ? finish : finishParent)(parent) : given![0];
    if (task.kind === 'belongsTo') return keyOf(own, parent, row, task.pick);
    return (build.ownership.keep(row, 'lent'), row);
  };
  const shared = { kind: 'own', name: 'reuse', isKey: true, isChild: true, resolve } as const;
  return Object.assign(new Slot(shared, slot.origin), { writes: slot.writes });
}

/** Whether a place asks for nothing that the reused factory lacks. */
function standsFor(reused: Definition, asked: Definition): boolean {
  const lists = ['writes', 'afterBuild', 'steps', 'afterCreate'] as const;
  const hasAll = (own: readonly unknown[], more: readonly unknown[]): boolean =>
    more.every((one) => own.includes(one));
  const isKin = reused.counters === asked.counters && reused.parts === asked.parts;
  return isKin && lists.every((list) => hasAll(reused[list], asked[list]));
}

function parentFor(slot: Slot, definition: Definition): Scope {
  const { build } = slot.scope;
  const made = entryOf(calls, build.turns ?? build, () => new Map<Definition, Scope>());
  const parent = entryOf(made, definition, () => openParent(slot, { definition, writes: undefined }));
  expectAllSet(parent);
  if (parent.slot === slot || parent.slot!.state !== 'running') return parent;
  const problem =
    'This needs the row of reuse() while that is being made. Give this field a value, or pass the row.';
  return failAt(slot.scope, slot.place)('DERIVE_LOOP', problem);
}
