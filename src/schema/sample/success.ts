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
  { success }: Style,
  { path, attempt }: Spot,
  key: string,
  choices: readonly Branch[],
): boolean {
  if (!success || path.length || attempt >= ATTEMPTS) return false;
  return key === 'errors' || (ERROR_FIELDS.includes(key) && !choices.some(({ type }) => type === 'null'));
}

/** Whether the first of the members that are left at this place is taken, and none is drawn. */
export function takesFirstMember({ success }: Style, { path, attempt }: Spot): boolean {
  return !!success?.takesFirstMember && !path.length && attempt < ATTEMPTS;
}
