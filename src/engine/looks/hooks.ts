// The hooks of an item that is built more than once. A hook whose input has not changed is not run again.
//
// In a look, `(line) => (line.price = draw())` runs for good: the next build is given its output, with the late
// fields filled in. `(line) => (line.label = line.orderId)` has read a field that is not final, so its output holds for
// the look alone, and it runs again.
import type { Hook } from '../../model.js';
import { defineField } from '../../values.js';
import { copyOwn, refreeze } from '../core/draft.js';
import { drawOnce, type Journal } from '../core/journal.js';
import { failAt } from '../core/places.js';
import { stepStage } from '../core/stages.js';
import type { Scope, Stage } from '../core/state.js';
import { EarlyRun } from './early-run.js';
import { alike, defineLate, isLate, lateFields, takeLate } from './late.js';
import { lookOf, type Look } from './look.js';
import { isProvisional } from './provisional.js';

/** What a journal keeps of a hook. */
interface Runs {
  /** Latest first. */
  readonly kept: { readonly input: unknown; readonly output: unknown }[];
  /** The numbers that it took in a run that was for the look alone. */
  numbers?: Journal | undefined;
}

/** A copy to change, so that the draft stays as it is for the late fields that will read it. */
export function copyIn(scope: Scope, value: unknown): unknown {
  const copy = copyOwn(value, scope.slot!.origin, scope, failAt(scope)).value;
  refreeze(scope);
  return copy;
}

/** `name` tells the hook from the scope's others. Without a journal, it runs each time. */
export function repeatedStage(scope: Scope, hook: Hook, journal: Journal | undefined, name: string): Stage {
  const look = lookOf(scope);
  const runs = drawOnce(journal, name, (): Runs => ({ kept: [] }));
  const run = look ? stageInLook(scope, hook, look, runs) : finalStage(scope, hook, runs);
  return (input) => {
    const kept = keptOutput(scope, runs, input);
    return kept ? kept[0] : run(input);
  };
}

/** In a box, the output of an earlier run with this input, with the fields that were late then filled in. */
function keptOutput(scope: Scope, { kept }: Runs, input: unknown): [unknown] | undefined {
  const fills = new Map<unknown, unknown>();
  const noteFill = (was: unknown, is: unknown): true | undefined => {
    if (!isLate(was)) return undefined;
    fills.set(was.slot, is);
    return true;
  };
  const earlier = kept.find((run) => alike(run.input, input, noteFill));
  if (!earlier) return undefined;

  const output = copyIn(scope, earlier.output);
  for (const [holder, key, field] of lateFields(output, scope.build)) {
    const value = fills.has(field.slot) ? fills.get(field.slot) : field();
    if (isLate(value)) defineLate(holder, key, value, true);
    else if (Object.isFrozen(holder)) return undefined;
    else defineField(holder, key, value);
  }
  return [output];
}

function finalStage(scope: Scope, hook: Hook, { numbers }: Runs): Stage {
  if (!numbers) return stepStage(scope, hook);
  return stepStage(scope, { ...hook, run: (...args) => numbers.replay(() => hook.run(...args)) });
}

function stageInLook(scope: Scope, hook: Hook, look: Look, runs: Runs): Stage {
  const { build } = scope;
  const strict = new EarlyRun(scope, hook, look, 'may be kept', runs.numbers);
  const lenient = new EarlyRun(scope, hook, look, 'for the look', strict.numbers);
  return (input) => {
    if (!look.guessed.has(scope) && !isProvisional(scope.slot!)) {
      try {
        const output = strict.run(copyIn(scope, input), input);
        if (strict.hasGuessed) {
          look.guessed.add(scope);
          runs.numbers = strict.numbers;
        } else {
          // A field that is late now stays so in the copy, though someone else may yet ask for it.
          runs.kept.unshift({ input: copyIn(scope, input), output });
        }
        return output;
      } catch (error) {
        if (!takeLate(build)) throw error;
      }
    }
    look.guessed.add(scope);
    // A check changes nothing that could be shown.
    if (hook.kind === 'validate' && !hook.revises) return input;
    runs.numbers = strict.numbers;
    return lenient.run(copyIn(scope, input), input);
  };
}
