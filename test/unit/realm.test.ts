import { sequence } from 'deepwith';
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { intoThisRealm } from '../../src/faker/realm.js';

test("what Faker made in another realm gets this one's prototypes", () => {
  const foreign = runInNewContext('({ all: [new Date(5), new Map(), 1], bare: Object.create(null) })');
  const id = sequence();
  const copy: any = intoThisRealm(Object.assign(foreign, { id }));
  const prototypes = [copy, copy.all, copy.all[0], copy.all[1], copy.bare].map(Object.getPrototypeOf);
  const expected = [
    Object.prototype,
    Array.prototype,
    Date.prototype,
    Object.getPrototypeOf(foreign.all[1]),
    null,
  ];
  expect(prototypes.map((prototype, at) => prototype === expected[at])).toEqual(Array(5).fill(true));
  expect([copy.id === id, foreign instanceof Object]).toEqual([true, false]);
});
