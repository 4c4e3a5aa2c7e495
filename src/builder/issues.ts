// Turns what a schema has against a value into an error.
import { membersOf } from '../copy/builtins.js';
import { isCollection, kindOf } from '../copy/kinds.js';
import type { Fail } from '../errors.js';
import { formatPath, parsePointer, type Key } from '../paths.js';
import type { StandardIssue } from '../types/standard-schema.js';
import { isObject, show } from '../values.js';

/**
 * Where an issue is, and what is there if that can be told. A member of a Set, and an entry of a Map whose key
 * is an object, go by their position.
 */
export function pathOfIssue(
  issue: StandardIssue,
  root: unknown,
): { path: Key[]; found: [unknown] | undefined } {
  const path: Key[] = [];
  let found: [unknown] | undefined = [root];
  for (const segment of issue.path ?? []) {
    const { key, value } = (isObject(segment) && 'key' in segment ? segment : { key: segment }) as {
      key: unknown;
      value?: unknown;
    };
    const holder: unknown = found?.[0];
    const kind = isObject(holder) ? kindOf(holder) : undefined;
    if (!kind || !isCollection(kind)) {
      path.push(key as Key);
      found &&= [isObject(holder) ? holder[key as Key] : undefined];
      continue;
    }
    const members = membersOf(holder as object, kind.name);
    const isMap = kind.name === 'Map';
    const at = isMap
      ? members.findIndex((member, index) => index % 2 === 0 && member === key)
      : members.indexOf(value);
    const isNamed = typeof key === 'string' || typeof key === 'number';
    // Some libraries leave the member out of the path, so that its field seems to be the collection's.
    if (isNamed && (isMap || at < 0)) path.push(key);
    else if (at >= 0) path.push(isMap ? at / 2 : at);
    found = at < 0 ? undefined : [members[isMap ? at + 1 : at]];
  }
  return { path, found };
}

export function refuseValue(
  value: unknown,
  issues: readonly StandardIssue[],
  remedy: string,
  fail: Fail,
): never {
  // `Array.from`, because ArkType's issues are of a subclass whose `map` does not give a plain list.
  const places = Array.from(issues, (issue) => ({ ...pathOfIssue(issue, value), message: issue.message }));
  const lines = places.map(
    ({ path, found, message }) =>
      `\n  ${formatPath(path) || '(root)'}: ${message}${found ? ` (found ${show(found[0])})` : ''}`,
  );
  return fail(
    'VALIDATION_FAILED',
    `The fixture does not fit its schema:${lines.join('')}\n${remedy}`,
    places[0]?.path,
  );
}

interface AjvError {
  readonly instancePath?: string;
  readonly message?: string;
  readonly params?: { readonly missingProperty?: string; readonly additionalProperty?: string };
}

export function issueOfAjv({ instancePath = '', params, message = 'is invalid' }: AjvError): StandardIssue {
  const key = params?.missingProperty ?? params?.additionalProperty;
  return { message, path: parsePointer(instancePath).concat(key ?? []) };
}

/** One of class-validator's errors. Those of a nested object or a list are its `children`. */
interface ClassValidatorError {
  readonly property: string | undefined;
  readonly constraints?: Readonly<Record<string, string>>;
  readonly children?: readonly ClassValidatorError[];
}

function areClassValidatorErrors(list: unknown): list is readonly ClassValidatorError[] {
  const isOne = (error: unknown): boolean =>
    isObject(error) &&
    'property' in error &&
    'children' in error &&
    (isObject(error.constraints) || areClassValidatorErrors(error.children));
  return Array.isArray(list) && list.length > 0 && list.every(isOne);
}

function issuesOfClassValidator(
  errors: readonly ClassValidatorError[],
  above: readonly string[],
): StandardIssue[] {
  return errors.flatMap(({ property, constraints = {}, children = [] }) => {
    const path = above.concat(property ?? []);
    const own = Object.values(constraints).map((message) => ({ message, path }));
    return [...own, ...issuesOfClassValidator(children, path)];
  });
}

/** The issues in what a check returned, if that reports a failure in one of the usual ways. */
export function issuesInResult(
  result: unknown,
  value: unknown,
  check: object,
): readonly StandardIssue[] | undefined {
  if (result === false) {
    // Ajv leaves the reasons on its function.
    const { errors } = check as { errors?: AjvError[] | null };
    return errors?.length ? errors.map(issueOfAjv) : [{ message: 'The check returned false' }];
  }
  if (!isObject(result)) return undefined;
  // A check may hand back the fixture, which can be such a list, or have such fields of its own.
  if (areClassValidatorErrors(result) && !areClassValidatorErrors(value))
    return issuesOfClassValidator(result, []);
  const says = (key: string, verdict: unknown): boolean =>
    result[key] === verdict && !(isObject(value) && value[key] === verdict);
  const adds = (key: string): boolean => !!result[key] && !(isObject(value) && key in value);
  const hasError =
    (adds('error') && 'value' in result) || (adds('issues') && (result.issues as unknown[]).length > 0);
  const isRefusal =
    ['success', 'valid', 'ok'].some((key) => says(key, false)) ||
    says('_tag', 'Left') ||
    says('_tag', 'Failure');
  if (!isRefusal && !hasError && result[' arkKind'] !== 'errors') return undefined;
  const lists = [result.issues, (result.error as { issues?: unknown } | undefined)?.issues, result];
  return (
    lists.find(Array.isArray) ?? [
      { message: `The check returned a failure${result.error ? `: ${String(result.error)}` : ''}` },
    ]
  );
}
