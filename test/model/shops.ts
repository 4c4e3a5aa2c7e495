// Random shops whose callbacks are not pure: they give a new value at each call, and look their keys up.
// No reference can know such values, so `expectedOf` gives what does not depend on them.
import * as deepwith from 'deepwith';
import fc from 'fast-check';

const { append, belongsTo, createBuilder, derive, listOf, perBuild, random, sequence, union, unique } =
  deepwith as any;

const PRICES = ['fixed', 'perBuild', 'derive', 'base', 'hook', 'omitted', 'lookup', 'async lookup', 'unique'];
const UPDATERS = {
  reverse: (items) => items.reverse(),
  dropFirst: (items) => items.slice(1),
  repeatFirst: (items) => [...items, ...items.slice(0, 1)],
  spread: (items) => items.map((item) => ({ ...item, note: 'spread' })),
};
/** Hooks of the order. `keys` and `copy` read the keys of every line. */
const HOOKS = {
  none: undefined,
  idle: () => {},
  note: ({ lines }) => void (lines[0].hooked = true),
  keys: ({ lines }) => void lines.map(({ tenantId, productId }) => [tenantId, productId]),
  setKey: ({ id, lines }) => lines.forEach((line) => (line.orderId = id)),
  copy: (order) => void (order.lines = order.lines.map((line, position) => ({ ...line, position }))),
};
const step = fc.record({
  what: fc.constantFrom('qty', 'currency', 'pay', 'append', ...Object.keys(UPDATERS)),
  at: fc.nat(),
});

export const shops = fc.record({
  hasTextKeys: fc.boolean(),
  price: fc.constantFrom(...PRICES),
  checksOrder: fc.constantFrom('never', 'in a derive', 'in a hook'),
  nestsProduct: fc.boolean(),
  count: fc.integer({ min: 1, max: 3 }),
  countsBySetting: fc.boolean(),
  hasTotal: fc.boolean(),
  readsFirstTenant: fc.boolean(),
  hook: fc.constantFrom(...Object.keys(HOOKS)),
  checksLines: fc.boolean(),
  linksOrder: fc.boolean(),
  isUnderUser: fc.boolean(),
  steps: fc.array(step, { maxLength: 4 }),
});

/** The lines that a shop's steps leave. Those with one `source` are one item, repeated. */
export function expectedOf({ count, steps }) {
  let made = 0;
  const another = () => ({ source: made++, qty: 1, currency: 'NOK', pay: 'cash' });
  let lines = Array.from({ length: count }, another);
  const played = steps.flatMap(({ what, at: pick }) => {
    const at = pick % lines.length;
    const change = { qty: { qty: 5 }, currency: { currency: 'USD' }, pay: { pay: 'card' } }[what];
    if (what === 'dropFirst' && lines.length < 2) return [];
    if (change) lines = lines.map((line, index) => (index === at ? { ...line, ...change } : line));
    else lines = what === 'append' ? [...lines, another()] : UPDATERS[what](lines);
    return { what, at };
  });
  return { lines, played };
}

export function openShop(shop, played) {
  const rows = { tenant: [], user: [], product: [], order: [], line: [] };
  const unknownKeys = [];
  let counter = 100;
  const fresh = () => ++counter;
  const find = (table, id) => {
    const row = rows[table].find((one) => one.id === id);
    // The engine may catch the error, so the key is noted too.
    if (!row) throw new Error(`No ${table} has the id ${unknownKeys[unknownKeys.push(id) - 1]}`);
    return row;
  };
  const save = (table) => async (given) => {
    const row = { ...structuredClone(given), id: shop.hasTextKeys ? `${table}-${fresh()}` : fresh() };
    for (const parent of Object.keys(rows)) if (`${parent}Id` in row) find(parent, row[`${parent}Id`]);
    rows[table].push(row);
    return structuredClone(row);
  };

  const tenant = createBuilder({ n: sequence() }).onCreate(save('tenant'));
  const tenantId = belongsTo(tenant);
  const user = createBuilder({ tenantId, hash: perBuild(async () => fresh()) }).onCreate(save('user'));
  const product = createBuilder({ tenantId, n: sequence(), cost: perBuild(fresh) }).onCreate(save('product'));
  const bareOrder = createBuilder({ tenantId, userId: belongsTo(user), currency: 'NOK', size: shop.count })
    .omit('size')
    .onCreate(save('order'));

  // An updater is shown a nested row unsaved, so only a key column can be looked up under one.
  const nestsProduct = shop.nestsProduct && !played.some(({ what }) => what in UPDATERS);
  const costOf = (self) => find('product', nestsProduct ? self.product.id : self.productId).cost + fresh();
  const fields = {
    tenantId,
    orderId: belongsTo(bareOrder),
    ...(nestsProduct ? { product } : { productId: belongsTo(product) }),
    currency: 'EUR',
    qty: 1,
    rate: perBuild(fresh),
    code: unique(random.int()),
    pay: union({ kind: 'cash', tendered: 1 }, { kind: 'card', last4: '4242' }),
    price:
      {
        perBuild: perBuild(fresh),
        derive: derive(fresh),
        omitted: derive(({ rate }) => rate + fresh()),
        lookup: derive(costOf),
        'async lookup': derive(async (self) => (await null, costOf(self))),
        unique: unique(derive(fresh)),
      }[shop.price] ?? 7,
    ...(shop.checksOrder === 'in a derive' && { seen: derive(({ orderId }) => find('order', orderId).id) }),
  };
  let line = createBuilder(
    shop.price === 'base' ? ({ overrides }) => ({ ...fields, price: overrides.price ?? fresh() }) : fields,
  );
  if (shop.price === 'hook') line = line.afterBuild((built) => void (built.price = fresh()));
  if (shop.checksOrder === 'in a hook')
    line = line.afterBuild((built) => void (built.seen = find('order', built.orderId).id));
  line = line.omit('rate').onCreate(save('line'));

  const list = shop.countsBySetting ? derive(({ size }) => listOf(line, size)) : listOf(line, shop.count);
  const link = (saved) => ({
    orderId: saved.id,
    currency: saved.currency,
    ...(shop.linksOrder && { order: saved }),
  });
  const withLines = bareOrder.hasMany('lines', list, link);
  const hasKeys = ({ lines }) => lines.every(({ orderId, tenantId }) => orderId && tenantId);
  const order = (shop.checksLines ? withLines.validate(hasKeys) : withLines)();
  if (shop.hasTotal)
    order.with.total(derive(({ lines }) => lines.reduce((sum, one) => sum + one.qty * one.price, 0)));
  if (shop.readsFirstTenant) order.with.firstTenant(derive(({ lines }) => lines[0].tenantId));
  if (HOOKS[shop.hook]) order.afterBuild(HOOKS[shop.hook]);
  for (const { what, at } of played) {
    if (what in UPDATERS) order.with.lines(UPDATERS[what]);
    else if (what === 'append') order.with.lines(append(line));
    else if (what === 'pay') order.with.lines[at].pay.kind('card');
    else order.with.lines[at][what](what === 'qty' ? 5 : 'USD');
  }
  const root = shop.isUnderUser
    ? user
        .hasMany('orders', [order], ({ id }) => ({ userId: id }))
        .with.orderCount(derive(({ orders }) => orders.length))
    : order;
  return { root, tenant, rows, unknownKeys };
}
