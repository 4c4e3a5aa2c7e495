import { expect, test } from 'vitest';
import { capture } from '../../src/copy/capture.js';
import { compile } from '../../src/copy/compile.js';

const listOfObjects = (length) => Array.from({ length }, (_, n) => ({ n }));

test('a base is compiled to code that makes its objects anew', () => {
  const make = compile(capture(listOfObjects(2)) as any, false);
  expect([make()[0][0], make()[0][0] === make()[0][0]]).toEqual([[{ n: 0 }, { n: 1 }], false]);
});

test('a base of 2,000 objects or more is not', () => {
  const isCompiled = (objects) => !!compile(capture(listOfObjects(objects - 1)) as any, false);
  expect([1999, 2000].map(isCompiled)).toEqual([true, false]);
});
