// `reuse`: every place that would make a row of some factory gets one and the same.
import type { Definition, Nested, Reuse } from '../../model.js';
import { entryOf } from '../../values.js';
import { finish } from '../core/finish.js';
import { expectAllSet } from '../core/open.js';
import { failAt, scopesTo } from '../core/places.js';
import { Slot, type Scope } from '../core/state.js';
import { converts } from '../outputs/output-writes.js';
import { savesAt } from '../saving/row.js';
import { expectCanSave, finishParent, keyOf, openParent } from './belongs-to.js';

/** For each call of `build`, `create` or their list forms, the rows that it has made or is making. */
const calls = new WeakMap<object, Map<Definition, Scope>>();

/** A slot for the one row, in place of a slot that would make its own. */
export function reused(slot: Slot): Slot {
  const { task, scope, place } = slot;
  if (task.kind !== 'belongsTo' && (task.kind !== 'nested' || slot.writes.length || place.isRoot))
    return slot;
  const reuse = findReuse(slot, task);
  if (!reuse) return slot;

  const { definition, row: given } = reuse;
  const { build } = scope;
  const resolve = (own: Slot): unknown => {
    if (task.kind === 'belongsTo') {
      if (given) return keyOf(own, undefined, given[0], task.pick);
      expectCanSave(own, { definition });
      const parent = parentFor(own, definition);
      return keyOf(own, parent, finishParent(parent), task.pick);
    }
    const row = given ? given[0] : finish(parentFor(own, definition));
    build.ownership.keep(row, 'lent');
    return row;
  };
  const shared = {
    kind: 'own',
    name: 'reuse',
    isParentRow: true,
    isShared: true,
    isChild: true,
    resolve,
  } as const;
  return Object.assign(new Slot(shared, slot.origin), { writes: slot.writes });
}

/** As with `using`, the outermost builder decides. Of its calls, the latest does. */
function findReuse(slot: Slot, { definition, writes }: Nested): Reuse | undefined {
  if (writes?.length) return undefined;
  let found: Reuse | undefined;
  for (let outer: Scope | undefined = slot.scope; outer; outer = outer.parent) {
    for (const reuse of outer.definition.reused) if (serves(reuse, slot, definition)) found = reuse;
  }
  return found;
}

/** Whether the reused row is all that the place in `slot` asks for. */
function serves(reuse: Reuse, slot: Slot, asked: Definition): boolean {
  const reused = reuse.definition;
  const isKin = reused.counters === asked.counters && reused.parts === asked.parts;
  if (!isKin || !hasAllChanges(reused, asked) || !keepsReuses(reused, asked, slot)) return false;
  // A key column takes only the key, whatever the shape of the row.
  const isReshaped = reused.steps.some((step) => converts(step) && !asked.steps.includes(step));
  if (isReshaped && slot.task.kind === 'nested') return false;
  if (!asked.onCreate || reused.onCreate === asked.onCreate) return true;
  // Another onCreate may mean another table. None at all will do where no row has to be saved.
  return !reused.onCreate && (!!reuse.row || !savesAt(slot));
}

function hasAllChanges(reused: Definition, asked: Definition): boolean {
  const includesAll = (own: readonly unknown[], more: readonly unknown[]): boolean =>
    more.every((one) => own.includes(one));
  const lists = ['writes', 'afterBuild', 'steps', 'afterCreate'] as const;
  return lists.every((list) => includesAll(reused[list], asked[list]));
}

/** Whether each `reuse` of the place is the reused factory's too, or is overruled by one around the place. */
function keepsReuses(reused: Definition, asked: Definition, slot: Slot): boolean {
  const isOverruled = ({ definition }: Reuse): boolean =>
    scopesTo(slot.scope).some((outer) =>
      outer.definition.reused.some((one) => one.definition === definition),
    );
  return asked.reused.every((own) => reused.reused.includes(own) || isOverruled(own));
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
