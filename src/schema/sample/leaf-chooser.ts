// Chooses the value at a place that has no parts. It is the first of these that the schema allows:
//
//   1. the next number, for a numeric `id`            under `realistic`
//   2. a value near one that the test wrote           sometimes, at a place that keeps being refused
//   3. the example, or else a readable value          under `realistic`
//   4. a readable moment, for a pattern of a date     under `realistic`
//   5. any value of the branch
//
// Values from here end up in users' snapshots: the order of the draws may not change.
import { randomStream, type Draw } from '../../engine/core/random-stream.js';
import { formatPath } from '../../paths.js';
import { entryOf } from '../../values.js';
import type { Branches } from '../read/branches.js';
import { holds } from '../read/holds.js';
import { intersect } from '../read/intersect.js';
import { typeOf, type Branch, type Node } from '../read/keywords.js';
import { fitsText, isEverDrawn, leafNear, sampleLeaf } from './leaves.js';
import { readableLeaves, readableMoments } from './readable.js';
import { isExploring, type Spot, type Style } from './spot.js';

/** A place that is still refused after this many attempts gives up on counted and readable values. */
const READABLE_ATTEMPTS = 20;
/** From this attempt on, a text is always made for the next step of its pipe too. */
const LAST_ATTEMPTS = 90;
/** How often a place that keeps being refused tries a value near a written one. */
const NEAR_WRITTEN_SHARE = 0.5;

/** For a text in a pipe, whether chance alone gives what the next step wants. */
const isLikely = new WeakMap<Branch, boolean>();

export class LeafChooser {
  /** By seed, and by path. A leaf is asked for again at each attempt. */
  private readonly drawn = new Map<string, unknown>();
  private readonly ids = new Map<string, number>();

  constructor(
    private readonly branches: Branches,
    private readonly style: Style,
  ) {}

  at(given: Branch, spot: Spot, draw: Draw, example: [unknown] | undefined): unknown {
    const branch = this.withNext(given, spot);
    const isReadable = this.style.realistic && !branch.enum && spot.attempt < READABLE_ATTEMPTS;
    const candidates = [
      ...this.countedId(branch, spot),
      ...this.nearWritten(spot, draw),
      ...(isReadable && !example ? readableLeaves(branch, nameAt(spot), draw) : []),
    ];
    const typed = branch.enum ? branch : { ...branch, type: typeOf(branch) };
    const allowed = candidates.findIndex((value) => this.holds(typed, value));
    if (allowed >= 0) return candidates[allowed];
    if (example) return example[0];
    const moments = isReadable ? readableMoments(branch, randomStream(spot.seed)) : [];
    return moments.find((text) => fitsText(branch, text)) ?? this.anyValue(branch, spot, draw);
  }

  /** A text with what the next step of its pipe wants, once it is clear that chance will not give that. */
  private withNext(branch: Branch, { attempt }: Spot): Branch {
    const next = branch['~next'];
    if (next === undefined) return branch;
    const probe = (): boolean => isEverDrawn((draw) => this.holds(next, sampleLeaf(branch, draw, false)));
    if (attempt < LAST_ATTEMPTS && entryOf(isLikely, branch, probe)) return branch;
    return this.branches.of(next).flatMap((other) => intersect(branch, other))[0] ?? branch;
  }

  /** Ids count up from the least that the branch allows, in its own steps. */
  private countedId(branch: Branch, { path, attempt }: Spot): number[] {
    const { realistic, nextId } = this.style;
    const { type } = branch;
    if (!realistic || !nextId || path.at(-1) !== 'id' || branch.enum) return [];
    if (type !== 'integer' && type !== 'number') return [];
    const count = entryOf(this.ids, `${type} ${formatPath(path)}`, () => nextId(type));
    if (attempt >= READABLE_ATTEMPTS) return [];
    const least = Math.max(1, Math.ceil(branch.minimum ?? 1), Math.floor(branch.exclusiveMinimum ?? 0) + 1);
    const step = branch.multipleOf ?? 1;
    return [(Math.ceil(least / step) + count - 1) * step];
  }

  private nearWritten(spot: Spot, draw: Draw): unknown[] {
    const { hints } = this.style;
    return hints?.length && isExploring(this.style, spot) && draw() < NEAR_WRITTEN_SHARE
      ? [leafNear(hints, draw)]
      : [];
  }

  private anyValue(branch: Branch, { seed }: Spot, draw: Draw): unknown {
    const { explores } = this.style;
    // Rules may have changed the branch since the last attempt, and so may exploring.
    if (explores || branch.rules || !this.drawn.has(seed))
      this.drawn.set(seed, sampleLeaf(branch, draw, explores));
    return this.drawn.get(seed);
  }

  private holds(node: Node, value: unknown): boolean {
    return holds(node, value, this.branches.definitions);
  }
}

/** The name of the nearest field, which an item of a list shares. */
function nameAt({ path }: Spot): string {
  return String([...path].reverse().find((key) => typeof key !== 'number') ?? '');
}
