// Objects that stop working when copied, though nothing in their form says so. A write beneath a `kept` one is an
// error. One beneath a `lent` one goes to a copy.
//
// | What                           | Known by                                    | Keeps its identity                    |
// | ------------------------------ | ------------------------------------------- | ------------------------------------- |
// | React elements and components  | a `$$typeof` symbol of React's              | always, kept                          |
// | Mocks of `*-mock-extended`     | `_isMockObject`                             | always, kept                          |
// | Immutable.js                   | the flags of its collections and records    | always, kept                          |
// | Firestore's references         | `withConverter` and `firestore`             | always, kept                          |
// | Other auto-mocks               | an answer for a key that they do not have   | always, lent                          |
// | Schemas that are instances     | `~standard`                                 | always, lent                          |
// | Node's streams                 | `pipe` and `on`                             | in what a callback returns, lent      |
// | Vue's reactive values and refs | `__v_raw`, `__v_isRef`                      | in a setter or a patch, lent          |
// | MobX's observables             | the symbol of their administration          | in a setter or a patch, lent          |
// | Observables                    | `subscribe`, and `pipe` or `'@@observable'` | in a setter or a patch, lent          |
// | Event emitters, streams too    | `on` and `emit`                             | in a setter or a patch, lent          |
import { markOf } from '../model.js';
import type { Fields } from '../paths.js';
import { hasOwn, isObject, valuesOf } from '../values.js';
import { INSTANCE, isAllFields, kindOf, PLAIN } from './kinds.js';

export type Sharing = 'kept' | 'lent';

/** How an object is shared wherever it stands, if it is. */
export function sharingOf(value: Fields, isLiteral = false): Sharing | undefined {
  // Mocks come first, since they make a new method for each key that is asked for.
  const mockFlag = value._isMockObject;
  if (mockFlag === true) return 'kept';
  if (mockFlag !== undefined && isMadeUp(mockFlag, value)) return holdsMark(value) ? undefined : 'lent';
  if (reactKindOf(value) !== undefined) return 'kept';
  if (isLiteral || typeof value === 'function' || kindOf(value) !== INSTANCE) return undefined;
  const isImmutable =
    value['@@__IMMUTABLE_ITERABLE__@@'] === true || value['@@__IMMUTABLE_RECORD__@@'] === true;
  if (isImmutable || (typeof value.withConverter === 'function' && isObject(value.firestore))) return 'kept';
  return isSchema(value) ? 'lent' : undefined;
}

export function isAlwaysShared(value: Fields): boolean {
  return sharingOf(value) !== undefined;
}

/**
 * Whether an object has made up its answer for `_isMockObject`. Most auto-mocks give a function. ts-mockito's of a
 * class gives `null`, from a field that it adds. A function that answers so is a path, or is shared anyway.
 */
function isMadeUp(answer: unknown, value: Fields): boolean {
  return (
    isObject(value) && (typeof answer === 'function' || (answer === null && hasOwn(value, '_isMockObject')))
  );
}

/** It never changes, and its library may know it by its identity, as Zod does for `describe()`. */
export function isSchema(value: Fields): boolean {
  return kindOf(value) === INSTANCE && isObject(value['~standard']);
}

/** Its work is done by closures and handles that belong to the original, so a copy never ends. */
export function isStream(value: Fields): boolean {
  return typeof value.pipe === 'function' && typeof value.on === 'function' && !holdsMark(value);
}

/** Whether a generator or a factory was put in an object's fields. Only a copy can have those worked out. */
function holdsMark(value: Fields): boolean {
  const holders = new Set([value]);
  for (const holder of holders) {
    for (const part of valuesOf(holder)) {
      if (markOf(part)) return true;
      if (isObject(part) && isAllFields(kindOf(part))) holders.add(part);
    }
  }
  return false;
}

export function isSharedWhenGiven(value: Fields, isLiteral: boolean): boolean {
  if (value.__v_raw !== undefined) return isObject(value.__v_raw);
  if ('__mobxInstanceCount' in globalThis && isOfMobx(value)) return true;
  // A plain object with such methods may be a part of a patch.
  if (isLiteral || kindOf(value) === PLAIN) return false;
  const has = (method: string): boolean => typeof value[method] === 'function';
  const isObservable = has('subscribe') && (has('pipe') || has('@@observable'));
  return value.__v_isRef === true || isObservable || (has('on') && has('emit'));
}

function isOfMobx(value: Fields): boolean {
  // A box has no administration, but is an atom itself.
  if (value.isMobXAtom === true || value.isMobXComputedValue === true) return true;
  return Object.getOwnPropertySymbols(value).some(({ description }) => description === 'mobx administration');
}

/** A function, or one of the objects that React takes in a function's place. */
export function isCallable(value: unknown): boolean {
  if (!isObject(value)) return typeof value === 'function';
  return /^react\.(memo|forward_ref|lazy)$/.test(reactKindOf(value) ?? '');
}

function reactKindOf({ $$typeof }: Fields): string | undefined {
  const name = typeof $$typeof === 'symbol' ? $$typeof.description : undefined;
  return name?.startsWith('react.') ? name : undefined;
}
