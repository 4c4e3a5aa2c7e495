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
  const outlines = members.map(outlinesOf);
  const known = new Set<Written>();
  // A value that no member knows is a mistake to be reported, and no reason to pick one that lacks the field.
  for (const alternatives of outlines) misfit(alternatives, written, known, new Set());
  const misfits = outlines.map((alternatives) => misfit(alternatives, written, known, new Set()));
  const least = Math.min(...misfits);
  return members.filter((_, at) => misfits[at] === least);
}

/** Adds each written value that some alternative allows to `known`. */
function misfit(
  alternatives: readonly Outline[],
  written: Written,
  known: Set<Written>,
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
      if (!outline.tags || isObject(value) || outline.tags.includes(value)) known.add(written);
      else if (known.has(written)) cost += WRONG_TAG;
      if (outline.type && value != null && outline.type !== typeOfValue(value)) cost += WRONG_TYPE;
      if ('usual' in outline && outline.usual !== value) cost += UNUSUAL;
    }
    for (const [key, part] of written.parts)
      cost += misfit(outline?.field(key === each ? 0 : key) ?? [], part, known, around);
    least = Math.min(least, cost);
    if (!least) break;
  }
  around.delete(written);
  return least;
}
