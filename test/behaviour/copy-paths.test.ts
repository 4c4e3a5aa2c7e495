// A value is copied in one pass if it is used once, from a template if not, and by generated code when hot.
import { perBuild, sequence } from 'deepwith';
import { cloneStrategies } from 'deepwith/clone';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { of } from '../support/fixtures.js';

class Point {
  x = { n: 1 };
}
const key = fc.constantFrom('a', 'b', '0', '__proto__', 'toString', 'x"\\\u2028');
const odd = fc.constantFrom(
  () => new Point(),
  () => ({ [Symbol.for('key')]: {} }),
  () => Object.defineProperties({}, { got: { get: Point, enumerable: true }, hidden: { value: {} } }),
  () => Object.assign([{}], { extra: {} }),
  () => Object.fromEntries(Array.from({ length: 130 }, (_, at) => [`key${at}`, at % 2 ? at : {}])),
);
const data = fc.anything({
  key,
  withMap: true,
  withSet: true,
  withDate: true,
  withSparseArray: true,
  withNullPrototype: true,
});
const values = fc.tuple(data, odd, fc.boolean()).map(([part, make, isGraph]) => {
  const value: any = { part, odd: make(), lists: [[], [], [], [], [], []] };
  return isGraph ? Object.assign(value, { again: part, ring: { back: value } }) : value;
});

/** All that can be seen of a value, with each object numbered where it is first met. */
function picture(value, numbers = new Map()) {
  if (typeof value !== 'object' || value === null) return value;
  if (numbers.has(value)) return { again: numbers.get(value) };
  numbers.set(value, numbers.size);
  const fields = Reflect.ownKeys(value).map((name) => {
    const { enumerable, get, value: part } = Object.getOwnPropertyDescriptor(value, name);
    return [name, enumerable, get, picture(part, numbers)];
  });
  const state =
    value instanceof Map || value instanceof Set
      ? picture([...value], numbers)
      : value instanceof Date && +value;
  return [Object.getPrototypeOf(value)?.constructor, fields, state];
}

test('every way of copying gives the same, and shares nothing with the original', () => {
  const property = fc.property(values, (value) => {
    const [plain, withHole] = [of({ value }), of({ value, id: sequence() })];
    const copies = [
      cloneStrategies.builtin(value),
      ...[
        of(() => ({ value })).build(),
        of({ value: perBuild(() => value) }).build(),
        of({}).build({ value }),
      ].map((built) => built.value),
      ...[plain, withHole].flatMap((factory) =>
        factory
          .buildList(3010)
          .filter((_, at) => [0, 200, 3009].includes(at))
          .map((built) => built.value),
      ),
    ];
    const seen = new Map();
    const expected = picture(value, seen);
    for (const copy of copies) {
      const own = new Map();
      expect(picture(copy, own)).toStrictEqual(expected);
      expect([...own.keys()].filter((part) => seen.has(part))).toEqual([]);
      for (const part of own.keys()) seen.set(part, 0);
    }
  });
  fc.assert(property, { seed: 20_261_219, numRuns: 25 });
});
