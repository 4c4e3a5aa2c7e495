import {
  append,
  cycle,
  derive,
  each,
  listOf,
  nullable,
  oneOf,
  optional,
  perBuild,
  random,
  ref,
  required,
  resetBuilders,
  sequence,
} from 'deepwith';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { expectError } from '../../support/errors.js';
import { from, of } from '../../support/fixtures.js';

beforeEach(() => resetBuilders());

const ids = (items) => items.map(({ id }) => id);

describe('sequence', () => {
  test('is the build number, so fields agree', () => {
    const user = of({ id: sequence(), contact: { email: sequence((n) => `u${n}`) } });
    user.with.id(0).build();
    expect(user.build()).toEqual({ id: 2, contact: { email: 'u2' } });
  });

  test('counts items inside a list, across builds', () => {
    const item = { id: sequence(), sku: sequence((n) => `s${n}`) };
    const order = of({ id: sequence(), lines: listOf(item, 2), gifts: [item, item, item] });
    order.build();
    const built = order.with.gifts[0].id(0).build();
    expect(built.lines).toEqual([
      { id: 3, sku: 's3' },
      { id: 4, sku: 's4' },
    ]);
    expect([built.id, ids(built.gifts)]).toEqual([2, [0, 5, 6]]);
    expect(of({ grid: listOf(listOf(sequence(), 2), 2) }).build().grid).toEqual([
      [1, 2],
      [3, 4],
    ]);
  });

  test('in a trait, gives three orders six distinct lines', () => {
    const order = of({ lines: [] }).traits({
      two: (b) => b.with.lines(append({ id: sequence() }, { id: sequence() })),
    });
    expect([1, 2, 3].flatMap(() => ids(order.as.two().build().lines))).toEqual([1, 2, 3, 4, 5, 6]);
  });

  test('written into nested items, counts with the writer', () => {
    const order = of({ lines: listOf(of({ id: 0 }), 2) });
    expect(
      order.with.lines[each]
        .id(sequence())
        .buildList(2)
        .map(({ lines }) => ids(lines)),
    ).toEqual([
      [1, 2],
      [3, 4],
    ]);
  });
});

describe('generators', () => {
  test('stand wherever a value may, and their results are resolved in turn', () => {
    const built = of({ a: perBuild(() => ({ b: perBuild(() => of({ id: sequence() })) })) })
      .with.c(sequence())
      .with.d(() => [sequence()])
      .build({ e: { f: oneOf(from((all) => all.c + 1)) } });
    expect(built).toStrictEqual({ a: { b: { id: 1 } }, c: 1, d: [1], e: { f: 2 } });
  });

  test('do not run when overridden', () => {
    const run = vi.fn();
    const factory = of({
      a: perBuild(run),
      b: { c: from(run) },
      d: of({ e: perBuild(run) }),
      list: [perBuild(run), sequence()],
    });
    const built = factory.with.a(1).with.b({}).with.d.e(2).without.list[0]().build();
    expect(built).toEqual({ a: 1, b: {}, d: { e: 2 }, list: [1] });
    expect(run).not.toHaveBeenCalled();
  });

  test('give a private copy of what their callback returns', () => {
    const outside = { n: 1 };
    of({ a: perBuild(() => outside) })
      .with.a.n(2)
      .build();
    of(() => outside)
      .with.n(2)
      .build();
    expect(outside.n).toBe(1);
  });

  test('a base function gets the context', () => {
    const item = of(({ sequence, index, next, random }) => ({
      sequence,
      index,
      a: [next('a'), next('a')],
      b: next('b'),
      isRandom: random() !== random(),
    }));
    expect(item.buildList(2)[1]).toEqual({ sequence: 2, index: 1, a: [3, 4], b: 2, isRandom: true });
    expect(
      of({ items: listOf(item, 2) })
        .build()
        .items.map(({ index }) => index),
    ).toEqual([0, 1]);
    expect(
      of({
        at: listOf(
          perBuild(({ index }) => index),
          3,
        ),
      }).build().at,
    ).toEqual([0, 1, 2]);
  });

  test('cycle gives each in turn, also in lists and traits', () => {
    const user = of({ tags: listOf(cycle('a', 'b', 'c'), 2) }).traits({
      role: (b) => b.with.role(cycle('x', 'y')),
    });
    expect(user.buildList(2).map(({ tags }) => tags)).toEqual([
      ['a', 'b'],
      ['c', 'a'],
    ]);
    expect([1, 2, 3].map(() => user.as.role().build().role)).toEqual(['x', 'y', 'x']);
  });

  test('listOf grows with whole items', () => {
    const order = of({ lines: listOf({ qty: 1, sku: 's' }, 1) });
    expect(order.with.lines[2].qty(5).build().lines).toEqual([
      { qty: 1, sku: 's' },
      { qty: 1, sku: 's' },
      { qty: 5, sku: 's' },
    ]);
    expect(order.without.lines[5].sku().build().lines).toHaveLength(1);
    const nested = of({ lines: listOf(of({ qty: 1, total: from((line) => line.qty * 2) }), 0) });
    expect(nested.with.lines[0].qty(4).build().lines).toEqual([{ qty: 4, total: 8 }]);
  });

  test('optional and nullable come whole, or not at all', () => {
    const defaults = { code: 'A', percent: 10 };
    const order = of(
      { coupon: optional(defaults), gift: nullable(of(defaults)), tags: optional(['a']) },
      { strict: true },
    );
    expect(order.without.coupon.code().build()).toStrictEqual({ gift: null });
    expect(
      order.with.coupon
        .code('B')
        .with.tags(append('b'))
        .build({ gift: { percent: 5 } }),
    ).toStrictEqual({
      coupon: { code: 'B', percent: 10 },
      gift: { code: 'A', percent: 5 },
      tags: ['a', 'b'],
    });
    expect(order.with.coupon((coupon) => [coupon]).build().coupon).toEqual([undefined]);
  });

  test('optional lets a factory hold itself', () => {
    const node = of(() => ({ n: 0, next: optional(node) }));
    expect(node.with.next.next.n(2).build()).toStrictEqual({ n: 0, next: { n: 0, next: { n: 2 } } });
  });

  test('required lists every unset path before any derive or hook runs', () => {
    const hook = vi.fn();
    const line = of({ sku: required(), label: from((self) => self.sku.trim()) }).afterBuild(hook);
    const order = of({ lines: listOf(line, 2), owner: required() });
    expectError(
      () => order.with.owner((owner) => owner.id).build(),
      'REQUIRED_UNSET',
      'lines[0].sku',
      'lines[1].sku, owner',
    );
    expect(hook).not.toHaveBeenCalled();
    expect(order.with.lines[each].sku('s').build({ owner: { id: 1 } }).owner).toEqual({ id: 1 });
    expectError(() => of({ a: from(() => line) }).build(), 'REQUIRED_UNSET', 'a.sku');
  });

  test.each([
    [() => oneOf(), 'at least one'],
    [() => cycle(), 'at least one'],
    [() => listOf({}, 1.5), 'got 1.5'],
    [() => listOf({}, -1), 'got -1'],
    [() => random.int(5, 1), 'min (5) above its max (1)'],
    [() => random.int(0.5, 1), 'whole numbers'],
    [() => random.number(0, Infinity), 'finite'],
    [() => random.date('someday'), '"someday"'],
    [() => random.isoDate('2030-01-01', '2020-01-01'), 'above its max'],
    [() => random.string(-1), 'length'],
    [() => derive(5 as any), 'derive() needs a function'],
    [() => sequence('a' as any), 'sequence() needs a function'],
    [() => resetBuilders({ start: 1.5 }), 'start to be a whole number'],
    [() => of({}).traits({ a: 1 } as any), 'The trait a needs a function'],
  ])('bad argument %# names its cause', (action, cause) => {
    expectError(action, 'INVALID_ARGUMENT', undefined, cause);
  });

  test('an async callback is an error, with no unhandled rejection', () => {
    const late = () => Promise.reject(new Error('late'));
    for (const a of [perBuild(late), from(late), sequence(late)])
      expectError(() => of({ a }).build(), 'ASYNC_CALLBACK', 'a');
    expectError(() => of({}).with.a(late).build(), 'ASYNC_CALLBACK', 'a', 'ref(promise)');
    for (const factory of [of(late), of({}).afterBuild(late), of({}).map(late)])
      expectError(() => factory.build(), 'ASYNC_CALLBACK', '');
    expectError(() => of({}).traits({ late }).as.late(), 'ASYNC_CALLBACK', '');
    expectError(() => of({}).buildList(1, late), 'ASYNC_CALLBACK', '');
    expect(of({ a: perBuild(() => ref(Promise.resolve())) }).build().a).toBeInstanceOf(Promise);
  });
});

describe('derive', () => {
  const line = of({ total: from((self) => self.qty * self.price), qty: 1, price: 10, orderId: 0 });
  const sum = (order) => order.lines.reduce((total, { total: part }) => total + part, 0);

  test('follows the writes, in any order of fields', () => {
    const order = of({ gross: from((self) => self.total * 2), total: from(sum), lines: listOf(line, 2) });
    const built = order.with.lines[0].qty(5).build();
    expect([built.lines[0].total, built.total, built.gross]).toEqual([50, 60, 120]);
    expect(Object.keys(built)).toEqual(['gross', 'total', 'lines']);
    expect(Object.getOwnPropertyDescriptor(built, 'total')).toEqual({
      value: 60,
      writable: true,
      enumerable: true,
      configurable: true,
    });
    expect(order.with.total(1).build().gross).toBe(2);
    expect(order.with.total((total) => total + 1).build().gross).toBe(42);
  });

  test("gives children the parent's final id, and writes still reach them", () => {
    const order = of({
      total: from(sum),
      lines: from((self) => listOf(line().with.orderId(self.id), 2)),
      id: sequence(),
    });
    const built = order.with.lines[1].qty(5).with.id(77).build();
    expect(built.lines.map(({ orderId, total }) => [orderId, total])).toEqual([
      [77, 10],
      [77, 50],
    ]);
    expect(built.total).toBe(60);
  });

  test('reads the object of the factory it was given to', () => {
    const order = of({ id: 7, label: from((self) => `#${self.id}`), line });
    const built = order.with.line.qty(from((self) => self.label.length + self.line.price)).build();
    expect(built.line).toMatchObject({ qty: 12, total: 120 });
  });

  test('gives a copy, with the derives inside it worked out', () => {
    const built = of({ bill: from((self) => self.ship), ship: { zip: from((self) => self.n) }, n: 1 })
      .with.bill.city('Oslo')
      .build();
    expect(built).toStrictEqual({ bill: { zip: 1, city: 'Oslo' }, ship: { zip: 1 }, n: 1 });
  });

  test('sees real objects', () => {
    const built = of({
      text: from((self) => JSON.stringify(structuredClone(self.meta))),
      meta: { a: from(() => 1), b: optional({}) },
    }).build();
    expect(built.text).toBe('{"a":1}');
  });

  test('an updater around a derive sees its final value', () => {
    const factory = of({
      n: 1,
      meta: { k: 2, twice: from((self) => self.n * self.meta.k) },
      lines: listOf(line, 2),
    });
    const built = factory.with
      .meta((meta) => ({ seen: meta.twice }))
      .with.lines((lines) => lines.slice(1))
      .with.n(5)
      .build();
    expect(built).toStrictEqual({
      n: 5,
      meta: { seen: 10 },
      lines: [{ total: 10, qty: 1, price: 10, orderId: 0 }],
    });
    expect(line.with((self) => ({ was: self.total })).build()).toEqual({ was: 10 });
  });

  test('does not run again after an updater has taken its value', () => {
    const built = of({ line })
      .with.line((done) => ({ ...done, qty: 5 }))
      .build();
    expect(built.line).toMatchObject({ qty: 5, total: 10 });
  });

  test('a loop is an error that lists the paths', () => {
    const looped = of({ a: from((self) => self.in.b), in: { b: from((self) => self.a) } });
    expectError(() => looped.build(), 'DERIVE_LOOP', 'a', 'a → in.b → a');
    expect(looped.with.a(1).build()).toEqual({ a: 1, in: { b: 1 } });
    expectError(() => of({ a: from((self) => ({ ...self })) }).build(), 'DERIVE_LOOP', 'a', 'a → a');
    const endless = of({ next: from(() => endless) });
    expectError(() => endless.build(), 'TOO_DEEP');
  });
});

describe('counters', () => {
  const base = () => ({
    id: sequence(),
    list: [sequence()],
    n: perBuild(({ next }) => next('n')),
    turn: cycle(1, 2, 3),
    r: random.int(),
    child: of({ id: sequence() }),
  });

  test('one call resets everything, and can move the start', () => {
    const factory = of(base());
    const first = factory.build();
    expect(factory.build()).not.toEqual(first);
    resetBuilders({ start: 500 });
    expect(factory.build()).toMatchObject({ id: 500, list: [500], n: 500, turn: 1, child: { id: 500 } });
    resetBuilders();
    expect(factory.build()).toEqual(first);
  });

  test('reset() restarts one factory, whose derived ones share its counter', () => {
    const [a, b] = [of({ id: sequence() }), of({ id: sequence() })];
    expect(
      ids([
        a.build(),
        a.traits({}).build(),
        a()
          .toFactory()
          .map((x) => x)
          .build(),
        b.build(),
      ]),
    ).toEqual([1, 2, 3, 1]);
    a.reset();
    expect(ids([a.build(), b.build()])).toEqual([1, 2]);
  });

  test('peek shows the next build and advances nothing', () => {
    const other = of({ id: sequence() });
    const builder = of({ ...base(), other: perBuild(() => other.build()) })();
    builder.build();
    const peeked = builder.peek();
    expect(peeked.id).toBe(2);
    expect([builder.peek(), builder.build()]).toEqual([peeked, peeked]);
  });
});

test('a sequence counts by list items, and not by keys that are numbers or by other fields of a list', () => {
  expect(of({ byId: { 7: { n: sequence() } } }).buildList(2)).toEqual([
    { byId: { 7: { n: 1 } } },
    { byId: { 7: { n: 2 } } },
  ]);
  const page = Object.assign([], { n: sequence() });
  expect(
    of({ page })
      .buildList(2)
      .map((built) => built.page.n),
  ).toEqual([1, 2]);
});

test('an optional item of a list is undefined until it is written beneath', () => {
  const factory = of({ all: listOf(optional({ a: 1, b: 2 }), 2) });
  expect(factory.with.all[1].a(3).build().all).toStrictEqual([undefined, { a: 3, b: 2 }]);
});
