// Reads and writes single fields of a draft without ever reaching anything outside the build.
import { classChain, kindOf, SHARED } from '../copy/kinds.js';
import { copyLiteral, copyShallow } from '../copy/shallow.js';
import type { Fail } from '../errors.js';
import type { Fields, Key } from '../paths.js';
import { defineField, hasOwn, isObject, show } from '../values.js';
import type { Run } from './state.js';

/** Whether the value is an object that belongs to this build. */
export function isWritable(value: unknown, run: Run): value is Fields {
  return isObject(value) && (Array.isArray(value) || kindOf(value) !== SHARED) && !run.kept?.has(value);
}

export function refuseWrite(value: unknown, fail: Fail): never {
  if (!isObject(value) && typeof value !== 'function') {
    fail('NOT_AN_OBJECT', `Cannot write beneath ${show(value)}. Set this field to an object first.`);
  }
  return fail(
    'SHARED_VALUE',
    `Cannot write beneath ${show(value)}: it is not copied, so every build would change. ` +
      'Pass a whole new value for this field (in a patch, with replace()).',
  );
}

/** The object to change so that only this place changes. On a cycle, every reference is meant to see it. */
export function unshare(holder: Fields, run: Run): Fields {
  if (!run.shares || run.owned?.has(holder) || run.cyclic?.has(holder)) return holder;
  const copy = run.irregular || !isLiteral(holder) ? copyShallow(holder) : copyLiteral(holder);
  (run.owned ??= new Set()).add(copy);
  return copy;
}

/** Reads an own field or one that the object's class provides. `Object.prototype` provides nothing. */
export function readField(holder: Fields, key: Key, run: Run): unknown {
  if (hasOwn(holder, key)) return holder[key];
  if (Array.isArray(holder) || !findField(holder, key)) return undefined;
  // What a class hands out may belong to all its instances.
  run.shares = true;
  return holder[key];
}

/** Assigns through a setter where there is one; otherwise the object gets a field of its own. */
export function writeField(holder: Fields, key: Key, value: unknown, run: Run): void {
  const isOwn = hasOwn(holder, key);
  const field = isOwn && !run.irregular ? undefined : findField(holder, key);
  if (field?.set || (isOwn && !field?.get) || !(key in holder)) holder[key] = value;
  else defineField(holder, key, value);
}

function isLiteral(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === Array.prototype;
}

function findField(holder: object, key: Key): PropertyDescriptor | undefined {
  if (!(key in holder)) return undefined;
  const owner = [holder, ...classChain(holder)].find((link) => hasOwn(link, key));
  return owner && Object.getOwnPropertyDescriptor(owner, key);
}
