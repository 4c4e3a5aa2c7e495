// What people bring from other libraries.
import {
  append,
  cycle,
  each,
  invalid,
  listOf,
  mergeBuilders,
  nullable,
  oneOf,
  optional,
  patch,
} from 'deepwith';
import { perBuild, ref, replace, required, resetBuilders, sequence, union } from 'deepwith';
import { fromSchema } from 'deepwith/schema';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import * as z from 'zod';
import { expectError } from '../support/errors.js';
import { database, from, of } from '../support/fixtures.js';

beforeEach(() => resetBuilders());

test('buildList and createList take a patch, of which each item gets its own copy', async () => {
  const user = of({ id: sequence(), in: { a: 1 } }).onCreate((value) => value);
  const builder = user();
  const list = builder.buildList(2, { in: { b: [2] } });
  expect(list).toEqual([1, 2].map((id) => ({ id, in: { a: 1, b: [2] } })));
  expect(list[0].in.b).not.toBe(list[1].in.b);
  expect(await builder.createList(1, { id: 9 })).toEqual([{ id: 9, in: { a: 1 } }]);
  expect(builder.buildList(1, of({ other: 1 }))).toEqual([{ other: 1 }]);
  expectError(() => user.buildList(1, 5), 'INVALID_ARGUMENT', '', 'an object of fields');
});

describe('overrides', () => {
  const spy = () => {
    const seen = [];
    const base = { list: [{}, {}], in: { a: 0 } };
    return { seen, factory: of(({ overrides }) => (seen.push(overrides), base)) };
  };
  const overridesOf = (change) => {
    const { seen, factory } = spy();
    change(factory).build();
    return seen[0];
  };

  test('let either of two defaults follow the other', () => {
    const stay = of(({ overrides: { start, end } }) => ({
      start: start ?? (end ?? 8) - 7,
      end: (start ?? 1) + 7,
    }));
    expect([stay.build(), stay.build({ start: 10 }), stay.with.end(20).build()]).toEqual([
      { start: 1, end: 8 },
      { start: 10, end: 17 },
      { start: 13, end: 20 },
    ]);
  });

  test.each([
    ['nothing', (f) => f, {}],
    [
      'setters and patches',
      (f) =>
        f({ in: { a: 1 } })
          .with.in.b(2)
          .with.in(patch({ c: undefined })),
      { in: { a: 1, b: 2, c: undefined } },
    ],
    [
      'a later whole value',
      (f) =>
        f.with.in
          .b(2)
          .with.in({ c: 3 })
          .patch({ in: { d: 4 } }),
      { in: { c: 3, d: 4 } },
    ],
    [
      'a trait and a derived factory',
      (f) =>
        f.with
          .a(1)
          .toFactory()
          .traits({ t: () => ({ b: 2 }) })
          .as.t(),
      { a: 1, b: 2 },
    ],
    [
      'a parent',
      (f) =>
        of({ l: listOf(f, 1) })
          .with.l[each].a(1)
          .with.l[0](patch({ in: { b: 2 } })),
      { a: 1, in: { b: 2 } },
    ],
    [
      'a merged factory',
      (f) =>
        mergeBuilders(of({ z: 1 }), f.with.a(1).toFactory())
          .with.b(2)
          .toFactory()
          .with.c(3),
      { a: 1, b: 2, c: 3 },
    ],
    [
      'lists',
      (f) => f.with.list[0].a(1).with.tags(['a', 'b']).with.tags[1]('c'),
      { list: [{ a: 1 }], tags: ['a', 'c'] },
    ],
    [
      'wrapped values',
      (f) => f({ in: replace({ b: 1 }), x: invalid(2), y: ref(3), z: patch({ a: 1 }) }),
      { in: { b: 1 }, x: 2, y: 3, z: { a: 1 } },
    ],
    [
      'built-ins',
      (f) => f({ at: new Date(5), map: new Map([[1, 2]]) }),
      { at: new Date(5), map: new Map([[1, 2]]) },
    ],
    [
      'no generator',
      (f) =>
        f.with
          .a(1)
          .with.a(sequence())
          .with.in.b(of({}))
          .patch({ c: { d: 1, e: sequence() } }),
      { c: { d: 1 } },
    ],
    [
      'no updater or append',
      (f) =>
        f.with.in
          .a((a) => a + 1)
          .with.list([1])
          .with.list(append(2))
          .with.list[each](3),
      {},
    ],
    [
      'nothing that was removed',
      (f) => f.with.in.a(1).with.in.b(1).without.in.a().without.x.y(),
      { in: { b: 1 } },
    ],
  ])('hold %s', (_, change, expected) => {
    expect(overridesOf(change)).toStrictEqual(expected);
  });

  test('are read-only, keep classes, cycles and references, and leave the build writable', () => {
    class Point {
      x = 1;
    }
    const ring: any = { point: new Point() };
    ring.self = ring;
    const kept = {};
    const seen = overridesOf((f) => f.with.ring(ring).with.kept(ref(kept)));
    expect([seen.ring.self === seen.ring, seen.ring.point instanceof Point, seen.kept === kept]).toEqual([
      true,
      true,
      true,
    ]);
    expect([seen, seen.ring.point, kept, ring].map(Object.isFrozen)).toEqual([true, true, false, false]);
    const built = of(({ overrides }) => ({ copy: overrides.in })).build({ in: { a: [1] } });
    expect([built, Object.isFrozen(built.copy), Object.isFrozen(built.in.a)]).toEqual([
      { copy: { a: [1] }, in: { a: [1] } },
      false,
      false,
    ]);
  });

  test('show a saved row as it is, and a write that comes after an updater', async () => {
    const { save, log } = database();
    const user = of({}).onCreate(save('user'));
    const order = of(({ overrides }) => ({
      buyer: user,
      id: overrides.buyer?.id,
      keys: Object.keys(overrides.buyer ?? {}),
    })).onCreate(() => {});
    const buyer = await user.create();
    expect([await order.with.buyer.x(1).create({ buyer }), log]).toEqual([
      { buyer, id: 'user1', keys: ['id'] },
      ['user'],
    ]);
    const twice = of(({ overrides }) => ({ twice: (overrides.n ?? 1) * 2 }));
    expect(
      of({ l: [twice] })
        .with.l((l) => l)
        .with.l[0].n(4)
        .build().l,
    ).toEqual([{ twice: 8, n: 4 }]);
  });
});

describe('a base that is a primitive', () => {
  test.each(['amd64', '', 0, false, 1n])('%s builds, also from a function and when nested', (value) => {
    expect([of(value).build(), of(() => value).build(), of({ a: of(value) }).build().a]).toEqual([
      value,
      value,
      value,
    ]);
  });

  test('is replaced by an override, and has hooks and sequences', () => {
    const arch = of('amd64');
    expect([
      arch.build('arm64'),
      arch('arm').build(),
      arch
        .with('x')
        .with((a) => a + 1)
        .build(),
      ...arch.buildList(1, 'y'),
    ]).toEqual(['arm64', 'arm', 'x1', 'y']);
    expect(
      of(({ sequence: n }) => `v${n}`)
        .map((text) => text.length)
        .buildList(2),
    ).toEqual([2, 2]);
    expect([of(sequence()).build(0), of(arch.map((a) => a + a)).build('z'), of(arch).build('z')]).toEqual([
      0,
      'z',
      'z',
    ]);
    expectError(() => arch.with.length(1).build(), 'NOT_AN_OBJECT', '');
    for (const factory of [of(() => ({})), of(of({}))])
      expectError(() => factory.build('a'), 'INVALID_ARGUMENT', '', 'an object of fields');
  });
});

describe('omit', () => {
  const user = of({ isAdmin: false, role: from(({ isAdmin }) => (isAdmin ? 'admin' : 'member')) })
    .afterBuild((value) => void (value.seen = value.isAdmin))
    .omit('isAdmin');
  const admin = { role: 'admin', seen: true };

  test('leaves a key out, which writes, derives and afterBuild still have', () => {
    expect(user.with.isAdmin(true).build()).toStrictEqual(admin);
    expect(user.afterBuild((value) => void (value.late = value.isAdmin)).build()).toStrictEqual({
      role: 'member',
      seen: false,
      late: false,
    });
    expect(of({ user }).build({ user: { isAdmin: true } })).toStrictEqual({ user: admin });
  });

  test('is kept by mergeBuilders', () => {
    expect(
      mergeBuilders(
        user.map(() => 0),
        of({ n: 1 }),
      ).build({ isAdmin: true }),
    ).toStrictEqual({ ...admin, n: 1 });
  });

  test('takes its place in the chain, and changes nothing that is not its own', async () => {
    const outside = { a: 1, b: 2, 0: 3 };
    expect([
      of({})
        .map(() => outside)
        .omit('a', '0')
        .build(),
      outside.a,
    ]).toEqual([{ b: 2 }, 1]);
    expect(
      await user
        .validate(z.strictObject({ role: z.string(), seen: z.boolean() }))
        .onCreate((row) => Object.keys(row))
        .create(),
    ).toEqual(['role', 'seen']);
    expect(of({ a: 1, b: 2 }).afterBuild(Object.freeze).omit('a').build()).toEqual({ b: 2 });
    expectError(() => user.omit(['a']), 'INVALID_ARGUMENT', '', 'top-level key');
  });
});

describe('union', () => {
  const cash = { amount: 0, currency: 'NOK', kind: 'cash', tendered: 100 };
  const card = { amount: 10, currency: 'EUR', kind: 'card', last4: '4242' };
  const forms = Object.entries({
    values: (member) => member,
    factories: (member) => of(member),
    'function bases': (member) => of(() => member),
    builders: ({ kind, ...rest }) => of(of({ ...rest, kind: '' })).with.kind(kind),
    generators: (member) => replace(union(member)),
  });

  describe.each(forms)('of %s', (_, form) => {
    const pay = union(form(cash), form(card));
    const sale = of({ pay });

    test.each([
      ['nothing', {}, cash],
      ['a key of both', { amount: 5 }, cash],
      ['a tag', { kind: 'card', last4: '1' }, card],
      ['a key of one', { last4: '1' }, card],
      ['a key, against a mere default', { last4: '1', currency: 'NOK', amount: 0 }, card],
      ['a tag, against keys', { kind: 'card', tendered: 1, amount: 0, currency: 'NOK' }, card],
      ['a default, where nothing else tells', { currency: 'EUR' }, card],
    ])('goes by %s', (_, written, member) => {
      const bySetters = Object.entries(written).reduce(
        (builder, [key, value]) => builder.with.pay[key](value),
        sale(),
      );
      const expected = { ...member, ...written };
      expect([sale.build({ pay: written }).pay, bySetters.build().pay, of(pay).build(written)]).toStrictEqual(
        [expected, expected, expected],
      );
    });
  });

  test('goes by the whole path and the type of the value', () => {
    const event = of(
      union(
        { data: { name: 'a', all: [{ id: 1 }], at: null } },
        { data: { amount: 1, name: 1, all: listOf({ sku: 's' }, 0), at: 1 } },
      ),
    );
    const isSecond = (builder) => 'amount' in builder.build().data;
    const first = [
      event.with.data.name('b'),
      event.with.data.all[1].id(2),
      event.with.data.at(5),
      event.with.data.name(null),
    ];
    const second = [
      event.with.data.amount((n) => n + 1),
      event.with.data.name(2),
      event.with.data.all[0].sku('t'),
      event.with.data.all[each].sku('t'),
    ];
    expect([first.map(isSecond), second.map(isSecond)]).toEqual([
      new Array(4).fill(false),
      new Array(4).fill(true),
    ]);
  });

  test.each([
    ['deep', (tag) => ({ id: `id${tag}`, meta: { type: `t${tag}` } }), { meta: { type: 't1' } }],
    ['a boolean', (tag) => ({ n: tag, ok: !!tag }), { ok: true }],
    ['text', (tag) => ({ ok: !!tag, op: `o${tag}` }), { op: 'o1' }],
    ['a number', (tag) => ({ code: tag }), { code: 1 }],
    ['one of several', (tag) => ({ kind: oneOf(`a${tag}`, `b${tag}`) }), { kind: 'b1' }],
  ])('finds a tag that is %s', (_, member, tag) => {
    expect(
      of(union({ ...member(0), first: 0 }, { ...member(1), second: 1 })).build({ ...tag, first: 1 }),
    ).toHaveProperty('second');
  });

  test('sees optional fields, schema factories, and members that are no objects', () => {
    const maybe = of({ a: union(null, 'text', { x: 1 }, { y: optional({ z: 1 }), w: nullable({ v: 1 }) }) });
    expect([maybe.build().a, maybe.with.a.y.z(2).build().a, maybe.with.a.w.v(2).build().a]).toEqual([
      null,
      { y: { z: 2 }, w: null },
      { w: { v: 2 } },
    ]);
    const [a, b] = ['a', 'b'].map((kind) =>
      fromSchema(z.object({ kind: z.literal(kind), [kind]: z.literal(1) })),
    );
    expect(of(union(a, b)).with.kind('b').build()).toEqual({ kind: 'b', b: 1 });
    expectError(() => (union as any)(), 'INVALID_ARGUMENT', '', 'at least one');
  });

  test('runs nothing of the members that it leaves, and moves no counter', async () => {
    const { save, log } = database();
    const ran = vi.fn();
    const first = of({ kind: 'a', id: sequence(), x: perBuild(ran), y: required(), turn: cycle(1, 2) })
      .afterBuild(ran)
      .onCreate(save('a'));
    const second = of(({ next }) => ({ kind: 'b', id: next('id') })).onCreate(save('b'));
    const broken = of(() => expect.unreachable());
    const created = await of({ pay: union(first, second, broken), n: sequence() })
      .onCreate(() => {})
      .create({ pay: { kind: 'b' } });
    expect([created, log, ran.mock.calls]).toEqual([{ pay: { kind: 'b', id: 'b1' }, n: 1 }, ['b'], []]);
    expect([first.build({ y: 0 }).id, second.build().id]).toEqual([1, 2]);
  });
});
