// Picks the member of a `union()`, by looking at each one's defaults without running a generator or a hook.
import type { Written } from '../../model.js';
import { each, type Fields, type Key } from '../../paths.js';
import { entryOf, hasOwn, isObject, isScalar } from '../../values.js';
import { bestFits, misfitsOf, typeOfValue, type Outline } from './fit.js';

/** What a draft may turn into: itself if it is data, and nothing if that cannot be told. */
export type Unfold = (draft: unknown) => readonly unknown[] | undefined;

const USUAL_TAG = /^_*(kind|type|typename|tag|status|state|variant)$|(Kind|Type|_kind|_type)$/;
const TAG_DEPTH = 3;
const ANYTHING: Outline = { usual: Symbol(), field: () => [ANYTHING] };

/** The members of one union, each known by its position. */
export interface Members {
  /** The path of the field that tells them apart. */
  readonly tag: readonly Key[];
  /** The one that the writes fit best. */
  bestFor(written: Written): number;
  /** For each, how far it goes against the writes. */
  misfitsFor(written: Written): number[];
  /** Whether some member has several alternatives at a path, as it has for a union of its own. */
  hasAlternativesAt(path: readonly Key[]): boolean;
  /** Whether a path goes through a key that some members have, and others lack. */
  differAt(path: readonly Key[]): boolean;
  /** What a member has for its tag. */
  tagOf(member: number): unknown;
  /** Whether a path goes through a key that one member has, and the other lacks. */
  hasOnly(member: number, other: number, path: readonly Key[]): boolean;
}

export function compareMembers(drafts: readonly unknown[], unfoldOnce: Unfold): Members {
  const unfolded = new Map<unknown, [readonly unknown[] | undefined]>();
  const unfold: Unfold = (draft) => entryOf(unfolded, draft, () => [unfoldOnce(draft)])[0];
  const tag = findTag(drafts, unfold);
  const outlines = (draft: unknown, toTag: readonly Key[] | undefined): Outline[] =>
    unfold(draft)?.map((value) => {
      // A field that is empty by default says nothing about what it may hold.
      if (value == null && toTag !== tag) return ANYTHING;
      return {
        type: typeOfValue(value),
        tags: toTag?.length === 0 ? [value] : undefined,
        usual: value,
        field(key) {
          if (!isObject(value)) return [];
          // A list's first item stands for those that it does not have yet.
          const name = Array.isArray(value) && !hasOwn(value, key) ? 0 : key;
          if (hasOwn(value, name))
            return outlines(value[name], toTag?.[0] === key ? toTag.slice(1) : undefined);
          return Array.isArray(value) && typeof key === 'number' ? [ANYTHING] : [];
        },
      };
    }) ?? [ANYTHING];
  const outlinesAt = (member: number, path: readonly Key[]): readonly Outline[] =>
    path.reduce(
      (found, key) => found.flatMap((one) => one.field(key === each ? 0 : key)),
      outlines(drafts[member], tag),
    );
  const all = [...drafts.keys()];
  const has = (member: number, path: readonly Key[]): boolean => outlinesAt(member, path).length > 0;
  const stepsTo = (path: readonly Key[]): Key[][] => path.map((_, at) => path.slice(0, at + 1));
  return {
    tag,
    bestFor: (written) => bestFits(all, (member) => outlinesAt(member, []), written)[0]!,
    misfitsFor: (written) =>
      misfitsOf(
        all.map((member) => outlinesAt(member, [])),
        written,
      ),
    hasAlternativesAt: (path) => all.some((member) => outlinesAt(member, path).length > 1),
    differAt(path) {
      const lacked = stepsTo(path).find((step) => all.some((member) => !has(member, step)));
      return !!lacked && all.some((member) => has(member, lacked));
    },
    tagOf: (member) => outlinesAt(member, tag)[0]?.usual,
    hasOnly(member, other, path) {
      const lacked = stepsTo(path).find((step) => !has(other, step));
      return !!lacked && has(member, lacked);
    },
  };
}

/**
 * The path of the field that tells the members apart: one that holds a constant in each, and not the same in
 * all. Of several, a name like `kind` comes first, then text, then a boolean, and then the earliest.
 */
function findTag(drafts: readonly unknown[], unfold: Unfold): Key[] {
  const places = [{ path: [] as Key[], drafts }];
  let best = { path: [Symbol()] as Key[], rank: Infinity };
  for (const { path, drafts: here } of places) {
    const values = here.flatMap((draft) => unfold(draft) ?? [undefined]);
    const objects = values.filter((value): value is Fields => isObject(value) && !Array.isArray(value));
    if (path.length && values.every(isScalar) && new Set(values).size > 1) {
      const isUsual = USUAL_TAG.test(String(path.at(-1)));
      const rank = isUsual ? 0 : typeof values[0] === 'string' ? 1 : typeof values[0] === 'boolean' ? 2 : 3;
      if (rank < best.rank) best = { path, rank };
    }
    if (objects.length < 2 || path.length === TAG_DEPTH) continue;
    for (const key of Object.keys(objects[0]!)) {
      if (objects.every((object) => hasOwn(object, key)))
        places.push({ path: [...path, key], drafts: objects.map((object) => object[key]) });
    }
  }
  return best.path;
}
