// What is done to a complete draft, in order. Each stage comes from its feature, and most factories have few.
//
//   Stage                              When                                   From
//   copy the base                      it is a mock that a hook may edit      mockCopyStage, below
//   afterBuild hooks                   there are any                          core/stages.ts, looks/hooks.ts
//   take the lists out                 hasMany                                relations/list-stages.ts
//   validate, parse, map, omit         as they were chained                   core/stages.ts, looks/hooks.ts
//   check what the parent read         an item that is built again            relations/item-reads.ts
//   the parent's writes to the output  a nested map or parse                  outputs/output-writes.ts
//   end the looks at the lists         hasMany                                relations/list-stages.ts
//   onCreate                           a row                                  saving/creating.ts
//   link, build and save the lists     hasMany                                relations/list-stages.ts
//   afterCreate hooks                  a row                                  saving/creating.ts
//   check what others read early       a derive read it while it was built    saving/early-reads.ts
//   freeze                             the option is on                       core/stages.ts
import { isAlwaysShared, isSchema } from '../copy/live.js';
import type { Definition, Hook, Step } from '../model.js';
import { factoryScopeOf } from './core/places.js';
import { freezeStage, stepStage } from './core/stages.js';
import type { Scope, Stage } from './core/state.js';
import { copyIn, repeatedStage } from './looks/hooks.js';
import { lookOf } from './looks/look.js';
import { converts, outputStage } from './outputs/output-writes.js';
import { withRedrawing } from './redrawing.js';
import { listsOf } from './relations/has-many.js';
import { seenStage } from './relations/item-reads.js';
import { explainingStandIns } from './relations/list-checks.js';
import { ListStages } from './relations/list-stages.js';
import { afterCreateStages, followingRows, saveStage } from './saving/creating.js';
import { earlyReadsStage } from './saving/early-reads.js';
import { isRow, saves } from './saving/row.js';

/** A stage, or nothing where it does not apply. */
type Optional = Stage | undefined;

export function stagesOf(scope: Scope): Stage[] {
  if (isBare(scope)) return [];
  const hasMany = listsOf.get(scope);
  const lists = hasMany && new ListStages(factoryScopeOf(scope), hasMany);
  const definition = lists ? scope.definition : withRedrawing(scope);
  const stages: Optional[] = [
    mockCopyStage(scope),
    ...shapingStages(scope, definition, lists),
    ...outputStages(scope),
    ...savingStages(scope, lists),
    earlyReadsStage(scope),
    unsavedRowStage(scope),
    definition.freeze ? freezeStage(scope) : undefined,
  ];
  return stages.filter((stage) => stage !== undefined);
}

/** A mock that is a whole fixed base serves every build, so callbacks that may edit the build get a copy of it. */
function mockCopyStage({ value, definition, build: { ownership } }: Scope): Optional {
  if (!ownership.isLent(value) || !isAlwaysShared(value) || isSchema(value)) return undefined;
  const { base, afterBuild, steps, onCreate } = definition;
  const mayBeEdited = afterBuild.length > 0 || steps.some(converts) || onCreate !== undefined;
  return mayBeEdited && typeof base !== 'function' ? () => ownership.unshare(value) : undefined;
}

/** The factory's own hooks and steps. */
function shapingStages(
  scope: Scope,
  { afterBuild, steps }: Definition,
  lists: ListStages | undefined,
): Optional[] {
  const stageOf = (step: Step, position: number): Optional => {
    if (step.kind === 'hasMany') return lists?.showTo(step.key);
    if (step.kind === 'omit') return stepStage(scope, step);
    const stage = lists ? hookStageWithLists(scope, step, position, lists) : hookStage(scope, step, position);
    return saves(scope) ? followingRows(stage) : stage;
  };
  return [
    ...afterBuild.map(stageOf),
    lists?.takeOut,
    copyStage(scope),
    ...steps.map((step, at) => stageOf(step, afterBuild.length + at)),
  ];
}

/** A factory with a journal may be built again, and its hook's output is then taken from there. */
function hookStage(scope: Scope, hook: Hook, position: number): Stage {
  const journal = scope.slot?.journal;
  return journal ? repeatedStage(scope, hook, journal, `hook ${position}`) : stepStage(scope, hook);
}

function hookStageWithLists(scope: Scope, given: Hook, position: number, lists: ListStages): Stage {
  const isCheck = given.kind === 'validate' || given.kind === 'parse';
  const mayBeStopped = given.kind === 'afterBuild' && saves(scope) && !lookOf(scope);
  let hook = given;
  if (isCheck) hook = explainingStandIns(given);
  else if (mayBeStopped) hook = lists.retrying(given);
  // The items are followed by their identity, which a copy from the journal would lose. So none is kept.
  const stage = scope.slot?.journal
    ? repeatedStage(scope, hook, undefined, `hook ${position}`)
    : stepStage(scope, hook);
  return isCheck ? lists.checking(hook, stage) : stage;
}

/** What the factories around this one have to do with its output. */
function outputStages(scope: Scope): Optional[] {
  const journal = scope.slot?.journal;
  const writeOutput = outputStage(scope);
  return [journal && seenStage(scope, journal), writeOutput, writeOutput && copyStage(scope)];
}

function savingStages(scope: Scope, lists: ListStages | undefined): Optional[] {
  const isSaved = isRow(scope) && !lookOf(scope);
  if (!isSaved) return [lists?.beforeSaving, lists?.complete];
  return [lists?.beforeSaving, saveStage(scope), lists?.complete, ...afterCreateStages(scope)];
}

/** A look's draft has getters where its values are provisional. A copy has the values. */
function copyStage(scope: Scope): Optional {
  return lookOf(scope) && ((output) => copyIn(scope, output));
}

/** An updater is shown a row that is not saved yet, so what is worked out from that holds for its look alone. */
function unsavedRowStage(scope: Scope): Optional {
  const updater = lookOf(scope)?.updater;
  if (!updater || !isRow(scope)) return undefined;
  return (output) => {
    updater.provisional.mark();
    return output;
  };
}

/** Most scopes have no stage, and finding that out for each feature would cost as much as their build. */
function isBare({ definition: { afterBuild, steps, onCreate, freeze }, slot }: Scope): boolean {
  return !afterBuild.length && !steps.length && !onCreate && !freeze && !slot?.journal;
}
