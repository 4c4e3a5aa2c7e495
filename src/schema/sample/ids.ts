// Under `realistic`, a text `id` does not repeat within a factory. Only a value that would be a repeat moves.
import { shared } from '../../engine/core/journal.js';
import { randomStream } from '../../engine/core/random-stream.js';
import type { Context } from '../../model.js';
import { formatPath, type Fields, type Key } from '../../paths.js';
import { holds } from '../read/holds.js';
import type { Branch } from '../read/keywords.js';
import { issuePaths, type Model } from '../read/read-schema.js';
import { withValueAt } from '../trees.js';
import { fitsText, sampleLeaf } from './leaves.js';
import { readableLeaves } from './readable.js';
import type { Request } from './redraw.js';
import type { Sample } from './spot.js';

/** A pool counts as used up when it has given this many repeats for each value that it has shown. */
const DRAWS_PER_VALUE = 15;
const MOST_DRAWS = 20_000;

/** Gives each repeated id in a sample another value, if the schema allows one. */
export function separateIds(
  sample: Sample,
  model: Model,
  request: Omit<Request, 'choices'>,
  { next }: Context,
): void {
  const { seed, whole, path: start, isOverridden } = request;
  const earlierUses = (id: string): number => next(`fromSchema id ${id}`) - shared.start;
  const faults = (): number => {
    try {
      const paths = issuePaths(model, withValueAt(whole, start, sample.value));
      if (Array.isArray(paths)) return paths.length;
      // An async schema has its say when the build is checked.
      paths.catch(() => {});
      return 0;
    } catch {
      // A refinement may throw on a value that a default replaces.
      return 0;
    }
  };
  const separate = (part: Sample, path: readonly Key[], holder?: Fields): void => {
    const { value: id, branch, parts = [] } = part;
    for (const [key, inner] of parts) separate(inner, [...path, key], part.value as Fields);
    const uses =
      path.at(-1) === 'id' && typeof id === 'string' && !isOverridden?.(path) ? earlierUses(id) : 0;
    if (!uses) return;
    const set = (value: unknown): void => {
      Object.assign(part, { value });
      if (holder) holder.id = value;
    };
    const before = faults();
    for (const other of othersThan(id as string, uses, branch, `${seed} ${formatPath(path)}`)) {
      if (!holds(branch, other, model.ruled.definitions) || earlierUses(other)) continue;
      set(other);
      if (faults() <= before) return;
    }
    set(id);
  };
  separate(sample, start);
}

/** Texts that may do for an id: first one that looks like it, then new draws until they only repeat. */
function* othersThan(id: string, uses: number, branch: Branch, seed: string): Generator<string> {
  const counted = id.replace(/\d+$/, (digits) =>
    String(BigInt(digits) + BigInt(uses)).padStart(digits.length, '0'),
  );
  if (!branch.format && !branch.contentEncoding) yield counted === id ? `${id}-${uses + 1}` : counted;
  const draw = randomStream(seed);
  const seen = new Set<unknown>([id]);
  for (let draws = 0; draws < Math.min(MOST_DRAWS, DRAWS_PER_VALUE * seen.size); draws++) {
    for (const text of [readableLeaves(branch, 'id', draw)[0], sampleLeaf(branch, draw, true)]) {
      const fits =
        typeof text === 'string' && (branch.enum?.includes(text) ?? true) && fitsText(branch, text);
      if (!fits || seen.has(text)) continue;
      seen.add(text);
      yield text;
    }
  }
}
