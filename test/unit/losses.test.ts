import { resetBuilders } from 'deepwith';
import { beforeEach, describe, expect, test } from 'vitest';
import { findLosses } from '../../src/clone/losses.js';
import { BUILT_INS } from '../support/values.js';

beforeEach(() => resetBuilders());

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
