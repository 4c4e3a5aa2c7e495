// The writes of `hasMany`. One adds the list, so that paths reach it. The last one puts a slot in its place.
import type { HasMany, Write } from '../../model.js';
import type { Fields, Key } from '../../paths.js';
import { entryOf, hasOwn, isObject, type Callback } from '../../values.js';
import { draftOf } from '../core/draft.js';
import { failFrom } from '../core/places.js';
import { LATER, Slot, type Features, type HeldWrite, type Origin, type Scope } from '../core/state.js';
import { fromRoot } from '../core/writes/replay.js';
import { applyWrite } from '../core/writes/write.js';
import { ownLists } from './link.js';
import { List } from './list.js';

export const KEY_IS_TAKEN =
  'hasMany() adds this key, but the fixture has it already. Take it out of the base, or choose another.';

/** The lists of each parent. */
export const listsOf = new WeakMap<Scope, List[]>();

/** Each list is put off after all other writes. */
export function withListWrites(
  { definition, origin }: Scope,
  writes: readonly HeldWrite[],
): readonly HeldWrite[] {
  for (const step of definition.steps)
    if (step.kind === 'hasMany')
      writes = [...writes, ...fromRoot([{ kind: 'holdList', path: [], value: step }], origin!)];
  return writes;
}

export const LIST_WRITES: Features['writes'] = {
  addList(parent, write, origin) {
    if (parent instanceof Slot) return parent.hold(write, 0, origin);
    const own = { ...origin, clone: undefined };
    ownLists.add(own);
    const added = draftOf(write.value, own) as Fields;
    const [key] = Reflect.ownKeys(added) as [Key];
    if (isObject(parent) && hasOwn(parent, key)) failFrom(origin, [key])('INVALID_ARGUMENT', KEY_IS_TAKEN);
    return put(parent, key, added[key], origin);
  },
  holdList(parent, write, origin) {
    if (parent instanceof Slot) return parent.hold(write, 0, origin);
    const step = write.value as HasMany;
    if (!isObject(parent) || !hasOwn(parent, step.key)) return parent;
    let list: List;
    const inner = parent[step.key];
    const task = {
      kind: 'own',
      name: 'hasMany',
      open(slot: Slot): unknown {
        list = new List(slot, step, inner);
        entryOf(listsOf, origin.scope, () => []).push(list);
        return LATER;
      },
      waits: () => list.canWait(),
      shows: () => !list.look,
      resolve: () => list.resolveEarly(),
    } as const;
    return put(parent, step.key, new Slot(task, origin), origin);
  },
  link: (item, write) => (write.value as Callback)(item),
};

function put(parent: unknown, key: Key, slot: unknown, origin: Origin): unknown {
  const write: Write = { kind: 'patchDraft', path: [key], value: slot };
  return applyWrite(parent, write, 0, origin);
}
