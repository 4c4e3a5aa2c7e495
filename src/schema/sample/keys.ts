// Chooses the keys of an object.
import type { Draw } from '../../engine/core/random-stream.js';
import { formatPath, toKey } from '../../paths.js';
import { isObject } from '../../values.js';
import type { Branches } from '../read/branches.js';
import { holds } from '../read/holds.js';
import { requiredKeys, type Branch } from '../read/keywords.js';
import { sampleLeaf } from './leaves.js';
import { readableLeaves } from './readable.js';
import { EXPLORE_FROM, isExploring, partOf, type Spot, type Style } from './spot.js';
import { meansFailure } from './success.js';

const NAME_TRIES = 30;
/** `optionals` fills the keys of objects that are fewer than this many objects down. */
const OPTIONAL_DEPTH = 3;
/** A refused build keeps its set of keys for this many attempts, since a test may rely on them. */
const KEEP_KEYS_ATTEMPTS = 30;
/** How often an optional key may be refused: less for each level down, but never less than the fewest. */
const REFUSALS = { atTop: 20, lessPerLevel: 4, fewest: 4 };

export class Keys {
  /** By path: the latest attempt that drew again there, and all those in which something there was refused. */
  constructor(
    private readonly branches: Branches,
    private readonly style: Style,
    private readonly attempts: ReadonlyMap<string, number>,
    private readonly refusals: ReadonlyMap<string, ReadonlySet<number>>,
  ) {}

  /** The keys that are required or called for, in the schema's order, and as many others as `minProperties` asks. */
  of(branch: Branch, spot: Spot, draw: Draw): string[] {
    const { properties = {}, patternProperties = {}, propertyNames = true, minProperties = 0 } = branch;
    const declared = Object.keys(properties);
    let keys = requiredKeys(branch, this.wanted(branch, spot, draw));
    const usable = minProperties ? declared.filter((key) => this.branches.isPossible(properties[key]!)) : [];
    const [pattern] = Object.keys(patternProperties);
    for (
      let tries = 0;
      keys.size < minProperties && tries < declared.length + minProperties * NAME_TRIES;
      tries++
    ) {
      const names = { ...(pattern && { pattern }), ...this.branches.of(propertyNames)[0] };
      const readable = this.style.realistic
        ? readableLeaves(names, '', draw).filter((name) => holds(names, name, this.branches.definitions))[1]
        : undefined;
      keys = requiredKeys(branch, [
        ...keys,
        usable[tries] ?? String(readable ?? sampleLeaf(names, draw, this.style.explores)),
      ]);
    }
    // A key that the test removed stays away.
    const isRemoved = (key: string): boolean =>
      !!spot.written?.parts.has(toKey(key)) && !partOf(spot.built, key);
    const first = spot.built && isObject(spot.built[0]) ? Object.keys(spot.built[0]) : [];
    return [...new Set([...[...first, ...declared].filter((key) => keys.has(key)), ...keys])].filter(
      (key) => !isRemoved(key),
    );
  }

  /** The keys that an object is to have, though it need not. */
  private wanted({ properties = {}, maxProperties = Infinity }: Branch, spot: Spot, draw: Draw): string[] {
    const { built, example, written, attempt, lean, path } = spot;
    const given = (built ?? example)?.[0];
    let keys = isObject(given) ? Object.keys(given) : [];
    if (built && attempt >= EXPLORE_FROM) keys = keys.filter((key) => written?.parts.has(toKey(key)));
    const varies =
      isExploring(this.style, spot) &&
      this.attempts.get(formatPath(path))! >= (built ? KEEP_KEYS_ATTEMPTS : EXPLORE_FROM);
    const fills =
      this.style.optionals && !lean && path.filter((key) => typeof key !== 'number').length < OPTIONAL_DEPTH;
    if (!fills && !varies) return keys;
    const share = varies ? draw() : 1;
    const mostRefusals = Math.max(REFUSALS.fewest, REFUSALS.atTop - REFUSALS.lessPerLevel * path.length);
    // A key that keeps being refused is given up, the deeper the sooner.
    const isGivenUp = (key: string): boolean =>
      (this.refusals.get(formatPath([...path, key]))?.size ?? 0) > mostRefusals;
    const optional = Object.keys(properties)
      .filter(
        (key) =>
          (share === 1 || draw() < share) && this.branches.isPossible(properties[key]!) && !isGivenUp(key),
      )
      .filter(
        (key) => !meansFailure(this.style, spot, key, this.branches.of(properties[key]!), this.branches),
      );
    return [...keys, ...optional].slice(0, Math.max(keys.length, maxProperties));
  }
}
