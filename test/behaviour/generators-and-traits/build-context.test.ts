import {
  append,
  createBuilder,
  each,
  invalid,
  listOf,
  mergeBuilders,
  patch,
  ref,
  replace,
  resetBuilders,
  sequence,
} from 'deepwith';
import { beforeEach, describe, expect, test } from 'vitest';
import { expectError } from '../../support/errors.js';
import { database } from '../../support/database.js';

beforeEach(() => resetBuilders());

test('a saved row that a base function takes from its overrides is not saved again', async () => {
  const { save, log } = database();
  const user = createBuilder({ name: 'Ada' }).onCreate(save('user'));
  const saved = await user.create();
  const post = createBuilder(({ overrides }) => ({ author: user, editor: overrides.author })).onCreate(
    save('post'),
  );
  expect(await post.create({ author: saved })).toEqual({ id: 'post1', author: saved, editor: saved });
  expect(log).toEqual(['user', 'post']);
});

test("a list in a patch replaces an earlier one in a base function's overrides too", () => {
  const factory = createBuilder(({ overrides }) => ({ tags: [], seen: overrides.tags }));
  expect(factory.with.tags(['a', 'b']).build({ tags: ['c'] }).seen).toEqual(['c']);
});

test('overrides leave out a deep key that was removed and never set', () => {
  const factory = createBuilder(({ overrides }) => ({ a: { b: { c: 1 } }, seen: overrides }));
  expect(factory.without.a.b.c().build()).toEqual({ a: { b: {} }, seen: {} });
});

describe('overrides', () => {
  const spy = () => {
    const seen = [];
    const base = { list: [{}, {}], in: { a: 0 } };
    return { seen, factory: createBuilder(({ overrides }) => (seen.push(overrides), base)) };
  };
  const overridesOf = (change) => {
    const { seen, factory } = spy();
    change(factory).build();
    return seen[0];
  };

  test('let either of two defaults follow the other', () => {
    const stay = createBuilder(({ overrides: { start, end } }) => ({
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
        createBuilder({ l: listOf(f, 1) })
          .with.l[each].a(1)
          .with.l[0](patch({ in: { b: 2 } })),
      { a: 1, in: { b: 2 } },
    ],
    [
      'a merged factory',
      (f) =>
        mergeBuilders(createBuilder({ z: 1 }), f.with.a(1).toFactory())
          .with.b(2)
          .toFactory()
          .with.c(3),
      { a: 1, b: 2, c: 3 },
    ],
    [
      'the lists that were given whole',
      (f) => f.with.list[0].a(1).with.tags(['a', 'b']).with.tags[1]('c'),
      { tags: ['a', 'c'] },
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
          .with.in.b(createBuilder({}))
          .patch({ c: { d: 1, e: sequence() } }),
      { c: { d: 1 } },
    ],
    [
      'no updater, and nothing that was appended to a list of the base',
      (f) => f.with.in.a((a) => a + 1).with.list(append(2)),
      {},
    ],
    [
      'what was appended to a whole list',
      (f) => f.with.list([1]).with.list(append(2, { a: 3 })),
      { list: [1, 2, { a: 3 }] },
    ],
    ['what a patch appended', (f) => f({ list: [1] }).patch({ list: append(2) }), { list: [1, 2] }],
    [
      'an item past the end, before those appended',
      (f) => f.with.list([1]).with.list[1](2).with.list(append(3)),
      { list: [1, 2, 3] },
    ],
    [
      'a whole list without its removed item',
      (f) =>
        f.with
          .list([1, { a: 2 }])
          .without.list[0]()
          .with.list[0].b(3),
      { list: [{ a: 2, b: 3 }] },
    ],
    ['a whole list that was emptied', (f) => f.with.list([1, 2]).without.list[each](), { list: [] }],
    [
      'a write to each item of a whole list',
      (f) => f.with.list([1]).with.list(append(2)).with.list[each](3),
      { list: [3, 3] },
    ],
    [
      'a removal from each item',
      (f) => f.with.list([{ a: 1, b: 1 }, { a: 2 }]).without.list[each].a(),
      { list: [{ b: 1 }, {}] },
    ],
    [
      'nothing that was removed',
      (f) => f.with.in.a(1).with.in.b(1).without.in.a().without.x.y(),
      { in: { b: 1 } },
    ],
  ])('hold %s', (_, change, expected) => {
    expect(overridesOf(change)).toStrictEqual(expected);
  });

  test('have a list that is written in part by name, and not for a spread', () => {
    const seen = overridesOf((f) =>
      f.with.list[1]
        .a(1)
        .with.in.a(2)
        .patch({ byId: { 7: 'x', name: 'n' } }),
    );
    expect([seen.list[1], seen.byId, { ...seen }]).toStrictEqual([
      { a: 1 },
      { 7: 'x', name: 'n' },
      { in: { a: 2 } },
    ]);
  });

  test('have such a list as an array, until it is appended to', () => {
    expect(overridesOf((f) => f.with.list[0].a(1)).list).toStrictEqual([{ a: 1 }]);
    expect(overridesOf((f) => f.with.list[0].a(1).with.list(append(2))).list).toBeUndefined();
  });

  test('have an empty patch, and the class of the first patch', () => {
    class Point {
      x = 1;
    }
    expect(overridesOf((f) => f({ in: {} }))).toStrictEqual({ in: {} });
    const seen = overridesOf((f) => f(new Point()).patch({ y: 2 }));
    expect([seen instanceof Point, { ...seen }]).toEqual([true, { x: 1, y: 2 }]);
  });

  test('may be changed by the base, for that build alone', () => {
    const tags = ['a'];
    const counting = createBuilder(({ overrides }) => ({ count: overrides.tags.push('b') })).with.tags(tags);
    expect([...counting.buildList(2), tags]).toEqual([
      { count: 2, tags: ['a'] },
      { count: 2, tags: ['a'] },
      ['a'],
    ]);
  });

  test('are a copy, keep classes, cycles and references, and leave the build writable', () => {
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
    expect([seen, seen.ring.point, kept, ring].map(Object.isFrozen)).toEqual([false, false, false, false]);
    expect([seen.ring === ring, seen.ring.point === ring.point]).toEqual([false, false]);
    const built = createBuilder(({ overrides }) => ({ copy: overrides.in })).build({ in: { a: [1] } });
    expect([built, Object.isFrozen(built.copy), Object.isFrozen(built.in.a)]).toEqual([
      { copy: { a: [1] }, in: { a: [1] } },
      false,
      false,
    ]);
  });

  test('show a saved row as it is, and a write that comes after an updater', async () => {
    const { save, log } = database();
    const user = createBuilder({}).onCreate(save('user'));
    const order = createBuilder(({ overrides }) => ({
      buyer: user,
      id: overrides.buyer?.id,
      keys: Object.keys(overrides.buyer ?? {}),
    })).onCreate(() => {});
    const buyer = await user.create();
    expect([await order.with.buyer.x(1).create({ buyer }), log]).toEqual([
      { buyer, id: 'user1', keys: ['id'] },
      ['user'],
    ]);
    const twice = createBuilder(({ overrides }) => ({ twice: (overrides.n ?? 1) * 2 }));
    expect(
      createBuilder({ l: [twice] })
        .with.l((l) => l)
        .with.l[0].n(4)
        .build().l,
    ).toEqual([{ twice: 8, n: 4 }]);
  });
});

describe('a base that is a primitive', () => {
  test.each(['amd64', '', 0, false, 1n])('%s builds, also from a function and when nested', (value) => {
    expect([
      createBuilder(value).build(),
      createBuilder(() => value).build(),
      createBuilder({ a: createBuilder(value) }).build().a,
    ]).toEqual([value, value, value]);
  });

  test('is replaced by an override, and has hooks and sequences', () => {
    const arch = createBuilder('amd64');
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
      createBuilder(({ sequence: n }) => `v${n}`)
        .map((text) => text.length)
        .buildList(2),
    ).toEqual([2, 2]);
    expect([
      createBuilder(sequence()).build(0),
      createBuilder(arch.map((a) => a + a)).build('z'),
      createBuilder(arch).build('z'),
    ]).toEqual([0, 'z', 'z']);
    expectError(() => arch.with.length(1).build(), 'NOT_AN_OBJECT', '');
    for (const factory of [createBuilder(() => ({})), createBuilder(createBuilder({}))])
      expectError(() => factory.build('a'), 'INVALID_ARGUMENT', '', 'an object of fields');
  });
});
