// Which item a hook's copy came from, and what counts as read of it.
import { belongsTo, createBuilder, derive, listOf, resetBuilders, sequence } from 'deepwith';
import { cloneDeep } from 'lodash-es';
import { beforeEach, describe, expect, test } from 'vitest';
import { expectRejection } from '../../support/errors.js';
import { database } from '../../support/database.js';
import { link } from '../../support/shop.js';

beforeEach(() => resetBuilders());

function shop() {
  const { rows, save } = database();
  const product = createBuilder({}).onCreate(save('product'));
  const lineOf = (base, table = 'line') => createBuilder<any>(base).onCreate(save(table));
  const orderOf = (items): any =>
    createBuilder({ total: 0 }).onCreate(save('order')).hasMany('lines', items, link);
  const column = (key, table = 'line') => rows[table].map((row) => row[key]);
  return { rows, product, lineOf, orderOf, column };
}

const replacing = (change) => (order) => void (order.lines = change(order.lines));
const spread = (lines) => lines.map((line) => ({ ...line }));

describe('a copy is taken for its own item', () => {
  test('where a changed value is that of another item', async () => {
    const { lineOf, orderOf, column } = shop();
    const line = lineOf({ pos: sequence(), ref: derive(({ orderId, pos }: any) => `${orderId}-${pos}`) });
    const moveOn = replacing((lines) => lines.map((one) => ({ ...one, pos: one.pos + 1 })));
    await orderOf(listOf(line, 3)).afterBuild(moveOn).create();
    expect([column('pos'), column('ref')]).toEqual([
      [2, 3, 4],
      ['order1-1', 'order1-2', 'order1-3'],
    ]);
  });

  test('where that other item stays in the list', async () => {
    const { lineOf, orderOf, column } = shop();
    const doubleFirst = replacing((lines) => [{ ...spread(lines)[0], qty: 2 }, lines[1]]);
    await orderOf([lineOf({ qty: 1, n: 0 }, 'fee'), lineOf({ qty: 2, n: 0 })])
      .afterBuild(doubleFirst)
      .create();
    expect([column('qty', 'fee'), column('qty')]).toEqual([[2], [2]]);
  });

  test.each([
    ['reversed', (lines) => spread(lines).reverse(), [3, 2, 1]],
    ['sliced', (lines) => spread(lines).slice(1), [2, 3]],
    ['repeated', (lines) => [...spread(lines), { ...lines[1] }], [1, 2, 3, 2]],
  ])('where %s copies differ only in a key', async (_, change, expected) => {
    const { product, lineOf, orderOf, column } = shop();
    const line = lineOf({
      productId: belongsTo(product),
      ref: derive((one: any) => one.orderId + one.productId),
    });
    await orderOf(listOf(line, 3)).afterBuild(replacing(change)).create();
    expect(column('ref')).toEqual(expected.map((n) => `order1product${n}`));
  });

  test('where only all its fields together tell it from hundreds of others', async () => {
    const { lineOf, orderOf, column } = shop();
    const bits = (n) =>
      Object.fromEntries([...n.toString(2).padStart(8, '0')].map((bit, at) => [`b${at}`, bit]));
    const numbers = [...Array(256).keys()];
    const items = numbers.map((n) => lineOf({ ...bits(n), n: derive(({ orderId }: any) => orderId && n) }));
    await orderOf(items)
      .afterBuild(replacing((lines) => spread(lines).reverse()))
      .create();
    expect(column('n')).toEqual(numbers.reverse());
  });
});

describe("a field that an item's hook makes from the key", () => {
  const labelled = () => {
    const opened = shop();
    const line = opened
      .lineOf({ productId: belongsTo(opened.product), message: 'x is undefined' })
      .afterBuild((one) => ({
        ...one,
        label: `#${one.orderId}`.toUpperCase(),
        about: { order: one.orderId ?? 0 },
      }));
    return { ...opened, order: opened.orderOf(listOf(line, 2)) };
  };

  test.each([
    ['a spread', spread],
    ['structuredClone', structuredClone],
    ['Lodash', cloneDeep],
  ])('has its final value in a copy by %s, and other text stays however it is spelled', async (_, copy) => {
    const { order, rows } = labelled();
    await order.afterBuild((all) => ({ ...all, lines: copy(all.lines), total: all.lines.length })).create();
    expect(rows.line[1]).toMatchObject({
      message: 'x is undefined',
      label: '#ORDER1',
      about: { order: 'order1' },
    });
  });

  test.each([
    ['from the item', (all) => ({ first: all.lines[0].label.slice(1), lines: spread(all.lines) })],
    ['from the copy', (all) => ((all.lines = spread(all.lines)), void (all.first = all.lines[0].label))],
    ['in a second copy', (all) => ({ text: JSON.stringify(all.lines[0]), lines: spread(all.lines) })],
    ['changed', replacing((lines) => lines.map(({ label, ...rest }) => ({ ...rest, label: `${label}!` })))],
  ])('is a loop if the parent keeps it %s', async (_, hook) => {
    await expectRejection(labelled().order.afterBuild(hook).create(), 'DERIVE_LOOP', 'lines[0].label');
  });
});

test('a total over the copies is a loop if a number in them changes, and the copies alone are not', async () => {
  const { lineOf, orderOf, column } = shop();
  const line = lineOf({}).afterBuild((one) => ({ price: one.orderId ? 5 : 3 }));
  const order = orderOf(listOf(line, 2)).afterBuild(replacing(spread));
  const totalled = order.afterBuild((all) => void (all.total = all.lines[0].price + all.lines[1].price));
  await expectRejection(totalled.create(), 'DERIVE_LOOP', 'lines[0].price');
  await order.create();
  expect(column('price')).toEqual([5, 5]);
});
