// A 2xx response is to look like a success, so that the client under test takes its usual path.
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
): boolean {
  if (!success || path.length || attempt >= ATTEMPTS) return false;
  if (choices.every((choice) => isGivenFlag(choice, realistic))) return false;
  return key === 'errors' || (ERROR_FIELDS.includes(key) && !choices.some(({ type }) => type === 'null'));
}

/** As in `error: false` or `errors: 0`, a boolean or a number whose value the document gives is no error. */
function isGivenFlag(branch: Branch, usesExamples: boolean): boolean {
  if (branch.type === 'null' || branch.enum?.every((value) => value === false || value === 0)) return true;
  const given = usesExamples ? [...(branch.examples ?? []), branch.default] : [];
  const type = branch.type === 'integer' ? 'number' : branch.type;
  return (type === 'boolean' || type === 'number') && given.some((value) => typeof value === type);
}

/** Whether the first of the members that are left at this place is taken, and none is drawn. */
export function takesFirstMember({ success }: Style, { path, attempt }: Spot): boolean {
  return !!success?.takesFirstMember && !path.length && attempt < ATTEMPTS;
}
