import { BuilderError } from 'deepwith';
import { expect } from 'vitest';

/** Asserts that the action throws a BuilderError with this code, path and message. */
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
  return error;
}
