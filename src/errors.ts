import { formatPath, type Key } from './paths.js';
import { defineField, hasOwn, isObject, isPromise, show, type Callback } from './values.js';

/** What went wrong. A code keeps its meaning in every release; messages may be reworded. */
export type BuilderErrorCode =
  | 'AMBIGUOUS_PARENT'
  | 'ASYNC_CALLBACK'
  | 'DERIVE_LOOP'
  | 'INVALID_ARGUMENT'
  | 'INVALID_INDEX'
  | 'MISSING_KEY'
  | 'MISSING_PARENT'
  | 'NO_ON_CREATE'
  | 'NOT_A_LIST'
  | 'NOT_AN_OBJECT'
  | 'POOL_EXHAUSTED'
  | 'REQUIRED_UNSET'
  | 'SHARED_VALUE'
  | 'TOO_DEEP'
  | 'UNCALLED_PATH'
  | 'UNKNOWN_TRAIT'
  | 'UNSUPPORTED_SCHEMA'
  | 'UPDATER_CONFLICT'
  | 'VALIDATION_FAILED';

const ERROR_BRAND = Symbol.for('deepwith.error');
const HAS_CALLER = Symbol.for('deepwith.hasCaller');
const OWN_FRAMES = 12;

/** Every error that deepwith raises. The message gives the path, the cause and the remedy. */
export class BuilderError extends Error {
  /** What went wrong, as a stable string. */
  readonly code: BuilderErrorCode;
  /** Where, as it would be typed: `lines[2].qty`. Empty when no one field is at fault. */
  readonly path: string;

  constructor(code: BuilderErrorCode, message: string, path = '') {
    super(message);
    this.code = code;
    this.path = path;
  }

  /** Goes by a brand, since each entry point and module format has its own copy of this class. */
  static [Symbol.hasInstance](value: unknown): boolean {
    if (this !== BuilderError) return Object.prototype.isPrototypeOf.call(this.prototype, value as object);
    return isObject(value) && ERROR_BRAND in value;
  }
}

Object.defineProperties(BuilderError.prototype, {
  name: { value: 'BuilderError', writable: true, configurable: true },
  [ERROR_BRAND]: { value: true },
});

/** Raises an error at a known place, or at the path `beneath` that place. */
export type Fail = (code: BuilderErrorCode, message: string, beneath?: readonly Key[]) => never;

export function raise(
  code: BuilderErrorCode,
  message: string,
  path: readonly Key[] = [],
  factoryName?: string,
): never {
  const where = formatPath(path);
  const shown = where.length > 200 ? `${where.slice(0, 120)} … ${where.slice(-60)}` : where;
  const label = factoryName ? `[${factoryName}] ` : '';
  const engine = Error as { stackTraceLimit?: number };
  const limit = engine.stackTraceLimit;
  // Our own frames must not use up the stack trace before it reaches the user's line.
  if (limit) Reflect.set(engine, 'stackTraceLimit', limit + OWN_FRAMES);
  const error = new BuilderError(code, `${label}${shown && `${shown}: `}${message}`, where);
  if (limit) Reflect.set(engine, 'stackTraceLimit', limit);
  throw error;
}

/** Raises errors beneath a path of a factory, before any build. */
export function failNamed(factoryName: string | undefined, path: readonly Key[] = []): Fail {
  return (code, message, beneath = []) => raise(code, message, [...path, ...beneath], factoryName);
}

/** Adds the frames of the call that started a build, which a deep or an async build has lost. */
export function withCaller(error: unknown, call: Error): unknown {
  if (!(error instanceof BuilderError) || HAS_CALLER in error) return error;
  defineField(error, HAS_CALLER, true, false);
  const frames = call.stack?.split('\n').slice(1) ?? [];
  const known = new Set(error.stack?.split('\n'));
  error.stack = [error.stack, ...frames.filter((frame) => !known.has(frame))].join('\n');
  return error;
}

/** Runs `raiseIt`, and gives the error that it raises a `cause`. */
export function withCause(cause: unknown, raiseIt: () => never): never {
  try {
    return raiseIt();
  } catch (error) {
    defineField(error as Error, 'cause', cause, false);
    throw error;
  }
}

export function refuseArgument(caller: string, wanted: string, given: unknown, fail: Fail = raise): never {
  return fail('INVALID_ARGUMENT', `${caller} needs ${wanted}, but got ${show(given)}.`);
}

export function expectFunction(caller: string, given: unknown): Callback {
  return typeof given === 'function' ? (given as Callback) : refuseArgument(caller, 'a function', given);
}

/** More than this would run for minutes, and then end the process out of memory. */
export const MAX_COUNT = 10_000_000;
export const MAX_COUNT_IN_WORDS = '10,000,000';

export function expectCount(caller: string, given: unknown): number {
  if (typeof given === 'number' && given > MAX_COUNT)
    refuseArgument(caller, `a count of ${MAX_COUNT_IN_WORDS} at most`, given);
  if (!Number.isInteger(given) || (given as number) < 0)
    refuseArgument(caller, 'a count that is a whole number, 0 or more', given);
  return given as number;
}

/** For each option, what it must be in words, and the test for that. */
export type OptionRules = Record<string, [wanted: string, accepts: (value: unknown) => boolean]>;

export const FLAG: OptionRules[string] = ['true or false', (value) => typeof value === 'boolean'];

export function expectOptions(caller: string, options: unknown, rules: OptionRules): void {
  if (!isObject(options)) refuseArgument(caller, 'its options in an object', options);
  for (const [name, value] of Object.entries(options)) {
    if (!hasOwn(rules, name)) refuseArgument(caller, `options among ${Object.keys(rules).join(', ')}`, name);
    const [wanted, accepts] = rules[name]!;
    if (value !== undefined && !accepts(value)) refuseArgument(caller, `${name} to be ${wanted}`, value);
  }
}

export function refusePromise(result: unknown, source: string, remedy: string, fail: Fail): unknown {
  if (!isPromise(result)) return result;
  // Nobody will await it now, and its rejection would end the test process.
  result.catch(() => {});
  return fail('ASYNC_CALLBACK', `${source} returned a promise where a value is needed. ${remedy}`);
}
