import {
  createBuilder,
  cycle,
  derive,
  listOf,
  mergeBuilders,
  oneOf,
  optional,
  perBuild,
  random,
  resetBuilders,
  unique,
} from 'deepwith';
import { fake } from 'deepwith/faker/en';
import { beforeEach, describe, expect, test } from 'vitest';
import { expectError } from '../../support/errors.js';
import { VALUES } from '../../support/values.js';

beforeEach(() => resetBuilders());

describe('unique', () => {
  const values = (factory, count) => factory.buildList(count).map(({ value }) => value);

  test('gives every value of a pool once, and then a named error', () => {
    const factory = createBuilder({ in: { value: unique(random.int(1, 500)) } });
    expect(new Set(factory.buildList(500).map((built) => built.in.value)).size).toBe(500);
    expectError(() => factory.build(), 'POOL_EXHAUSTED', 'in.value', 'with 500 taken');
    factory.reset();
    expect(factory.build().in.value).toBeLessThanOrEqual(500);
  });

  test('10,000 Faker emails hold no repeat, where they otherwise do', () => {
    const email = fake((faker) => faker.internet.email());
    expect(new Set(values(createBuilder({ value: email }, { name: 'u' }), 10_000)).size).toBeLessThan(10_000);
    expect(new Set(values(createBuilder({ value: unique(email) }, { name: 'u' }), 10_000)).size).toBe(10_000);
  });

  // These are in users' snapshots. If this test fails, the change is a breaking one.
  test('is seeded, and its first draw is that of the bare generator', () => {
    const factory = createBuilder({ value: unique(random.int(1, 6)) }, { name: 'die' });
    const first = values(factory, 6);
    expect(first).toMatchInlineSnapshot(`
      [
        2,
        6,
        3,
        1,
        5,
        4,
      ]
    `);
    resetBuilders();
    expect(values(factory, 6)).toEqual(first);
    expect(createBuilder({ value: random.int(1, 6) }, { name: 'die' }).build().value).toBe(first[0]);
  });

  test('peek() uses nothing up', () => {
    const builder = createBuilder({ value: unique(oneOf('a', 'b')) })();
    builder.build();
    const peeked = builder.peek();
    expect([builder.peek(), builder.build()]).toEqual([peeked, peeked]);
  });

  test('counts for one field of one factory, in all its items, whoever wrote it', () => {
    const only = unique(oneOf('x'));
    const user = createBuilder({ a: only, b: only });
    expect([user.build(), createBuilder({ a: only }).build()]).toEqual([{ a: 'x', b: 'x' }, { a: 'x' }]);
    expectError(
      () =>
        createBuilder({ user })
          .with.user.a(unique(oneOf('x')))
          .build(),
      'POOL_EXHAUSTED',
      'user.a',
    );
    expectError(() => mergeBuilders(createBuilder({}), user).build(), 'POOL_EXHAUSTED', 'a');
    expectError(() => createBuilder({ l: listOf({ a: only }, 2) }).build(), 'POOL_EXHAUSTED', 'l[1].a');
  });

  test('compares objects and dates by value, takes a cycle or a derive, and lets fields be empty', () => {
    for (const value of [
      oneOf({ n: [1] }, { n: [2] }),
      random.date(0, 1),
      cycle(1, 1, 2),
      derive(({ n }) => random.int(n, n + 1)),
    ]) {
      const factory = createBuilder({ value: unique(value), n: derive(() => 1) });
      const [first, second] = values(factory, 2);
      expect(first).not.toEqual(second);
      expectError(() => factory.build(), 'POOL_EXHAUSTED', 'value');
    }
    expect(values(createBuilder({ value: unique(oneOf(null)) }), 2)).toEqual([null, null]);
    for (const given of ['a', optional(1), createBuilder({})])
      expectError(() => unique(given), 'INVALID_ARGUMENT', '', 'a generator');
  });

  test('an item that an updater kept has the value that it had', () => {
    const item = createBuilder({
      a: unique(oneOf('x')),
      b: unique(derive(({ n }) => n)),
      c: unique(derive(({ a }) => a)),
      n: 1,
    });
    expect(
      createBuilder({ l: [item] })
        .with.l((l) => l)
        .with.l[0].n(2)
        .build().l,
    ).toEqual([{ a: 'x', b: 2, c: 'x', n: 2 }]);
  });
});

test('a unique list is new as a whole', () => {
  const all = createBuilder({ pair: unique(listOf(oneOf(0, 1), 2)) }).buildList(4);
  expect(all.map(({ pair }) => pair.join('')).sort()).toEqual(['00', '01', '10', '11']);
});

test('a unique value beneath an updater belongs to its factory, and is free again after a reset', () => {
  const builder = createBuilder({ all: listOf({ n: unique(random.int(1, 2)) }, 1) }).with.all((all) => all);
  const draw = () =>
    builder
      .buildList(2)
      .map(({ all }) => all[0].n)
      .sort();
  expect(draw()).toEqual([1, 2]);
  expectError(draw, 'POOL_EXHAUSTED', 'all[0].n');
  resetBuilders();
  expect(draw()).toEqual([1, 2]);
});

test.each(VALUES)('unique() tells %s by its contents', (_, make) => {
  const draws = [1, 1, 2];
  const factory = createBuilder({ value: unique(perBuild(() => make(draws.shift() ?? 1))) });
  expect(factory.buildList(2)).toEqual([{ value: make(1) }, { value: make(2) }]);
  expect(draws).toEqual([]);
  expectError(
    () => factory.build(),
    'POOL_EXHAUSTED',
    'value',
    /no new value in 540 draws, with 2 taken\. Give it a/,
  );
});

test('a factory that a derive builds under create() has unique values too', async () => {
  const tag = createBuilder({ n: unique(oneOf(1, 2)) });
  const { ns } = await createBuilder({ ns: derive(() => [tag.build().n, tag.build().n].sort()) })
    .onCreate(() => {})
    .create();
  expect(ns).toEqual([1, 2]);
});
