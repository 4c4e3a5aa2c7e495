// A value is copied in one pass if it is used once, from a template if not, and by generated code when hot.
import { createBuilder, perBuild, sequence } from 'deepwith';
import { cloneStrategies } from 'deepwith/clone';
import fc from 'fast-check';
import { expect, test } from 'vitest';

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

/** Each copy looks like the value, and shares no object with it or with another copy. */
function expectIndependentCopies(value, copies) {
  const seen = new Map();
  const expected = picture(value, seen);
  for (const copy of copies) {
    const own = new Map();
    expect(picture(copy, own)).toStrictEqual(expected);
    expect([...own.keys()].filter((part) => seen.has(part))).toEqual([]);
    for (const part of own.keys()) seen.set(part, 0);
  }
}

test('every way of copying gives the same, and shares nothing with the original', () => {
  const property = fc.property(values, (value) => {
    const [plain, withHole] = [createBuilder({ value }), createBuilder({ value, id: sequence() })];
    const copies = [
      cloneStrategies.builtin(value),
      ...[
        createBuilder(() => ({ value })).build(),
        createBuilder({ value: perBuild(() => value) }).build(),
        createBuilder({}).build({ value }),
      ].map((built) => built.value),
      ...[plain, withHole].flatMap((factory) =>
        factory
          .buildList(3010)
          .filter((_, at) => [0, 200, 3009].includes(at))
          .map((built) => built.value),
      ),
    ];
    expectIndependentCopies(value, copies);
  });
  fc.assert(property, { seed: 20_261_219, numRuns: 25 });
});

test('a small value is copied as a large one is', () => {
  const [twice, ring] = [{}, { all: [] }];
  ring.all.push(ring);
  const small = fc.oneof(
    fc.anything({ key, maxDepth: 2, maxKeys: 3, withSparseArray: true, withDate: true }),
    odd.map((make) => make()),
    fc.constantFrom([twice, twice], ring, [Point], Object.defineProperty({}, 'hidden', { value: 1 }), {
      get got() {
        return 1;
      },
    }),
  );
  const property = fc.property(small, (value) => {
    const built = [
      createBuilder(() => ({ value })).build(),
      createBuilder({}).build({ value }),
      cloneStrategies.builtin({ value }),
    ];
    expectIndependentCopies(
      value,
      built.map((whole) => whole.value),
    );
  });
  fc.assert(property, { seed: 20_261_221, numRuns: 300 });
});

const wide = (prefix = 'key', length = 9): any =>
  Object.fromEntries(Array.from({ length }, (_, at) => [`${prefix}${at}`, at % 3 ? at : { at }]));

test.each([
  ['an undefined field', { value: undefined, enumerable: true }],
  ['a function', { value: Point, enumerable: true }],
  ['a getter', { get: () => expect.unreachable(), enumerable: true }],
  ['a setter alone', { set: () => expect.unreachable(), enumerable: true }],
  ['a hidden field', { value: { n: 1 } }],
  ['a hidden setter', { set: () => expect.unreachable() }],
])('a wide object keeps %s', (_, field) => {
  const value = Object.freeze(Object.defineProperty(wide(), 'odd', field));
  const factory = createBuilder(value);
  for (const copy of [cloneStrategies.builtin(value), factory.build(), factory.build()]) {
    expect(picture(copy)).toStrictEqual(picture(value));
    expect(Object.getOwnPropertyDescriptor(copy, 'odd')).toMatchObject({ ...field, configurable: true });
    expect(copy.key0).not.toBe(value.key0);
  }
});

test('wide objects of any number of shapes are copied, with their generators and factories', () => {
  const inner = createBuilder({ n: 1 });
  for (let length = 8; length < 160; length++) {
    const value = wide('field', length);
    const built = createBuilder({ ...value, inner, id: sequence() }).build();
    expect(built).toStrictEqual({ ...value, inner: { n: 1 }, id: 1 });
    expect(built.field0).not.toBe(value.field0);
  }
});
