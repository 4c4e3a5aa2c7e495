import { allFakers, de, Faker, fr_CA } from '@faker-js/faker';
import { createBuilder, cycle, listOf, oneOf, perBuild, random, resetBuilders } from 'deepwith';
import { fake } from 'deepwith/faker';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { expectError } from '../../support/errors.js';

beforeEach(() => resetBuilders());

const named = (base) => createBuilder<any>(base, { name: 'user' });

const draws = (value, count = 500) =>
  createBuilder<any>({ value })
    .buildList(count)
    .map((built) => built.value);

afterEach(() => vi.useRealTimers());

// These are in users' snapshots. If this test fails, the change is a breaking one.
test('seeded values are pinned', () => {
  const user = named({
    string: random.string(),
    int: random.int(),
    number: random.number(),
    booleans: listOf(random.boolean(), 4),
    date: random.date(),
    isoDate: random.isoDate(),
    uuid: random.uuid(),
    pick: oneOf('a', 'b', 'c', 'd'),
    context: perBuild(({ random }) => random()),
  });
  expect(user.build()).toMatchInlineSnapshot(`
    {
      "booleans": [
        false,
        false,
        true,
        false,
      ],
      "context": 0.20694234790517763,
      "date": 2028-09-05T11:35:47.306Z,
      "int": 326693,
      "isoDate": "2027-08-20T09:10:20.654Z",
      "number": 0.975219208388419,
      "pick": "d",
      "string": "n8vxrms6skrq",
      "uuid": "2b3431da-2863-438a-8e02-71c60462661e",
    }
  `);
  expect(user.build().uuid).toMatchInlineSnapshot(`"81233035-81f5-4aeb-a295-dde92ce32a1c"`);
  resetBuilders({ seed: 'other' });
  expect(user.build().uuid).toMatchInlineSnapshot(`"6bc28710-88c2-4f23-a840-9f71a431b283"`);
  expect(named(({ random }) => ({ n: random() })).build().n).toMatchInlineSnapshot(`0.7966059829222254`);
});

test('adding, moving or overriding a field leaves the others', () => {
  const name = fake((faker) => faker.person.fullName());
  const before = named({ a: random.uuid(), in: { b: random.int() }, name }).buildList(2);
  const after = named({ extra: name, name, in: { c: random.int(), b: random.int() }, a: random.uuid() });
  expect(after.with.in.c(0).buildList(2)).toMatchObject(before);
});

test('two factories give different values', () => {
  expect(draws(random.uuid(), 1)).not.toEqual(draws(random.uuid(), 1));
});

test('200,000 UUIDs hold no repeat', () => {
  const uuids = draws(random.uuid(), 200_000);
  expect(new Set(uuids).size).toBe(200_000);
  expect(
    uuids.filter((uuid) => !/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/.test(uuid)),
  ).toEqual([]);
});

test('bounds are inclusive and optional', () => {
  expect(new Set(draws(random.int(-1, 1)))).toEqual(new Set([-1, 0, 1]));
  expect(new Set(draws(random.isoDate(0, new Date(1))))).toEqual(
    new Set(['1970-01-01T00:00:00.000Z', '1970-01-01T00:00:00.001Z']),
  );
  expect(new Set(draws(random.boolean()))).toEqual(new Set([true, false]));
  expect(new Set(draws(random.number(0.1, 0.1)))).toEqual(new Set([0.1]));
  expect(Math.min(...draws(random.int(5_000_000)))).toBeGreaterThanOrEqual(5_000_000);
  expect(Math.max(...draws(random.number(undefined, -5)))).toBeLessThanOrEqual(-5);
  expect(Math.min(...draws(random.date('2050-01-01')))).toBeGreaterThanOrEqual(Date.UTC(2050, 0));
  expect(draws(random.string(3), 1)[0]).toMatch(/^[a-z\d]{3}$/);
});

test('picks are even, and independent of the pick that led to them', () => {
  const picks = draws(oneOf(random.int(1, 2), 0), 4000);
  for (const [value, share] of [
    [0, 0.5],
    [1, 0.25],
    [2, 0.25],
  ]) {
    expect(picks.filter((pick) => pick === value).length / 4000).toBeCloseTo(share, 1);
  }
});

test('fake follows the seed, not the clock', () => {
  const user = named({
    email: fake((faker) => faker.internet.email()),
    born: fake((faker) => faker.date.past()),
  });
  const first = user.build();
  expect(first.email).toContain('@');
  expect(user.build()).not.toEqual(first);
  vi.useFakeTimers({ now: 0 });
  resetBuilders();
  expect(user.build()).toEqual(first);
  resetBuilders({ seed: 1 });
  expect(user.build()).not.toEqual(first);
});

test('fake takes a locale by name or by definition', () => {
  for (const locale of ['de', de, ['de', 'fr']] as const) {
    expect(de.location.state).toContain(
      draws(
        fake((faker) => faker.location.state(), { locale }),
        1,
      )[0],
    );
  }
  for (const locale of ['xx', new Faker({ locale: de })] as any) {
    expectError(() => fake(() => 1, { locale }), 'INVALID_ARGUMENT', '', "one of Faker's locales");
  }
});

test("a locale's name takes Faker's own chain, and a definition or a list does not", () => {
  const monthsIn = (locale) =>
    createBuilder({ all: fake((faker) => faker.definitions.date.month.wide, { locale }) }).build().all;
  for (const [name, faker] of Object.entries(allFakers))
    if (name !== 'base') expect([name, monthsIn(name)]).toEqual([name, faker.definitions.date.month.wide]);
  expect(monthsIn('fr_CA')).toContain('Août');
  for (const locale of [fr_CA, ['fr_CA'], 'base']) expect(monthsIn(locale)).toContain('January');
});

test('a list of locales is refused for one that is unknown', () => {
  expect(() => fake(() => 1, { locale: ['de', 'xx'] as any })).toThrow("one of Faker's locales");
});

test.each<[string, (n: number) => unknown]>([
  ['random.isoDate', (n) => random.isoDate(n, n)],
  ['random.date', (n) => random.date(n, n)],
  ['random.int', (n) => random.int(n, n)],
  ['random.number', (n) => random.number(n, n)],
  ['random.string', (n) => random.string(n)],
  ['fake', (n) => (n === 1 ? fake(() => 1) : fake(() => 2))],
])('%s shows its name, and two cycles over different ones each have their own turn', (name, make) => {
  const factory = named({}).traits({ turning: (b, n: number) => b.with.value(cycle<any>('first', make(n))) });
  expect([1, 2].map((n) => factory.as.turning(n).build().value)).toEqual(['first', 'first']);
  expect(JSON.stringify(make(1))).toBe(`{"generator":"${name}()"}`);
});
