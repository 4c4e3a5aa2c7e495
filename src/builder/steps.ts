// The things that can be done to a finished value: hooks, `map`, `validate` and `parse`.
import { copyValue } from '../copy/capture.js';
import { expectFunction, raise, refuseArgument, type Fail } from '../errors.js';
import type { Hook } from '../model.js';
import type { StandardResult, StandardSchema } from '../types/standard-schema.js';
import { andThen, isObject, type Callback } from '../values.js';
import { issuesInResult, refuseValue } from './issues.js';

const REMEDY = 'Correct the value, or wrap it in invalid() if it is meant to be wrong.';

export function hookStep(name: 'afterBuild' | 'afterCreate', given: unknown): Hook {
  const hook = expectFunction(`${name}()`, given);
  // Only an object replaces the value, so `(order) => order.tags.push('x')` is safe.
  const run: Hook['run'] = (value, _, context) => {
    const result = hook(value, ...context);
    // Query builders are thenables that do nothing until awaited.
    const awaited = name === 'afterCreate' ? Promise.resolve(result) : result;
    return andThen(awaited, (replacement) => (isObject(replacement) ? replacement : value));
  };
  return { kind: name, run };
}

export function mapStep(given: unknown): Hook {
  const convert = expectFunction('map()', given);
  return { kind: 'map', run: (value) => convert(value) };
}

export function checkStep(name: 'validate' | 'parse', check: unknown, remedy = REMEDY): Hook {
  // An ArkType schema is a function too, so the standard comes first.
  const standard = (check as Partial<StandardSchema> | undefined)?.['~standard'];
  if (typeof standard?.validate === 'function') {
    const run: Hook['run'] = (value, fail) =>
      andThen(standard.validate(value), (outcome) => {
        const result = outcome as StandardResult<unknown>;
        if (result.issues) refuseValue(value, result.issues, remedy, fail);
        return name === 'parse' ? (result as { value: unknown }).value : value;
      });
    return {
      kind: name,
      run,
      ...(standard.vendor === 'zod' && { unmask: (value) => throwZodsError(check as object, value) }),
    };
  }
  // Calling one of Effect's schemas checks nothing.
  if (check && 'ast' in Object(check)) {
    const remedy = 'Wrap it in Schema.toStandardSchemaV1(), which Effect 3 calls Schema.standardSchemaV1().';
    raise('INVALID_ARGUMENT', `${name}() got an Effect schema, which is no Standard Schema. ${remedy}`);
  }
  if (typeof check !== 'function')
    refuseArgument(`${name}()`, 'a Standard Schema or a function that throws', check);
  const run: Hook['run'] = (value, fail) =>
    // A check may freeze or change what it is given, as tcomb does.
    andThen(
      callCheck(check as Callback, name === 'parse' ? value : copyValue(value, fail), remedy, fail),
      (result) => {
        if (name === 'parse') return result;
        const issues = issuesInResult(result, value, check);
        return issues ? refuseValue(value, issues, remedy, fail) : value;
      },
    );
  return { kind: name, run };
}

function callCheck(check: Callback, value: unknown, remedy: string, fail: Fail): unknown {
  try {
    return check(value);
  } catch (error) {
    // tcomb reports by throwing "… supplied to Order/lines: List/0: Line/qty: Number". Other errors are the user's.
    const message = isObject(error) ? String(error.message) : '';
    if (!message.startsWith('[tcomb]')) throw error;
    const trail = message.slice(message.lastIndexOf(' supplied to '));
    const path = [...trail.matchAll(/\/([^/:]+): /g)].map((match) => match[1]!);
    return refuseValue(value, [{ message, path }], remedy, fail);
  }
}

/** Zod runs a schema again, asynchronously, whenever something in it throws. Only its own error means async. */
function throwZodsError(schema: { safeParse?: Callback }, value: unknown): void {
  try {
    schema.safeParse?.(value);
  } catch (error) {
    if (
      !/during (a )?synchronous parse|^Async(hronous)? \w+ encountered/.test(
        String((error as Error | null)?.message),
      )
    )
      throw error;
  }
}
