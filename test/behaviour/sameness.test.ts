// Which values count as the same decides what unique() refuses, which cycles share a turn, and what an updater changed.
import {
  cycle,
  listOf,
  oneOf,
  perBuild,
  random,
  ref,
  resetBuilders,
  sequence,
  union,
  unique,
} from 'deepwith';
import { beforeEach, describe, expect, test } from 'vitest';
import { findLosses } from '../../src/clone/losses.js';
import { expectError } from '../support/errors.js';
import { from, of } from '../support/fixtures.js';

beforeEach(() => resetBuilders());

const files = [1, 2].map((n) => new File([String(n)], 'file'));
const form = (value) => {
  const data = new FormData();
  data.set('n', value);
  return data;
};
const key = Symbol('key');
const BUILT_INS: [string, (n: number) => unknown][] = [
  ['a date', (n) => new Date(n)],
  ['a pattern', (n) => new RegExp(`a{${n}}`)],
  ['an address', (n) => new URL(`https://example.com/${n}`)],
  ['a query', (n) => new URLSearchParams({ n: String(n) })],
  ['headers', (n) => new Headers({ n: String(n) })],
  ['a form', (n) => form(String(n))],
  ['bytes', (n) => Uint8Array.of(n)],
  ['a buffer', (n) => Uint8Array.of(n).buffer],
];
const VALUES: typeof BUILT_INS = [
  ...BUILT_INS,
  ['a form with a file', (n) => form(files[n - 1])],
  ['a map', (n) => new Map([['n', n]])],
  ['a set', (n) => new Set([n])],
  ['a list', (n) => [[n]]],
  ['a number or its text', (n) => ({ n: n === 1 ? 1 : '1' })],
  ['a key', (n) => ({ [`k${n}`]: {} })],
  ['a symbol key', (n) => ({ [key]: n })],
];

test.each(VALUES)('unique() tells %s by its contents', (_, make) => {
  const draws = [1, 1, 2];
  const factory = of({ value: unique(perBuild(() => make(draws.shift() ?? 1))) });
  expect(factory.buildList(2)).toEqual([{ value: make(1) }, { value: make(2) }]);
  expect(draws).toEqual([]);
  expectError(
    () => factory.build(),
    'POOL_EXHAUSTED',
    'value',
    /no new value in 540 draws, with 2 taken\. Give it a/,
  );
});

test.each(VALUES)('an updater that changes %s is followed, and one that keeps it is too', (_, make) => {
  const item = of({ n: 1, value: from(({ n }) => make(n)), other: 0 });
  const list = of({ items: listOf(item, 1) });
  const kept = list.with.items((items) => items.map((one) => ({ ...one })));
  expect(kept.with.items[0].n(2).build().items[0].value).toEqual(make(2));
  const changed = list.with.items((items) => items.map((one) => ({ ...one, value: make(2) })));
  expect(changed.with.items[0].other(1).build().items).toEqual([{ n: 1, value: make(2), other: 1 }]);
});

test.each([
  ['keeps', () => {}, { a: 2, b: 2 }],
  ['changes', (value) => (value.a = 9), { a: 9, b: 1 }],
  ['adds to', (value) => (value.c = 9), { a: 1, b: 1, c: 9 }],
  ['takes from', (value) => delete value.b, { a: 1 }],
  ['renames in', (value) => delete Object.assign(value, { c: undefined }).b, { a: 1, c: undefined }],
])('a derived object that an updater %s stands as it left it, or else follows', (_, change, value) => {
  const item = of({ n: 1, value: from(({ n }) => ({ a: n, b: n })) });
  const update = (box) => (change(box.value), box);
  expect(of({ box: item }).with.box(update).with.box.n(2).build().box.value).toStrictEqual(value);
});

describe('cycles that traits make at one place', () => {
  const child = of({ n: 1 });
  const [one, other] = [{}, {}];
  test.each([
    ['bounds', (n) => random.int(0, n)],
    ['bounds of a number', (n) => random.number(0, n)],
    ['kind of random value', (n) => (n === 1 ? random.uuid() : sequence())],
    ['choices', (n) => oneOf(n)],
    ['way to choose', (n) => (n === 1 ? oneOf(1) : union(1))],
    ['way to turn', (n) => (n === 1 ? cycle(1) : union(1))],
    ['writes', (n) => child.with.n(n)],
    ['paths', (n) => child.with[`k${n}`](1)],
    ['factories', (n) => (n === 1 ? child : second)],
    ['references', (n) => ref(n === 1 ? one : other)],
  ])('share a turn unless their %s differ', (_, make) => {
    const factory = of({ value: 0 }).traits({
      of: (builder, n) => builder.with.value(cycle<any>('first', make(n))),
    });
    const isFirst = (n) => factory().as.of(n).build().value === 'first';
    expect([1, 2, 1, 2, 1].map(isFirst)).toEqual([true, true, false, false, true]);
  });
  const second = of({ n: 1 });
});

describe('what a copy has lost', () => {
  test.each(BUILT_INS)('of %s, is its contents', (_, make) => {
    expect(findLosses({ a: make(1) }, { a: make(1) })).toEqual([]);
    expect(findLosses({ a: make(1) }, { a: make(2) })).toEqual([
      { path: 'a', reason: 'its contents changed' },
    ]);
  });

  const hidden = () => Object.defineProperty({}, 'a', { value: 1 });
  const shared = {};
  const bytes = Uint8Array.of(1);
  test.each([
    [hidden(), { a: 1 }, 'a', 'became enumerable'],
    [{ a: 1 }, hidden(), 'a', 'became non-enumerable'],
    [{ a: 1 }, {}, 'a', 'dropped'],
    [{}, { a: 1 }, 'a', 'added'],
    [{ a: [-0] }, { a: [0] }, 'a[0]', 'changed from -0 to 0'],
    [{ a: shared }, { a: shared }, 'a', 'left shared with the original'],
    [{ a: shared, b: shared }, { a: {}, b: {} }, 'b', 'was one object in two places, and is now two objects'],
    [
      Object.defineProperty({}, 'a', { set() {}, enumerable: true }),
      { a: undefined },
      'a',
      'its getter or setter is gone',
    ],
    [
      Object.create(null),
      {},
      '',
      expect.stringContaining('lost its prototype: an object with no prototype became'),
    ],
    [bytes, new Uint8Array(bytes.buffer), '', 'its memory is left shared with the original'],
    [new Date(1), Object.create(Date.prototype), '', 'has the prototype of its class, but its methods throw'],
    [new WeakMap(), new WeakMap(), '', 'has hidden state, which no copy is known to keep'],
    [
      new Map([
        [1, 1],
        [2, 2],
      ]),
      new Map([
        [1, 1],
        [2, 3],
      ]),
      '[1]',
      'changed from 2 to 3',
    ],
    [new Set([1, 2]), new Set([1, 3]), '[1]', 'changed from 2 to 3'],
  ])('is named: %#', (original, copy, path, reason) => {
    expect(findLosses(original, copy)).toEqual([{ path, reason }]);
  });
});
