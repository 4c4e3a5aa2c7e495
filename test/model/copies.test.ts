// A hook's copies of its items, held to the same change made in place, which needs no matching.
import { belongsTo, createBuilder, derive, resetBuilders } from 'deepwith';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const small = fc.integer({ min: 1, max: 3 });
const item = fc.record({ table: fc.constantFrom('ticket', 'voucher', 'fee'), pos: small, qty: small });
const CHANGES = {
  next: (value) => value + 1,
  double: (value) => value * 2,
  reset: () => 1,
  position: (_, at) => at + 1,
  cap: (value) => Math.min(value, 2),
};
const orders = fc.record({
  items: fc.array(item, { minLength: 1, maxLength: 6 }),
  field: fc.constantFrom('pos', 'qty'),
  change: fc.constantFrom(...Object.keys(CHANGES)),
  hasOwnId: fc.boolean(),
  hasProducts: fc.boolean(),
});

async function savedBy(hook, { items, hasOwnId, hasProducts }) {
  resetBuilders();
  const saved = [];
  const save = (table) => (row) => ({ id: saved.push([table, structuredClone(row)]), ...row });
  const product = createBuilder({}).onCreate(save('product'));
  const lines = items.map(({ table, pos, qty }, at) =>
    createBuilder<any>({
      pos,
      qty,
      ...(table === 'fee' && { rate: 1 }),
      ...(hasProducts && { productId: belongsTo(product) }),
      ref: derive((line: any) => `${line.orderId}/${at}/${line.pos}`),
    }).onCreate(save(table)),
  );
  await createBuilder<any>(hasOwnId ? { id: 70 } : {})
    .onCreate((row) => ({ id: 90, ...row }))
    .hasMany('lines', lines, ({ id }) => ({ orderId: id }))
    // A spread saves the products, so both hooks start with that, and the ids agree.
    .afterBuild((order) => void order.lines.map((line) => line.productId))
    .afterBuild(hook)
    .create();
  return saved;
}

test('copies with one field changed are saved as that change in place is, unless it only swaps values', () =>
  fc.assert(
    fc.asyncProperty(orders, async (order) => {
      const { items, field } = order;
      const change = CHANGES[order.change];
      const before = items.map((one) => one[field]);
      const after = before.map(change);
      fc.pre(String(before) === String(after) || String([...before].sort()) !== String([...after].sort()));

      const inPlace = ({ lines }) => lines.forEach((line, at) => (line[field] = change(line[field], at)));
      const copying = (all) => {
        all.lines = all.lines.map((line, at) => ({ ...line, [field]: change(line[field], at) }));
      };
      expect(await savedBy(copying, order)).toEqual(await savedBy(inPlace, order));
    }),
    { seed: 20_261_221, numRuns: Number(process.env.MODEL_RUNS ?? 400) },
  ));
