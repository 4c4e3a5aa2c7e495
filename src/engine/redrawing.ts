// A fixture that was generated from a schema may be refused for what the test wrote, or for a field that the
// refusal does not name. Its generator then gets to draw the other fields again, and the derives and hooks follow.
import { BuilderError } from '../errors.js';
import type { Definition, Hook, Layout, Mark } from '../model.js';
import { andThen, isObject, isPromise, valueAt } from '../values.js';
import { BUILDING, CORE_KINDS } from './core/building.js';
import { redraft } from './core/draft.js';
import { resolve } from './core/finish.js';
import { Journal } from './core/journal.js';
import { openSlots } from './core/open.js';
import { pathOf } from './core/places.js';
import { Place, Scope, Slot, type Kind } from './core/state.js';
import { summarise } from './core/writes/written.js';

/** For each scope, the generator of its whole fixture, if that can draw again. */
const generators = new WeakMap<Scope, Slot>();

export const layout: Kind<Mark & Layout> = {
  open(slot, mark) {
    if (mark.redraw && slot.place.isRoot) generators.set(slot.scope, slot);
    return CORE_KINDS.layout!.open!(slot, mark);
  },
};

/** The scope's definition, with its `afterBuild` hooks and its check as one hook that draws again if refused. */
export function withRedrawing(scope: Scope): Definition {
  const { definition } = scope;
  const check = definition.steps[0] as Hook | undefined;
  const generator = check?.revises && !scope.skipsChecks ? generators.get(scope) : undefined;
  if (!check || !generator) return definition;
  const { writes, context, task } = generator;
  const { revise, hasTriedAll } = (task as Layout).redraw!(context!);
  const run: Hook['run'] = (draft, fail) => {
    const runHooks = (value: unknown): unknown =>
      [...definition.afterBuild, check].reduce(
        (given, hook) => andThen(given, (output) => hook.run(output, fail, [])),
        value,
      );
    const pristine = definition.afterBuild.length ? redraft(draft, scope.origin!, fail) : draft;
    const retry = (error: unknown): unknown => {
      if (!(error instanceof BuilderError) || error.code !== 'VALIDATION_FAILED') throw error;
      const found = revise(pristine, summarise(writes, true), (candidate) => deriveOn(candidate, scope));
      return andThen(found, (revised) => {
        if (!revised) throw error;
        [scope.value] = revised as [unknown];
        return runHooks(scope.value);
      });
    };
    try {
      const result = runHooks(draft);
      return scope.strategy !== BUILDING && isPromise(result) ? result.catch(retry) : result;
    } catch (error) {
      if (hasTriedAll && !writes.length) throw error;
      return retry(error);
    }
  };
  return { ...definition, afterBuild: [{ ...check, run }], steps: definition.steps.slice(1) };
}

/** Puts the scope's derives in a candidate, and resolves that. Says whether all that read the old draft could follow. */
function deriveOn(candidate: unknown, scope: Scope): boolean {
  const { build, slots = [] } = scope;
  const readsScope = (slot: Slot): boolean => slot.origin.scope === scope && slot.task.kind === 'derive';
  const hasReader = ({ child }: Slot): boolean =>
    !!child?.slots?.some((slot) => readsScope(slot) || hasReader(slot));
  if (slots.some((slot) => hasReader(slot) || (readsScope(slot) && slot.writes.length))) return false;
  const again = Object.assign(new Scope(build, scope.definition, scope.slot, BUILDING), { value: candidate });
  const { stop } = build;
  // An async schema asks while `create()` waits for it.
  build.stop = undefined;
  try {
    for (const derive of slots.filter(readsScope)) {
      const holder = valueAt(candidate, pathOf(derive.place, scope.place).slice(0, -1));
      if (!isObject(holder)) return false;
      const slot = new Slot(derive.task, { ...derive.origin, scope: again });
      derive.journal ??= new Journal();
      slot.journal = derive.journal.fork();
      openSlots(slot, new Place(derive.place.parent, holder, derive.place.key), again, undefined);
    }
    const { changes } = build;
    resolve(again);
    return build.changes === changes;
  } catch (error) {
    if (error instanceof BuilderError && error.code === 'ASYNC_CALLBACK') return false;
    throw error;
  } finally {
    build.stop = stop;
  }
}
