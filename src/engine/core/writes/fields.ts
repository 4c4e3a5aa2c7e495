// Reads and writes single fields of a draft without ever reaching anything outside the build.
import { classChain } from '../../../copy/kinds.js';
import type { Fail } from '../../../errors.js';
import type { Fields, Key } from '../../../paths.js';
import { defineField, hasOwn, isReference, show } from '../../../values.js';
import { searchSlots } from '../find-slots.js';
import type { Ownership } from '../ownership.js';
import { Slot } from '../state.js';

export function refuseWrite(value: unknown, fail: Fail): never {
  if (!isReference(value)) {
    fail('NOT_AN_OBJECT', `Cannot write beneath ${show(value)}. Set this field to an object first.`);
  }
  return fail(
    'SHARED_VALUE',
    `Cannot write beneath ${show(value)}: it is not copied, so every build would change. ` +
      'Pass a whole new value for this field (in a patch, with replace()).',
  );
}

/** Reads an own field or one that the object's class provides. `Object.prototype` provides nothing. */
export function readField(holder: Fields, key: Key, ownership: Ownership): unknown {
  if (hasOwn(holder, key)) return holder[key];
  if (Array.isArray(holder) || !findField(holder, key)) return undefined;
  // What a class hands out may belong to all its instances.
  ownership.noteSharing();
  return holder[key];
}

/**
 * Assigns through a setter where there is one; otherwise the object gets a field of its own. Says whether
 * that worked: a setter that is given a slot has to store it somewhere as it is.
 */
export function writeField(holder: Fields, key: Key, value: unknown, ownership: Ownership): boolean {
  const isOwn = hasOwn(holder, key);
  const field = isOwn && !ownership.mayBeIrregular ? undefined : findField(holder, key);
  if (field?.set || (isOwn && !field?.get) || !(key in holder)) holder[key] = value;
  else defineField(holder, key, value);
  return !field?.set || !(value instanceof Slot) || isStoredIn(holder, value);
}

function isStoredIn(holder: Fields, slot: Slot): boolean {
  const { place, build } = slot.origin.scope;
  let isStored = false;
  searchSlots(holder, place, build.ownership, (found) => {
    if (found === slot) isStored = true;
  });
  return isStored;
}

export function refuseSetter(fail: Fail): never {
  const remedy = 'Give it a plain value, or make its whole object in perBuild().';
  return fail('INVALID_ARGUMENT', `This has a setter, which cannot take a generator or a factory. ${remedy}`);
}

export function findField(holder: object, key: Key): PropertyDescriptor | undefined {
  if (!(key in holder)) return undefined;
  const owner = [holder, ...classChain(holder)].find((ancestor) => hasOwn(ancestor, key));
  return owner && Object.getOwnPropertyDescriptor(owner, key);
}
