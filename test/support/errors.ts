import { BuilderError } from 'deepwith';
import { expect } from 'vitest';

/** A generated value moves with the order of the tests, and a quoted error with the version of Node. */
const NOT_OUR_WORDS = /(?<=\(found )("[^"]*"|[\d.-]+)(?=\))|(?<=\(\w*Error: ).*(?=\)\. )/g;

/**
 * Asserts that the action throws a BuilderError with this code, path and message. The whole message is held to a
 * snapshot too, so that none loses its cause or its remedy unseen. After a rewording, run `vitest -u`.
 */
export function expectError(action, code, path, message: string | RegExp = /./) {
  let error;
  try {
    action();
  } catch (thrown) {
    error = thrown;
  }
  expect(error).toBeInstanceOf(BuilderError);
  expect(error.message).toMatch(message);
  expect(error.code).toBe(code);
  if (path !== undefined) expect(error.path).toBe(path);
  expect(error.message.replace(NOT_OUR_WORDS, '…')).toMatchSnapshot();
  return error;
}

/** Like `expectError`, for a promise. */
export async function expectRejection(promise, code, path, message?: string | RegExp) {
  const error = await promise.then(
    () => undefined,
    (thrown) => thrown,
  );
  return expectError(
    () => {
      throw error;
    },
    code,
    path,
    message,
  );
}

/** Promised to users: a code may be added, but none may go or change. */
export const ERROR_CODES = [
  'AMBIGUOUS_PARENT',
  'ASYNC_CALLBACK',
  'DERIVE_LOOP',
  'INVALID_ARGUMENT',
  'INVALID_INDEX',
  'MISSING_KEY',
  'MISSING_PARENT',
  'NO_ON_CREATE',
  'NOT_A_LIST',
  'NOT_AN_OBJECT',
  'POOL_EXHAUSTED',
  'REQUIRED_UNSET',
  'SHARED_VALUE',
  'TOO_DEEP',
  'UNCALLED_PATH',
  'UNKNOWN_TRAIT',
  'UNSUPPORTED_SCHEMA',
  'UPDATER_CONFLICT',
  'VALIDATION_FAILED',
];
