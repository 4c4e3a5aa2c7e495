// Under `realistic`, a text `id` does not repeat within a factory. Only a value that would be a repeat moves.
import { rehearse, shared } from '../../engine/core/journal.js';
import { randomStream } from '../../engine/core/random-stream.js';
import type { Context } from '../../model.js';
import { formatPath, patternOf } from '../../paths.js';
import type { Branch } from '../read/keywords.js';
import type { IdField, IdSetter } from './id-setter.js';
import { fitsText, sampleLeaf } from './leaves.js';
import { readableLeaves } from './readable.js';
import type { Request } from './redraw.js';

/** A pool counts as used up when it has given this many repeats for each value that it has shown. */
const DRAWS_PER_VALUE = 15;
const MOST_DRAWS = 20_000;
/** A search that found fewer values may only have been unlucky, and is quick to make again. */
const FEWEST_TO_REMEMBER = 20;

/** Gives each repeated id in a sample another value, if the schema allows one. */
export function separateIds(
  root: IdField,
  setter: IdSetter,
  { seed, isOverridden }: Pick<Request, 'seed' | 'isOverridden'>,
  { next }: Context,
): void {
  // These are the factory's own counters, so a reset forgets them.
  const count = (name: string): number => next(`fromSchema ${name}`) - shared.start;

  const separate = (field: IdField): void => {
    const { sample, path } = field;
    const { value: id, branch, parts = [] } = sample;
    for (const [key, part] of parts) separate({ sample: part, path: [...path, key], holder: sample });
    if (path.at(-1) !== 'id' || typeof id !== 'string' || isOverridden?.(path)) return;
    const uses = count(`id ${id}`);
    const usedUp = `used up ${patternOf(path)} ${branch.pattern}`;
    if (!uses || rehearse(() => count(usedUp))) return;

    let [taken, refused] = [0, 0];
    for (const other of othersThan(id, uses, branch, `${seed} ${formatPath(path)}`)) {
      if (!setter.allows(field, other)) continue;
      if (count(`id ${other}`)) taken++;
      else if (setter.trySet(field, other)) return;
      else refused++;
    }
    if (taken >= FEWEST_TO_REMEMBER && !refused) count(usedUp);
  };
  separate(root);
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
