// The core by itself: the strategy of `build()`, and the kinds of slot that need no feature.
import { withCaller } from '../../errors.js';
import type { Write } from '../../model.js';
import { finish, force, readSlot } from './finish.js';
import { derive } from './kinds/derive.js';
import { PLAIN_KINDS } from './kinds/generators.js';
import { nested } from './kinds/nested.js';
import { expectAllSet, open } from './open.js';
import type { Kinds, Scope, Strategy } from './state.js';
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

export const CORE_KINDS: Kinds = { ...PLAIN_KINDS, derive, nested };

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
