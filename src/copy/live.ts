// Objects that stop working when copied, though nothing in their form says so.
//
// | What                           | Known by                                    | Keeps its identity     |
// | ------------------------------ | ------------------------------------------- | ---------------------- |
// | React elements and components  | a `$$typeof` symbol of React's              | always                 |
// | Auto-mocks (`*-mock-extended`) | `_isMockObject`                             | always                 |
// | Immutable.js                   | the flags of its collections and records    | always                 |
// | Firestore's references         | `withConverter` and `firestore`             | always                 |
// | Vue's reactive values and refs | `__v_raw`, `__v_isRef`                      | in a setter or a patch |
// | MobX's observables             | the symbol of their administration          | in a setter or a patch |
// | Observables                    | `subscribe`, and `pipe` or `'@@observable'` | in a setter or a patch |
// | Event emitters                 | `on` and `emit`                             | in a setter or a patch |
import type { Fields } from '../paths.js';
import { isObject } from '../values.js';
import { INSTANCE, kindOf, PLAIN } from './kinds.js';

export function isAlwaysShared(value: Fields, isLiteral = false): boolean {
  // Mocks come first, since they make a new method for each key that is asked for.
  if (value._isMockObject === true || reactKindOf(value) !== undefined) return true;
  if (isLiteral || typeof value === 'function' || kindOf(value) !== INSTANCE) return false;
  const isImmutable =
    value['@@__IMMUTABLE_ITERABLE__@@'] === true || value['@@__IMMUTABLE_RECORD__@@'] === true;
  return isImmutable || (typeof value.withConverter === 'function' && isObject(value.firestore));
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
