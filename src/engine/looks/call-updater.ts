// `(all) => { all.push('x'); }` would set its field to `undefined`, and only TypeScript would say so.
import { toTemplate } from '../../copy/capture.js';
import { copyOf } from '../../copy/replicate.js';
import type { Fail } from '../../errors.js';
import { isObject, sourceOf, type Callback } from '../../values.js';
import type { Ownership } from '../core/ownership.js';
import { alike } from './late.js';

/**
 * An updater with one of these in its source may mean `undefined`. It is not checked, since merely reading an argument
 * can change it: a date fills a cache, and a global RegExp moves on.
 */
const MAY_MEAN_UNDEFINED = /\b(return|undefined|void 0)\b/;

/** Gives what the updater returns, unless it changed its argument and returned nothing. */
export function callUpdater(updater: Callback, given: unknown, ownership: Ownership, fail: Fail): unknown {
  if (!isObject(given) || MAY_MEAN_UNDEFINED.test(sourceOf(updater))) return updater(given);
  const keep = (part: object): boolean => ownership.isForeign(part);
  const snapshot = (): unknown => copyOf(toTemplate(given, fail, { keep, once: true, isOwn: true }));
  const before = snapshot();
  const result = updater(given);
  if (result !== undefined || alike(before, snapshot(), () => undefined)) return result;
  const remedy = 'Return the value that the field is to have.';
  return fail('INVALID_ARGUMENT', `The updater changed its argument, but returned nothing. ${remedy}`);
}
