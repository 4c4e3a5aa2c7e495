// The core by itself: the strategy of `build()`, and what each seam does when no feature is there.
import { withCaller } from '../../errors.js';
import type { Hook, Omit, Write } from '../../model.js';
import { finish, force, readSlot } from './finish.js';
import { derive } from './kinds/derive.js';
import { PLAIN_KINDS } from './kinds/generators.js';
import { nested } from './kinds/nested.js';
import { expectAllSet, open } from './open.js';
import { freezeStage, stepStage } from './stages.js';
import type { Features, Scope, Strategy } from './state.js';
import { enter, errorOf, leave, REENTRY, unlessStopped } from './stops.js';

/** Does everything at once. A promise comes back from `call` as it is, for the caller to refuse. */
export const BUILDING: Strategy = {
  isFirstRun: false,
  within: () => BUILDING,
  meet() {},
  prepare() {},
  work: force,
  read: readSlot,
  guard: (_, get) => get(),
  call: (build, _, run) => unlessStopped(build, run()),
};

export const CORE: Features = {
  kinds: { ...PLAIN_KINDS, derive, nested },
  writes: {},
  substitute: (slot) => slot,
  writesFor: (_, held) => held,
  view: (scope) => scope.value,
  stages(scope) {
    const { afterBuild, steps, freeze } = scope.definition;
    const stages = [...afterBuild, ...steps].map((step) => stepStage(scope, step as Hook | Omit));
    return freeze ? [...stages, freezeStage(scope)] : stages;
  },
};

/** The value of the outermost factory. */
export function evaluate(scope: Scope, writes: readonly Write[]): unknown {
  enter(REENTRY, scope, scope.place);
  try {
    open(scope, writes);
    expectAllSet(scope);
    return finish(scope);
  } catch (error) {
    throw withCaller(errorOf(scope.build, error), new Error());
  } finally {
    leave(REENTRY);
  }
}
