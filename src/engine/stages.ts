// What is done to a complete draft, in order. Each stage comes from its feature.
import type { Step } from '../model.js';
import { freezeStage, stepStage } from './core/stages.js';
import type { Scope, Stage } from './core/state.js';
import { copyIn, repeatedStage } from './looks/hooks.js';
import { lookOf } from './looks/look.js';
import { outputStage } from './outputs/output-writes.js';
import { withRedrawing } from './redrawing.js';
import { listsOf } from './relations/has-many.js';
import { seenStage } from './relations/item-reads.js';
import { ListStages } from './relations/list-stages.js';
import { afterCreateStages, followingRows, saveStage } from './saving/creating.js';
import { earlyReadsStage } from './saving/early-reads.js';
import { isRow, saves } from './saving/row.js';

export function stagesOf(scope: Scope): Stage[] {
  if (isBare(scope)) return [];
  const journal = scope.slot?.journal;
  const look = lookOf(scope);
  const hasMany = listsOf.get(scope);
  const lists = hasMany && new ListStages(scope, hasMany);
  const { afterBuild, steps, freeze } = lists ? scope.definition : withRedrawing(scope);
  const isSaving = isRow(scope) && !look;

  const stageOf = (step: Step, at: number): Stage | undefined => {
    if (step.kind === 'hasMany') return lists?.showTo(step.key);
    if (step.kind === 'omit') return stepStage(scope, step);
    const hook = lists && !look && step.kind === 'afterBuild' && saves(scope) ? lists.retrying(step) : step;
    // The lists of a look are followed by their identity, which a copy from the journal would lose.
    let stage = journal
      ? repeatedStage(scope, hook, lists ? undefined : journal, `hook ${at}`)
      : stepStage(scope, hook);
    if (lists && (step.kind === 'validate' || step.kind === 'parse')) stage = lists.checking(step, stage);
    return saves(scope) ? followingRows(stage) : stage;
  };

  // A look's draft has getters where its values are provisional. A copy has the values.
  const copy: Stage | undefined = look && ((output) => copyIn(scope, output));
  const writeOutput = outputStage(scope);

  const stages: (Stage | false | undefined)[] = [
    ...afterBuild.map(stageOf),
    lists?.takeOut,
    copy,
    ...steps.map((step, at) => stageOf(step, afterBuild.length + at)),
    journal && seenStage(scope, journal),
    writeOutput,
    writeOutput && copy,
    lists?.beforeSaving,
    isSaving && saveStage(scope),
    lists?.complete,
    ...(isSaving ? afterCreateStages(scope) : []),
    earlyReadsStage(scope),
    // An updater is shown a row that is not saved yet.
    look?.updater && isRow(scope) && ((output) => (look.updater!.taint(), output)),
    freeze && freezeStage(scope),
  ];
  return stages.filter((stage): stage is Stage => !!stage);
}

/** Most scopes have no stage, and finding that out for each feature would cost as much as their build. */
function isBare({ definition: { afterBuild, steps, onCreate, freeze }, slot }: Scope): boolean {
  return !afterBuild.length && !steps.length && !onCreate && !freeze && !slot?.journal;
}
