// What a parent sees of its hasMany items before it is saved, and what it may do with them.
import {
  belongsTo,
  createBuilder,
  cycle,
  derive,
  listOf,
  perBuild,
  random,
  ref,
  replace,
  resetBuilders,
  sequence,
} from 'deepwith';
import { cloneDeep, isPlainObject, sortBy } from 'lodash-es';
import { inspect } from 'node:util';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import * as z from 'zod';
import { expectRejection } from '../../support/errors.js';
import { link } from '../../support/shop.js';

beforeEach(() => resetBuilders());

const sumOf = (key) => derive(({ lines }) => lines.reduce((sum, line) => sum + line[key], 0));

/** Tables that keep a row's own id, and otherwise count from 101. */
function shop(orderFields = {}) {
  const rows = { order: [], line: [], product: [] };
  const save = (table) => async (given) => {
    const row = { id: 101 + rows[table].length, ...given };
    rows[table].push(cloneDeep(row));
    return row;
  };
  const product = createBuilder({ id: sequence() }).onCreate(save('product'));
  const bare = createBuilder(orderFields).onCreate(save('order'));
  const line = createBuilder({ orderId: belongsTo(bare), price: sequence((n) => n * 10) });
  const orderOf = (item = line, given: any = link, count = 2) =>
    bare.hasMany('lines', listOf(createBuilder(item).onCreate(save('line')), count), given);
  /** For an item that has hooks or steps of its own. */
  const orderWith = (item, given: any = link) =>
    bare.hasMany('lines', listOf(item.onCreate(save('line')), 2), given);
  const column = (table, key) => rows[table].map((row) => row[key]);
  return { rows, save, product, bare, line, orderOf, orderWith, column };
}

describe('no number is used twice', () => {
  const keys = ({ lines }) => lines.map(({ productId }) => productId);

  test.each([
    ['a derive', (order) => order.with.products(derive(keys))],
    ['an async derive', (order) => order.with.products(derive(async (all) => (await null, keys(all))))],
    ['a hook', (order) => order.afterBuild((all) => void keys(all))],
    ['a spread', (order) => order.afterBuild(({ lines }) => void lines.map((line) => ({ ...line })))],
    ['a schema', (order) => order.validate(z.object({ lines: z.array(z.object({ productId: z.int() })) }))],
    [
      'an updater',
      (order) => order.with.total(sumOf('price')).with.lines((lines) => (keys({ lines }), lines)),
    ],
  ])('when %s reads the keys of the items', async (_, reading) => {
    const { line, product, orderOf, column } = shop();
    await reading(orderOf(line.with.productId(belongsTo(product)), link, 3)).create();
    expect([column('product', 'id'), column('line', 'productId')]).toEqual([
      [1, 2, 3],
      [1, 2, 3],
    ]);
  });

  test('when a callback that calls create() is run again', async () => {
    const { line, product, orderOf, column } = shop();
    const gift = derive(async (all) => ((await product.create()).id, keys(all)));
    await orderOf(line.with.productId(belongsTo(product)), link, 1)
      .with.gift(gift)
      .create();
    const ids = column('product', 'id');
    expect([ids.length > 2, ids]).toEqual([true, [...new Set(ids)]]);
  });
});

describe.each([
  ['the database gives the id', {}, 101, {}],
  ['the order has its own id', { id: 7 }, 7, { orderId: 7 }],
])('where %s', (_, orderFields, id, shownKey: any) => {
  const savedLines = [
    { id: 101, orderId: id, price: 10 },
    { id: 102, orderId: id, price: 20 },
  ];

  test.each([
    ['a spread', (line) => ({ ...line })],
    ['JSON', (line) => JSON.parse(JSON.stringify(line))],
    ['structuredClone', structuredClone],
    ['Lodash', cloneDeep],
    ['the item itself', (line) => line],
  ])('a copy made by %s is plain data', async (_, copy) => {
    const { orderWith, line, rows } = shop(orderFields);
    await orderWith(line)
      .with.last(derive(({ lines }) => copy(lines[1])))
      .afterBuild((order) => void (order.first = copy(order.lines[0])))
      .create();
    const [first, last] = [10, 20].map((price) => ({ ...shownKey, price }));
    expect(rows).toStrictEqual({ order: [{ id, first, last }], line: savedLines, product: [] });
    expect(Reflect.ownKeys(rows.order[0].last)).toEqual(Object.keys(last));
  });

  test('the key is what the id of the order is, and the id of an item is undefined', async () => {
    const { orderWith, line } = shop(orderFields);
    const seen = derive(({ lines }) => lines.map(({ id, orderId, ...rest }) => [id, orderId, rest]));
    const sorted = derive(({ lines }) => sortBy(lines, ['price', 'id'])[0].price);
    const printed = derive(({ lines }) => inspect(lines[0]));
    const saved = await orderWith(line).create({ seen, sorted, printed });
    expect(saved.seen[1]).toStrictEqual([undefined, shownKey.orderId, { price: 20 }]);
    expect([saved.sorted, saved.printed]).toEqual([10, inspect({ ...shownKey, price: 10 })]);
  });

  test('a hook that gives the key the value that it showed has written nothing', async () => {
    const { orderWith, line, column } = shop(orderFields);
    const order = orderWith(line).afterBuild((all) => all.lines.forEach((one) => (one.orderId = all.id)));
    await order.onCreate((row) => ({ ...row, id: 900 })).create();
    await order.afterBuild(({ lines }) => void (lines[0].orderId = 5)).create();
    expect(column('line', 'orderId')).toEqual([900, 900, 5, id]);
  });

  test('a list that a hook keeps has the true values afterwards', async () => {
    const { orderWith, line, product } = shop(orderFields);
    const item = line.with.productId(belongsTo(product)).with.label(derive(({ orderId }) => `#${orderId}`));
    let kept;
    await orderWith(item.toFactory())
      .afterBuild(({ lines }) => void (kept = lines))
      .create();
    expect([kept[1].orderId, kept[1].productId, kept[1].label]).toEqual([id, 2, `#${id}`]);
  });

  test('an item that is mapped to a class with private fields gets its keys', async () => {
    class Line {
      #row;
      constructor(row) {
        this.#row = row;
      }
      get price() {
        return this.#row.price;
      }
      toRow() {
        return { ...this.#row };
      }
    }
    const { bare, line, product } = shop(orderFields);
    const item = line.with.productId(belongsTo(product)).toFactory();
    const mapped = item.map((row) => new Line(row)).onCreate((one) => one.toRow());
    const saved = await bare.hasMany('lines', [mapped], link).create({ total: sumOf('price') });
    expect(saved).toEqual({ id, total: 10, lines: [{ orderId: id, productId: 1, price: 10 }] });
  });

  describe.each(['validate', 'parse'])('a schema in %s', (step) => {
    test('is given a key, and what is derived from it, and none of that is saved', async () => {
      const { orderWith, line, rows } = shop(orderFields);
      const label = derive(({ orderId }) => `#${orderId.toFixed()}`);
      const item = line.with.label(label).with.shout(derive((one) => `${one.label}!`));
      const fields = {
        id: z.int().optional(),
        orderId: z.int(),
        price: z.int(),
        shout: z.string().regex(/^#\d!$/),
      };
      const order = orderWith(item.toFactory());
      await order[step](z.looseObject({ lines: z.array(z.looseObject(fields)) })).create();
      expect(rows.line).toEqual(savedLines.map((one) => ({ ...one, label: `#${id}`, shout: `#${id}!` })));
    });

    test('may read a field that a hook makes from the key, or a key that map has renamed', async () => {
      const { orderWith, line, rows } = shop(orderFields);
      const item = line.map(({ orderId }) => ({ order_id: orderId, label: `#${orderId}` }));
      const schema = z.looseObject({ lines: z.array(z.object({ order_id: z.int(), label: z.string() })) });
      await orderWith(item)[step](schema).create();
      expect(rows.line[0]).toEqual({ id: 101, order_id: id, label: `#${id}` });
    });
  });

  test.each<[string, (line) => any]>([
    [
      'a hook',
      (line) => line.afterBuild((one) => void Object.assign(one, { label: `#${one.orderId}`, amount: 3 })),
    ],
    ['an async hook', (line) => line.afterBuild(async (one) => (await null, { ...one, amount: 3 }))],
    ['parse', (line) => line.parse(z.object({ orderId: z.int(), amount: z.int().default(3) }))],
    [
      'a base',
      () =>
        createBuilder(({ overrides }) => ({ orderId: overrides.orderId ?? expect.unreachable(), amount: 3 })),
    ],
    [
      'an async base',
      () =>
        createBuilder(async ({ overrides }) => (await null, { at: overrides.orderId.toFixed(), amount: 3 })),
    ],
  ])('a total counts what %s makes beside reading the key', async (_, itemOf) => {
    const { orderWith, line, rows, column } = shop(orderFields);
    await orderWith(itemOf(line)).create({ total: sumOf('amount') });
    expect([rows.order, column('line', 'orderId')]).toEqual([[{ id, total: 6 }], [id, id]]);
  });

  test("an item's hook that reads the key runs once for the look, and keeps the numbers that it took", async () => {
    const { orderWith, line, product, column } = shop(orderFields);
    const seen = [];
    const item = line.afterBuild((one) => {
      seen.push(one.orderId);
      one.price = product.build().id;
    });
    const { total } = await orderWith(item).create({ total: sumOf('price') });
    expect([seen, total, column('line', 'price')]).toEqual([
      [shownKey.orderId, shownKey.orderId, id, id],
      3,
      [1, 2],
    ]);
  });

  test('a link may call the methods of an id', async () => {
    const { orderWith, line, product, rows } = shop(orderFields);
    const draw = vi.fn(Math.random);
    const item = line.with.productId(belongsTo(product)).with.price(derive(draw)).toFactory();
    const order = orderWith(item, (saved) => ({ orderId: saved.id.toString(), code: saved.id.toFixed(1) }));
    await order.create({ total: sumOf('price'), products: sumOf('productId') });
    expect(rows.line[1]).toMatchObject({ orderId: `${id}`, code: `${id}.0` });
    expect(rows.order).toEqual([{ id, total: rows.line[0].price + rows.line[1].price, products: 3 }]);
    expect(draw).toHaveBeenCalledTimes(2);
  });

  test.each([
    ['a spread', (order) => void (order.lines = order.lines.map((one, position) => ({ ...one, position })))],
    [
      'a spread with the key',
      (order) => ({
        ...order,
        lines: order.lines.map((one, position) => ({ ...one, position, orderId: order.id })),
      }),
    ],
    [
      'structuredClone',
      (order) => ({
        ...order,
        lines: structuredClone(order.lines).map((one, position) => ({ ...one, position })),
      }),
    ],
  ])('the copies that a hook makes by %s are saved as the items', async (_, hook) => {
    const { orderWith, line, product, rows } = shop(orderFields);
    const item = line.with.product(product).with.label(derive(({ orderId, price }) => `${orderId}/${price}`));
    await orderWith(item.toFactory())
      .afterBuild(hook)
      .afterBuild(({ lines }) => void lines.reverse())
      .create();
    expect([rows.order.length, rows.product.length]).toEqual([1, 2]);
    expect(rows.line).toStrictEqual([
      { id: 101, orderId: id, price: 20, product: { id: 2 }, label: `${id}/20`, position: 1 },
      { id: 102, orderId: id, price: 10, product: { id: 1 }, label: `${id}/10`, position: 0 },
    ]);
  });
});

describe('a generator in a link', () => {
  test.each(['build', 'create'])('gives %s() the values that a total has counted', async (how) => {
    const { orderOf, line, product } = shop({ id: 7 });
    const order = orderOf(line, (saved) => ({
      order: ref(saved),
      price: sequence(),
      qty: cycle(4, 5),
      rate: random.int(),
      productId: belongsTo(product),
      about: replace({ order: saved.id }),
      label: sequence((n) => `${saved.id}-${n}`),
    }));
    const sums = {
      price: sumOf('price'),
      qty: sumOf('qty'),
      rate: sumOf('rate'),
      products: sumOf('productId'),
    };
    const { lines, ...built } = await order[how](sums);
    expect(built).toEqual({ id: 7, price: 3, qty: 9, rate: lines[0].rate + lines[1].rate, products: 3 });
    expect(lines[1]).toMatchObject({
      order: { id: 7 },
      price: 2,
      qty: 5,
      productId: 2,
      about: { order: 7 },
      label: '7-2',
    });
  });

  test('is run with the saved parent, and so are the derives that read it', async () => {
    const { orderWith, line, rows } = shop();
    const item = line.with.shout(derive(({ label }) => `${label}!`)).toFactory();
    await orderWith(item, (saved) => ({ orderId: saved.id, label: perBuild(() => `#${saved.id}`) })).create({
      total: sumOf('price'),
    });
    expect(rows.line[0]).toMatchObject({ label: '#101', shout: '#101!' });
  });
});

describe('a schema after hasMany', () => {
  test("is given the parent, or the item's own default for what saving adds", async () => {
    const { bare, save, product } = shop();
    const item = createBuilder({ at: 'never', code: belongsTo(product) }).onCreate(save('line'));
    const seen = [];
    const { lines } = await bare
      .onCreate((row) => ({ ...row, id: 9, at: 'noon', code: 'c' }))
      .hasMany('lines', [item], (order) => ({ order, at: order.at, code: order.code }))
      .validate(async ({ lines: [one] }) => (await null, void seen.push([one.order.id, one.at, one.code])))
      .create();
    expect([seen, lines[0].order.id, lines[0].at, lines[0].code]).toEqual([
      [[1, 'never', 1]],
      9,
      'noon',
      'c',
    ]);
  });

  test('leaves no stand-in for a later step', async () => {
    const { orderOf } = shop();
    const checked = orderOf().validate(z.object({ lines: z.array(z.object({ orderId: z.int() })) }));
    const saved = await checked
      .map((order) => ({ ...order, seen: [order.lines[0].orderId, { ...order.lines[0] }] }))
      .create();
    expect(saved.seen).toStrictEqual([undefined, { price: 10 }]);
  });

  test('leaves none in the copies that parse makes of the items', async () => {
    const { orderOf, rows } = shop({ about: { orderId: 1 } });
    const about = z.object({ orderId: z.int() });
    const schema = z.object({ about, lines: z.array(z.object({ orderId: z.int(), price: z.int() })) });
    await orderOf()
      .parse(schema.transform((order) => ({ ...order, first: { ...order.lines[0] } })))
      .map((order) => ({ ...order, last: order.lines[1], key: order.lines[1].orderId }))
      .create();
    expect(rows.order).toStrictEqual([
      { id: 101, about: { orderId: 1 }, first: { price: 10 }, last: { price: 20 }, key: undefined },
    ]);
  });

  test.each([
    ['sets the key', (order) => order.lines.forEach((one) => (one.orderId = order.id))],
    ['copies the items', (order) => void (order.lines = order.lines.map((one) => ({ ...one })))],
  ])('is given the key after a hook that %s', async (_, hook) => {
    const { orderOf, column } = shop();
    await orderOf()
      .afterBuild(hook)
      .validate(z.object({ lines: z.array(z.object({ orderId: z.int() })) }))
      .create();
    expect(column('line', 'orderId')).toEqual([101, 101]);
  });

  test('reaches the items of items', async () => {
    const { orderOf, save } = shop();
    const orders = z.array(z.object({ userId: z.int(), lines: z.array(z.object({ orderId: z.int() })) }));
    const user = createBuilder({})
      .onCreate(save('product'))
      .hasMany('orders', [orderOf()], ({ id }) => ({ userId: id }));
    expect(await user.validate(z.object({ orders })).create()).toMatchObject({
      orders: [{ userId: 101, lines: [{ orderId: 101 }, { orderId: 101 }] }],
    });
  });
});

test('a base that reads the key gets a stand-in only if the parent reaches for that item', async () => {
  const { orderWith, product, column } = shop();
  const given = [];
  const item = createBuilder(({ overrides, next }) => {
    const price = next('price');
    given.push(overrides.orderId);
    return { price, productId: belongsTo(product) };
  });
  const { first } = await orderWith(item).create({
    first: derive(({ lines: [one] }) => [one.price, one.productId]),
  });
  expect([given, first, column('line', 'productId')]).toEqual([
    [1, 101, 101],
    [1, 1],
    [1, 2],
  ]);
});

test.each([
  ['', (base) => base],
  ['async ', (base) => async (context) => (await null, base(context))],
])('a total counts the random values of a %sbase that reads the key', async (_, baseOf) => {
  const { orderWith, column } = shop();
  const item = createBuilder(
    baseOf(({ overrides }) => ({ orderId: overrides.orderId ?? 0, price: random.int() })),
  );
  const { total } = await orderWith(item).create({ total: sumOf('price') });
  const [one, other] = column('line', 'price');
  expect(total).toBe(one + other);
});

test("a label that an item's hook made without the key may be copied into the list, and nowhere else", async () => {
  const { orderWith, line, column } = shop();
  const order = orderWith(
    line.afterBuild((one) => void Object.assign(one, { label: `#${one.orderId}`, amount: 3 })),
  );
  await expectRejection(
    order.create({ first: derive(({ lines }) => lines[0].label) }),
    'DERIVE_LOOP',
    'lines[0].label',
  );
  await expectRejection(
    order.create({ text: derive(({ lines }) => JSON.stringify(lines[0])) }),
    'DERIVE_LOOP',
    'lines[0].label',
  );
  await order.afterBuild((all) => void (all.lines = all.lines.map((one) => ({ ...one })))).create();
  expect(column('line', 'label')).toEqual(['#103', '#103']);
});

test('a total of totals counts items whose base reads the key', async () => {
  const { orderWith, save, column } = shop();
  const item = createBuilder(({ overrides }) => ({ orderId: overrides.orderId ?? 0, price: 4 }));
  const user = createBuilder({})
    .onCreate(save('product'))
    .hasMany('orders', [orderWith(item).with.total(sumOf('price'))], () => ({}));
  const { spent } = await user.create({
    spent: derive(({ orders: [one] }) => one.total + one.lines[0].price),
  });
  expect([spent, column('line', 'orderId')]).toEqual([12, [101, 101]]);
});

describe('what would be wrong is named', () => {
  const addsAmount = (one) => void (one.amount = one.orderId.toFixed().length);

  test.each<[string, string, (shop) => any]>([
    [
      'a field that a hook could not add',
      'lines[0].amount',
      ({ orderWith, line }) => orderWith(line.afterBuild(addsAmount)).with.total(sumOf('amount')),
    ],
    [
      'a field that a link works out from the id',
      'lines[0].price',
      ({ orderWith, line }) =>
        orderWith(line, ({ id }) => ({ orderId: id, price: id * 2 })).with.total(sumOf('price')),
    ],
    [
      'a field that the link has only after saving',
      'lines[0].rate',
      ({ orderWith, line }) =>
        orderWith(line, ({ id, rate }) => ({ orderId: id, rate: rate?.toFixed() })).with.total(sumOf('rate')),
    ],
    [
      'a total that parse makes from a field that changes',
      'lines[0].price',
      ({ orderWith, line }) =>
        orderWith(line.afterBuild((one) => void (one.price = one.orderId ?? 0))).parse((order) => ({
          ...order,
          total: order.lines[0].price,
        })),
    ],
  ])('%s', async (_, path, orderIn) => {
    const opened = shop();
    await expectRejection(orderIn(opened).create(), 'DERIVE_LOOP', path);
    expect(opened.rows.line).toEqual([]);
  });

  test('an item whose hook could not run is plain data all the same', async () => {
    const { orderWith, line } = shop();
    const seen = derive(({ lines }) => [isPlainObject(lines[0]), structuredClone(lines[0]), lines[1]]);
    const saved = await orderWith(line.afterBuild(addsAmount)).create({ seen });
    expect(saved.seen).toStrictEqual([true, { price: 10 }, { price: 20 }]);
    expect(Object.getPrototypeOf(saved.seen[2])).toBe(Object.prototype);
  });

  test('new data that a hook puts in the list', async () => {
    const { orderWith, line } = shop();
    const order = orderWith(line);
    const replacing = order.afterBuild((all) => void (all.lines = [{ price: 10 }]));
    await expectRejection(
      replacing.create(),
      'UPDATER_CONFLICT',
      'lines[0]',
      'A hook of the parent put plain data',
    );
    const adding = order.afterBuild(({ lines }) => void (JSON.stringify(lines), lines.push({ price: 5 })));
    await expectRejection(adding.create(), 'NO_ON_CREATE', 'lines[2]');
  });

  test('a write to an instance that is made anew', async () => {
    class Line {
      #secret = 1;
      constructor(row) {
        Object.assign(this, row, { secret: this.#secret });
      }
    }
    const { orderWith, line } = shop();
    const order = orderWith(line.map((row) => new Line(row))).afterBuild(
      ({ lines }) => void (lines[1].position = 1),
    );
    await expectRejection(order.create(), 'UPDATER_CONFLICT', 'lines[1].position');
  });
});

test('each copy that a hook makes is saved by its own factory, however many there are', async () => {
  const { bare } = shop();
  const saved = [];
  const kinds = ['ticket', 'voucher'].map((kind) =>
    createBuilder({ kind, n: 0 }).onCreate((row) => void saved.push([kind, row])),
  );
  const items = Array.from({ length: 200 }, (_, at) => kinds[at % 2]);
  const copy = ({ lines }) => [...lines, lines[1]].map((one, n) => ({ ...one, n })).reverse();
  await bare
    .hasMany('lines', items, link)
    .afterBuild((order) => ({ lines: copy(order) }))
    .create();
  expect(saved).toHaveLength(201);
  expect(
    saved.filter(([kind, row], at) => kind !== row.kind || row.n !== 200 - at || row.orderId !== 101),
  ).toEqual([]);
});
