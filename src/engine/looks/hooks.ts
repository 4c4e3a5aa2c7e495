// The hooks of an item that is built more than once. A hook whose input has not changed is not run again.
//
// In a look, `(line) => (line.price = draw())` runs for good: the next build is given its output, with the late
// fields filled in. `(line) => find(line.orderId)` is stopped at the late field, so it gets a glance, and runs again.
import type { Hook } from '../../model.js';
import { defineField, hasOwn, isPromise, isReference } from '../../values.js';
import { copyOwn, refreeze } from '../core/draft.js';
import { drawOnce, type Journal } from '../core/journal.js';
import { failAt } from '../core/places.js';
import { stepStage } from '../core/stages.js';
import type { Scope, Stage } from '../core/state.js';
import { converts } from '../outputs/output-writes.js';
import { alike, defineLate, isLate, KEYS, lateFields, takeLate, wanting } from './late.js';
import { isProvisional, lookOf, type Look } from './look.js';

/** The scopes in which some hook could not run on the true values. */
const unsure = new WeakSet<Scope>();

/** A copy to change, so that the draft stays as it is for the late fields that will read it. */
export function copyIn(scope: Scope, value: unknown): unknown {
  const copy = copyOwn(value, scope.slot!.origin, scope, failAt(scope)).value;
  refreeze(scope);
  return copy;
}

/** `name` tells the hook from the scope's others. Without a journal, it runs each time. */
export function repeatedStage(scope: Scope, hook: Hook, journal: Journal | undefined, name: string): Stage {
  const { build, slot } = scope;
  const look = lookOf(scope);
  const run = stepStage(scope, hook);
  const glance = look && glanceStage(scope, hook, look);
  const runs = drawOnce(journal, name, (): { input: unknown; output: unknown }[] => []);
  return (input) => {
    // The fields that were late then, and what they are now. The hook did not need them, or it has had them.
    const fills = new Map<unknown, unknown>();
    const kept = runs.find((run) =>
      alike(run.input, input, (was, is) => (isLate(was) ? !!fills.set(was, is) : undefined)),
    );
    if (kept) {
      const output = copyIn(scope, kept.output);
      for (const [holder, key, field] of lateFields(output, build)) {
        const value = fills.has(field) ? fills.get(field) : field();
        if (isLate(value)) defineLate(holder, key, value, true);
        else if (!Object.isFrozen(holder)) defineField(holder, key, value);
        else return look ? glance!(input) : run(input);
      }
      return output;
    }
    if (!look) return run(input);
    if (!unsure.has(scope) && !isProvisional(slot!)) {
      try {
        const output = wanting(build, look.hooksWant, () => run(copyIn(scope, input)));
        runs.push({ input, output });
        return output;
      } catch (error) {
        if (!takeLate(build)) throw error;
      }
    }
    unsure.add(scope);
    return glance!(input);
  };
}

/**
 * Runs a hook for the look alone, without the fields that it cannot have. If that fails, the item is shown as it
 * was before. Either way the hook runs again, and raises its errors then.
 */
function glanceStage(scope: Scope, hook: Hook, look: Look): Stage {
  const { build } = scope;
  let before: unknown;
  const run = stepStage(scope, {
    kind: hook.kind,
    run(...args) {
      const result = hook.run(...args);
      return isPromise(result) ? result.catch(() => before) : result;
    },
  });
  return (input) => {
    if (hook.kind === 'validate' && !hook.revises) return input;
    const copy = copyIn(scope, (before = input));
    const hidden = lateFields(copy, build).filter(([, , field]) => look.hides(field));
    for (const [holder, key, field] of hidden) {
      if (converts(hook)) Reflect.deleteProperty(holder, key);
      else defineLate(holder, key, field, false);
    }
    try {
      const output = wanting(build, KEYS, () => run(copy));
      // A spread has left them behind.
      for (const [holder, key, field] of hidden)
        if (holder === copy && isReference(output) && !hasOwn(output, key))
          defineLate(output, key, field, true);
      return output;
    } catch (error) {
      if (!takeLate(build) && build.stop) throw error;
      return input;
    }
  };
}
