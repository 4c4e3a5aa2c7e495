// `(all) => { all.push('x'); }` would set its field to `undefined`, and only TypeScript would say so.
import { toTemplate } from '../../copy/capture.js';
import { copyOf } from '../../copy/replicate.js';
import type { Fail } from '../../errors.js';
import { isObject, sourceOf, type Callback } from '../../values.js';
import type { Ownership } from '../core/ownership.js';
import { alike } from './late.js';

/** A `function`, a method, or an arrow whose first `=>` has a brace after it. */
const HAS_BLOCK_BODY = /^(function\b|[\w$]+\s*\(|((?!=>)[^])*=>\s*\{)/;

/**
 * Whether an updater's code may give `undefined` on purpose. Such a one is not checked, since merely reading an argument
 * can change it: a date fills a cache, and a global RegExp moves on. A block gives a value only by `return`.
 */
function mayMeanUndefined(updater: Callback): boolean {
  const source = sourceOf(updater);
  if (/\breturn\b/.test(source)) return true;
  return /\b(undefined|void 0)\b/.test(source) && !HAS_BLOCK_BODY.test(source);
}

/** Gives what the updater returns, unless it changed its argument and returned nothing. */
export function callUpdater(updater: Callback, given: unknown, ownership: Ownership, fail: Fail): unknown {
  if (!isObject(given) || mayMeanUndefined(updater)) return updater(given);
  const keep = (part: object): boolean => ownership.isForeign(part);
  const snapshot = (): unknown => copyOf(toTemplate(given, fail, { keep, once: true, isOwn: true }));
  const before = snapshot();
  const result = updater(given);
  if (result !== undefined || alike(before, snapshot(), () => undefined)) return result;
  const remedy =
    'Return the value that the field is to have. If that is undefined, say so with a return statement.';
  return fail('INVALID_ARGUMENT', `The updater changed its argument, but returned nothing. ${remedy}`);
}
