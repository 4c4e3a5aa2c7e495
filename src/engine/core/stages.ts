// The core's stages: the user's hooks and steps, and `freeze`.
import { freezeDeep } from '../../copy/freeze.js';
import { withoutKeys } from '../../copy/shallow.js';
import { refusePromise } from '../../errors.js';
import type { Hook, Omission } from '../../model.js';
import { isPromise } from '../../values.js';
import { failAt } from './places.js';
import type { Scope, Stage } from './state.js';

export function stepStage(scope: Scope, step: Hook | Omission): Stage {
  if (step.kind === 'omit') {
    const isOurs = (output: unknown): boolean =>
      output === scope.value && !scope.build.ownership.isForeign(output);
    return (output) => withoutKeys(output, step.keys, isOurs(output));
  }
  const { kind, run, unmask } = step;
  if (scope.skipsChecks && (kind === 'validate' || kind === 'parse')) return (output) => output;
  const fail = failAt(scope);
  const stage: Stage = (output) => {
    const result = scope.strategy.call(scope.build, stage, () => run(output, fail, []));
    if (unmask && isPromise(result)) {
      result.catch(() => {});
      unmask(output);
    }
    return refusePromise(result, `${kind}()`, 'Make it synchronous, or use create(), which waits.', fail);
  };
  return stage;
}

export function freezeStage(scope: Scope): Stage {
  const { ownership } = scope.build;
  return (output) => {
    freezeDeep(output, output !== scope.value, (part) => ownership.isForeign(part));
    ownership.noteFrozen(output);
    return output;
  };
}
