import { belongsTo, createBuilder, derive, listOf, mergeBuilders, resetBuilders, sequence } from 'deepwith';
import { beforeEach, describe, expect, test } from 'vitest';
import { expectError, expectRejection } from '../../support/errors.js';
import { database } from '../../support/database.js';

beforeEach(() => resetBuilders());

function shop() {
  const { save, rows } = database();
  const tenant = createBuilder({ n: sequence() }).onCreate(save('tenant'));
  const user = createBuilder({ tenantId: belongsTo(tenant) }).onCreate(save('user'));
  const line = createBuilder({ tenant, userId: belongsTo(user) }).onCreate(save('line'));
  const order = createBuilder({
    tenantId: belongsTo(tenant),
    code: belongsTo(tenant, ({ n }: any) => `t${n}`),
    buyerId: belongsTo(user),
  })
    .onCreate(save('order'))
    .hasMany('lines', listOf(line, 2), ({ id }) => ({ orderId: id }));
  return { save, rows, tenant, user, line, order };
}

test('gives every key and every nested place one row, for each call', async () => {
  const { order, tenant, rows } = shop();
  const builder = order.reuse(tenant);
  const [first, second] = await builder.createList(2);
  expect([first.tenantId, first.code, second.tenantId, rows.user.at(-1).tenantId]).toEqual([
    'tenant1',
    't1',
    'tenant1',
    'tenant1',
  ]);
  expect(second.lines[1].tenant).toBe(first.lines[0].tenant);
  expect([(await builder.create()).tenantId, rows.tenant.length]).toEqual(['tenant2', 2]);
});

test('does so in build() too, and makes no row that nothing needs', async () => {
  const { order, user, tenant, rows } = shop();
  const built = order.reuse(tenant).buildList(2);
  expect(built.flatMap(({ tenantId, lines }) => [tenantId, lines[1].tenant.n])).toEqual([1, 1, 1, 1]);
  await user.reuse(tenant).create({ tenantId: 'known' });
  expect([rows.tenant, tenant.build().n]).toEqual([undefined, 2]);
});

test('takes a row, which no write or freeze changes', async () => {
  const { order, tenant, rows } = shop();
  const acme = await tenant.create();
  const saved = await order
    .reuse(tenant, acme)
    .with.n(derive(({ lines }) => lines[0].tenant.id))
    .create();
  expect([saved.tenantId, saved.n, saved.lines[0].tenant === acme, rows.tenant.length]).toEqual([
    'tenant1',
    'tenant1',
    true,
    1,
  ]);
  createBuilder({ tenant }, { freeze: true }).reuse(tenant, acme).build();
  expect(Object.isFrozen(acme)).toBe(false);
  await expectRejection(order.reuse(tenant, {}).create(), 'MISSING_KEY', 'tenantId');
});

test('leaves a written column, a place with writes of its own, and the items of a hasMany', async () => {
  const { tenant, line, order, save, rows } = shop();
  const places = {
    a: tenant,
    b: tenant,
    c: tenant.with.n(8),
    d: belongsTo(tenant.with.n(9).toFactory()),
    e: belongsTo(tenant),
    f: tenant.afterBuild(() => {}),
  };
  const saved = await createBuilder(places)
    .onCreate(save('all'))
    .reuse(tenant)
    .with.b.n(7)
    .with.e('known')
    .create();
  expect([saved.e, rows.tenant.map(({ n }) => n)]).toEqual(['known', [5, 7, 8, 9, 4]]);
  await order.reuse(line).create();
  expect(rows.line).toHaveLength(2);
});

test('adds up, makes the row from the factory that it was given, and lasts', async () => {
  const { order, tenant, user, rows, save } = shop();
  const factory = order.reuse(tenant.with.n(99).toFactory()).reuse(user).toFactory();
  await factory.create();
  expect([rows.tenant, rows.user.length]).toEqual([[{ id: 'tenant1', n: 99 }], 1]);
  await (mergeBuilders(factory, createBuilder({})) as any).onCreate(save('order')).create();
  await order
    .traits({ shared: () => factory })
    .as.shared()
    .create();
  await createBuilder({ factory }).onCreate(save('outer')).create();
  expect([rows.tenant.length, rows.user.length]).toEqual([4, 4]);
});

test.each([
  ['derived from', (tenant, n) => tenant.with.n(n).toFactory()],
  ['merged with', (tenant, n) => mergeBuilders(tenant, createBuilder({ n }))],
])('makes a row for each of two factories that are %s one', async (_, variant) => {
  const { tenant, rows, save } = shop();
  const [big, small] = [9, 2].map((n) => variant(tenant, n).onCreate(save('tenant')));
  const root = createBuilder({ a: belongsTo(big), b: belongsTo(small), c: belongsTo(big) }).onCreate(
    save('root'),
  );
  const { a, b, c } = await root.reuse(big).reuse(small).create();
  expect([a, b, c]).toEqual(['tenant1', 'tenant2', 'tenant1']);
  expect(rows.tenant.map(({ n }) => n)).toEqual([9, 2]);
});

test('saves the one row though a derive comes upon it first', async () => {
  const { tenant, rows, save } = shop();
  const root = createBuilder({ shown: derive(() => tenant), id: derive(() => belongsTo(tenant)) }).onCreate(
    save('root'),
  );
  await root.reuse(tenant).create();
  expect([rows.root[0].shown, rows.tenant.length]).toEqual([{ id: 'tenant1', n: 1 }, 1]);
});

test('names what is wrong', async () => {
  const { order, tenant, save } = shop();
  expectError(
    () => order.reuse({ id: 1 }),
    'INVALID_ARGUMENT',
    '',
    'needs a factory first, but got an object',
  );
  expectError(() => order.reuse(tenant()), 'INVALID_ARGUMENT', '', 'toFactory()');
  expectError(() => order.reuse(tenant, undefined), 'INVALID_ARGUMENT', '', 'the row to use');
  const unsaved = createBuilder({});
  await expectRejection(order.reuse(unsaved).create({ a: belongsTo(unsaved) }), 'NO_ON_CREATE', 'a');
  const team = createBuilder(() => ({ ownerId: belongsTo(owner) })).onCreate(save('team'));
  const owner = createBuilder({ teamId: belongsTo(team) }).onCreate(save('owner'));
  await expectRejection(owner.reuse(team).create(), 'DERIVE_LOOP', 'teamId.ownerId.teamId', 'reuse()');
});

describe('factories with one base', () => {
  function people() {
    const { save, rows } = database();
    const person = createBuilder({ n: sequence() });
    const [customer, staff] = ['customer', 'staff'].map((table) => person.onCreate(save(table)));
    const sale = (fields) => createBuilder(fields).onCreate(save('sale'));
    return { rows, person, customer, staff, sale };
  }

  test('share no row if they save in different ways', async () => {
    const { customer, staff, sale } = people();
    const columns = { buyer: belongsTo(customer), seller: belongsTo(staff), payer: belongsTo(customer) };
    expect(await sale(columns).reuse(customer).create()).toEqual({
      id: 'sale1',
      buyer: 'customer1',
      seller: 'staff1',
      payer: 'customer1',
    });
  });

  test('leave a place that saves to make its own row, if the reused one cannot save', async () => {
    const { person, customer, sale } = people();
    const both = sale({ buyer: customer, payer: belongsTo(customer) });
    expect(await both.reuse(person).create()).toMatchObject({
      buyer: { id: 'customer1' },
      payer: 'customer2',
    });
    expect(both.reuse(person).build()).toEqual({ buyer: { n: 3 }, payer: 3 });
    expect(await both.reuse(person, { id: 7 }).create()).toMatchObject({ buyer: { id: 7 }, payer: 7 });
  });

  test('do not put the output of a map in a place that nests the factory', async () => {
    const { customer, sale } = people();
    const mapped = customer.map(({ n }) => ({ number: n }));
    const { buyer } = await sale({ buyer: customer }).reuse(mapped).create();
    expect(buyer).toEqual({ id: 'customer1', n: 1 });
  });
});

test("keeps a place's own reuse, unless one around it names the same factory", async () => {
  const { tenant, user, save, rows } = shop();
  const owner = belongsTo(user.reuse(tenant, { id: 'acme' }));
  const root = createBuilder({ guest: belongsTo(user), owner }).onCreate(save('root'));
  await root.reuse(user).create();
  expect(rows.user.map(({ tenantId }) => tenantId)).toEqual(['tenant1', 'acme']);
  expect(await root.reuse(user).reuse(tenant).create()).toMatchObject({ guest: 'user3', owner: 'user3' });
});

test('refuses a row that is none yet, and blames a given row that has no id', async () => {
  const { order, tenant } = shop();
  class Query {
    then() {}
  }
  for (const promise of [tenant.create(), new Query(), { then() {}, [Symbol.toStringTag]: 'PrismaPromise' }])
    expectError(() => order.reuse(tenant, promise), 'INVALID_ARGUMENT', '', 'await is missing');
  for (const unsaved of [tenant, tenant.with.n(5)])
    expectError(() => order.reuse(tenant, unsaved), 'INVALID_ARGUMENT', '', 'create() is missing');
  const built = order.reuse(tenant, tenant.build());
  await expectRejection(built.create(), 'MISSING_KEY', 'tenantId', 'the row given to reuse(), which has: n');
});

test('an updater of a column gets the reused key', async () => {
  const { user, tenant } = shop();
  expect(
    (
      await user
        .reuse(tenant, { id: 'acme' })
        .with.tenantId((id) => `${id}!`)
        .create()
    ).tenantId,
  ).toBe('acme!');
});
