import { membersOf, stateOf } from '../copy/builtins.js';
import { isAllFields, isCollection, kindOf, SHARED } from '../copy/kinds.js';
import { fieldKeys } from '../copy/shallow.js';
import { formatPath, type Fields, type Key } from '../paths.js';
import { hasOwn, isObject, show } from '../values.js';

/** Something that a strategy dropped, changed or left shared, or the error it threw. */
export interface CloneLoss {
  /** Where, as it would be typed. Empty for the value as a whole. */
  path: string;
  /** What happened there, in words: `left shared with the original`. */
  reason: string;
}

const OTHER_REALM = 'is of another realm, with all that is in it, so instanceof and toStrictEqual fail';

/** A value and what stands in its place in the copy. */
interface Pair {
  readonly original: unknown;
  readonly copy: unknown;
  readonly parent?: Pair;
  readonly key?: Key;
}

/** Every way in which `copy` falls short of an independent, exact copy of `original`. */
export function findLosses(original: unknown, copy: unknown): CloneLoss[] {
  const losses: CloneLoss[] = [];
  const copies = new Map<object, unknown>();
  const pairs: Pair[] = [{ original, copy }];
  for (const pair of pairs) {
    const lose = (reason: string, ...beneath: Key[]): void => {
      losses.push({ path: formatPath([...pathOf(pair), ...beneath]), reason });
    };
    const { original: before, copy: after } = pair;
    if (!isObject(before) || !isObject(after)) {
      if (!Object.is(before, after)) lose(`changed from ${describe(before)} to ${describe(after)}`);
    } else if (copies.has(before)) {
      if (copies.get(before) !== after) lose('was one object in two places, and is now two objects');
    } else {
      copies.set(before, after);
      if (isOfAnotherRealm(pair) && !(pair.parent && isOfAnotherRealm(pair.parent))) lose(OTHER_REALM);
      const reason = compareWhole(before, after);
      if (reason) lose(reason);
      else
        compareParts(before, after, lose, (key, original, copy) =>
          pairs.push({ original, copy, parent: pair, key }),
        );
    }
  }
  return losses;
}

/** Jest runs tests in a realm of their own, and `structuredClone` makes its copies in Node's. */
function isOfAnotherRealm({ original, copy }: Pair): boolean {
  const [was, is] = [prototypesOf(original), prototypesOf(copy)];
  const namesOf = (chain: readonly object[]): string =>
    chain.map(({ constructor }) => constructor?.name).join();
  return was.at(-1) !== is.at(-1) && namesOf(was) === namesOf(is);
}

function prototypesOf(value: unknown): object[] {
  const prototype = Object.getPrototypeOf(value) as object | null;
  return prototype ? [prototype, ...prototypesOf(prototype)] : [];
}

function compareWhole(before: Fields, after: Fields): string | undefined {
  if (before === after) return 'left shared with the original';
  const hasPrototype = Object.getPrototypeOf(before) === Object.getPrototypeOf(after);
  if (!hasPrototype && !isOfAnotherRealm({ original: before, copy: after })) {
    return `lost its prototype: ${describe(before)} became ${describe(after)}`;
  }
  const kind = kindOf(before);
  if (kind === SHARED) return 'has hidden state, which no copy is known to keep';
  try {
    // Small Buffers are cut from one pool, so the same buffer alone proves nothing.
    if (
      ArrayBuffer.isView(before) &&
      before.buffer === after.buffer &&
      before.byteOffset === after.byteOffset
    ) {
      return 'its memory is left shared with the original';
    }
    return stateOf(before, kind.name) === stateOf(after, kind.name) ? undefined : 'its contents changed';
  } catch {
    return 'has the prototype of its class, but its methods throw';
  }
}

function compareParts(
  before: Fields,
  after: Fields,
  lose: (reason: string, key: Key) => void,
  compare: (key: Key, original: unknown, copy: unknown) => void,
): void {
  const kind = kindOf(before);
  if (isCollection(kind)) {
    const copied = membersOf(after, kind.name);
    const perEntry = kind.name === 'Map' ? 2 : 1;
    membersOf(before, kind.name).forEach((member, at) =>
      compare(Math.floor(at / perEntry), member, copied[at]),
    );
  }
  // A platform keeps its own internals under symbols.
  const keysOf = (value: Fields): Key[] =>
    fieldKeys(value).filter((key) => isAllFields(kind) || typeof key !== 'symbol');
  for (const key of keysOf(before)) {
    const was = Object.getOwnPropertyDescriptor(before, key)!;
    const is = Object.getOwnPropertyDescriptor(after, key);
    if (!is) lose('dropped', key);
    else if (kind.name === 'Error' && key === 'stack') compare(key, before.stack, after.stack);
    else if (was.get !== is.get || was.set !== is.set) lose('its getter or setter is gone', key);
    else if (was.enumerable !== is.enumerable) lose(`became ${is.enumerable ? '' : 'non-'}enumerable`, key);
    else compare(key, was.value, is.value);
  }
  for (const key of keysOf(after)) if (!hasOwn(before, key)) lose('added', key);
}

function describe(value: unknown): string {
  if (Object.is(value, -0)) return '-0';
  return isObject(value) && !Object.getPrototypeOf(value) ? 'an object with no prototype' : show(value);
}

function pathOf(pair: Pair): Key[] {
  const path: Key[] = [];
  for (let step = pair; step.parent; step = step.parent) path.push(step.key!);
  return path.reverse();
}
