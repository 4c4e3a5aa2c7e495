// Which members of a union some writes are meant for. `union()` and `fromSchema` both ask here.
import type { Written } from '../../model.js';
import { each, type Key } from '../../paths.js';
import { isObject } from '../../values.js';

/** What is known of one alternative for a value. */
export interface Outline {
  /** What `typeOfValue` gives for it. Nothing means that any value may do. */
  readonly type?: string | undefined;
  /** The only values that it can have. */
  readonly tags?: readonly unknown[] | undefined;
  /** The value that it has by default. */
  readonly usual?: unknown;
  /** The alternatives for a field. There are none if it has no such field. */
  field(key: Key): readonly Outline[];
}

// A tag outweighs any number of keys. A field of another type is nearer than none at all, and a value that
// merely differs from a default counts least.
const WRONG_TAG = 2 ** 40;
const LACKING = 2 ** 21;
const WRONG_TYPE = 2 ** 20;
const UNUSUAL = 1;

export function typeOfValue(value: unknown): string {
  if (value === null) return 'null';
  if (Array.isArray(value)) return 'array';
  return Object.prototype.toString.call(value) === '[object Date]' ? 'date' : typeof value;
}

/** The members that go least against what is written, in their own order. */
export function bestFits<Member>(
  members: readonly Member[],
  outlinesOf: (member: Member) => readonly Outline[],
  written: Written,
): Member[] {
  const misfits = misfitsOf(members.map(outlinesOf), written);
  const least = Math.min(...misfits);
  return members.filter((_, at) => misfits[at] === least);
}

/** For each member, how far it goes against what is written. */
export function misfitsOf(members: readonly (readonly Outline[])[], written: Written): number[] {
  const allowed = new Set<Written>();
  const measureAll = (): number[] =>
    members.map((alternatives) => misfit(alternatives, written, allowed, new Set()));
  // A tag counts against a member only if some other member has it. One that none has is a typo, and must not push
  // the choice to a member with no tag. The first round is there to fill `allowed`, and the second one uses it.
  measureAll();
  return measureAll();
}

/** The cost of the best alternative. It adds each written value that an alternative allows to `allowed`. */
function misfit(
  alternatives: readonly Outline[],
  written: Written,
  allowed: Set<Written>,
  around: Set<Written>,
): number {
  if (around.has(written)) return 0;
  around.add(written);
  const value = written.given?.value;
  let least = Infinity;
  // Where the field itself is lacking, so is all that is written beneath it.
  for (const outline of alternatives.length ? alternatives : [undefined]) {
    let cost = outline ? 0 : LACKING;
    if (outline && written.given) {
      if (!outline.tags || isObject(value) || outline.tags.includes(value)) allowed.add(written);
      else if (allowed.has(written)) cost += WRONG_TAG;
      if (outline.type && value != null && outline.type !== typeOfValue(value)) cost += WRONG_TYPE;
      if ('usual' in outline && outline.usual !== value) cost += UNUSUAL;
    }
    for (const [key, part] of written.parts)
      cost += misfit(outline?.field(key === each ? 0 : key) ?? [], part, allowed, around);
    least = Math.min(least, cost);
    if (!least) break;
  }
  around.delete(written);
  return least;
}
