// Wrappers that change how a value is written.
import { capture, needsCapture } from '../copy/capture.js';
import { refuseArgument } from '../errors.js';
import type { Appending, Checked, CheckedArgument, Generated, Patching } from '../types/input.js';
import { generator } from './generator.js';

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
  const edit = capture(changes);
  return generator('patch', (site) => site.draft(edit), { edit });
}

/**
 * Adds items at the end of a list. A missing list is created.
 *
 * @example order().with.lines(append(line, line().with.qty(3)))
 */
export function append<Expected = unknown, Items extends unknown[] = Expected[]>(
  ...items: unknown extends Expected ? Items : NoInfer<Expected>[]
): Appending<Checked<Expected, Items[number]>> {
  const edit = capture(items);
  return generator('append', (site) => site.draft(edit), { edit });
}

/**
 * Stops a patch or a merge at this place: the value replaces what was there.
 *
 * @example request.build({ headers: replace({ accept: 'text/html' }) })
 */
export function replace<Expected = unknown, Value = Expected>(
  value: CheckedArgument<Expected, Value>,
): Generated<Checked<Expected, Value>> {
  const captured = capture(value);
  return generator('replace', (site) => site.draft(captured), { whole: true });
}

/**
 * Stores a value as it is: never copied, called or frozen, and the same in every build.
 *
 * @example form().with.onSave(ref(() => 'saved'))
 */
export function ref<Value>(value: Value): Generated<Value> {
  return generator('ref', (site) => site.keep(value), { whole: true });
}

/**
 * Stores a value that the type forbids, without a cast. That build skips `validate` and `parse`.
 *
 * @example user().with.age(invalid('forty'))
 */
export function invalid(value: unknown): Generated<never> {
  const captured = capture(value);
  return generator(
    'invalid',
    (site) => {
      site.skipChecks();
      return site.draft(captured);
    },
    { whole: true },
  );
}
