// Wrappers that change how a value is written.
import { AS_A_PATCH, AS_A_VALUE, capture, needsCapture } from '../copy/capture.js';
import { raise, refuseArgument } from '../errors.js';
import type { Appending, Checked, CheckedArgument, Generated, Patching } from '../types/input.js';
import type { Anything, Named } from '../types/leaves.js';
import { generator } from './generator.js';
import { optional } from './presence.js';

/**
 * Deep-merges into what is at a path. Plain objects merge; arrays, class instances and an explicit
 * `undefined` replace.
 *
 * @example order().with.customer(patch({ address: { city: 'Oslo' } }))
 */
export function patch<Expected = unknown, Changes = Expected>(
  changes: CheckedArgument<Expected, Changes>,
): Patching<Checked<Expected, Changes>> {
  if (!needsCapture(changes)) refuseArgument('patch()', 'an object of fields', changes);
  return generator('patch', { kind: 'patch', value: capture(changes, raise, AS_A_PATCH) });
}

/**
 * Adds items at the end of a list. A missing list is created.
 *
 * @example order().with.lines(append(line, line().with.qty(3)))
 */
export function append<Expected = unknown, Items extends unknown[] = Expected[]>(
  ...items: Anything extends Expected ? Items : Named<Expected>[]
): Appending<Checked<Expected, Items[number]>> {
  return generator('append', { kind: 'append', value: capture(items, raise, AS_A_VALUE) });
}

/**
 * Stops a patch or a merge at this place: the value replaces what was there.
 *
 * @example request.build({ headers: replace({ accept: 'text/html' }) })
 */
export function replace<Expected = unknown, Value = Expected>(
  value: CheckedArgument<Expected, Value>,
): Generated<Checked<Expected, Value>> {
  return generator('replace', { kind: 'replace', isWhole: true, value: capture(value, raise, AS_A_VALUE) });
}

/**
 * Stores a value as it is: never copied, called or frozen, and the same in every build.
 *
 * @example form().with.onSave(ref(() => 'saved'))
 */
export function ref<Value>(value: Value): Generated<Value> {
  return generator('ref', { kind: 'ref', isWhole: true, value });
}

/**
 * Stores a value that the type forbids, without a cast. With no argument, it removes the key. That build skips
 * `validate` and `parse`.
 *
 * @example user().with.age(invalid('forty')).with.email(invalid())
 */
export function invalid(value?: unknown): Generated<never> {
  // An `optional()` that nothing is written beneath gives no key.
  const stored = arguments.length ? value : optional({});
  return generator('invalid', { kind: 'invalid', isWhole: true, value: capture(stored) });
}
