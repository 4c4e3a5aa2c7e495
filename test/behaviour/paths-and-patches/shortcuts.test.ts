// Plain writes and plain builds take shortcuts, which must not be seen.
import { createBuilder, each, sequence } from 'deepwith';
import fc from 'fast-check';
import { expect, test } from 'vitest';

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
