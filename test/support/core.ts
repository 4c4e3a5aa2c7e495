// A scope of the engine's core, with no feature attached.
import { BUILDING, CORE_KINDS } from '../../src/engine/core/building.js';
import { freezeStage, stepStage } from '../../src/engine/core/stages.js';
import { Build, Scope, type Features } from '../../src/engine/core/state.js';

const NO_FEATURES: Features = {
  kinds: CORE_KINDS,
  writes: {},
  substitute: (slot) => slot,
  writesFor: (_, held) => held,
  view: (scope) => scope.value,
  stages(scope) {
    const { afterBuild, steps, freeze } = scope.definition;
    const stages = [...afterBuild, ...steps].map((step: any) => stepStage(scope, step));
    return freeze ? [...stages, freezeStage(scope)] : stages;
  },
};

export const coreScope = (definition) =>
  new Scope(new Build(NO_FEATURES, 0, undefined), definition, undefined, BUILDING);
