import {
  append,
  createBuilder,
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

beforeEach(() => resetBuilders());

const ids = (items) => items.map(({ id }) => id);

describe('sequence', () => {
  test('is the build number, so fields agree', () => {
    const user = createBuilder({ id: sequence(), contact: { email: sequence((n) => `u${n}`) } });
    user.with.id(0).build();
    expect(user.build()).toEqual({ id: 2, contact: { email: 'u2' } });
  });

  test('counts items inside a list, across builds', () => {
    const item = { id: sequence(), sku: sequence((n) => `s${n}`) };
    const order = createBuilder({ id: sequence(), lines: listOf(item, 2), gifts: [item, item, item] });
    order.build();
    const built = order.with.gifts[0].id(0).build();
    expect(built.lines).toEqual([
      { id: 3, sku: 's3' },
      { id: 4, sku: 's4' },
    ]);
    expect([built.id, ids(built.gifts)]).toEqual([2, [0, 5, 6]]);
    expect(createBuilder({ grid: listOf(listOf(sequence(), 2), 2) }).build().grid).toEqual([
      [1, 2],
      [3, 4],
    ]);
  });

  test('in a trait, gives three orders six distinct lines', () => {
    const order = createBuilder({ lines: [] }).traits({
      two: (b) => b.with.lines(append({ id: sequence() }, { id: sequence() })),
    });
    expect([1, 2, 3].flatMap(() => ids(order.as.two().build().lines))).toEqual([1, 2, 3, 4, 5, 6]);
  });

  test('written into nested items, counts with the writer', () => {
    const order = createBuilder({ lines: listOf(createBuilder({ id: 0 }), 2) });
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
    const built = createBuilder({
      a: perBuild(() => ({ b: perBuild(() => createBuilder({ id: sequence() })) })),
    })
      .with.c(sequence())
      .with.d(() => [sequence()])
      .build({ e: { f: oneOf(derive((all) => all.c + 1)) } });
    expect(built).toStrictEqual({ a: { b: { id: 1 } }, c: 1, d: [1], e: { f: 2 } });
  });

  test('do not run when overridden', () => {
    const run = vi.fn();
    const factory = createBuilder({
      a: perBuild(run),
      b: { c: derive(run) },
      d: createBuilder({ e: perBuild(run) }),
      list: [perBuild(run), sequence()],
    });
    const built = factory.with.a(1).with.b({}).with.d.e(2).without.list[0]().build();
    expect(built).toEqual({ a: 1, b: {}, d: { e: 2 }, list: [1] });
    expect(run).not.toHaveBeenCalled();
  });

  test('give a private copy of what their callback returns', () => {
    const outside = { n: 1 };
    createBuilder({ a: perBuild(() => outside) })
      .with.a.n(2)
      .build();
    createBuilder(() => outside)
      .with.n(2)
      .build();
    expect(outside.n).toBe(1);
  });

  test('a base function gets the context', () => {
    const item = createBuilder(({ sequence, index, next, random }) => ({
      sequence,
      index,
      a: [next('a'), next('a')],
      b: next('b'),
      isRandom: random() !== random(),
    }));
    expect(item.buildList(2)[1]).toEqual({ sequence: 2, index: 1, a: [3, 4], b: 2, isRandom: true });
    expect(
      createBuilder({ items: listOf(item, 2) })
        .build()
        .items.map(({ index }) => index),
    ).toEqual([0, 1]);
    expect(
      createBuilder({
        at: listOf(
          perBuild(({ index }) => index),
          3,
        ),
      }).build().at,
    ).toEqual([0, 1, 2]);
  });

  test('cycle gives each in turn, also in lists and traits', () => {
    const user = createBuilder({ tags: listOf(cycle('a', 'b', 'c'), 2) }).traits({
      role: (b) => b.with.role(cycle('x', 'y')),
    });
    expect(user.buildList(2).map(({ tags }) => tags)).toEqual([
      ['a', 'b'],
      ['c', 'a'],
    ]);
    expect([1, 2, 3].map(() => user.as.role().build().role)).toEqual(['x', 'y', 'x']);
  });

  test('listOf grows with whole items', () => {
    const order = createBuilder({ lines: listOf({ qty: 1, sku: 's' }, 1) });
    expect(order.with.lines[2].qty(5).build().lines).toEqual([
      { qty: 1, sku: 's' },
      { qty: 1, sku: 's' },
      { qty: 5, sku: 's' },
    ]);
    expect(order.without.lines[5].sku().build().lines).toHaveLength(1);
    const nested = createBuilder({
      lines: listOf(createBuilder({ qty: 1, total: derive((line) => line.qty * 2) }), 0),
    });
    expect(nested.with.lines[0].qty(4).build().lines).toEqual([{ qty: 4, total: 8 }]);
  });

  test('optional and nullable come whole, or not at all', () => {
    const defaults = { code: 'A', percent: 10 };
    const order = createBuilder(
      { coupon: optional(defaults), gift: nullable(createBuilder(defaults)), tags: optional(['a']) },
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
    const node = createBuilder(() => ({ n: 0, next: optional(node) }));
    expect(node.with.next.next.n(2).build()).toStrictEqual({ n: 0, next: { n: 0, next: { n: 2 } } });
  });

  test('required lists every unset path before any derive or hook runs', () => {
    const hook = vi.fn();
    const line = createBuilder({ sku: required(), label: derive((self) => self.sku.trim()) }).afterBuild(
      hook,
    );
    const order = createBuilder({ lines: listOf(line, 2), owner: required() });
    expectError(
      () => order.with.owner((owner) => owner.id).build(),
      'REQUIRED_UNSET',
      'lines[0].sku',
      'lines[1].sku, owner',
    );
    expect(hook).not.toHaveBeenCalled();
    expect(order.with.lines[each].sku('s').build({ owner: { id: 1 } }).owner).toEqual({ id: 1 });
    expectError(() => createBuilder({ a: derive(() => line) }).build(), 'REQUIRED_UNSET', 'a.sku');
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
    [() => createBuilder({}).traits({ a: 1 } as any), 'The trait a needs a function'],
  ])('bad argument %# names its cause', (action, cause) => {
    expectError(action, 'INVALID_ARGUMENT', undefined, cause);
  });

  test('an async callback is an error, with no unhandled rejection', () => {
    const late = () => Promise.reject(new Error('late'));
    for (const a of [perBuild(late), derive(late), sequence(late)])
      expectError(() => createBuilder({ a }).build(), 'ASYNC_CALLBACK', 'a');
    expectError(() => createBuilder({}).with.a(late).build(), 'ASYNC_CALLBACK', 'a', 'ref(promise)');
    for (const factory of [
      createBuilder(late),
      createBuilder({}).afterBuild(late),
      createBuilder({}).map(late),
    ])
      expectError(() => factory.build(), 'ASYNC_CALLBACK', '');
    expectError(() => createBuilder({}).traits({ late }).as.late(), 'ASYNC_CALLBACK', '');
    expectError(() => createBuilder({}).buildList(1, late), 'ASYNC_CALLBACK', '');
    expect(createBuilder({ a: perBuild(() => ref(Promise.resolve())) }).build().a).toBeInstanceOf(Promise);
  });
});

describe('derive', () => {
  const line = createBuilder({
    total: derive((self) => self.qty * self.price),
    qty: 1,
    price: 10,
    orderId: 0,
  });
  const sum = (order) => order.lines.reduce((total, { total: part }) => total + part, 0);

  test('follows the writes, in any order of fields', () => {
    const order = createBuilder({
      gross: derive((self) => self.total * 2),
      total: derive(sum),
      lines: listOf(line, 2),
    });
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
    const order = createBuilder({
      total: derive(sum),
      lines: derive((self) => listOf(line().with.orderId(self.id), 2)),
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
    const order = createBuilder({ id: 7, label: derive((self) => `#${self.id}`), line });
    const built = order.with.line.qty(derive((self) => self.label.length + self.line.price)).build();
    expect(built.line).toMatchObject({ qty: 12, total: 120 });
  });

  test('gives a copy, with the derives inside it worked out', () => {
    const built = createBuilder({
      bill: derive((self) => self.ship),
      ship: { zip: derive((self) => self.n) },
      n: 1,
    })
      .with.bill.city('Oslo')
      .build();
    expect(built).toStrictEqual({ bill: { zip: 1, city: 'Oslo' }, ship: { zip: 1 }, n: 1 });
  });

  test('sees real objects', () => {
    const built = createBuilder({
      text: derive((self) => JSON.stringify(structuredClone(self.meta))),
      meta: { a: derive(() => 1), b: optional({}) },
    }).build();
    expect(built.text).toBe('{"a":1}');
  });

  test('an updater around a derive sees its final value', () => {
    const factory = createBuilder({
      n: 1,
      meta: { k: 2, twice: derive((self) => self.n * self.meta.k) },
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
    const built = createBuilder({ line })
      .with.line((done) => ({ ...done, qty: 5 }))
      .build();
    expect(built.line).toMatchObject({ qty: 5, total: 10 });
  });

  test('a loop is an error that lists the paths', () => {
    const looped = createBuilder({ a: derive((self) => self.in.b), in: { b: derive((self) => self.a) } });
    expectError(() => looped.build(), 'DERIVE_LOOP', 'a', 'a → in.b → a');
    expect(looped.with.a(1).build()).toEqual({ a: 1, in: { b: 1 } });
    expectError(
      () => createBuilder({ a: derive((self) => ({ ...self })) }).build(),
      'DERIVE_LOOP',
      'a',
      'a → a',
    );
    const endless = createBuilder({ next: derive(() => endless) });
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
    child: createBuilder({ id: sequence() }),
  });

  test('one call resets everything, and can move the start', () => {
    const factory = createBuilder(base());
    const first = factory.build();
    expect(factory.build()).not.toEqual(first);
    resetBuilders({ start: 500 });
    expect(factory.build()).toMatchObject({ id: 500, list: [500], n: 500, turn: 1, child: { id: 500 } });
    resetBuilders();
    expect(factory.build()).toEqual(first);
  });

  test('reset() restarts one factory, whose derived ones share its counter', () => {
    const [a, b] = [createBuilder({ id: sequence() }), createBuilder({ id: sequence() })];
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
    const other = createBuilder({ id: sequence() });
    const builder = createBuilder({ ...base(), other: perBuild(() => other.build()) })();
    builder.build();
    const peeked = builder.peek();
    expect(peeked.id).toBe(2);
    expect([builder.peek(), builder.build()]).toEqual([peeked, peeked]);
  });
});

test('a sequence counts by list items, and not by keys that are numbers or by other fields of a list', () => {
  expect(createBuilder({ byId: { 7: { n: sequence() } } }).buildList(2)).toEqual([
    { byId: { 7: { n: 1 } } },
    { byId: { 7: { n: 2 } } },
  ]);
  const page = Object.assign([], { n: sequence() });
  expect(
    createBuilder({ page })
      .buildList(2)
      .map((built) => built.page.n),
  ).toEqual([1, 2]);
});

test('an optional item of a list is undefined until it is written beneath', () => {
  const factory = createBuilder({ all: listOf(optional({ a: 1, b: 2 }), 2) });
  expect(factory.with.all[1].a(3).build().all).toStrictEqual([undefined, { a: 3, b: 2 }]);
});
