// Objects that stop working when copied, though nothing in their form says so.
//
// | What                           | Known by                                    | Keeps its identity     |
// | ------------------------------ | ------------------------------------------- | ---------------------- |
// | React elements and components  | a `$$typeof` symbol of React's              | always                 |
// | Auto-mocks (`*-mock-extended`) | `_isMockObject`                             | always                 |
// | Vue's reactive values and refs | `__v_raw`, `__v_isRef`                      | in a setter or a patch |
// | Observables                    | `subscribe`, and `pipe` or `'@@observable'` | in a setter or a patch |
// | Event emitters                 | `on` and `emit`                             | in a setter or a patch |
import type { Fields } from '../paths.js';
import { isObject } from '../values.js';
import { kindOf, PLAIN } from './kinds.js';

export function isAlwaysShared(value: Fields): boolean {
  // Mocks come first, since they make a new method for each key that is asked for.
  return value._isMockObject === true || reactKindOf(value) !== undefined;
}

export function isSharedWhenGiven(value: Fields): boolean {
  if (value.__v_raw !== undefined) return isObject(value.__v_raw);
  // A plain object with such methods may be a part of a patch.
  if (kindOf(value) === PLAIN) return false;
  const has = (method: string): boolean => typeof value[method] === 'function';
  const isObservable = has('subscribe') && (has('pipe') || has('@@observable'));
  return value.__v_isRef === true || isObservable || (has('on') && has('emit'));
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
