// A 2xx response is to look like a success, so that the client under test takes its usual path.
import type { Spot, Style } from './spot.js';

const ERROR_FIELDS = ['error', 'last_error'];
/** If the schema still refuses the value after this many attempts, any valid one will do. */
const ATTEMPTS = 30;

/** Whether this place is `null` if it can be. A test that writes beneath it asks for an error. */
export function isErrorOfSuccess({ success }: Style, { path, attempt, written }: Spot): boolean {
  const isErrorField = path.length === 1 && ERROR_FIELDS.includes(String(path[0]));
  return !!success && isErrorField && attempt < ATTEMPTS && !written;
}

/** Whether the first of the members that are left at this place is taken, and none is drawn. */
export function takesFirstMember({ success }: Style, { path, attempt }: Spot): boolean {
  return !!success?.takesFirstMember && !path.length && attempt < ATTEMPTS;
}
