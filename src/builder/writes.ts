// Turns what a user passes into writes. Values are captured here, when they are passed.
import { capture, needsCapture } from '../copy/capture.js';
import { raise, refuseArgument, type Fail } from '../errors.js';
import { markOf, type Write } from '../model.js';
import { MAX_DEPTH, type Key } from '../paths.js';
import { isClass } from '../values.js';
import type { Verb } from './path-proxy.js';

export function failNamed(factoryName: string | undefined, path: readonly Key[] = []): Fail {
  return (code, message, beneath = []) => raise(code, message, [...path, ...beneath], factoryName);
}

export function pathWrite(verb: Verb, path: Key[], value: unknown, factoryName: string | undefined): Write {
  if (path.length > MAX_DEPTH) raise('TOO_DEEP', 'The path is over 1,000 levels deep.', path, factoryName);
  if (verb === 'without') {
    if (!path.length)
      raise('INVALID_ARGUMENT', 'Name the key to remove, as in without.note().', [], factoryName);
    return { kind: 'remove', path, value: undefined };
  }
  if (needsCapture(value)) {
    const kind = markOf(value)?.edit === undefined ? 'set' : 'patch';
    return { kind, path, value: capture(value, failNamed(factoryName, path)) };
  }
  if (typeof value === 'function')
    return { kind: isMock(value) || isClass(value) ? 'set' : 'update', path, value };
  if (!path.length)
    refuseArgument('with()', 'a whole object, or a path before it', value, failNamed(factoryName));
  return { kind: 'set', path, value };
}

export function patchWrite(overrides: unknown, factoryName: string | undefined): Write {
  const fail = failNamed(factoryName);
  if (!needsCapture(overrides)) refuseArgument('A patch', 'to be an object of fields', overrides, fail);
  return { kind: 'patch', path: [], value: capture(overrides, fail) };
}

/** Vitest, Jest, Bun and `node:test` keep a mock's calls under `mock`; Sinon has a flag. */
function isMock(candidate: object): boolean {
  const { mock, isSinonProxy } = candidate as { mock?: unknown; isSinonProxy?: unknown };
  return (typeof mock === 'object' && mock !== null) || isSinonProxy === true;
}
