// What a parent reads of its hasMany items is what is saved, and no derive or hook is given a made-up key.
import {
  append,
  belongsTo,
  createBuilder,
  derive,
  each,
  listOf,
  mergeBuilders,
  perBuild,
  required,
  resetBuilders,
  sequence,
} from 'deepwith';
import { fromSchema } from 'deepwith/schema';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import * as z from 'zod';
import { expectError, expectRejection } from '../../support/errors.js';
import { database } from '../../support/database.js';
import { link } from '../../support/shop.js';

beforeEach(() => resetBuilders());

const total = derive(({ lines }) => lines.reduce((sum, { price }) => sum + price, 0));
const pricesOf = (lines) => lines.reduce((sum, { price }) => sum + price, 0);

function shop() {
  const { save, rows, log } = database();
  const product = createBuilder({ n: sequence() }).onCreate(save('product'));
  const bare = createBuilder({ currency: 'NOK' }).onCreate(save('order'));
  const orderOf = (line, count = 2, given: any = link) =>
    bare.hasMany('lines', listOf(line.onCreate(save('line')), count), given)();
  const find = (table, id) => rows[table]?.find((row) => row.id === id) ?? expect.unreachable();
  return { save, rows, log, product, bare, orderOf, find };
}

describe('what the parent read is what is saved', () => {
  test.each<[string, (draw) => any]>([
    ['a derive', (draw) => createBuilder({ price: derive(draw) })],
    ['an async derive', (draw) => createBuilder({ price: derive(async () => draw()) })],
    [
      'a base that reads its overrides',
      (draw) => createBuilder(({ overrides }) => ({ price: overrides.price ?? draw(), ...overrides })),
    ],
    [
      'an async base',
      (draw) => createBuilder(async ({ overrides }) => (await null, { price: overrides.price ?? draw() })),
    ],
    ['a hook', (draw) => createBuilder({}).afterBuild((line) => void (line.price = draw()))],
    ['an async hook', (draw) => createBuilder({}).afterBuild(async (line) => void (line.price = draw()))],
    ['map', (draw) => createBuilder({}).map(() => ({ price: draw() }))],
    [
      'a nested factory',
      (draw) =>
        createBuilder({ in: createBuilder({ price: derive(draw) }), price: derive((line) => line.in.price) }),
    ],
  ])('where %s draws it, once', async (_, lineOf) => {
    const { orderOf, rows } = shop();
    const draw = vi.fn(Math.random);
    await orderOf(lineOf(draw)).with.total(total).create();
    expect([rows.order[0].total, draw.mock.calls.length]).toEqual([pricesOf(rows.line), 2]);
    expect(rows.line.map(({ orderId }) => orderId)).toEqual(['order1', 'order1']);
  });

  test('where the parent wrote the derive, and where an updater shuffles', async () => {
    const { orderOf, rows } = shop();
    const shuffle = vi.fn((lines) => lines.filter(() => Math.random() < 0.5));
    const order = orderOf(createBuilder({}), 20).with.lines[each].price(
      derive(({ currency }) => currency.length * Math.random()),
    );
    await order.with
      .lines((lines) => shuffle(lines))
      .with.total(total)
      .create();
    expect([rows.order[0].total, shuffle.mock.calls.length]).toEqual([pricesOf(rows.line ?? []), 1]);
  });

  test('at each level of children', async () => {
    const { orderOf, rows, save } = shop();
    const order = orderOf(createBuilder({ price: derive(Math.random) })).with.total(total);
    const user = createBuilder({
      spent: derive(({ orders }) => pricesOf(orders.flatMap(({ lines }) => lines))),
    }).onCreate(save('user'));
    await user.hasMany('orders', [order, order], ({ id }) => ({ userId: id })).create();
    expect([rows.user[0].spent, rows.order[1].total]).toEqual([
      pricesOf(rows.line),
      pricesOf(rows.line.slice(2)),
    ]);
  });

  test.each<[string, string, any, (line) => unknown]>([
    [
      'a derive of the key',
      'lines[0].label',
      createBuilder({ label: derive(({ orderId }) => `#${orderId}`) }),
      (line) => line.label,
    ],
  ])('a parent that needs %s is a loop, and nothing is saved', async (_, path, line, read) => {
    const { orderOf, log } = shop();
    const careless = derive(({ lines }) => {
      try {
        return read(lines[0]);
      } catch {
        return 0;
      }
    });
    await expectRejection(orderOf(line).with.first(careless).create(), 'DERIVE_LOOP', path, 'first reads it');
    expect(log).toEqual([]);
  });

  test.each<[string, (shop) => any]>([
    [
      'a hook that reads the key',
      ({ orderOf }) =>
        orderOf(createBuilder({ price: 1 }).afterBuild((line) => void (line.price = line.orderId.length))),
    ],
    [
      'a base that reads the key',
      ({ orderOf }) => orderOf(createBuilder(({ overrides }) => ({ price: overrides.orderId }))),
    ],
    [
      'a field that saving changes',
      ({ bare, save }) =>
        bare
          .onCreate(() => ({ id: 1, currency: 'EURO' }))
          .hasMany(
            'lines',
            [createBuilder({ price: derive(({ currency }) => currency.length) }).onCreate(save('line'))],
            ({ currency }) => ({ currency }),
          ),
    ],
  ])('a value that changes afterwards is a loop too: %s', async (_, orderIn) => {
    const opened = shop();
    await expectRejection(
      orderIn(opened).with.total(total).create(),
      'DERIVE_LOOP',
      'lines[0].price',
      'changed once',
    );
    expect(opened.rows.line).toBeUndefined();
  });

  test('a parent with an id of its own may read the key, and its items get the id that was saved', async () => {
    const { orderOf } = shop();
    const order = orderOf(createBuilder({})).with.first(derive(({ lines }) => lines[0].orderId));
    expect((await order.create({ id: 'order1' })).first).toBe('order1');
    expect(await order.create({ id: 'other' })).toMatchObject({
      first: 'other',
      lines: [{ orderId: 'order2' }, { orderId: 'order2' }],
    });
  });

  test('a step after hasMany may read every field, and the items may be frozen or generated', async () => {
    const { bare, save, rows, product } = shop();
    const frozen = createBuilder(
      { price: derive(Math.random), productId: belongsTo(product) },
      { freeze: true },
    ).afterBuild(() => {});
    const generated = fromSchema(z.object({ orderId: z.string(), price: z.int() }));
    const order = bare.hasMany(
      'lines',
      [frozen.onCreate(save('line')), generated.onCreate(save('line'))],
      link,
    );
    const saved = await order
      .validate(({ lines }) => lines[0].productId === 'product1')
      .with.total(total)
      .create();
    expect([saved.total, Object.isFrozen(saved.lines[0])]).toEqual([pricesOf(rows.line), true]);
    expect((await order.validate(({ lines }) => !!lines[0].orderId).create()).lines[0].orderId).toBe(
      'order2',
    );
  });

  test('a hook that spreads an item is shown to the parent, and runs again with the key', async () => {
    const { orderOf, rows } = shop();
    const line = createBuilder({ price: 1 }).afterBuild((one) => ({
      ...one,
      price: 5,
      keys: Object.keys(one),
    }));
    await orderOf(line, 1).with.total(total).create();
    expect([rows.order[0].total, rows.line[0].keys]).toEqual([5, ['price', 'orderId']]);
  });

  test("an item's derive that reads the total, or a field that saving adds, waits for it", async () => {
    const { bare, save, rows } = shop();
    const order = bare
      .onCreate((row) => ({ ...row, id: 1, at: 'noon', currency: 'EUR' }))
      .hasMany('lines', listOf(createBuilder({ price: 5 }).onCreate(save('line')), 2), link);
    const reads = {
      share: derive((all) => 5 / all.total),
      at: derive(({ at }) => at),
      currency: derive(({ currency }) => currency),
    };
    await Object.entries(reads)
      .reduce((builder, [key, read]) => builder.with.lines[each][key](read), order.with.total(total))
      .create();
    expect(rows.line[1]).toMatchObject({ share: 0.5, at: 'noon', currency: 'EUR' });
  });
});

describe('no callback is given a made-up key', () => {
  test.each([
    ['a total', (order) => order.with.total(total), ['product', 'product', 'order', 'line', 'line']],
    [
      'a hook that reads nothing',
      (order) => order.afterBuild(() => {}),
      ['order', 'product', 'line', 'product', 'line'],
    ],
    [
      'a count',
      (order) => order.with.n(derive(({ lines }) => lines.length)),
      ['order', 'product', 'line', 'product', 'line'],
    ],
    [
      'a hook that drops one',
      (order) => order.afterBuild(({ lines }) => void lines.pop()),
      ['order', 'product', 'line'],
    ],
    [
      'an updater that spreads one',
      (order) => order.with.lines(([line]) => [{ ...line }]),
      ['order', 'product', 'line'],
    ],
    [
      'a read of one key',
      (order) => order.with.first(derive(({ lines }) => lines[1].productId)),
      ['product', 'order', 'product', 'line', 'line'],
    ],
  ])('under %s, a parent is saved when it is first read', async (_, change, expected) => {
    const { orderOf, product, find, log, rows } = shop();
    const price = derive(async (line) => (await null, find('product', line.productId).n));
    const seen = derive(({ orderId }) => find('order', orderId).id);
    const saved = await change(
      orderOf(createBuilder({ productId: belongsTo(product), price, seen })),
    ).create();
    expect([log, saved.first]).toEqual([expected, saved.first && rows.line[1].productId]);
  });

  test('an async base that makes a parent unless it is given one makes none', async () => {
    const { orderOf, bare, log } = shop();
    const line = createBuilder(
      async ({ overrides }) => (await null, { orderId: overrides.orderId ?? (await bare.create()).id }),
    );
    await orderOf(line)
      .with.n(derive(({ lines }) => lines.length))
      .afterBuild(() => {})
      .create();
    expect(log).toEqual(['order', 'line', 'line']);
  });

  test.each([false, true])(
    "a parent's hook that is stopped for a key leaves no trace (async: %s)",
    async (isAsync) => {
      const { orderOf, product, rows } = shop();
      const hook = (order) => {
        order.log.push('ran');
        order.count = (order.count ?? 0) + 1;
        order.lines.reverse();
        order.products = order.lines.map(({ productId }) => productId);
      };
      const order = orderOf(createBuilder({ productId: belongsTo(product) })).with.log([]);
      await order.afterBuild(isAsync ? async (built) => (await null, hook(built)) : hook).create();
      expect(rows.order[0]).toMatchObject({
        log: ['ran'],
        count: 1,
        products: rows.line.map(({ productId }) => productId),
      });
    },
  );

  test('an item that a hook puts elsewhere in the parent has its own keys, and none from the link', async () => {
    const { orderOf, product, rows } = shop();
    await orderOf(createBuilder({ productId: belongsTo(product) }), 1)
      .afterBuild((order) => void (order.first = { ...order.lines[0] }))
      .create();
    expect([rows.order[0].first, rows.product.length]).toEqual([{ productId: 'product1' }, 1]);
  });

  test('a frozen item that a hook puts elsewhere has its own keys, and stays frozen', async () => {
    const { orderOf, product } = shop();
    const { first } = await orderOf(createBuilder({ productId: belongsTo(product) }, { freeze: true }), 1)
      .afterBuild((order) => void (order.first = order.lines[0]))
      .create();
    expect([first, Object.isFrozen(first)]).toEqual([{ productId: 'product1' }, true]);
  });

  test("a derive in an item waits for its parent's id", async () => {
    const { orderOf, find, rows } = shop();
    await orderOf(createBuilder({ price: 1 }), 1)
      .with.lines[0].seen(derive(({ id }) => find('order', id).id))
      .with.total(total)
      .create();
    expect(rows.line[0].seen).toBe('order1');
  });

  test('a write to the output of a row within an item is saved with it', async () => {
    const { orderOf, save, rows } = shop();
    const part = createBuilder({})
      .map((all) => all)
      .onCreate(save('part'));
    const order = orderOf(createBuilder({ part }), 1)
      .with.lines[0].part.of(derive(({ lines }) => lines.length))
      .with.first(derive(({ lines }) => lines[0].part.id));
    expect([(await order.create()).first, rows.part]).toEqual(['part1', [{ id: 'part1', of: 1 }]]);
  });

  test('a row within an item is saved once, and an updater reads true keys', async () => {
    const { orderOf, product, rows, save } = shop();
    await orderOf(createBuilder({ product, price: derive((line) => line.product.id.length) }))
      .with.total(total)
      .create();
    const list = createBuilder({ all: listOf({ productId: belongsTo(product) }, 2) }).onCreate(save('list'));
    const { all } = await list.with.all((items) => items.map(({ productId }) => productId)).create();
    expect([rows.order[0].total, all, rows.product.length]).toEqual([16, ['product3', 'product4'], 4]);
  });

  test('an updater of the whole parent cannot read a key that the link may replace', async () => {
    const { orderOf, bare } = shop();
    const order = orderOf(createBuilder({ orderId: belongsTo(bare) })).with((all) => ({
      ...all,
      n: all.lines[0].orderId,
    }));
    await expectRejection(order.create(), 'DERIVE_LOOP', 'lines[0].orderId', 'an updater');
  });

  test('a link that cannot run without the key does not stop a total', async () => {
    const { orderOf, bare, log, rows } = shop();
    const line = createBuilder({ orderId: belongsTo(bare), code: required(), price: 2 });
    const order = orderOf(line, 2, ({ id }) => ({ orderId: id, code: id.toUpperCase() }));
    await order.fork().with.total(total).create();
    expect([log, rows.order[0].total, rows.line[0].code]).toEqual([['order', 'line', 'line'], 4, 'ORDER1']);
    expect((await order.with.n(derive(({ lines }) => lines[0].orderId)).create()).n).toBeUndefined();
  });

  test('a total that needs the key of each of many items is not run once for each', async () => {
    const { orderOf, product, rows } = shop();
    const read = vi.fn(({ lines }) => lines.map(({ productId }) => productId));
    await orderOf(createBuilder({ productId: belongsTo(product) }), 200)
      .with.all(derive(read))
      .create();
    expect([rows.order[0].all, read.mock.calls.length]).toEqual([
      rows.line.map(({ productId }) => productId),
      9,
    ]);
  });

  test('an item that an updater repeats has one parent', async () => {
    const { orderOf, product, rows } = shop();
    const order = orderOf(createBuilder({ productId: belongsTo(product), product }), 1).with.lines(
      ([line]) => [line, line, line],
    );
    await order.with.lines[2].product.n(9).create();
    expect(rows.line.map((line) => `${line.productId} ${line.product.id}`)).toEqual([
      'product1 product2',
      'product1 product2',
      'product1 product3',
    ]);
  });
});

describe.each(['build', 'create'])('the link, in %s()', (how) => {
  const passing = ({ id, currency }) => ({ orderId: id, currency });
  const run = (builder) =>
    Promise.all([builder.fork()[how](), builder.with.n(derive(({ lines }) => lines.length))[how]()]);

  test.each([
    ['a path', (order) => order.with.lines[1].currency('USD')],
    ['an updater', (order) => order.with.lines(([one, other]) => [one, { ...other, currency: 'USD' }])],
    [
      'a path before an updater',
      (order) => order.with.lines[0].currency('USD').with.lines((all) => all.reverse()),
    ],
    ['a builder', (order, line) => order.without.lines[1]().with.lines(append(line.with.currency('USD')))],
    ['a list that grows', (order) => order.without.lines[1]().with.lines[1].currency('USD')],
  ])('gives way to %s', async (_, change) => {
    const { bare, save } = shop();
    const line = createBuilder({ currency: 'EUR' }).onCreate(save('line'));
    const order = bare.hasMany('lines', listOf(line.with.currency('SEK'), 2), passing);
    for (const { lines } of await run(change(order(), line)))
      expect(lines.map(({ currency }) => currency)).toEqual(['NOK', 'USD']);
  });

  test('hands over the parent beside a total, and sees earlier lists', async () => {
    const { orderOf, save } = shop();
    const order = orderOf(createBuilder({ price: 2 }), 2, (parent) => ({
      in: { order: parent },
      sum: parent.total,
    }))
      .with.total(total)
      .toFactory();
    const noted = order.hasMany('notes', [createBuilder({}).onCreate(save('note'))], ({ lines }) => ({
      of: lines.length,
    }));
    for (const factory of [noted, noted.afterBuild(() => {})]) {
      const { lines, notes } = await factory[how]();
      expect([lines[1].in.order.total, lines[1].sum, 'lines' in lines[1].in.order, notes[0].of]).toEqual([
        4,
        4,
        false,
        2,
      ]);
    }
  });

  test('comes with derives that see omitted keys', async () => {
    const { save } = shop();
    const line = createBuilder({}).onCreate(save('line'));
    const order = createBuilder({ size: 2 })
      .omit('size')
      .onCreate(save('order'))
      .hasMany(
        'lines',
        derive(({ size }) => listOf(line, size)),
        link,
      );
    for (const made of await run(order.with.size(3).with.lines[each].of(derive(({ size }) => size))))
      expect([made.lines.map((one) => one.of), 'size' in made]).toEqual([[3, 3, 3], false]);
  });
});

describe('build()', () => {
  test('shows a build number as the id, so the items of one parent agree', () => {
    const { bare, orderOf } = shop();
    const order = orderOf(
      createBuilder({ orderId: required(), other: belongsTo(bare, ({ id }: any) => `order:${id}`) }),
    );
    expect(order.build()).toEqual({
      currency: 'NOK',
      lines: [
        { orderId: 1, other: 'order:2' },
        { orderId: 1, other: 'order:3' },
      ],
    });
    expect(order.with.first(derive(({ lines }) => lines[0].orderId)).build().first).toBe(4);
  });

  test('lets a write to a plain item win over the link', () => {
    const parent = createBuilder({}).hasMany('kids', [{ n: 0 }, { n: 0 }], () => ({ n: 1 }));
    expect(parent.with.kids[1].n(2).build().kids).toEqual([{ n: 1 }, { n: 2 }]);
  });

  test.each([
    ['plain', { price: 2, in: null }, (order) => order.with.total(total)],
    [
      'spread by a hook',
      createBuilder({ price: derive(() => 2) }),
      (order) => order.afterBuild((all) => void (all.lines = all.lines.map((line) => ({ ...line })))),
    ],
  ])('hands the parent to items that are %s', (_, line, change) => {
    const order = createBuilder({ n: 1 }).hasMany('lines', listOf(line, 1), (parent) => ({ in: parent }));
    expect(change(order()).build().lines).toMatchObject([{ price: 2, in: { n: 1 } }]);
  });

  const later = async () => ({ hash: 'x' });
  test.each([
    ['perBuild', createBuilder({ hash: perBuild(later) })],
    ['derive', createBuilder({ hash: derive(later) })],
    ['base', createBuilder(later)],
    ['hook', createBuilder({}).afterBuild(later)],
  ])('refuses a parent with an async %s only if the key needs that', (_, user) => {
    expect(
      createBuilder({ a: belongsTo(user), b: belongsTo(user, ({ id }: any) => `#${id}`) }).build(),
    ).toEqual({
      a: 1,
      b: '#2',
    });
    expectError(
      () => createBuilder({ a: belongsTo(user, ({ hash }: any) => hash) }).build(),
      'ASYNC_CALLBACK',
      undefined,
    );
  });

  test('picks the other fields of such a parent', () => {
    const user = createBuilder({ hash: perBuild(later), id: derive(({ code }) => `${code}!`), code: 'c' });
    expect(
      createBuilder({ a: belongsTo(user), b: belongsTo(user, ({ code }: any) => code) }).build(),
    ).toEqual({
      a: 'c!',
      b: 'c',
    });
  });
});

test('a saved class instance keeps its identity, and is copied for a write beneath it', async () => {
  class Author {
    id = 1;
    name = 'Ada';
  }
  const author = createBuilder({}).onCreate(() => new Author());
  const book = createBuilder({ author }).onCreate((row) => row);
  const saved = await author.create();
  const given = [
    book.with.author(saved).create(),
    book.create({ author: saved }),
    book.create({ author: derive(() => saved) }),
  ];
  expect((await Promise.all(given)).map((one) => one.author === saved)).toEqual([true, true, true]);
  const picked = await book.create({
    author: belongsTo(
      author.onCreate(() => saved),
      (row) => row,
    ),
  });
  const linked = await author.hasMany('books', [book], (row) => ({ author: row })).create();
  expect([picked.author === saved, linked.books[0].author === linked]).toEqual([true, true]);
  const changed = await book.with.author(saved).with.author.name('Bo').create();
  expect([changed.author.name, saved.name, author.build(saved) === saved]).toEqual(['Bo', 'Ada', false]);
});

test('merging keeps using()', async () => {
  const merged: any = mergeBuilders(
    createBuilder({}).using('first').toFactory(),
    createBuilder({}).using('tx').toFactory(),
    createBuilder({}),
  );
  expect(await merged.onCreate((_, context) => ({ context })).create()).toEqual({ context: 'tx' });
});
