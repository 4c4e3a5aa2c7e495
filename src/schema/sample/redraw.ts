// Asks the schema about a sample, and draws again at the paths that it refuses.
import type { Written } from '../../model.js';
import { each, startsWith, type Key } from '../../paths.js';
import { isObject, isPromise } from '../../values.js';
import { holds } from '../read/holds.js';
import type { Branch } from '../read/keywords.js';
import { issuePaths, type Model } from '../read/read-schema.js';
import { withValueAt } from '../trees.js';
import { Sampler } from './sampler.js';
import type { Sample, Style } from './spot.js';

/** The options of a factory that change what it generates. */
export type Taste = Pick<Style, 'realistic' | 'optionals' | 'success' | 'nextId'>;

/** Where a value is wanted. */
export interface Request {
  readonly choices: readonly Branch[];
  /** The whole union, where writes have narrowed the choices. */
  readonly members?: readonly Branch[];
  readonly seed: string;
  /** The whole object that the value is to be part of, and its path there. */
  readonly whole: unknown;
  readonly path: readonly Key[];
  /** Whether something else will take the place of what is generated at a path. */
  readonly isOverridden?: (path: readonly Key[]) => boolean;
}

const MAX_ATTEMPTS = 100;
const MAX_REVISIONS = 160;
/** By then the fields around a wrong value have been drawn again, in case a condition was against it. */
const HOPELESS_AFTER = 10;
/** Once in this many attempts, a place that is still refused has the object around it drawn again. */
const WIDEN_EVERY = 8;
/** By then the place that a refinement names is unlikely to be at fault. Earlier, this would undo what was mended. */
const WIDEN_OFTEN_AFTER = 100;
const WIDEN_OFTEN_EVERY = 2;

export const isPlain = ({ realistic, optionals }: Taste): boolean => !realistic && !optionals;

/** Generates a valid value. After a bounded number of attempts it gives up, for the caller's own check to report. */
export function sampleValid(model: Model, taste: Taste, request: Request): Sample {
  const exploring = (): [Sample, boolean] =>
    attempts(model, new Sampler(model.ruled, { ...taste, explores: true }), request, true);
  if (!isPlain(taste)) return exploring()[0];
  // Seeded values come from this first way. The second finds more, but would ask a user's refinement again.
  const [sample, isValid] = attempts(
    model,
    new Sampler(model.listed, { ...taste, explores: false }),
    request,
    false,
  );
  if (isValid) return sample;
  if (model.checker['~standard'].vendor !== 'ajv') return { ...sample, mayBeMended: hasNeighbours(sample) };
  const [other, isOtherValid] = exploring();
  return isOtherValid ? other : sample;
}

/** Whether the value has more than one field. A refinement may name one, and be about another. */
function hasNeighbours({ parts = [], branch }: Sample): boolean {
  const fields = Math.max(parts.length, Object.keys(branch.properties ?? {}).length);
  return fields > 1 || parts.some(([, part]) => hasNeighbours(part));
}

function attempts(
  model: Model,
  sampler: Sampler,
  request: Request,
  widens: boolean,
): [Sample, isValid: boolean] {
  const { choices, members, seed, whole, path, isOverridden } = request;
  for (let attempt = 1; ; attempt++) {
    const sample = sampler.sample(
      choices,
      { path, seed, example: path.length ? undefined : model.example },
      members,
    );
    let refused: Key[][] | Promise<Key[][]> = [];
    try {
      refused = issuePaths(model, withValueAt(whole, path, sample.value));
    } catch {
      // A refinement may throw on a value that a default replaces. If none does, it throws again in the build.
    }
    // An async schema has its say when the build is checked.
    if (isPromise(refused)) {
      refused.catch(() => {});
      return [sample, true];
    }
    refused = refused.filter((at) => startsWith(at, path) && !isOverridden?.(at));
    if (!refused.length || attempt === MAX_ATTEMPTS) return [sample, !refused.length];
    for (const at of refused)
      sampler.redraw(widens ? widen(at, attempt, path.length) : at, sample, path.length, attempt);
  }
}

function widen(path: readonly Key[], attempt: number, least: number, every = WIDEN_EVERY): readonly Key[] {
  const levels = attempt % every ? 0 : 1 + ((attempt / every - 1) % Math.max(1, path.length));
  return path.slice(0, Math.max(least, path.length - levels));
}

/**
 * Draws the generated parts of a refused build again, around what the test wrote. `complete` works out the
 * derives of a candidate. Gives a valid one or nothing, later if the schema is async.
 */
export function revise(
  model: Model,
  taste: Taste,
  { seed, built, written }: { seed: string; built: unknown; written: Written },
  complete: (candidate: unknown) => boolean,
): [unknown] | undefined | Promise<[unknown] | undefined> {
  const sampler = new Sampler(model.ruled, {
    ...taste,
    explores: true,
    hints: writtenLeaves(written, built),
  });
  const choices = model.ruled.of(model.root);
  const judge = (sample: Sample, refused: Key[][], attempt: number): [unknown] | undefined => {
    if (!refused.length) return [sample.value];
    const every = attempt > WIDEN_OFTEN_AFTER ? WIDEN_OFTEN_EVERY : WIDEN_EVERY;
    for (const at of refused) sampler.redraw(widen(at, attempt, 0, every), sample, 0, attempt);
    return undefined;
  };
  const from = (first: number): ReturnType<typeof revise> => {
    for (let attempt = first; attempt <= MAX_REVISIONS; attempt++) {
      const sample = sampler.sample(choices, {
        path: [],
        seed,
        built: [built],
        written: written.parts.size ? written : undefined,
      });
      if (!keepsWritten(written, built, sample.value) || !complete(sample.value)) return undefined;
      const refused = issuePaths(model, sample.value);
      if (isPromise(refused))
        return refused.then((paths) => judge(sample, paths, attempt) ?? from(attempt + 1));
      const valid = judge(sample, refused, attempt);
      if (valid || (attempt === HOPELESS_AFTER && refused.some((at) => isWrongInItself(model, sample, at))))
        return valid;
    }
    return undefined;
  };
  return from(1);
}

/** Whether the test wrote the value at a path, and its own part of the schema refuses it. */
function isWrongInItself(model: Model, sample: Sample | undefined, path: readonly Key[]): boolean {
  for (const key of path) {
    if (sample?.isWritten) break;
    sample = sample?.parts?.find(([name]) => String(name) === String(key))?.[1];
  }
  const { value, choices, isWritten } = sample ?? {};
  return !!isWritten && !choices!.some((branch) => holds(branch, value, model.ruled.definitions));
}

/** Whatever else a revision changes, what the test wrote has to be there still. */
function keepsWritten(
  { replaces, parts }: Written,
  built: unknown,
  revised: unknown,
  isRoot = true,
): boolean {
  if (replaces || !parts.size) return (isRoot && !replaces) || Object.is(built, revised);
  if (!isObject(built) || !isObject(revised)) return Object.is(built, revised);
  return [...parts].every(([key, part]) =>
    (key === each ? Object.keys(built) : [key]).every((name) =>
      keepsWritten(part, built[name], revised[name], false),
    ),
  );
}

/** The values at the ends of the written paths. What a refinement asks for is often near one of them. */
function writtenLeaves(written: Written, built: unknown): unknown[] {
  const places = new Map([[written, built]]);
  for (const [{ parts }, value] of places) {
    for (const [key, part] of parts) if (isObject(value) && !places.has(part)) places.set(part, value[key]);
  }
  return [...places].flatMap(([{ parts }, value]) => (parts.size ? [] : [value]));
}
