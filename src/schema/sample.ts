// Makes one valid value of a schema. The structure is walked here, and not by json-schema-faker, so that
// recursion ends in valid data and each field's value depends on its own path alone.
import { randomStream } from '../engine/random-stream.js';
import { raise } from '../errors.js';
import { drawInt } from '../generators/random.js';
import { formatPath, type Key } from '../paths.js';
import { typeOf, type Branches } from './branches.js';
import { fewestItems, fieldNode, itemNode, requiredKeys, type Branch, type Node } from './json-schema.js';
import { sampleLeaf } from './leaves.js';
import { issuePaths, type Model } from './read-schema.js';
import { startsWith, withValueAt } from './trees.js';

/** A generated value, with the choices that made it. */
export interface Sample {
  readonly value: unknown;
  readonly branch: Branch;
  /** All that could have been chosen. */
  readonly choices: readonly Branch[];
  readonly parts?: readonly (readonly [Key, Sample])[];
}

/** Where a value is wanted. */
export interface Request {
  readonly choices: readonly Branch[];
  readonly seed: string;
  /** The whole object that the value is to be part of, and its path there. */
  readonly whole: unknown;
  readonly path: readonly Key[];
  /** Whether something else will take the place of what is generated at a path. */
  readonly isOverridden?: (path: readonly Key[]) => boolean;
}

const MAX_ATTEMPTS = 100;
const UNIQUE_TRIES = 30;
/** Past this many values, the rest is made as small as the schema allows. */
const GENEROUS_VALUES = 2000;

/**
 * Generates a value and asks the schema about it, then draws again at the paths that it refused. After a
 * bounded number of attempts the last value is returned, for the caller's own check to report.
 */
export function sampleValid(model: Model, { choices, seed, whole, path, isOverridden }: Request): Sample {
  const sampler = new Sampler(model.branches, seed);
  for (let attempt = 1; ; attempt++) {
    const sample = sampler.sample(choices, path);
    let refused: Key[][] = [];
    try {
      refused = issuePaths(model, withValueAt(whole, path, sample.value)) ?? [];
    } catch {
      // A refinement may throw on a value that a default replaces. If none does, it throws again in the build.
    }
    refused = refused.filter((at) => startsWith(at, path) && !isOverridden?.(at));
    if (!refused.length || attempt === MAX_ATTEMPTS) return sample;
    for (const at of refused) sampler.redraw(at, sample, path.length, attempt);
  }
}

class Sampler {
  private readonly attempts = new Map<string, number>();
  private readonly leaves = new Map<string, unknown>();
  private made = 0;

  constructor(
    private readonly branches: Branches,
    private readonly seed: string,
  ) {}

  sample(choices: readonly Branch[], path: readonly Key[]): Sample {
    this.made = 0;
    return this.any(choices, path, this.seed, [], false);
  }

  /** Makes the next sample differ at a path, or at the nearest value above it. */
  redraw(path: readonly Key[], sample: Sample, depth: number, attempt: number): void {
    const part = sample.parts?.find(([key]) => depth < path.length && String(key) === String(path[depth]));
    if (part) this.redraw(path, part[1], depth + 1, attempt);
    else this.attempts.set(formatPath(path.slice(0, depth)), attempt);
  }

  private any(
    choices: readonly Branch[],
    path: readonly Key[],
    outerSeed: string,
    refs: string[],
    lean: boolean,
  ): Sample {
    const seed = `${outerSeed}/${String(path.at(-1) ?? '')}#${this.attempts.get(formatPath(path)) ?? 0}`;
    const draw = randomStream(seed);
    lean ||= ++this.made > GENEROUS_VALUES;
    const branch = this.choose(choices, path, draw, lean);
    const type = branch.enum ? 'enum' : typeOf(branch);
    if (type !== 'object' && type !== 'array') {
      if (!this.leaves.has(seed)) this.leaves.set(seed, sampleLeaf(branch, draw));
      return { value: this.leaves.get(seed), branch, choices };
    }

    // Meeting a reference inside itself is where recursion turns back.
    const isLean = lean || !!branch.refs?.some((ref) => refs.includes(ref));
    const within = [...refs, ...(branch.refs ?? [])];
    const part = (key: Key, node: Node, salt = ''): Sample =>
      this.any(this.branches.of(node), [...path, key], seed + salt, within, isLean);
    if (type === 'array') {
      const items = this.items(branch, isLean, part);
      return { value: items.map((item) => item.value), branch, choices, parts: [...items.entries()] };
    }
    const parts = this.keys(branch, draw).map((key) => [key, part(key, fieldNode(branch, key))] as const);
    return {
      value: Object.fromEntries(parts.map(([key, field]) => [key, field.value])),
      branch,
      choices,
      parts,
    };
  }

  private choose(
    choices: readonly Branch[],
    path: readonly Key[],
    draw: () => number,
    lean: boolean,
  ): Branch {
    const heights = choices.map((branch) => this.branches.height(branch));
    const lowest = Math.min(...heights);
    if (lowest === Infinity) {
      const remedy =
        'Its rules contradict each other, or its recursion has no optional field or empty list to end it.';
      raise('UNSUPPORTED_SCHEMA', `No value can satisfy the schema. ${remedy}`, path);
    }
    const possible = choices.filter((_, at) => (lean ? heights[at] === lowest : heights[at]! < Infinity));
    // A fixture with a value is more use than one with null, which a test can set.
    const filled = possible.filter((branch) => branch.type !== 'null');
    const preferred = filled.length ? filled : possible;
    return preferred[drawInt(draw, 0, preferred.length - 1)]!;
  }

  private items(
    branch: Branch,
    lean: boolean,
    part: (key: Key, node: Node, salt?: string) => Sample,
  ): Sample[] {
    const { contains, minContains = 1, uniqueItems, prefixItems = [], maxItems = Infinity } = branch;
    const canHold = this.branches
      .of(itemNode(branch, 0))
      .some((item) => this.branches.height(item) < Infinity);
    const generous = lean || !canHold ? 0 : Math.min(maxItems, Math.max(1, prefixItems.length));
    const taken = new Set<string>();
    return Array.from({ length: Math.max(fewestItems(branch), generous) }, (_, index) => {
      const plain = itemNode(branch, index);
      const node = contains !== undefined && index < minContains ? { allOf: [plain, contains] } : plain;
      let item = part(index, node);
      if (!uniqueItems) return item;
      for (let tries = 0; tries < UNIQUE_TRIES && taken.has(textOf(item)); tries++)
        item = part(index, node, `+${tries}`);
      taken.add(textOf(item));
      return item;
    });
  }

  /** The required keys in the schema's order, and as many others as `minProperties` asks for. */
  private keys(branch: Branch, draw: () => number): string[] {
    const { properties = {}, patternProperties = {}, propertyNames = true, minProperties = 0 } = branch;
    const keys = requiredKeys(branch);
    const declared = Object.keys(properties);
    const [pattern] = Object.keys(patternProperties);
    const names = this.branches.of(propertyNames)[0];
    for (
      let tries = 0;
      keys.size < minProperties && tries < declared.length + minProperties * UNIQUE_TRIES;
      tries++
    ) {
      keys.add(declared[tries] ?? String(sampleLeaf({ ...(pattern && { pattern }), ...names }, draw)));
    }
    return [...new Set([...declared.filter((key) => keys.has(key)), ...keys])];
  }
}

function textOf({ value }: Sample): string {
  return JSON.stringify(value, (_, part: unknown) => (typeof part === 'bigint' ? String(part) : part));
}
