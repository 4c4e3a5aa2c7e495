// The user's callbacks that edit a builder, and what they may return.
import { INSTANCE, kindOf, PLAIN } from '../copy/kinds.js';
import { failNamed, refuseArgument, refusePromise } from '../errors.js';
import { markOf, type Definition, type Nested, type Write } from '../model.js';
import { isObject, isScalar, show, type Callback } from '../values.js';
import type { BuilderState, Editable } from './builder-state.js';
import { patchWrite } from './writes.js';

/** What each item of a list is built from. Later changes to the builder do not reach a list under way. */
export function itemStates(
  caller: string,
  builder: Editable,
  edit: unknown,
): (index: number) => BuilderState {
  const start = builder.fork();
  if (typeof edit === 'function' && !markOf(edit)) {
    return (index) => {
      const fork = start.fork();
      applyResult((edit as Callback)(fork, index), `The callback of ${caller}`, fork.state);
      return fork.state;
    };
  }
  if (edit === null) refuseArgument(caller, 'overrides in an object, or a function', edit);
  if (edit !== undefined) start.state.writes.push(patchWrite(edit, start.state.definition));
  return () => start.state;
}

/** Makes what an editing callback returned count. What cannot be meant as a change is ignored. */
export function applyResult(result: unknown, source: string, state: BuilderState): void {
  if (result === state.builder || result == null || isScalar(result)) return;
  const fail = failNamed(state.name);
  refusePromise(result, source, 'Await what it needs beforehand.', fail);
  const mark = markOf(result);
  if (mark?.kind === 'nested') {
    if (addBuilder(mark, state)) return;
    const problem = `${source} returned a ${mark.name} that is not derived from this factory.`;
    const remedy =
      'Write to the builder that it is given, or return a patch. To hand out another factory, use a plain function.';
    fail('INVALID_ARGUMENT', `${problem} ${remedy}`);
  }
  const kind = isObject(result) && kindOf(result);
  if (mark || kind === PLAIN) state.writes.push(patchWrite(result, state.definition));
  else if (kind === INSTANCE) {
    const remedy = 'Pass it to the builder, as in b.with(value), or return nothing.';
    fail('INVALID_ARGUMENT', `${source} returned ${show(result)}, which is no patch. ${remedy}`);
  }
}

/** Adds all that a builder of the same factory has and this one lacks. Says whether it is of that factory. */
function addBuilder({ definition: other, writes = [] }: Nested, state: BuilderState): boolean {
  const { definition } = state;
  const family = [definition];
  for (const { parts = [] } of family) family.push(...parts);
  const kin = family.find(({ counters, parts }) => counters === other.counters && parts === other.parts);
  if (!kin) return false;
  const known = new Set<Write>([...kin.writes, ...definition.writes, ...state.writes]);
  for (const write of [...other.writes, ...writes]) if (!known.has(write)) state.writes.push({ ...write });
  const both = <Item>(own: readonly Item[], more: readonly Item[]): Item[] => [...new Set([...own, ...more])];
  // Of a merged factory's part, only what merging carries over counts.
  const shape: Partial<Definition> =
    kin !== definition
      ? {}
      : {
          steps: both(definition.steps, other.steps),
          onCreate: other.onCreate ?? definition.onCreate,
          afterCreate: both(definition.afterCreate, other.afterCreate),
        };
  const afterBuild = both(definition.afterBuild, other.afterBuild);
  const reused = both(definition.reused, other.reused);
  state.definition = { ...definition, ...shape, afterBuild, reused, using: other.using ?? definition.using };
  return true;
}
