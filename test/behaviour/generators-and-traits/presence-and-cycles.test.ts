import {
  append,
  createBuilder,
  cycle,
  each,
  invalid,
  listOf,
  nullable,
  oneOf,
  optional,
  patch,
  random,
  ref,
  replace,
  required,
  resetBuilders,
  sequence,
  union,
} from 'deepwith';
import { beforeEach, describe, expect, test } from 'vitest';
import { expectError } from '../../support/errors.js';

beforeEach(() => resetBuilders());

describe('optional and nullable', () => {
  const defaults = { code: 'A', percent: 10 };
  const order = createBuilder(
    { coupon: optional(defaults), gift: nullable(defaults), tags: optional(['a']) },
    { strict: true },
  );

  test.each([
    ['without', (b) => b.without.coupon()],
    ['null', (b) => b.with.coupon(null)],
    ['a patch', (b) => b.patch({ coupon: undefined })],
    ['an updater', (b) => b.with.coupon(() => null)],
    ['a whole value, then without', (b) => b.with.coupon({ code: 'B', percent: 1 }).without.coupon()],
    ['without, then a copy of the parent', (b) => b.without.coupon().with((all) => ({ ...all }))],
  ])('come back whole after %s', (_, empty) => {
    const whole = { code: 'Z', percent: 10 };
    expect(empty(order()).with.coupon.code('Z').build().coupon).toEqual(whole);
    expect(empty(order()).build({ coupon: { code: 'Z' } }).coupon).toEqual(whole);
    expect(
      createBuilder({ order: empty(order()) })
        .with.order.coupon.code('Z')
        .build().order.coupon,
    ).toEqual(whole);
    expect(empty(order()).without.coupon.code().build().coupon ?? 'empty').toBe('empty');
  });

  test('so do a nullable field and a list, and no other field', () => {
    const emptied = order.with.gift(null).without.tags();
    expect(emptied.with.gift.code('Z').with.tags(append('b')).build()).toEqual({
      gift: { code: 'Z', percent: 10 },
      tags: ['a', 'b'],
    });
    expectError(() => emptied.with.other.code('Z').build(), 'MISSING_PARENT', 'other');
  });
});

describe('required', () => {
  test('is not met by a write that writes nothing', () => {
    const factory = createBuilder({ l: required() });
    for (const builder of [factory.with.l[each].qty(2), factory.with.l.in[each](2), factory.without.l.x()])
      expectError(() => builder.build(), 'REQUIRED_UNSET', 'l');
    expect(
      factory.with.l[each]
        .qty(2)
        .with.l(append({ qty: 1 }))
        .build(),
    ).toEqual({ l: [{ qty: 1 }] });
  });

  test('is met from a parent when its factory has map', () => {
    class User {
      #name;
      constructor({ name, home }) {
        this.#name = `${name} of ${home.city}`;
      }
      read = () => this.#name;
    }
    const user = createBuilder({ name: required(), home: createBuilder({ city: required() }) }).map(
      (fields) => new User(fields),
    );
    const team = createBuilder({ user, all: listOf(user, 2) })
      .with.all[each](patch({ name: 'Cy' }))
      .with.all[each].home.city('Rome');
    const builders = [
      team.fork().with.user.name('Bo').with.user.home.city('Oslo'),
      team.fork().patch({ user: { name: 'Bo', home: { city: 'Oslo' } } }),
    ];
    for (const { user, all } of builders.map((builder) => builder.build()))
      expect([user, ...all].map((one) => one.read())).toEqual(['Bo of Oslo', 'Cy of Rome', 'Cy of Rome']);
    expectError(() => team.with.user.name('Bo').build(), 'REQUIRED_UNSET', 'user.home.city');
  });

  test("the parent's other writes still go to the output", () => {
    const user = createBuilder({
      home: { city: required(), zip: 1 },
      tags: listOf({ id: required() }, 2),
    }).map((fields) => ({ ...fields, label: `${fields.home.city} ${fields.home.zip} ${fields.tags[1].id}` }));
    const team = createBuilder({ user }).with.user.tags[each].id(7);
    const expected = { home: { city: 'Oslo', zip: 2 }, tags: [{ id: 7 }, { id: 7 }], label: 'Oslo 1 7' };
    expect(team.build({ user: { home: { city: 'Oslo', zip: 2 } } }).user).toEqual(expected);
    expect(team.with.user.home({ city: 'Oslo', zip: 2 }).build().user).toEqual(expected);
  });
});

describe('cycle', () => {
  const user = createBuilder({ role: 'none' }).traits({ any: (b) => b.with.role(cycle('admin', 'member')) });
  const roles = (users) => users.map(({ role }) => role).join();

  test('on a builder, starts each list at its first value', async () => {
    const [builder, saving] = [user.with.role(cycle('admin', 'member')), user.onCreate((value) => value)];
    const lists = [
      builder.buildList(3),
      builder.buildList(3),
      user.buildList(3, { role: cycle('admin', 'member') }),
      user.buildList(3, (b) => b.with.role(cycle('admin', 'member'))),
      createBuilder({})
        .with.user(builder)
        .buildList(3)
        .map((team) => team.user),
      await saving.with.role(cycle('admin', 'member')).createList(3),
      await saving.with.role(cycle('admin', 'member')).createList(3),
    ];
    expect(lists.map(roles)).toEqual(new Array(7).fill('admin,member,admin'));
  });

  test('in a base or a trait, keeps turning', () => {
    const inBase = user.with.role(cycle('a', 'b')).toFactory();
    const nested = createBuilder({ user: user.with.role(cycle('x', 'y')) });
    expect([roles(inBase.buildList(3)), roles(inBase.buildList(1))]).toEqual(['a,b,a', 'b']);
    expect([roles(user.as.any().buildList(1)), roles(user.as.any().buildList(1))]).toEqual([
      'admin',
      'member',
    ]);
    expect([nested.buildList(1)[0].user.role, nested.buildList(1)[0].user.role]).toEqual(['x', 'y']);
  });

  const long = 'x'.repeat(100);
  const child = createBuilder({ n: 0 });
  test.each([
    ['objects', (n) => ({ in: [n] })],
    ['long texts', (n) => long + n],
    ['dates', (n) => new Date(n)],
    ['maps', (n) => new Map([[1, n]])],
    ['builders', (n) => child.with.n(n)],
    ['generators', (n) => random.int(n, n)],
    ['wrapped values', (n) => replace(invalid(n))],
    ['references', (n) => ref(n)],
  ])('of different %s never shares a turn, and of equal ones does', (_, make) => {
    const next = (n) => user.with.role(cycle(make(n), 'second')).build().role === 'second';
    expect([next(1), next(2), next(1), next(2)]).toEqual([false, false, true, true]);
  });
});

describe('cycles that traits make at one place', () => {
  const child = createBuilder({ n: 1 });
  const [one, other] = [{}, {}];
  test.each([
    ['bounds', (n) => random.int(0, n)],
    ['bounds of a number', (n) => random.number(0, n)],
    ['kind of random value', (n) => (n === 1 ? random.uuid() : sequence())],
    ['choices', (n) => oneOf(n)],
    ['way to choose', (n) => (n === 1 ? oneOf(1) : union(1))],
    ['way to turn', (n) => (n === 1 ? cycle(1) : union(1))],
    ['writes', (n) => child.with.n(n)],
    ['paths', (n) => child.with[`k${n}`](1)],
    ['factories', (n) => (n === 1 ? child : second)],
    ['references', (n) => ref(n === 1 ? one : other)],
  ])('share a turn unless their %s differ', (_, make) => {
    const factory = createBuilder({ value: 0 }).traits({
      of: (builder, n) => builder.with.value(cycle<any>('first', make(n))),
    });
    const isFirst = (n) => factory().as.of(n).build().value === 'first';
    expect([1, 2, 1, 2, 1].map(isFirst)).toEqual([true, true, false, false, true]);
  });
  const second = createBuilder({ n: 1 });
});
