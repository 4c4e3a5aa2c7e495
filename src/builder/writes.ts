// Turns what a user passes into writes. Values are captured here, when they are passed.
import { AS_A_PATCH, AS_A_VALUE, capture, isTemplate, needsCapture } from '../copy/capture.js';
import { isAlwaysShared } from '../copy/live.js';
import type { TraceOptions } from '../copy/trace.js';
import { KEY_IS_TAKEN } from '../engine/relations/has-many.js';
import { hasList } from '../engine/saving/row.js';
import { failNamed, raise, refuseArgument } from '../errors.js';
import { generator } from '../generators/generator.js';
import { markOf, type Definition, type Write } from '../model.js';
import { MAX_DEPTH, type Fields, type Key } from '../paths.js';
import { hasOwn, isClass, isObject, isScalar } from '../values.js';
import type { Verb } from './path-proxy.js';

export function pathWrite(verb: Verb, path: Key[], value: unknown, definition: Definition): Write {
  const { name } = definition;
  if (path.length > MAX_DEPTH) raise('TOO_DEEP', 'The path is over 1,000 levels deep.', path, name);
  if (verb === 'without') {
    if (!path.length) raise('INVALID_ARGUMENT', 'Name the key to remove, as in without.note().', [], name);
    return { kind: 'remove', path, value: undefined };
  }
  if (needsCapture(value)) {
    const kind = isObject(value) && !isAlwaysShared(value) ? markOf(value)?.kind : undefined;
    const captured = capture(value, failNamed(name, path), AS_A_VALUE);
    return { kind: kind === 'patch' || kind === 'append' ? 'patch' : 'set', path, value: captured };
  }
  if (typeof value === 'function')
    return { kind: isMock(value) || isClass(value) ? 'set' : 'update', path, value };
  if (path.length) return { kind: 'set', path, value };
  return primitiveWrite(value, definition, 'with()', 'a whole object, or a path before it');
}

const AS_A_PATCH_ONCE: TraceOptions = { ...AS_A_PATCH, once: true };

export function patchWrite(overrides: unknown, definition: Definition, once = false): Write {
  if (!needsCapture(overrides))
    return primitiveWrite(overrides, definition, 'A patch', 'to be an object of fields');
  const value = capture(overrides, failNamed(definition.name), once ? AS_A_PATCH_ONCE : AS_A_PATCH);
  return { kind: 'patch', path: [], value };
}

/** A primitive can take the place of a whole fixture only if that is one too. */
function primitiveWrite(value: unknown, definition: Definition, caller: string, wanted: string): Write {
  if (!isScalar(value) || rootOf(definition))
    refuseArgument(caller, wanted, value, failNamed(definition.name));
  return { kind: 'setPrimitive', path: [], value };
}

/** The write that adds the list of a `hasMany`. */
export function listWrite(key: Key, list: unknown, definition: Definition): Write {
  const fail = failNamed(definition.name, [key]);
  const kind = markOf(list)?.kind;
  if (kind ? kind === 'path' : !Array.isArray(list))
    refuseArgument('hasMany()', 'a list, such as listOf(line, 2)', list, fail);
  const isInBase = !definition.writes.length && hasOwn(rootOf(definition) ?? {}, key);
  if (hasList(definition, key) || isInBase) fail('INVALID_ARGUMENT', KEY_IS_TAKEN);
  // In a slot, the list holds the writes that reach it, so that its link can go ahead of them.
  const held = kind ? list : generator('list', { kind: 'replace', isList: true, value: capture(list, fail) });
  return { kind: 'addList', path: [], value: capture({ [key]: held }, failNamed(definition.name)) };
}

/** The outermost object of a base, where that is known before any build. */
function rootOf({ base }: Definition): Fields | undefined {
  return isTemplate(base) ? base.samples[1] : undefined;
}

/** Vitest, Jest, Bun and `node:test` keep a mock's calls under `mock`, and Jasmine under `calls`. Sinon has a flag. */
function isMock(candidate: object): boolean {
  const { mock, calls, and, isSinonProxy } = candidate as Fields;
  return isObject(mock) || (isObject(calls) && isObject(and)) || isSinonProxy === true;
}
