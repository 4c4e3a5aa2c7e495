// Less usual items and parents, where the parent reads its items before it is saved.
import { belongsTo, createBuilder, derive, listOf, optional, perBuild, ref, resetBuilders } from 'deepwith';
import { beforeEach, describe, expect, test } from 'vitest';
import * as z from 'zod';
import { database } from '../../support/database.js';
import { expectRejection } from '../../support/errors.js';
import { link } from '../../support/shop.js';

beforeEach(() => resetBuilders());

const total = derive(({ lines }) => lines.reduce((sum, { price }) => sum + price, 0));

function shop() {
  const { rows, save } = database();
  const product = createBuilder({}).onCreate(save('product'));
  const lineOf = (base) => createBuilder(base).onCreate(save('line'));
  const orderOf = (line, fields = {}, given = link, count = 2) =>
    createBuilder(fields).onCreate(save('order')).hasMany('lines', listOf(line, count), given);
  return { rows, save, product, lineOf, orderOf };
}

describe('a derive that the order gives to a line', () => {
  test('may count the lines', async () => {
    const { lineOf, orderOf } = shop();
    const order = orderOf(lineOf({ price: 1 }), { total }).with.lines[0].price(
      derive(({ lines }) => lines.length * 10),
    );
    expect(await order.create()).toMatchObject({ total: 21, lines: [{ price: 20 }, { price: 1 }] });
  });

  test("reads the order's id as it was saved", async () => {
    const { lineOf, orderOf } = shop();
    const order = orderOf(lineOf({ price: 1 }), { id: 'own', total }).with.lines[0].ref(
      derive(({ id }) => `#${id}`),
    );
    expect((await order.create()).lines[0].ref).toBe('#order1');
  });
});

describe('a link', () => {
  test('sees neither its own list nor its name, where it is tried early', async () => {
    const { lineOf, orderOf } = shop();
    const given = (order) => ({ keys: Object.keys(order).includes('lines'), has: !!order.lines });
    const seen = derive(({ lines: [{ keys, has }] }) => [keys, has]);
    expect((await orderOf(lineOf({}), { seen }, given).create()).seen).toEqual([false, false]);
  });

  test('may read a parent row of the order, which is then saved first', async () => {
    const { rows, product, lineOf, orderOf } = shop();
    const gift = derive(async ({ giftId }) => giftId);
    const order = orderOf(
      lineOf({}),
      { first: derive(({ lines }) => lines[0].gift), gift, giftId: belongsTo(product) },
      ({ gift }) => ({ gift }),
    );
    expect([(await order.create()).first, rows.product.length]).toEqual(['product1', 1]);
  });
});

describe("a line's hook", () => {
  test('gets the true value of a field deep in the link, after a guess', async () => {
    const { product, lineOf, orderOf } = shop();
    const line = lineOf({
      price: 1,
      in: { productId: belongsTo(product), at: derive(({ of }) => of.id) },
    }).afterBuild((one) => ({ ...one, seen: `${one.of.id} ${one.in.at}` }));
    const saved = await orderOf(line, { total }, ({ id }) => ({ of: { id } })).create();
    expect(saved.lines[1]).toMatchObject({ seen: 'order1 order1', in: { productId: 'product2' } });
  });

  test('may freeze the line', async () => {
    const { lineOf, orderOf } = shop();
    const saved = await orderOf(lineOf({ price: 1 }).afterBuild(Object.freeze), { total }).create();
    expect(saved).toMatchObject({ total: 2, lines: [{ orderId: 'order1' }, { orderId: 'order1' }] });
  });

  test('runs once on a line that holds a cycle', async () => {
    const { orderOf } = shop();
    const ring = { next: undefined };
    ring.next = ring;
    let runs = 0;
    const line = createBuilder({ price: 1, ring })
      .afterBuild(() => void runs++)
      .onCreate((row) => row);
    const { lines } = await orderOf(line, { total }).create();
    expect([runs, lines[0].ring.next === lines[0].ring]).toEqual([2, true]);
  });

  test('under an updater, may pass over a key deep in the line', async () => {
    const { product, lineOf, orderOf } = shop();
    const line = lineOf({ in: { productId: belongsTo(product) } }).afterBuild((one) => ({
      ...one,
      copy: { ...one.in },
    }));
    const { lines } = await orderOf(line)
      .with.lines((all) => all.slice(1))
      .create();
    expect(lines).toMatchObject([{ in: { productId: 'product1' }, copy: { productId: 'product1' } }]);
  });
});

describe('a base that reads the key', () => {
  const base = ({ overrides }) => ({ at: overrides.orderId, price: 1 });

  test('may catch what stops it', async () => {
    const { lineOf, orderOf } = shop();
    const careful = (context) => {
      try {
        return base(context);
      } catch {
        return { price: 100 };
      }
    };
    expect(await orderOf(lineOf(careful), { total }).create()).toMatchObject({
      total: 2,
      lines: [{ at: 'order1' }, {}],
    });
  });

  test('is shown to a schema with its key', async () => {
    const { lineOf, orderOf } = shop();
    const schema = z.object({ lines: z.array(z.object({ orderId: z.int(), price: z.int() })) });
    expect((await orderOf(lineOf(base)).validate(schema).create()).lines[1].at).toBe('order1');
  });

  test('saves each parent of a long list once', async () => {
    const { rows, product, lineOf, orderOf } = shop();
    const line = lineOf((context) => ({ ...base(context), productId: belongsTo(product) }));
    const keys = derive(({ lines }) => lines.map(({ productId }) => productId));
    const saved = await orderOf(line, { keys }, link, 12).create();
    expect([saved.keys, rows.product.length]).toEqual([saved.lines.map(({ productId }) => productId), 12]);
  });
});

describe('a schema after hasMany', () => {
  const schema = z.object({ lines: z.array(z.object({ ref: z.string() })) });

  test('cannot be shown what an async derive makes of the key', async () => {
    const { lineOf, orderOf } = shop();
    const ref = derive(({ orderId }) => perBuild(async () => `#${orderId}`));
    await expectRejection(orderOf(lineOf({ ref })).validate(schema).create(), 'DERIVE_LOOP', 'lines[0].ref');
  });

  test('may write the key, in a parse', async () => {
    const { lineOf, orderOf } = shop();
    const order = orderOf(lineOf({})).parse(
      (all) => (all.lines.forEach((one) => (one.orderId = 'mine')), all),
    );
    expect((await order.create()).lines[0].orderId).toBe('mine');
  });
});

test('a total reads the getter of an item with private fields that is made anew', async () => {
  class Line {
    #row;
    constructor(row) {
      this.#row = { ...row };
    }
    get price() {
      return this.#row.orderId ? 2 : 1;
    }
  }
  const { product, orderOf } = shop();
  const line = createBuilder({ orderId: belongsTo(product) })
    .map((row) => new Line(row))
    .onCreate((one) => one);
  await expectRejection(orderOf(line, { total }).create(), 'DERIVE_LOOP', 'lines[0].price');
});

test('a field that waits for a key may turn out absent', async () => {
  const { product, lineOf, orderOf } = shop();
  const note = derive(({ productId }) => productId && optional('a'));
  const seen = derive(({ lines }) => [lines[0].note]);
  const saved = await orderOf(lineOf({ productId: belongsTo(product), note }), { seen }).create();
  expect([saved.seen, 'note' in saved.lines[0]]).toEqual([[undefined], false]);
});

test('the list may be emptied to null, or come from a generator', async () => {
  const { rows, lineOf, orderOf } = shop();
  const line = lineOf({ price: 3 });
  const count = derive(({ lines }) => lines?.length ?? 0);
  expect(await orderOf(line, { count }).with.lines(null).create()).toEqual({
    id: 'order1',
    count: 0,
    lines: null,
  });
  await orderOf(line)
    .with.lines([derive(() => line)])
    .create();
  expect(rows.line).toEqual([{ id: 'line1', orderId: 'order2', price: 3 }]);
});

test("an updater's result may hold a key that it moved", async () => {
  const { product, lineOf, save } = shop();
  const basket = createBuilder({
    line: { productId: belongsTo(product) },
    all: [lineOf({ productId: belongsTo(product) })],
  }).onCreate(save('basket'));
  const moved = (from) =>
    Object.defineProperty({}, 'moved', {
      ...Object.getOwnPropertyDescriptor(from, 'productId'),
      enumerable: true,
    });
  const saved = await basket.with
    .line(moved)
    .with.all((all) => [Object.assign(all[0], { in: 1 })])
    .create();
  expect(saved.line).toEqual({ moved: 'product1' });
});

describe('beneath map', () => {
  test('a removed key makes no parent', async () => {
    const { rows, product, save } = shop();
    const dto = createBuilder({ productId: belongsTo(product), n: 1 }).map((one) => ({ ...one }));
    const saved = await createBuilder({ dto }).onCreate(save('order')).without.dto.productId().create();
    expect([saved.dto, rows.product]).toStrictEqual([{ n: 1 }, undefined]);
  });

  test('a row that is the whole base is saved, and a write goes to the output', async () => {
    const { rows, product, save } = shop();
    const dto = createBuilder(product).map((row) => ({ key: row.id }));
    const saved = await createBuilder({ dto }).onCreate(save('order')).with.dto.note('a').create();
    expect([saved.dto, rows.product.length]).toEqual([{ key: 'product1', note: 'a' }, 1]);
  });

  test('a row that is patched onto the output is saved once', async () => {
    const { rows, product, save } = shop();
    const dto = createBuilder({ n: 1 }).map((one) => ({ ...one }));
    const saved = await createBuilder({ dto }).onCreate(save('order')).with.dto.gift(product).create();
    expect([saved.dto, rows.product.length]).toEqual([{ n: 1, gift: { id: 'product1' } }, 1]);
  });
});

test('a frozen parent with an empty id gives its build number', () => {
  const parent = createBuilder({ id: undefined }, { freeze: true });
  expect(createBuilder({ key: belongsTo(parent) }).build().key).toBe(1);
});

test("a field deep in the link that needs no id is the order's to read", async () => {
  const { lineOf, orderOf } = shop();
  const first = derive(({ lines }) => lines[0].of.currency);
  const given = ({ id, currency }) => ({ of: { id, currency } });
  const saved = await orderOf(lineOf({}), { currency: 'NOK', first }, given).create();
  expect(saved).toMatchObject({ first: 'NOK', lines: [{ of: { id: 'order1', currency: 'NOK' } }, {}] });
});

test("under build(), a field that the link leaves undefined keeps the line's default", () => {
  const { lineOf, orderOf } = shop();
  expect(orderOf(lineOf({ note: 'own' }), {}, ({ note }) => ({ note })).build().lines[0].note).toBe('own');
});

test('a ref in the link that is not the order can be read early', async () => {
  const { lineOf, orderOf } = shop();
  const rates = { vat: 25 };
  const vat = derive(({ lines }) => lines[0].rates.vat);
  expect((await orderOf(lineOf({}), { vat }, () => ({ rates: ref(rates) })).create()).vat).toBe(25);
});

test("a line's hooks and steps are each remembered by themselves", async () => {
  const { lineOf, orderOf } = shop();
  const line = lineOf({ price: 1 })
    .afterBuild(() => {})
    .map((one) => one)
    .map((one) => ({ price: one.price * 3 }));
  expect(await orderOf(line, { total }).create()).toMatchObject({ total: 6, lines: [{ price: 3 }, {}] });
});

test('a copy of a line with no field left alone is still that line', async () => {
  const { lineOf, orderOf } = shop();
  const order = orderOf(lineOf({ price: 1 })).afterBuild(({ lines }) => ({
    lines: lines.map((one) => ({ ...one, price: 2 })),
  }));
  expect((await order.create()).lines.map(({ price }) => price)).toEqual([2, 2]);
});

test('a write beneath map to a row is no error under build()', () => {
  const { product } = shop();
  const dto = createBuilder({ product }).map((one) => ({ item: one.product }));
  expect(createBuilder({ dto }).with.dto.item.n(1).build()).toEqual({ dto: { item: { n: 1 } } });
});
