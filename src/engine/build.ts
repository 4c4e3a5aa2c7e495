import { raise } from '../errors.js';
import type { Definition, Write } from '../model.js';
import { isPromise } from '../values.js';
import { enter, leave, REENTRY } from './depth.js';
import { expectAllSet, finish, resolve, seal, stepsOf } from './finish.js';
import { open } from './open.js';
import { failAt, Run, Scope, type Slot } from './state.js';
import { store } from './store.js';

/** The one way from a definition and a builder's writes to a value. `index` is the position in a list of builds. */
export function build(definition: Definition, writes: readonly Write[], index: number): unknown {
  const scope = new Scope(new Run(index), definition, undefined);
  enter(REENTRY, scope, scope.place);
  try {
    open(scope, writes);
    expectAllSet(scope);
    return finish(scope);
  } finally {
    leave(REENTRY);
  }
}

/** A build that saves its nested factories on the way, and then itself. */
export async function create(
  definition: Definition,
  writes: readonly Write[],
  index: number,
): Promise<unknown> {
  expectOnCreate(definition);
  const scope = new Scope(new Run(index), definition, undefined);
  open(scope, writes);
  expectAllSet(scope);
  return (await save(scope, true))[0];
}

export function expectOnCreate({ onCreate, name }: Definition): void {
  if (onCreate) return;
  raise(
    'NO_ON_CREATE',
    'create() does not know how to save. Add factory.onCreate(save), or use build().',
    [],
    name,
  );
}

/** The result is boxed, since a fixture with a `then` method would be taken for a promise. */
async function save(scope: Scope, maySave: boolean): Promise<[unknown]> {
  const { onCreate, afterCreate } = scope.definition;
  const children = scope.slots?.filter((slot) => slot.child) ?? [];
  // A child with one of its parent's derives in it goes last, so that the derive reads saved siblings.
  for (const slot of children.sort((a, b) => +readsParent(a) - +readsParent(b))) {
    if (slot.state !== 'waiting') continue;
    slot.state = 'running';
    // A factory at the root of another is the same record, to be saved once.
    const [saved] = await save(slot.child!, !slot.place.isRoot || (maySave && !onCreate));
    store(slot, saved);
  }

  const draft = resolve(scope);
  const fail = failAt(scope, scope.place);
  let value = draft;
  for (const step of stepsOf(scope)) {
    value = step.run(value, fail);
    if (isPromise(value)) value = await value;
  }
  if (onCreate && maySave) {
    value = (await onCreate(value)) ?? value;
    for (const hook of afterCreate) value = await hook.run(value, fail);
  }
  return [seal(scope, value, draft)];
}

function readsParent(slot: Slot): boolean {
  return !!slot.child!.slots?.some((inner) => inner.mark.late && inner.origin.scope !== slot.child);
}
