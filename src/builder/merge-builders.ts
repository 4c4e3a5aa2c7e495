import { raise } from '../errors.js';
import { BLANK, type Definition } from '../model.js';
import type { Chain, Factory, Without } from '../types/builder.js';
import type {
  AnyFactory,
  IfSomeIsPartial,
  Merged,
  MergedLists,
  MergedWholes,
  MergedTraits,
  MergedValues,
  OmittedKeys,
  TwoOrMoreFactories,
  WholeKeys,
} from '../types/merge.js';
import type { Part } from '../types/part.js';
import { expectFactory } from './arguments.js';
import { toFactory } from './factory.js';

type MergedFactory<T, Built, Traits, Omitted, Lists> = Factory<
  T,
  Without<Built, Omitted>,
  Traits,
  Without<Built, Omitted>,
  Chain<unknown, never, Omitted, Lists>
>;

/**
 * Joins factories of which some are partial. The result builds the whole types of all, and the fields of a partial
 * one are still written in part.
 *
 * @example mergeBuilders(request, session).with.headers.host('shop').build()
 */
// A signature of its own, since generic code could not tell that the other factories' types are whole already.
export function mergeBuilders<Factories extends TwoOrMoreFactories>(
  this: IfSomeIsPartial<Factories>,
  ...factories: Factories
): MergedFactory<
  Part<MergedWholes<Factories>, WholeKeys<Factories>>,
  MergedWholes<Factories>,
  MergedTraits<Factories>,
  OmittedKeys<Factories[number]>,
  MergedLists<Factories>
>;
/**
 * Joins factories into one. Plain objects merge deeply; otherwise the later side wins. Generators, traits,
 * `afterBuild` hooks, `omit`, `hasMany`, `using` and `reuse` carry over; `map`, `parse`, `validate` and the create hooks do not.
 *
 * @example mergeBuilders(customer, details)().with.mobile('0777').build()
 */
export function mergeBuilders<Factories extends TwoOrMoreFactories>(
  ...factories: Factories
): MergedFactory<
  MergedValues<Factories>,
  MergedValues<Factories>,
  MergedTraits<Factories>,
  OmittedKeys<Factories[number]>,
  MergedLists<Factories>
>;
/** Joins two factories into one of the type `Combined`. Plain objects merge deeply; otherwise `b` wins. */
export function mergeBuilders<A, B, Combined = Merged<A, B>>(
  a: AnyFactory<A>,
  b: AnyFactory<B>,
): Factory<Combined>;
export function mergeBuilders(...factories: unknown[]): unknown {
  const parts = factories.map((factory, at) =>
    expectFactory(factory, (found) => `mergeBuilders() needs factories, but argument ${at + 1} is ${found}.`),
  );
  if (parts.length < 2)
    raise('INVALID_ARGUMENT', `mergeBuilders() needs two factories or more, but got ${parts.length}.`);
  const names = parts.flatMap((part) => part.name ?? []);
  return toFactory({
    ...BLANK,
    counters: parts[0]!.counters,
    parts,
    traits: new Map(parts.flatMap((part) => [...(part.traits ?? [])])),
    // Factories derived from one another have hooks in common, which run once.
    afterBuild: [...new Set(parts.flatMap((part) => part.afterBuild))],
    steps: [...new Set(parts.flatMap((part) => part.steps))].filter(
      ({ kind }) => kind === 'omit' || kind === 'hasMany',
    ),
    using: parts.reduce<Definition['using']>((using, part) => part.using ?? using, undefined),
    reused: parts.flatMap((part) => part.reused),
    name: names.join(' + ') || undefined,
    strict: parts.some((part) => part.strict),
    freeze: parts.some((part) => part.freeze),
  });
}
