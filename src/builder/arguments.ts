// Checks the arguments of a factory's and a builder's methods, where those are no values to write.
import { kindOf, PLAIN } from '../copy/kinds.js';
import { isAlwaysShared } from '../copy/live.js';
import { raise, refuseArgument } from '../errors.js';
import { markOf, type Definition } from '../model.js';
import { toKey, type Key } from '../paths.js';
import { isObject, show, tagOf } from '../values.js';

/** The definition of a factory. `refusal` words the error for anything else. */
export function expectFactory(given: unknown, refusal: (found: string) => string): Definition {
  const mark = markOf(given);
  if (mark?.kind === 'nested' && !mark.writes) return mark.definition;
  const found =
    mark?.kind === 'nested'
      ? 'a builder. Pass the factory without calling it, or use builder.toFactory()'
      : `${show(given)}. Make one with createBuilder()`;
  return raise('INVALID_ARGUMENT', refusal(found));
}

/** The second argument of `reuse`. */
export function expectRow(row: unknown): void {
  if (row == null) refuseArgument('reuse()', 'the row to use, or no second argument', row);
  const mark = markOf(row);
  if (mark?.kind === 'nested') {
    const remedy = 'create() is missing: pass await factory.create(), or no second argument.';
    raise('INVALID_ARGUMENT', `reuse() needs a row, but got a ${mark.name}. ${remedy}`);
  }
  if (isAwaitable(row)) {
    raise('INVALID_ARGUMENT', 'reuse() needs a row, but got a promise. An await is missing before it.');
  }
}

/** A promise, or an ORM's query. A plain fixture may have a `then` method of its own. */
function isAwaitable(value: unknown): boolean {
  if (!isObject(value) || isAlwaysShared(value) || typeof value.then !== 'function') return false;
  return kindOf(value) !== PLAIN || tagOf(value) !== 'Object';
}

/** Fishery takes options after the overrides. Ignoring them would give other data than the test asks for. */
export function refuseLeftovers(options: unknown, { name }: Definition): void {
  if (!isObject(options)) return;
  const remedies = {
    transient: 'Put the value among the overrides, and leave its key out of the result with omit().',
    associations:
      'Put the value among the overrides, in replace() so that it is not merged, or in ref() to share it.',
  };
  for (const [option, remedy] of Object.entries(remedies))
    if (option in options) raise('INVALID_ARGUMENT', `deepwith has no ${option} option. ${remedy}`, [], name);
}

export function expectKey(caller: string, key: unknown): Key {
  const isName = typeof key === 'string' || typeof key === 'number' || typeof key === 'symbol';
  return isName ? toKey(key) : refuseArgument(caller, 'the name of a top-level key', key);
}
