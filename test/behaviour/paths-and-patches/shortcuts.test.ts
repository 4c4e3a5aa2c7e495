// Plain writes and plain builds take shortcuts, which must not be seen.
import { createBuilder, each, ref, sequence } from 'deepwith';
import fc from 'fast-check';
import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { reactive } from 'vue';

const names = ['a', 'b', 'length', 'toString', '__proto__'];

const { data } = fc.letrec((tie) => ({
  data: fc.oneof(
    { depthSize: 'small', maxDepth: 3 },
    fc.constantFrom(0, 'text', null, undefined, new Date(0), new Map([[1, {}]])),
    fc.array(tie('data'), { maxLength: 2 }),
    fc.dictionary(fc.constantFrom(...names), tie('data'), { minKeys: 1, noNullPrototype: true }),
  ),
}));

const path = fc.array(fc.constantFrom<any>(...names, 'a', 'a', 0, 1, 3, each), { maxLength: 3 });

const writes = fc.array(fc.tuple(path, fc.constantFrom<any>(1, 'new', undefined, { a: 2 })), {
  maxLength: 3,
});

function outcome(factory, given) {
  try {
    const builder = factory();
    for (const [keys, value] of given) keys.reduce((step, key) => step[key], builder.with.root)(value);
    return builder.build().root;
  } catch (error) {
    return [error.code, error.message];
  }
}

test('a plain base gives what the general way gives', () => {
  const property = fc.property(data, writes, fc.boolean(), (root, given, strict) => {
    // An object that stands in two places rules out both shortcuts, and a generator only that of the build.
    const twice = {};
    const expected = outcome(createBuilder({ root, shared: [twice, twice] }, { strict }), given);
    expect(outcome(createBuilder({ root }, { strict }), given)).toEqual(expected);
    expect(outcome(createBuilder({ root, id: sequence() }, { strict }), given)).toEqual(expected);
  });
  fc.assert(property, { seed: 20_261_220, numRuns: 1500 });
});

test('each plain build takes one number, also where the shortcut gives up midway', () => {
  const factory = createBuilder({ id: 0, lines: [] });
  factory.with.id(5).build();
  expect(factory.with.id(5).with.lines[0].qty(1).build()).toEqual({ id: 5, lines: [{ qty: 1 }] });
  factory.with.id(5).peek();
  expect(factory.with.id(sequence()).build().id).toBe(3);
});

class Point {
  x = 1;
}
const twice = { a: 1 };
const saved = await createBuilder({ a: 1 })
  .onCreate((row) => row)
  .create();

/** Values that are no plain trees, though some look it. */
const ODD = [
  twice,
  [twice, twice],
  saved,
  new Point(),
  Object.assign([1], { more: {} }),
  new Array(1),
  Object.assign(new Date(0), { more: {} }),
  Object.create(Date.prototype),
  Object.assign(Object.create(null), { a: 1 }),
  Object.defineProperty({}, 'a', { value: {}, enumerable: false }),
  {
    get a() {
      return twice;
    },
  },
  { [Symbol.for('a')]: {} },
  { $$typeof: Symbol.for('react.element'), a: 1 },
  reactive({ a: 1 }),
  ref(twice),
  sequence(),
  createBuilder({ a: 2 }),
  () => 1,
  Array.from({ length: 50 }, () => ({})),
];

const { record } = fc.letrec((tie) => ({
  record: fc.dictionary(fc.constantFrom(...names), tie('field'), { maxKeys: 3, noNullPrototype: true }),
  field: fc.oneof(
    { depthSize: 'small', maxDepth: 3 },
    { arbitrary: fc.constantFrom(0, 'text', null, undefined), weight: 3 },
    { arbitrary: fc.nat(3).map((time) => new Date(time)), weight: 1 },
    { arbitrary: fc.array(tie('field'), { maxLength: 2 }), weight: 2 },
    { arbitrary: tie('record'), weight: 6 },
    { arbitrary: fc.nat(ODD.length - 1).map((at) => ODD[at]), weight: 2 },
  ),
}));

/** Each object in a value, once for each place where it stands. */
function objectsIn(value): unknown[] {
  if (typeof value !== 'object' || !value || value.generator) return [];
  const parts = Reflect.ownKeys(value).map((key) => Object.getOwnPropertyDescriptor(value, key).value);
  return [value, ...parts.flatMap(objectsIn)];
}

test('a function base and a patch give what the general way gives, and the base runs once', () => {
  const property = fc.property(record, fc.option(record, { nil: undefined }), (base, changes) => {
    const given = objectsIn([base, changes]);
    const describe = (build) => {
      const seen = [];
      const factory = createBuilder<any>(
        ({ sequence, overrides }) => (seen.push([sequence, overrides]), base),
      );
      try {
        const built = build(factory);
        const objects = objectsIn(built);
        const sharing = objects.map((one) => [objects.indexOf(one), given.indexOf(one)]);
        return inspect([built, sharing, seen], { depth: null, showHidden: true });
      } catch (error) {
        return [error.message, seen.length];
      }
    };
    // A hook rules out the shortcut for the base, and a builder's own patch is captured in the general way.
    const expected = describe((factory) =>
      factory
        .afterBuild(() => {})(changes)
        .build(),
    );
    expect(describe((factory) => factory.build(changes))).toEqual(expected);
    expect(describe((factory) => factory(changes).build())).toEqual(expected);
    expect(describe((factory) => factory.afterBuild(() => {}).build(changes))).toEqual(expected);
  });
  fc.assert(property, { seed: 20_261_221, numRuns: 1500 });
});
