import {
  createBuilder,
  derive,
  mergeBuilders,
  optional,
  perBuild,
  ref,
  replace,
  resetBuilders,
  sequence,
} from 'deepwith';
import { JSDOM } from 'jsdom';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { expectError } from '../../support/errors.js';

beforeEach(() => resetBuilders());

const merge = (...bases) => (mergeBuilders as any)(...bases.map((base) => createBuilder(base))).build();

test('plain objects merge deeply; otherwise the later side wins', () => {
  const a = { a: { x: 1 }, id: 'a', list: [1, 2], at: { x: 1 }, gone: { x: 1 } };
  const b = { a: { y: 2 }, id: 2, list: [3], at: new Date(5), gone: undefined };
  expect(merge(a, b, { a: { z: 3 } })).toStrictEqual({ ...b, a: { x: 1, y: 2, z: 3 } });
  expect(merge(a, { a: replace({ y: 2 }) }).a).toEqual({ y: 2 });
});

test('nested builders and generators merge, on either side', () => {
  const forms = (value) => [
    value,
    createBuilder(value),
    createBuilder(value)(),
    perBuild(() => value),
    derive(() => value),
  ];
  for (const left of forms({ x: 1, deep: { x: 1 }, n: 1 })) {
    for (const right of forms({ y: 2, deep: { y: 2 }, n: 2 })) {
      const merged = mergeBuilders(createBuilder({ a: left }), createBuilder({ a: right }));
      expect(merged.with.a.deep.z(3).build()).toStrictEqual({
        a: { x: 1, y: 2, n: 2, deep: { x: 1, y: 2, z: 3 } },
      });
    }
  }
});

test("a factory's own writes apply before the merge", () => {
  const right = createBuilder({ a: { z: 0 }, b: 1 })
    .with.a({ y: 2 })
    .without.b()
    .toFactory();
  expect(mergeBuilders(createBuilder({ a: { x: 1 }, b: 0 }), right).build()).toEqual({
    a: { x: 1, y: 2 },
    b: 0,
  });
});

test('an absent optional leaves the earlier side, and an overridden generator does not run', () => {
  const unused = vi.fn();
  expect(
    merge({ a: 1, b: perBuild(unused), c: perBuild(unused) }, { a: optional(2), b: 2, c: sequence() }),
  ).toEqual({ a: 1, b: 2, c: 1 });
  expect(unused).not.toHaveBeenCalled();
});

test('generators keep counting with their source', () => {
  const [a, b] = [createBuilder({ a: sequence() }), createBuilder({ b: sequence() })];
  a.buildList(2);
  const merged = mergeBuilders(a, b);
  expect([merged.build(), b.build(), merged.build()]).toEqual([{ a: 3, b: 1 }, { b: 2 }, { a: 4, b: 3 }]);
  merged.reset();
  expect(mergeBuilders(b, a, a.with.c(sequence()).toFactory()).build()).toEqual({ a: 1, b: 1, c: 1 });
});

test('one nested factory on both sides is built once', () => {
  const hook = vi.fn();
  const child = createBuilder({ id: sequence() }).afterBuild(hook);
  expect(mergeBuilders(createBuilder({ child }), createBuilder({ child })).buildList(2)).toEqual([
    { child: { id: 1 } },
    { child: { id: 2 } },
  ]);
  expect(hook).toHaveBeenCalledTimes(2);
});

test('the base function of a factory on both sides runs once', () => {
  const child = createBuilder(({ next }) => ({ id: next('id') }));
  expect(mergeBuilders(createBuilder({ child }), createBuilder({ child })).buildList(2)).toEqual([
    { child: { id: 1 } },
    { child: { id: 2 } },
  ]);
});

test('derive sees the merged object, in nested factories too', () => {
  const a = { n: 1, fromA: derive((all: any) => all.n + all.m) };
  const b = { n: 10, m: 5, fromB: derive((all: any) => all.fromA * 2) };
  const expected = { n: 10, m: 5, fromA: 15, fromB: 30 };
  expect(merge(a, b)).toEqual(expected);
  expect(merge({ in: createBuilder(a) }, { in: createBuilder(b) })).toEqual({ in: expected });
});

test('traits and afterBuild carry over in order; what describes one shape does not', async () => {
  const refuse = () => {
    throw new Error('carried over');
  };
  const a = createBuilder({ log: [] })
    .traits({ one: (x) => x.with.one(1), both: (x) => x.with.both('a') })
    .afterBuild((value) => value.log.push('a'));
  const b = createBuilder({})
    .traits({ both: (x) => x.with.both('b') })
    .afterBuild((value) => value.log.push('b'));
  const merged = mergeBuilders(a.validate(refuse).map(refuse), b.parse(refuse).onCreate(refuse));
  expect(merged.as.one().as.both().build()).toEqual({ log: ['a', 'b'], one: 1, both: 'b' });
  await expect(merged.create()).rejects.toMatchObject({ code: 'NO_ON_CREATE' });
});

test('sources are unchanged, and a merged factory merges again', () => {
  const [a, b] = [createBuilder({ in: { a: 1 } }), createBuilder({ in: { b: 2 } })];
  const twice = mergeBuilders(createBuilder({ in: { c: 3 } }), mergeBuilders(a, b).with.in.a(9).toFactory());
  expect([twice.build(), a.build(), b.build()]).toEqual([
    { in: { a: 9, b: 2, c: 3 } },
    { in: { a: 1 } },
    { in: { b: 2 } },
  ]);
});

test('a class instance at the root takes in the other side', () => {
  class User {
    name = 'Ada';
  }
  const expected = Object.assign(new User(), { age: 1 });
  expect(merge(new User(), { age: 1 })).toStrictEqual(expected);
  expect(merge({ age: 1, name: 'Bo' }, new User())).toStrictEqual(expected);
});

test('a merge reaches no prototype, and keeps strict and freeze', () => {
  expect(Object.keys(merge({}, JSON.parse('{"__proto__":{"hit":1}}')))).toEqual(['__proto__']);
  expect('hit' in {}).toBe(false);
  const merged = mergeBuilders(
    createBuilder({}, { strict: true, name: 'a' }),
    createBuilder({}, { freeze: true, name: 'b' }),
  );
  expect(Object.isFrozen(merged.build())).toBe(true);
  expectError(() => merged.with.x.y(1).build(), 'MISSING_PARENT', 'x', '[a + b]');
});

test('keeps a getter a getter, and a hidden field hidden', () => {
  const later = {
    n: 2,
    get twice() {
      return this.n * 2;
    },
  };
  Object.defineProperty(later, 'hidden', { value: 1 });
  const { box } = mergeBuilders(
    createBuilder({ box: { n: 1, twice: 0, hidden: 0 } }),
    createBuilder({ box: later }),
  )
    .with.box.n(5)
    .build() as any;
  expect([box.twice, box.hidden, Object.keys(box)]).toEqual([10, 1, ['n', 'twice']]);
});

test('builds a factory that both sides hold once, and builders of it each by itself', () => {
  const hook = vi.fn();
  const child = createBuilder({ id: sequence(), a: 0, b: 0 }).afterBuild((value) => void hook(value));
  const merged = (first, second): any =>
    mergeBuilders(createBuilder({ child: first }), createBuilder({ child: second })).build();
  expect(merged(child, child).child).toEqual({ id: 1, a: 0, b: 0 });
  expect(hook).toHaveBeenCalledTimes(1);
  expect(merged(child.with.extra(1), child).child).toMatchObject({ extra: 1 });
  expect(merged(child, child.with.b(1)).child).toMatchObject({ b: 1 });
  expect(merged(createBuilder({ other: 1 }), child).child).toMatchObject({ other: 1, a: 0 });
});

test.each([
  ['replace', replace({ b: 2 })],
  ['ref', ref({ b: 2 })],
])('does not look into %s()', (_, box) => {
  expect(mergeBuilders(createBuilder({ box: { a: 1 } }), createBuilder({ box })).build()).toEqual({
    box: { b: 2 },
  });
});

test('a merged object takes the place of one that cannot be copied', () => {
  const { body } = new JSDOM().window.document;
  expect(mergeBuilders(createBuilder({ at: body }), createBuilder({ at: { n: 1 } })).build()).toEqual({
    at: { n: 1 },
  });
});

describe('one factory on both sides of a merge', () => {
  test.each([
    ['as it is', (c) => c],
    ['with map', (c) => c.map((value) => ({ ...value }))],
  ])('is built once: %s', (_, chain) => {
    const c = chain(
      createBuilder({ id: sequence(), v: 0, log: [] }).afterBuild((value) => value.log.push(value.v)),
    );
    const earlier = createBuilder({ c: c.with.extra(1) });
    expect(mergeBuilders(earlier, createBuilder({ c: c.with.v(1) })).buildList(2)).toEqual([
      { c: { id: 1, v: 1, log: [1], extra: 1 } },
      { c: { id: 2, v: 1, log: [1], extra: 1 } },
    ]);
  });

  test('also with another between them, or behind optional()', () => {
    const hook = vi.fn();
    const c = createBuilder({ id: sequence() }).afterBuild(hook);
    const three = mergeBuilders(
      createBuilder({ c }),
      createBuilder({ c: createBuilder({ other: sequence() }) }),
      createBuilder({ c: c.with.v(1) }),
    );
    const maybe = createBuilder({ c: optional(c) });
    expect(three.build()).toEqual({ c: { id: 1, other: 1, v: 1 } });
    expect(mergeBuilders(maybe, maybe).with.c.v(1).build()).toEqual({ c: { id: 2, v: 1 } });
    expect(
      mergeBuilders(maybe, createBuilder({ c: optional(c) }))
        .with.c.v(1)
        .build(),
    ).toEqual({ c: { id: 3, v: 1 } });
    expect(hook).toHaveBeenCalledTimes(3);
  });
});

test('a factory that is written over itself is a second build, and no merge', () => {
  const user = createBuilder({ id: sequence() });
  expect(user.with(user).build()).toEqual({ id: 2 });
});
