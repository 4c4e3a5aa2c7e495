// What is done to a complete draft, in order. Each stage comes from its feature.
import type { Hook } from '../model.js';
import { freezeStage, stepStage } from './core/stages.js';
import type { Scope, Stage } from './core/state.js';
import { earlyReadsStage } from './early-reads.js';
import { copyIn, repeatedStage } from './looks/hooks.js';
import { lookOf } from './looks/look.js';
import { outputStage } from './outputs/output-writes.js';
import { withRedrawing } from './redrawing.js';
import { afterCreateStages, followingRows, saveStage } from './rows/creating.js';
import { listsOf } from './rows/has-many.js';
import { seenStage } from './rows/items-look.js';
import { Lists } from './rows/lists.js';
import { isRow, saves } from './rows/row.js';

export function stagesOf(scope: Scope): Stage[] {
  const stages: Stage[] = [];
  if (isBare(scope)) return stages;
  const add = (stage: Stage | false | undefined): unknown => stage && stages.push(stage);
  const journal = scope.slot?.journal;
  const look = lookOf(scope);
  const hasMany = scope.definition.steps.length ? listsOf.get(scope) : undefined;
  const lists = hasMany && new Lists(scope, hasMany);
  const { afterBuild, steps, freeze } = lists ? scope.definition : withRedrawing(scope);
  const hookStage = (hook: Hook): Stage => {
    // The lists of a look are followed by their identity, which a copy from the journal would lose.
    const stage = journal
      ? repeatedStage(scope, hook, lists ? undefined : journal, `hook ${stages.length}`)
      : stepStage(scope, hook);
    return saves(scope) ? followingRows(stage) : stage;
  };

  for (const hook of afterBuild) add(hookStage(lists && !look && saves(scope) ? lists.retrying(hook) : hook));
  add(lists?.takeOut);
  add(journal && ((output) => (look ? copyIn(scope, output) : output)));
  for (const step of steps)
    add(
      step.kind === 'hasMany'
        ? lists?.showTo(step.key)
        : step.kind === 'omit'
          ? stepStage(scope, step)
          : hookStage(step),
    );
  add(journal && seenStage(scope, journal));
  add(outputStage(scope));
  add(lists?.beforeSaving);
  const isSaving = isRow(scope) && !look;
  add(isSaving && saveStage(scope));
  add(lists?.complete);
  if (isSaving) stages.push(...afterCreateStages(scope));
  add(earlyReadsStage(scope));
  add(look?.updater && isRow(scope) && ((output) => (look.updater!.taint(), output)));
  add(freeze && freezeStage(scope));
  return stages;
}

/** Most scopes have no stage, and finding that out for each feature would cost as much as their build. */
function isBare({ definition: { afterBuild, steps, onCreate, freeze }, slot }: Scope): boolean {
  return !afterBuild.length && !steps.length && !onCreate && !freeze && !slot?.journal;
}
