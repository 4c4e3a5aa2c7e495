// Picks the member of a `union()`, by looking at each one's defaults without running a generator or a hook.
import type { Written } from '../../model.js';
import type { Fields, Key } from '../../paths.js';
import { entryOf, hasOwn, isObject, isScalar } from '../../values.js';
import { bestFits, typeOfValue, type Outline } from './fit.js';

/** What a draft may turn into: itself if it is data, and nothing if that cannot be told. */
export type Unfold = (draft: unknown) => readonly unknown[] | undefined;

const USUAL_TAG = /^_*(kind|type|typename|tag|status|state|variant)$|(Kind|Type|_kind|_type)$/;
const TAG_DEPTH = 3;
const ANYTHING: Outline = { usual: Symbol(), field: () => [ANYTHING] };

export interface Choice {
  /** The position of the member that the writes fit best. */
  readonly best: number;
  /** The path of the field that tells the members apart, and what that member has there. */
  readonly tag: readonly Key[];
  readonly usual: unknown;
}

export function choose(drafts: readonly unknown[], written: Written, unfoldOnce: Unfold): Choice {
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
  const best = bestFits([...drafts.keys()], (at) => outlines(drafts[at], tag), written)[0]!;
  const [field] = tag.reduce(
    (found, key) => found.flatMap((one) => one.field(key)),
    outlines(drafts[best], tag),
  );
  return { best, tag, usual: field?.usual };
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
