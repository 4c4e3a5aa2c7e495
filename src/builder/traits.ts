// Applies traits to a builder.
import { raise } from '../errors.js';
import type { Trait } from '../model.js';
import { MAX_DEPTH } from '../paths.js';
import type { BuilderState, Editable } from './builder-state.js';
import { applyResult } from './editing.js';

/** A trait that is being applied, with the builder that it was given and the forks of that. */
interface Application {
  readonly trait: Trait;
  readonly builders: Set<Editable>;
}

/** Outermost first. */
const running: Application[] = [];

/** To a trait, a fork of its builder is that builder too. */
export function followFork(builder: Editable, fork: Editable): void {
  for (const { builders } of running) if (builders.has(builder)) builders.add(fork);
}

/** The object behind `as`. */
export function traitsOf(builderToEdit: () => Editable): unknown {
  const get = (_: object, name: string | symbol): unknown =>
    typeof name === 'string' ? (...args: unknown[]) => applyTrait(builderToEdit(), name, args) : undefined;
  return new Proxy({}, { get });
}

function applyTrait(builder: Editable, name: string, args: unknown[]): Editable {
  const { state } = builder;
  const { definition, writes } = state;
  const trait = findTrait(builder, name);
  if (running.length >= MAX_DEPTH) refuseLoop(trait, state);
  const made = writes.length;
  running.push({ trait, builders: new Set([builder]) });
  try {
    const { run } = trait;
    applyResult(run(builder, ...args), `The trait ${name}`, state);
    for (const write of writes.slice(made)) write.inTrait = true;
  } catch (error) {
    // A trait that fails leaves nothing half applied.
    writes.length = made;
    state.definition = definition;
    throw error;
  } finally {
    running.pop();
  }
  return builder;
}

/** On the builder that a trait was given, its own name means the trait that it replaced, if there is one. */
function findTrait(builder: Editable, name: string): Trait {
  const { traits, name: factoryName } = builder.state.definition;
  const latest = traits?.get(name);
  if (!latest) {
    const remedy = traits?.size
      ? `Use one of: ${[...traits.keys()].join(', ')}.`
      : 'Add it with factory.traits().';
    raise('UNKNOWN_TRAIT', `There is no trait named ${name}. ${remedy}`, [], factoryName);
  }
  const caller = running.at(-1);
  if (!caller?.builders.has(builder)) return latest;
  for (let trait: Trait | undefined = latest; trait; trait = trait.replaced) {
    if (trait === caller.trait) return trait.replaced ?? trait;
  }
  return latest;
}

function refuseLoop(trait: Trait, state: BuilderState): never {
  const traits = running.map((application) => application.trait);
  const loop = [...traits.slice(traits.lastIndexOf(trait)), trait].map(({ name }) => name).join(' → ');
  const remedy =
    trait.replaced && trait === traits.at(-1)
      ? 'To apply the trait that it replaced, call that on the builder that it is given, or on the earlier factory.'
      : 'Move the writes that they have in common to a trait that applies no other.';
  return raise(
    'TOO_DEEP',
    `Traits apply each other over 1,000 levels deep: ${loop}. ${remedy}`,
    [],
    state.name,
  );
}
