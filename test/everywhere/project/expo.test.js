/* global test, expect */
// Under Expo's preset, the global `structuredClone` is a getter that loads the same polyfill as `deepwith/clone`.
import { createBuilder } from 'deepwith';
import { cloneStrategies } from 'deepwith/clone';

test.each(Object.entries(cloneStrategies))('%s copies', (_, clone) => {
  expect(
    createBuilder({ a: [1] }, { clone })
      .with.a[0](2)
      .build(),
  ).toEqual({ a: [2] });
});

test("Expo's own structuredClone still works", () => {
  expect(structuredClone({ a: [1] })).toEqual({ a: [1] });
});
