// Runs the user's callbacks that edit a builder: traits, and the callback of a list.
import { expectFunction, raise, refusePromise } from '../errors.js';
import type { BuilderState, Editable } from './builder-state.js';
import { failNamed } from './writes.js';

/** What each item of a list is built from. Later changes to the builder do not reach a list under way. */
export function itemStates(
  caller: string,
  builder: Editable,
  edit: unknown,
): (index: number) => BuilderState {
  const start = builder.fork();
  if (edit === undefined) return () => start.state;
  const editItem = expectFunction(caller, edit);
  return (index) => {
    const fork = start.fork();
    return editSynchronously(editItem(fork, index), `The callback of ${caller}`, fork).state;
  };
}

/** The builder to go on with after an editing callback: the fork that it returned, or the one it was given. */
function editSynchronously(result: unknown, source: string, builder: Editable): Editable {
  refusePromise(result, source, 'Await what it needs beforehand.', failNamed(builder.state.name));
  const returned = result instanceof builder.constructor ? (result as Editable) : builder;
  return returned.state.definition.source === builder.state.definition.source ? returned : builder;
}

/** The object behind `as`. */
export function traitsOf(builderToEdit: () => Editable): unknown {
  const apply = (name: string, args: unknown[]): Editable => {
    const builder = builderToEdit();
    const { state } = builder;
    const { traits } = state.definition;
    const trait = traits?.get(name);
    if (!trait) {
      const remedy = traits?.size
        ? `Use one of: ${[...traits.keys()].join(', ')}.`
        : 'Add it with factory.traits().';
      raise('UNKNOWN_TRAIT', `There is no trait named ${name}. ${remedy}`, [], state.name);
    }
    const { definition, writes } = state;
    const made = writes.length;
    try {
      const edited = editSynchronously(trait(builder, ...args), `The trait ${name}`, builder).state;
      if (edited !== state)
        Object.assign(state, { definition: edited.definition, writes: [...edited.writes] });
    } catch (error) {
      // A trait that fails leaves nothing half applied.
      writes.length = made;
      Object.assign(state, { definition, writes });
      throw error;
    }
    return builder;
  };
  return new Proxy(
    {},
    { get: (_, name) => (typeof name === 'string' ? (...args: unknown[]) => apply(name, args) : undefined) },
  );
}
