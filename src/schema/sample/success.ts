// A 2xx response is to look like a success, so that the client under test takes its usual path.
import type { Branches } from '../read/branches.js';
import { holds } from '../read/holds.js';
import type { Branch } from '../read/keywords.js';
import type { Spot, Style } from './spot.js';

/** These are `null` if they can be. */
const ERROR_FIELDS = ['error', 'last_error'];
/** If the schema still refuses the value after this many attempts, any valid one will do. */
const ATTEMPTS = 30;

/** Whether this place is `null` if it can be. A test that writes beneath it asks for an error. */
export function isErrorOfSuccess({ success }: Style, { path, attempt, written }: Spot): boolean {
  const isErrorField = path.length === 1 && ERROR_FIELDS.includes(String(path[0]));
  return !!success && isErrorField && attempt < ATTEMPTS && !written;
}

/** Whether an optional key of the object at this place is left out, since any value there would mean a failure. */
export function meansFailure(
  { success, realistic }: Style,
  { path, attempt }: Spot,
  key: string,
  choices: readonly Branch[],
  { definitions }: Branches,
): boolean {
  if (!success || path.length || attempt >= ATTEMPTS) return false;
  if (key !== 'errors' && !ERROR_FIELDS.includes(key)) return false;
  const given = realistic ? harmlessValuesOf(key, choices) : [];
  if (given.some((value) => choices.some((choice) => holds(choice, value, definitions)))) return false;
  if (choices.every((choice) => choice.enum?.every(isOff))) return false;
  return key === 'errors' || !choices.some(({ type }) => type === 'null');
}

const isOff = (value: unknown): boolean => value === false || value === 0;

/**
 * The values that the document gives for an error field, and that report no failure: `false` and `0`. An `error` may
 * be a margin or a plain flag too, so there any number or boolean counts that is its example.
 */
function harmlessValuesOf(key: string, choices: readonly Branch[]): unknown[] {
  const isPlain = (value: unknown): boolean => typeof value === 'boolean' || typeof value === 'number';
  const [first, ...others] = choices.map((choice) => {
    const usual = choice.examples ?? [choice.default];
    return usual.filter(key === 'error' && choice.examples ? isPlain : isOff);
  });
  // Only a value of the whole field is sure to be taken, whichever member is drawn.
  return (first ?? []).filter((value) => others.every((values) => values.includes(value)));
}

/** Whether the first of the members that are left at this place is taken, and none is drawn. */
export function takesFirstMember({ success }: Style, { path, attempt }: Spot): boolean {
  return !!success?.takesFirstMember && !path.length && attempt < ATTEMPTS;
}
