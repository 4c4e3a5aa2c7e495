import { capture } from '../copy/capture.js';
import { createCounters } from '../engine/core/counters.js';
import { expectOptions, failNamed, FLAG, refuseArgument, type OptionRules } from '../errors.js';
import { BLANK, type Definition } from '../model.js';
import type { Base, BaseContext, CheckedDerives, WrongBase } from '../types/base.js';
import type { Factory } from '../types/builder.js';
import type { Resolved } from '../types/input.js';
import type { Named } from '../types/leaves.js';
import type { BuilderOptions } from '../types/options.js';
import type { Part } from '../types/part.js';
import type { StrictStart } from '../types/strict.js';
import { isClass, isPromise, isReference, isScalar } from '../values.js';
import { toFactory } from './factory.js';

export const OPTIONS: OptionRules = {
  name: ['a string', (value) => typeof value === 'string'],
  strict: FLAG,
  freeze: FLAG,
  clone: ['a function', (value) => typeof value === 'function'],
};

export function define(caller: string, base: unknown, options?: BuilderOptions, rules = OPTIONS): Definition {
  if (options !== undefined) expectOptions(caller, options, rules);
  const name = options?.name;
  const fail = failNamed(name);
  if ((!isReference(base) && !isScalar(base)) || isPromise(base)) {
    refuseArgument(
      caller,
      'a base that is an object, a string, a number or a boolean, or a function that returns one',
      base,
      fail,
    );
  }
  if (isClass(base))
    fail('INVALID_ARGUMENT', `${caller} needs an instance, but got a class. Pass new Class().`);
  const { strict = false, freeze = false, clone } = options ?? BLANK;
  return { ...BLANK, base: capture(base, fail), counters: createCounters(name), name, strict, freeze, clone };
}

/**
 * Defines a factory of `T`. The base is captured now, and every build is an independent deep copy of it.
 * It may hold generators and other factories, or be a function that is run at each build.
 *
 * @example
 * const order = createBuilder<Order>({ id: sequence(), customer, lines: [] });
 * order().with.customer.address.city('Oslo').build();
 */
export function createBuilder<T = never>(base: Base<Named<T>>, options?: BuilderOptions): Factory<T>;
// No call fits the next three. Of two or three signatures that fail, the compiler makes one error for the whole
// call. Of four or more it reports the last one field by field, and that one is made for it.
/** For the compiler's errors only. */
export function createBuilder<T>(this: never, base: never, options?: never): T;
/** For the compiler's errors only. */
export function createBuilder<T>(this: never, base: never, options?: never): T;
/** For the compiler's errors only. */
export function createBuilder<T = never>(base: WrongBase<Named<T>>, options?: BuilderOptions): Factory<T>;
/**
 * Defines a factory whose type is inferred from its base: `{ id: sequence(), n: 1 }` gives
 * `{ id: number; n: number }`. The base is captured now, and every build is an independent deep copy of it.
 */
// The second type parameter keeps this signature out of the errors of calls that name `T`.
export function createBuilder<Given extends NonNullable<unknown>, Options extends BuilderOptions>(
  this: CheckedDerives<Given>,
  base: ((context: BaseContext<never>) => Given | Promise<Given>) | Given,
  options?: Options & BuilderOptions,
): Factory<Resolved<Given>>;
export function createBuilder(base: unknown, options?: BuilderOptions): unknown {
  return toFactory(define('createBuilder()', base, options));
}

/**
 * Defines a factory that holds only the fields that a test needs, and passes for a whole `T`. A field that was not
 * given is `undefined`, whatever its type says. The base is `{}` by default.
 *
 * @example
 * const request = createPartialBuilder<Request>({ params: { id: '1' } });
 * handler(request.with.headers.authorization('Bearer x').build());
 */
export function createPartialBuilder<T = never>(
  base?: Base<Part<Named<T>>>,
  options?: BuilderOptions,
): Factory<Part<T>, T>;
export function createPartialBuilder(base: unknown = {}, options?: BuilderOptions): unknown {
  return toFactory(define('createPartialBuilder()', base, options));
}

/**
 * Defines a factory from part of `T`. Its `build()` does not compile until the other required top-level
 * keys are set.
 *
 * @example
 * const user = createStrictBuilder<User>()({ role: 'member' });
 * user().with.name('Ada').build();
 */
export function createStrictBuilder<T extends object>(): StrictStart<T> {
  const start = (defaults: unknown = {}, options?: BuilderOptions): unknown =>
    toFactory(define('createStrictBuilder()', defaults, options));
  return start as StrictStart<T>;
}
