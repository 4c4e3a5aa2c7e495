import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectedOf, openShop, shops } from './shops.js';

const settings = { seed: 20_261_220, numRuns: Number(process.env.MODEL_RUNS ?? 250) };

const holds = (check, prepare = async ({ root }) => root) =>
  fc.assert(
    fc.asyncProperty(shops, async (shop) => {
      const { lines, played } = expectedOf(shop);
      const opened = openShop(shop, played);
      const isHooked = shop.price === 'hook' || shop.checksOrder === 'in a hook';
      const saved = await (await prepare(opened)).create().catch((error) => {
        // A write cannot follow an updater that changed an item with a hook.
        fc.pre(
          !(isHooked && played.some(({ what }) => what === 'spread') && error.code === 'UPDATER_CONFLICT'),
        );
        throw error;
      });
      check({ ...opened, shop, lines, order: shop.isUnderUser ? saved.orders[0] : saved });
    }),
    settings,
  );

test('what the parent read is what is saved', () =>
  holds(({ shop, rows, order }) => {
    const total = rows.line.reduce((sum, { qty, price }) => sum + qty * price, 0);
    expect(rows.order[0].total).toBe(shop.hasTotal ? total : undefined);
    expect(rows.order[0].firstTenant).toBe(shop.readsFirstTenant ? rows.line[0].tenantId : undefined);
    expect(order).toStrictEqual({ ...rows.order[0], lines: rows.line });
  }));

test('no callback is given a key that was never saved', () =>
  holds(({ shop, rows, unknownKeys }) => {
    // A hook of an item gets `undefined` for its order while that is not saved.
    const madeUp = unknownKeys.filter((key) => key !== undefined || shop.checksOrder !== 'in a hook');
    expect(madeUp).toEqual([]);
    const seen = shop.checksOrder === 'never' ? undefined : rows.order[0].id;
    expect(rows.line.map((line) => line.seen)).toEqual(rows.line.map(() => seen));
  }));

test("a factory's saved rows never share a sequence number", () =>
  holds(({ rows }) => {
    for (const table of [rows.tenant, rows.product]) {
      const numbers = table.map(({ n }) => n);
      expect(numbers).toEqual([...new Set(numbers)]);
    }
  }));

test('no stand-in is saved: each key is the id of a saved row', () =>
  holds(({ rows }) => {
    const keys = Object.values<any[]>(rows).flatMap((table) => table.flatMap((row) => Object.entries(row)));
    const isSaved = ([name, key]) => rows[name.slice(0, -2)].some(({ id }) => id === key);
    expect(
      keys.filter(([name]) => /^(tenant|user|product|order)Id$/.test(name)).filter((key) => !isSaved(key)),
    ).toEqual([]);
    expect(rows.line.map(({ orderId, order }) => order?.id ?? orderId)).toEqual(
      rows.line.map(() => rows.order[0].id),
    );
  }));

test('the lines are those that were written, with the link as their defaults', () =>
  holds(({ lines, rows }) => {
    const { id } = rows.order[0];
    expect(rows.line.map(({ orderId, qty, currency, pay }) => [orderId, qty, currency, pay.kind])).toEqual(
      lines.map(({ qty, currency, pay }) => [id, qty, currency, pay]),
    );
    expect(rows.line.filter((line) => 'rate' in line || Object.keys(line.pay).length !== 2)).toEqual([]);
    expect(new Set(rows.line.map(({ code }) => code)).size).toBe(
      new Set(lines.map(({ source }) => source)).size,
    );
  }));

test('each parent is saved once, and none for a mere look', () =>
  holds(({ lines, rows }) => {
    const items = new Set(lines.map(({ source }) => source)).size;
    expect([rows.order.length, rows.user.length, rows.product.length, rows.tenant.length]).toEqual([
      1,
      1,
      items,
      2 + 2 * items,
    ]);
  }));

test.each([
  ['that is made', async ({ root, tenant }) => root.reuse(tenant)],
  ['that is given', async ({ root, tenant }) => root.reuse(tenant, await tenant.create())],
])('one tenant %s serves the whole graph', (_, prepare) =>
  holds(({ rows: { tenant, ...others } }) => {
    const keys = Object.values(others).flatMap((table: any) => table.map(({ tenantId }) => tenantId));
    expect([...new Set(keys)]).toEqual(tenant.map(({ id }) => id));
  }, prepare),
);
