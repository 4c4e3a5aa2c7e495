// Makes values of a schema. The structure is walked here, and not by json-schema-faker, so that recursion
// ends in valid data and each field's value depends on its own path alone.
import { isContainer } from '../../copy/kinds.js';
import { randomStream, type Draw } from '../../engine/core/random-stream.js';
import { MAX_COUNT, MAX_COUNT_IN_WORDS, raise } from '../../errors.js';
import { drawInt } from '../../generators/random.js';
import { formatPath, type Key } from '../../paths.js';
import { entryOf } from '../../values.js';
import { unasked, type Branches } from '../read/branches.js';
import { examplesOf, fitExample } from '../read/examples.js';
import { holds } from '../read/holds.js';
import { bothOf, intersect } from '../read/intersect.js';
import { fewestItems, fieldNode, hasParts, itemNode, typeOf } from '../read/keywords.js';
import type { Branch, Node } from '../read/keywords.js';
import { fitting } from './fitting.js';
import { Keys } from './keys.js';
import { LeafChooser } from './leaf-chooser.js';
import { followRules, outdoRivals } from './rules.js';
import { asWritten, EXPLORE_FROM, isExploring, partOf, writtenPart } from './spot.js';
import type { Sample, Spot, Style } from './spot.js';
import { isErrorOfSuccess, takesFirstMember } from './success.js';

type MakePart = (key: Key, node: Node, salt?: string) => Sample;

const UNIQUE_TRIES = 30;
/** Past this many values, the rest is made as small as the schema allows. */
const GENEROUS_VALUES = 2000;
/** A place that is still refused after this many attempts may be one that has to be `null`. This share of draws tries that. */
const NULL_AFTER = 30;
const NULL_SHARE = 0.2;
/** A leaf gets this many tries with an example, since the schema may have a second one. */
const EXAMPLE_ATTEMPTS = 2;

export class Sampler {
  private readonly attempts = new Map<string, number>();
  /** For each place, the attempts in which it or something beneath it was refused. */
  private readonly refusals = new Map<string, Set<number>>();
  private readonly leaves: LeafChooser;
  private readonly keys: Keys;
  private made = 0;

  constructor(
    private readonly branches: Branches,
    private readonly style: Style,
  ) {
    this.leaves = new LeafChooser(branches, style);
    this.keys = new Keys(branches, style, this.attempts, this.refusals);
  }

  sample(
    choices: readonly Branch[],
    start: Pick<Spot, 'path' | 'seed' | 'built' | 'written' | 'example'>,
    members = choices,
  ): Sample {
    this.made = 0;
    const example = this.style.realistic ? start.example : undefined;
    return this.any(choices, { ...start, example, refs: [], lean: false, attempt: 0 }, members);
  }

  /** Makes the next sample differ at a path, or at the nearest value above it that can. */
  redraw(path: readonly Key[], sample: Sample, depth: number, attempt: number): void {
    const part = sample.parts?.find(([key]) => depth < path.length && String(key) === String(path[depth]));
    if (part) entryOf(this.refusals, formatPath(path.slice(0, depth + 1)), () => new Set()).add(attempt);
    if (part && !part[1].isWritten) this.redraw(path, part[1], depth + 1, attempt);
    else this.attempts.set(formatPath(path.slice(0, depth)), attempt);
  }

  /** `members` is the whole union that the choices are from. An example may be meant for any of those. */
  private any(choices: readonly Branch[], outer: Spot, members = choices): Sample {
    const { path, built, written } = outer;
    const own = this.attempts.size ? (this.attempts.get(formatPath(path)) ?? 0) : 0;
    const seed = `${outer.seed}/${String(path.at(-1) ?? '')}#${own}`;
    if (!outer.lean) this.made++;
    const lean = outer.lean || this.made > GENEROUS_VALUES;
    const spot = { ...outer, seed, lean, attempt: Math.max(own, outer.attempt) };
    const isWritten = !!written && (written.replaces || !written.parts.size);
    if (built && (isWritten || (!spot.attempt && !isContainer(built[0]))))
      return { value: built[0], choice: {}, branch: {}, choices, isWritten };

    const draw = randomStream(seed);
    const choice = this.choose(choices, spot, draw);
    let branch = choice;
    if (this.style.explores && choice.listedRules)
      branch = { ...choice, rules: [...(choice.rules ?? []), ...choice.listedRules] };
    for (const union of choice.unions ?? []) {
      const options = union.flatMap((member) =>
        this.branches.of(member).flatMap((other) => intersect(branch, other)),
      );
      if (options.some((option) => this.branches.height(option) < Infinity))
        branch = this.choose(options, spot, draw);
    }
    const make = (settled: Branch, random = randomStream(seed)): Sample => ({
      ...this.make(settled, members, spot, random),
      choice,
      choices,
      branch: settled,
    });
    let sample = make(branch, draw);
    if (branch.rules)
      sample = followRules(sample, this.branches, (options) => make(this.choose(options, spot, draw)));
    return this.style.explores && branch.rivals && !built ? outdoRivals(sample, this.branches, make) : sample;
  }

  private choose(all: readonly Branch[], spot: Spot, draw: Draw): Branch {
    const { built, written, lean, attempt } = spot;
    let choices = unasked(written ? fitting(all, this.branches, written) : all);
    const noError = isErrorOfSuccess(this.style, spot) && all.find((branch) => branch.type === 'null');
    if (noError) return noError;
    const wanted = attempt < EXPLORE_FROM ? (built ?? spot.example ?? this.exampleOfAll(choices)) : undefined;
    if (wanted && choices.length > 1) {
      const alike = fitting(choices, this.branches, asWritten(wanted[0]));
      const exact = alike.filter((branch) =>
        built ? this.holds(branch, wanted[0]) : this.fitted(branch, wanted[0], choices),
      );
      if (exact.length && !built) return exact[0]!;
      // An example that no member takes is no reason to pass over the first.
      if (exact.length || built || !takesFirstMember(this.style, spot))
        choices = exact.length ? exact : alike;
    }
    const heights = choices.map((branch) => this.branches.height(branch));
    const lowest = heights.reduce((least, height) => Math.min(least, height), Infinity);
    if (lowest === Infinity) {
      const remedy =
        'Its rules contradict each other, or its recursion has no optional field or empty list to end it.';
      raise('UNSUPPORTED_SCHEMA', `No value can satisfy the schema. ${remedy}`, [
        ...spot.path,
        ...this.branches.blame(choices),
      ]);
    }
    const possible = choices.filter((_, at) => (lean ? heights[at] === lowest : heights[at]! < Infinity));
    // A fixture with a value is more use than one with null, which a test can set.
    const filled = possible.filter((branch) => branch.type !== 'null');
    const triesNull = (): boolean =>
      isExploring(this.style, spot) && attempt > NULL_AFTER && draw() < NULL_SHARE;
    const preferred = filled.length && !triesNull() ? filled : possible;
    const drawn = drawInt(draw, 0, preferred.length - 1);
    return preferred[takesFirstMember(this.style, spot) ? 0 : drawn]!;
  }

  private make(
    branch: Branch,
    members: readonly Branch[],
    spot: Spot,
    draw: Draw,
  ): Pick<Sample, 'value' | 'parts' | 'example'> {
    const example = this.exampleFor(branch, members, spot, draw);
    if (branch.enum || !hasParts(branch)) return { value: this.leaves.at(branch, spot, draw, example) };

    // Meeting a reference inside itself is where recursion turns back.
    const lean = spot.lean || !!branch.refs?.some((ref) => spot.refs.includes(ref));
    const refs = branch.refs ? [...spot.refs, ...branch.refs] : spot.refs;
    const here = { ...spot, lean, refs, example };
    const part: MakePart = (key, node, salt = '') =>
      this.any(this.branches.of(node), {
        ...here,
        path: [...spot.path, key],
        seed: spot.seed + salt,
        example: salt ? undefined : partOf(example, key),
        built: partOf(spot.built, key),
        written: spot.written && writtenPart(spot.written, key),
      });
    if (typeOf(branch) === 'array') {
      const items = this.items(branch, here, part);
      return { value: items.map((item) => item.value), parts: [...items.entries()], example };
    }
    const parts = this.keys
      .of(branch, here, draw)
      .map((key) => [key, part(key, fieldNode(branch, key))] as const);
    return { value: Object.fromEntries(parts.map(([key, field]) => [key, field.value])), parts, example };
  }

  /** The first valid one of: the part of an example further up, the schema's own examples, and its default. */
  private exampleFor(
    branch: Branch,
    members: readonly Branch[],
    { example, attempt }: Spot,
    draw: Draw,
  ): [unknown] | undefined {
    if (!this.style.realistic || attempt >= (hasParts(branch) ? EXPLORE_FROM : EXAMPLE_ATTEMPTS))
      return undefined;
    const inherited = example && this.fitted(branch, example[0], members);
    if (inherited) return inherited;
    // A member's own example is for it alone. One that was given for the union is among each member's.
    const sharing = (value: unknown): Branch[] =>
      members.filter((member) => examplesOf(member).includes(value));
    const valid = (value: unknown): [unknown] | undefined =>
      value == null ? undefined : this.fitted(branch, value, sharing(value));
    const examples = (branch.examples ?? []).map(valid).filter((one) => one !== undefined);
    return examples.length ? examples[drawInt(draw, 0, examples.length - 1)] : valid(branch.default);
  }

  private fitted(branch: Branch, example: unknown, members: readonly Branch[]): [unknown] | undefined {
    return fitExample([branch], example, this.branches, members);
  }

  /** An example that was given for a union as a whole, which each of its members has taken over. */
  private exampleOfAll(choices: readonly Branch[]): [unknown] | undefined {
    const [example] = choices[0]?.examples ?? [choices[0]?.default];
    const isOfAll = choices.every((branch) => (branch.examples?.[0] ?? branch.default) === example);
    return this.style.realistic && example != null && isOfAll ? [example] : undefined;
  }

  private items(branch: Branch, { path, lean, example, built }: Spot, part: MakePart): Sample[] {
    const { contains, minContains = 1, uniqueItems, prefixItems = [], maxItems = Infinity } = branch;
    let generous = 0;
    const most = lean ? 0 : Math.min(maxItems, Math.max(1, prefixItems.length));
    while (generous < most && this.branches.isPossible(itemNode(branch, generous))) generous++;
    const given = (built ?? example)?.[0];
    const length = Array.isArray(given) ? given.length : Math.max(fewestItems(branch), generous);
    if (length > MAX_COUNT) {
      const problem = `The schema asks for ${length} items, and a list has ${MAX_COUNT_IN_WORDS} at most.`;
      raise('UNSUPPORTED_SCHEMA', `${problem} Lower its minItems.`, path);
    }
    const taken = new Set<string>();
    return Array.from({ length }, (_, index) => {
      const plain = itemNode(branch, index);
      const node = contains !== undefined && index < minContains && !given ? bothOf(plain, contains) : plain;
      let item = part(index, node);
      if (!uniqueItems) return item;
      for (let tries = 0; tries < UNIQUE_TRIES && taken.has(textOf(item)); tries++)
        item = part(index, node, `+${tries}`);
      taken.add(textOf(item));
      return item;
    });
  }

  private holds(branch: Node, value: unknown): boolean {
    return holds(branch, value, this.branches.definitions);
  }
}

function textOf({ value }: Sample): string {
  return JSON.stringify(value, (_, part: unknown) => (typeof part === 'bigint' ? String(part) : part));
}
