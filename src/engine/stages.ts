// What is done to a complete draft, in order: hooks and steps, the writes for its output, saving, its
// hasMany lists, `afterCreate` and `freeze`.
import { freezeDeep } from '../copy/freeze.js';
import { followSaved, noteSaved } from '../copy/saved-rows.js';
import { withoutKeys } from '../copy/shallow.js';
import { refusePromise } from '../errors.js';
import type { Hook, Step } from '../model.js';
import { isObject, isPromise } from '../values.js';
import { withRevision } from './choosing/revision.js';
import { copyOwn } from './draft.js';
import { expectAllSet, openPart } from './open.js';
import { isInLook, noteOutput } from './previews/preview.js';
import { expectReadsHeld } from './saving/early-reads.js';
import { Lists } from './saving/lists.js';
import { contextOf, isRow } from './saving/rows.js';
import { suspend } from './saving/waiting.js';
import { failAt } from './places.js';
import { partScope, type Scope, type Stage } from './state.js';
import { remainingWrites } from './writes/output-writes.js';
import { applyHeld } from './writes/replay.js';

export function stagesOf(scope: Scope): Stage[] {
  const { definition, preview, slot } = scope;
  const stages: Stage[] = [];
  const lists = scope.relations && new Lists(scope);
  const isSaving = isRow(scope) && !preview;

  // Hooks are given data, and a provisional value is still behind its getter.
  if (slot?.provisional) stages.push((draft) => copyOwn(draft, slot.origin, slot.scope, failAt(scope)).value);
  if (!scope.isRecalled) {
    let { afterBuild, steps } = definition;
    if (scope.revision && !lists && !scope.skipsChecks && (steps[0] as Hook | undefined)?.revises)
      [afterBuild, steps] = [[withRevision(scope, steps[0] as Hook)], steps.slice(1)];
    for (const hook of afterBuild) stages.push(hookStage(scope, hook));
    if (lists) stages.push((output) => lists.takeOut(output));
    for (const step of steps) stages.push(stepStage(scope, step, lists));
  }
  if (scope.outputWrites) stages.push(writeStage(scope));
  if (isSaving && lists) stages.push((output) => lists.without(output));
  if (isSaving) stages.push(saveStage(scope));
  if (lists) stages.push((output, resolve) => lists.complete(output, resolve));
  if (isSaving) for (const hook of definition.afterCreate) stages.push(hookStage(scope, hook));
  if (scope.earlyReads) stages.push((output) => expectReadsHeld(scope, output));
  if (preview) stages.push((output) => noteOutput(scope, output, isRow(scope)));
  if (definition.freeze) stages.push((output) => freeze(scope, output));
  return stages;
}

function stepStage(scope: Scope, step: Step, lists: Lists | undefined): Stage {
  switch (step.kind) {
    case 'omit':
      return (output) => withoutKeys(output, step.keys, output === scope.value);
    case 'hasMany':
      return (output) => (lists ? lists.showTo(output, step.key) : output);
    case 'validate':
    case 'parse':
      return scope.skipsChecks ? (output) => output : checkStage(scope, step);
    case 'map':
    case 'afterBuild':
    case 'afterCreate':
      return hookStage(scope, step);
  }
}

/** An item in a preview may lack an id or a key for now. If it is to be built again, it is checked then. */
function checkStage(scope: Scope, check: Hook): Stage {
  const stage = hookStage(scope, check);
  if (!scope.saves || !(scope.slot?.provisional ?? isInLook(scope))) return stage;
  return (output, resolve) => {
    try {
      return check.kind === 'parse' ? stage(output, resolve) : output;
    } catch (error) {
      if (scope.build.waiting!.task) throw error;
      return output;
    }
  };
}

function hookStage(scope: Scope, { kind, run, unmask }: Hook): Stage {
  const fail = failAt(scope);
  if (kind === 'afterCreate')
    return (output) => wait(scope, async () => [await run(output, fail, contextOf(scope))]);
  return (output) => {
    const result = run(output, fail, []);
    if (scope.build.waiting && isPromise(result)) return wait(scope, async () => [await result]);
    if (unmask && isPromise(result)) {
      result.catch(() => {});
      unmask(output);
    }
    if (scope.saves && result !== output) followSaved(output, result);
    return refusePromise(result, `${kind}()`, 'Make it synchronous, or use create(), which waits.', fail);
  };
}

function saveStage(scope: Scope): Stage {
  // The user's function is called from the task, where no derive can catch its error.
  return (output) =>
    wait(scope, async () => {
      const row = (await scope.definition.onCreate!(output, ...contextOf(scope))) ?? output;
      scope.isSaved = true;
      if (isObject(row)) noteSaved(row);
      return [row];
    });
}

/** Ends a stage with what a task gives. */
function wait(scope: Scope, task: () => Promise<[unknown]>): never {
  return suspend(scope.build.waiting!, async () => {
    const [output] = await task();
    followSaved(scope.output, output);
    scope.output = output;
    scope.stagesDone++;
  });
}

function writeStage(scope: Scope): Stage {
  const slot = scope.slot!;
  let written: Scope | undefined;
  return (output, resolve) => {
    if (!written) {
      const writes = remainingWrites(scope, output);
      if (!writes.length) return output;
      written = slot.child = Object.assign(partScope(slot, undefined), { outputOf: scope });
      const draft = copyOwn(output, slot.origin, written, failAt(scope)).value;
      written.value = applyHeld(draft, writes, scope.definition.strict);
      openPart(written);
      expectAllSet(written);
    }
    slot.child = written;
    try {
      return resolve(written);
    } finally {
      slot.child = scope;
    }
  };
}

function freeze({ build: { ownership }, value }: Scope, output: unknown): unknown {
  freezeDeep(output, output !== value, (part) => ownership.isForeign(part));
  ownership.noteFrozen(output);
  return output;
}
