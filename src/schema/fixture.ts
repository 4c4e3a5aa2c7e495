// Turns samples into a fixture that answers to writes: optional keys come whole, lists grow, and a
// union becomes the member that a test writes to.
import { generator } from '../generators/generator.js';
import { ABSENT, type Context, type Layout } from '../model.js';
import type { Key } from '../paths.js';
import { typeOf } from './branches.js';
import { fieldNode, itemNode, type Branch, type Node } from './json-schema.js';
import type { Model } from './read-schema.js';
import { sampleValid, type Sample } from './sample.js';
import { withValueAt } from './trees.js';
import { writtenAt } from './written.js';

/** A place in a generated object. */
interface Spot {
  readonly model: Model;
  readonly whole: unknown;
  readonly path: readonly Key[];
}

/** The generator that stands for a whole value of the schema. */
export function fixtureOf(model: Model): unknown {
  return onDemand(model.branches.root, { model, whole: undefined, path: [] });
}

function layout(expand: Layout['expand'], more?: Partial<Layout>): unknown {
  return generator('fromSchema', { kind: 'layout', expand, ...more });
}

function onDemand(node: Node, spot: Spot, isOptional = false): unknown {
  return layout((site) =>
    isOptional && !site.isWrittenBeneath ? ABSENT : generate(spot.model.branches.of(node), spot, site),
  );
}

function generate(choices: readonly Branch[], { model, whole, path }: Spot, site: Context): unknown {
  const sample = sampleValid(model, {
    choices: fitting(choices, model, site),
    seed: `${site.random()} ${site.random()}`,
    whole,
    path,
    isOverridden: (at) => !!writtenAt(site.written, at.slice(path.length))?.replaces,
  });
  return site.adopt(enliven(sample, { model, whole: withValueAt(whole, path, sample.value), path }));
}

/** The sample's value, with a generator wherever a write could call for more than is there. */
function enliven({ value, branch, parts }: Sample, spot: Spot): unknown {
  if (!parts) return value;
  const beneath = (key: Key): Spot => ({ ...spot, path: [...spot.path, key] });
  const live = parts.map(([key, part]) => [key, withAlternatives(part, beneath(key))] as const);
  if (typeOf(branch) === 'array') {
    const items = live.map(([, item]) => item);
    const item = onDemand(itemNode(branch, items.length), beneath(items.length));
    return layout((site) => site.adopt(items), { grow: (site) => site.adopt(item) });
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
  const isRecord = typeof branch.additionalProperties === 'object' || branch.patternProperties;
  if (!isRecord) return withKeys(keys);
  return layout((site) =>
    site.adopt(
      withKeys(
        new Set([
          ...keys,
          ...[...site.written.parts.keys()].filter((key) => typeof key !== 'symbol').map(String),
        ]),
      ),
    ),
  );
}

function withAlternatives(sample: Sample, spot: Spot): unknown {
  const { branch, choices } = sample;
  if (!choices.some((other) => other !== branch && hasParts(other))) return enliven(sample, spot);
  return layout((site) =>
    fitting(choices, spot.model, site).includes(branch)
      ? site.adopt(enliven(sample, spot))
      : generate(choices, spot, site),
  );
}

function hasParts(branch: Branch): boolean {
  return typeOf(branch) === 'object' || typeOf(branch) === 'array';
}

/** The members of a union that best suit what is written beneath it. */
function fitting(choices: readonly Branch[], model: Model, site: Context): readonly Branch[] {
  if (choices.length < 2 || !site.isWrittenBeneath) return choices;
  const scores = choices.map((branch) => {
    if (!hasParts(branch)) return -Infinity;
    let score = typeOf(branch) === 'array' && writtenAt(site.written, [0]) ? 1 : 0;
    for (const [key, node] of Object.entries(branch.properties ?? {})) {
      const written = writtenAt(site.written, [key]);
      if (!written) continue;
      const primitive =
        typeof written.given?.value === 'object' && written.given.value ? undefined : written.given;
      const allows = (field: Branch): boolean =>
        !primitive || (field.enum?.includes(primitive.value) ?? true);
      // A discriminator that contradicts the member outweighs any number of keys that it has.
      score += model.branches.of(node).some(allows) ? 1 : -1000;
    }
    return score;
  });
  const best = Math.max(...scores);
  return choices.filter((_, at) => scores[at] === best);
}
