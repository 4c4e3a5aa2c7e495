// Gets the value that an export stands for. Each error's message is a cause that can follow the file's name.
import { isFactoryOrBuilder, peek } from '../clone/compare.js';
import { isClass, isObject } from '../values.js';
import type { Chosen } from './choose-export.js';
import { hasMethod, isAnyPromise, isBareClass } from './makers.js';
import { describeThrown } from './thrown.js';
import { unlessStuck } from './unless-stuck.js';

/** The value is in a field, since it may have a `then` method. */
export interface Built {
  readonly value: unknown;
  /** What has been done to the export so far, in words. */
  readonly steps: readonly string[];
}

const NEEDS_ARGUMENTS = 'if it needs arguments, export a function that passes them';

/** A function may return a factory, which is then built. What a factory builds is the fixture, whatever it has. */
export async function buildExport({ value, label, holder }: Chosen): Promise<Built> {
  const exported = await awaited({ value, steps: [] }, label);
  const returned = await awaited(called(exported, label, holder), label);
  // Ours may build a string or a number, so its result is not checked.
  if (isFactoryOrBuilder(returned.value))
    return { value: peek(returned.value), steps: [...returned.steps, 'built with peek()'] };
  const fixture = await awaited(built(returned, label), label);
  if (isObject(fixture.value)) return fixture;
  if (!isObject(returned.value)) throw new Error(whyUnfit(fixture, label));
  // It is data that happens to have a method of that name, such as a mock of a CI job.
  return {
    value: returned.value,
    steps: [...returned.steps, 'left as it is, since its build() gave no object'],
  };
}

async function awaited(from: Built, label: string): Promise<Built> {
  if (!isAnyPromise(from.value)) return from;
  const explained = Promise.resolve(from.value).catch((error: unknown) => {
    const rejected = `the promise of ${label} was rejected: ${describeThrown(error)}`;
    throw new Error(from.steps.length ? `${rejected}; ${NEEDS_ARGUMENTS}` : rejected);
  });
  const value = await unlessStuck(explained, `the promise of ${label} never settles`);
  return { value, steps: [...from.steps, 'awaited'] };
}

function called(from: Built, label: string, holder: unknown): Built {
  const { value } = from;
  if (typeof value !== 'function' || isClass(value) || hasMethod(value, 'build')) return from;
  const call = (): unknown => Reflect.apply(value, holder, []);
  return { value: withNoArguments(call, label), steps: [...from.steps, 'called with no arguments'] };
}

function built(from: Built, label: string): Built {
  const { value } = from;
  if (!hasMethod(value, 'build')) return from;
  const result = withNoArguments(() => value.build(), `the build() of ${label}`);
  return { value: result, steps: [...from.steps, 'built with its build()'] };
}

function withNoArguments(call: () => unknown, callee: string): unknown {
  try {
    return call();
  } catch (error) {
    const problem = `${callee} threw when called with no arguments: ${describeThrown(error)}`;
    throw new Error(`${problem}; ${NEEDS_ARGUMENTS}`, { cause: error });
  }
}

function whyUnfit({ value, steps }: Built, label: string): string {
  if (isBareClass(value)) return `${label} is a class; export an instance, or a function that returns one`;
  const found = value === null || value === undefined ? String(value) : `a ${typeof value}`;
  if (steps.length)
    return `${label} gave ${found} when ${steps.join(', then ')}; it has to give an object or an array`;
  return `it holds ${found} as ${label}, where an object, an array, a function or a factory is needed`;
}
