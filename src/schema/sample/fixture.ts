// Turns samples into a fixture that answers to writes: optional keys come whole, lists grow, and a
// union becomes the member that a test writes to.
import { generator } from '../../generators/generator.js';
import { ABSENT, type Context, type Layout, type Redraw, type Written } from '../../model.js';
import { toKey, type Key } from '../../paths.js';
import type { Branches } from '../read/branches.js';
import { fieldNode, hasParts, isRecord, itemNode, typeOf, type Branch, type Node } from '../read/keywords.js';
import type { Model } from '../read/read-schema.js';
import { withValueAt } from '../trees.js';
import { separateIds } from './distinct-ids.js';
import { joinEqualIds } from './equal-ids.js';
import { fitting, roughlyFitting } from './fitting.js';
import { IdSetter } from './id-setter.js';
import { isPlain, revise, sampleValid, type Taste } from './redraw.js';
import type { Sample } from './spot.js';

/** Where in a generated object a value stands. */
interface Site {
  readonly model: Model;
  readonly taste: Taste;
  readonly branches: Branches;
  readonly whole: unknown;
  readonly path: readonly Key[];
}

/** The generator that stands for a whole value of the schema. */
export function fixtureOf(model: Model, taste: Taste): unknown {
  const branches = isPlain(taste) ? model.listed : model.ruled;
  const root: Site = { model, taste, branches, whole: undefined, path: [] };
  const mendable = new WeakSet<Context>();
  const expand = (context: Context): unknown => {
    const sample = sampleAt(branches.of(model.root), root, context);
    if (sample.mayBeMended) mendable.add(context);
    return draftFrom(sample, root, context);
  };
  const redraw = (context: Context): Redraw => ({
    revise: (built, written, complete) =>
      revise(model, withIds(taste, context), { seed: String(context.random()), built, written }, complete),
    hasTriedAll: !mendable.has(context),
  });
  return layout(expand, { redraw });
}

function layout(expand: Layout['expand'], more?: Partial<Layout>): unknown {
  return generator('fromSchema', { kind: 'layout', expand, ...more });
}

function withIds(taste: Taste, { next }: Context): Taste {
  // Each type has its own count, since the integers are in users' snapshots.
  return { ...taste, nextId: (type) => next(`fromSchema ${type} id`) };
}

function onDemand(node: Node, site: Site, isOptional = false): unknown {
  const expand = (context: Context): unknown =>
    isOptional && !context.isWrittenBeneath ? ABSENT : generate(site.branches.of(node), site, context);
  return layout(expand, { isOptional });
}

function generate(choices: readonly Branch[], site: Site, context: Context): unknown {
  return draftFrom(sampleAt(choices, site, context), site, context);
}

function draftFrom(sample: Sample, site: Site, context: Context): unknown {
  const whole = withValueAt(site.whole, site.path, sample.value);
  return context.adopt(enliven(sample, { ...site, whole }));
}

function sampleAt(all: readonly Branch[], site: Site, context: Context): Sample {
  const { model, taste, branches, whole, path } = site;
  const seed = `${context.random()} ${context.random()}`;
  const isOverridden = (at: readonly Key[]): boolean => isReplaced(context.written, at.slice(path.length));
  const among = (choices: readonly Branch[]): Sample =>
    sampleValid(model, withIds(taste, context), { choices, members: all, seed, whole, path, isOverridden });
  const isWritten = all.length > 1 && context.isWrittenBeneath;
  const sample = among(isWritten ? roughlyFitting(all, branches, context.written) : all);
  const best = isWritten ? fitting(all, branches, context.written) : all;
  const chosen = best.includes(sample.choice) ? sample : among(best);
  if (taste.realistic) {
    const root = { sample: chosen, path, holder: undefined };
    const setter = new IdSetter(chosen, model, { whole, path });
    separateIds(root, setter, { seed, isOverridden }, context);
    joinEqualIds(root, setter, path.length ? undefined : model.givenExample);
  }
  return chosen;
}

function isReplaced(written: Written | undefined, path: readonly Key[]): boolean {
  for (const key of path) {
    if (!written || written.replaces) break;
    written = written.parts.get(toKey(key));
  }
  return !!written?.replaces;
}

/** The sample's value, with a generator wherever a write could call for more than is there. */
function enliven({ value, branch, parts }: Sample, site: Site): unknown {
  if (!parts) return value;
  const beneath = (key: Key): Site => ({ ...site, path: [...site.path, key] });
  const live = parts.map(([key, part]) => [key, withAlternatives(part, beneath(key))] as const);
  if (typeOf(branch) === 'array') {
    const items = live.map(([, item]) => item);
    const item = onDemand(itemNode(branch, items.length), beneath(items.length));
    return layout((context) => context.adopt(items), { grow: (context) => context.adopt(item) });
  }
  const present = new Map<Key, unknown>(live);
  const keys = new Set([...Object.keys(branch.properties ?? {}), ...present.keys()]);
  const withKeys = (all: Iterable<Key>): object =>
    Object.fromEntries(
      [...all].map((key) => [
        key,
        present.has(key) ? present.get(key) : onDemand(fieldNode(branch, String(key)), beneath(key), true),
      ]),
    );
  if (!isRecord(branch)) return withKeys(keys);
  return layout((context) => {
    const written = [...context.written.parts.keys()].flatMap((key) =>
      typeof key === 'symbol' ? [] : String(key),
    );
    return context.adopt(withKeys(new Set([...keys, ...written])));
  });
}

function withAlternatives(sample: Sample, site: Site): unknown {
  const { choice, choices } = sample;
  if (!choices.some((other) => other !== choice && hasParts(other))) return enliven(sample, site);
  return layout((context) => {
    const fits = (fit: typeof fitting): boolean =>
      fit(choices, site.branches, context.written).includes(choice);
    const stays = !context.isWrittenBeneath || (fits(roughlyFitting) && fits(fitting));
    return stays ? context.adopt(enliven(sample, site)) : generate(choices, site, context);
  });
}
