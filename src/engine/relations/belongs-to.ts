// A key column, and the parent that it is picked from.
import { ofMark } from '../../copy/fingerprint.js';
import { kindOf, SHARED } from '../../copy/kinds.js';
import { BuilderError } from '../../errors.js';
import type { Mark, Nested } from '../../model.js';
import type { Key } from '../../paths.js';
import { isObject, show, type Callback } from '../../values.js';
import { redraft } from '../core/draft.js';
import { expose, finish } from '../core/finish.js';
import { drawOnce } from '../core/journal.js';
import { expectAllSet, NO_WRITES, open } from '../core/open.js';
import { failAt } from '../core/places.js';
import { LATER, Scope, type Kind, type Slot } from '../core/state.js';
import { lookOf } from '../looks/look.js';
import { describeRow, isRow, refuseMissingKey, saves, savesAt } from '../saving/row.js';

export const belongsTo: Kind<Mark & { kind: 'belongsTo' }> = {
  isParentRow: true,
  isChild: true,
  open(slot, mark) {
    expectCanSave(slot, mark);
    // A parent's look at its items uses up no number, unless it reads the key.
    const look = lookOf(slot.scope);
    if (!look || look.updater === look || !savesAt(slot)) slot.child = openParent(slot, mark);
    return LATER;
  },
  resolve(slot, mark) {
    slot.child ??= openParent(slot, mark);
    const parent = slot.child;
    expectAllSet(parent);
    // It is saved once, however often its item is built or repeated.
    const journal = isRow(parent) ? slot.journal : undefined;
    const row = drawOnce(journal, journal && identityOf(slot, mark), () => finishParent(parent));
    return keyOf(slot, parent, row, mark.pick);
  },
};

/** A base function that is run again makes its generators anew, so those go by what they were given. */
function identityOf({ origin, scope }: Slot, mark: Mark): unknown {
  const isRemade = origin.scope === scope && typeof scope.definition.base === 'function';
  return isRemade ? JSON.stringify(ofMark(mark)) : mark;
}

export function expectCanSave(slot: Slot, { definition }: Pick<Nested, 'definition'>): void {
  if (definition.onCreate || !savesAt(slot)) return;
  const remedy = 'Add onCreate(save) to it, or set this column.';
  failAt(slot.scope, slot.place)(
    'NO_ON_CREATE',
    `belongsTo() was given a factory that cannot save. ${remedy}`,
  );
}

export function openParent(slot: Slot, { definition, writes = NO_WRITES }: Nested): Scope {
  const { build, strategy } = slot.scope;
  const parent = new Scope(build, definition, slot, strategy.within(slot));
  open(parent, writes);
  return parent;
}

/** `build()` cannot wait for a parent's async field, and refuses it only if the key needs it. */
export function finishParent(parent: Scope): unknown {
  try {
    return finish(parent);
  } catch (error) {
    if (saves(parent) || !(error instanceof BuilderError) || error.code !== 'ASYNC_CALLBACK') throw error;
    expose(parent);
    const { afterBuild, steps } = parent.definition;
    const isAsyncBase = parent.slots?.some(({ place, state }) => place.isRoot && state !== 'done');
    const get = (_: object, key: Key): unknown => {
      if (key !== 'id' && (isAsyncBase || afterBuild.length || steps.length)) throw error;
      return isAsyncBase ? undefined : (parent.value as Record<Key, unknown>)[key];
    };
    return new Proxy({}, { get });
  }
}

/** The draft of a key column. There is no `parent` if the row was given to `reuse`. */
export function keyOf(
  slot: Slot,
  parent: Scope | undefined,
  row: unknown,
  pick: Callback | undefined,
): unknown {
  const fail = failAt(slot.scope, slot.place);
  const number = !parent || isRow(parent) ? undefined : parent.origin!.number;
  const shown = withId(row, number);
  const key = (pick ? pick(shown) : isObject(shown) ? shown.id : undefined) ?? number;
  if (key != null) return redraft(key, slot.origin, fail);
  const problem = pick ? `The function given to belongsTo() gave ${show(key)}` : 'belongsTo() found no id';
  const remedy = 'name the key: belongsTo(factory, (row) => row.key)';
  if (parent) return refuseMissingKey(problem, row, remedy, fail);
  const cause = `${problem} for the row given to reuse(), which ${describeRow(row)}.`;
  return fail('MISSING_KEY', `${cause} Pass a saved row, such as create() gives, or ${remedy}.`);
}

/** A parent that is only built and has no `id` shows its build number there. No copy of it has that. */
export function withId(parent: unknown, number: number | undefined): unknown {
  if (number === undefined || !isObject(parent) || parent.id != null || kindOf(parent) === SHARED)
    return parent;
  if ('id' in parent && Object.isFrozen(parent)) return parent;
  return new Proxy(parent, { get: (target, key: Key) => (key === 'id' ? number : target[key]) });
}
