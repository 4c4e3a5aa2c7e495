// A fixture that was generated from a schema may be refused for what the test wrote, or for a field that the
// refusal does not name. Its generator then gets to draw the other fields again, and the derives and hooks follow.
import { BuilderError } from '../../errors.js';
import type { Hook } from '../../model.js';
import { andThen, defineField, isObject, isPromise, valueAt } from '../../values.js';
import { redraft } from '../draft.js';
import { failAt, pathOf } from '../places.js';
import type { Scope, Slot } from '../state.js';
import { summarise } from '../writes/written.js';

/** The scope's `afterBuild` hooks and its check as one hook, which revises the draft if the check refuses it. */
export function withRevision(scope: Scope, check: Hook): Hook {
  const { definition, build } = scope;
  const { revise, writes, isSpent } = scope.revision!;
  const run: Hook['run'] = (draft, fail, context) => {
    const runHooks = (value: unknown): unknown =>
      [...definition.afterBuild, check].reduce(
        (given, hook) => andThen(given, (output) => hook.run(output, fail, context)),
        value,
      );
    const pristine = definition.afterBuild.length ? redraft(draft, scope.origin!, fail) : draft;
    const retry = (error: unknown): unknown => {
      if (!(error instanceof BuilderError) || error.code !== 'VALIDATION_FAILED') throw error;
      return andThen(
        revise(pristine, summarise(writes, true), (candidate) => deriveAgain(scope, candidate)),
        (revised) => {
          if (!revised) throw error;
          return runHooks((revised as [unknown])[0]);
        },
      );
    };
    try {
      const result = runHooks(draft);
      return build.waiting && isPromise(result) ? result.catch(retry) : result;
    } catch (error) {
      if (isSpent) throw error;
      return retry(error);
    }
  };
  return { ...check, run };
}

/** Works out the scope's derives on a new draft. Says whether all that read the old one could follow. */
function deriveAgain(scope: Scope, draft: unknown): boolean {
  const { build, slots = [] } = scope;
  const readsScope = (slot: Slot): boolean => slot.origin.scope === scope && slot.task.kind === 'derive';
  const hasReader = ({ child }: Slot): boolean =>
    !!child?.slots?.some((slot) => readsScope(slot) || hasReader(slot));
  const derives = slots.filter(readsScope);
  if (slots.some(hasReader) || derives.some(({ writes }) => writes.length)) return false;
  const changes = build.changes;
  scope.value = draft;
  // One pass for each derive is enough for any order in which they read each other.
  for (const { task, origin, place } of derives.flatMap(() => derives)) {
    const holder = valueAt(draft, pathOf(place, scope.place).slice(0, -1));
    const result = task.kind === 'derive' && task.compute(draft);
    if (!isObject(holder) || isPromise(result)) return false;
    defineField(holder, place.key, redraft(result, origin, failAt(scope, place)));
  }
  return build.changes === changes;
}
