// Rows in PostgreSQL through Drizzle, with identity columns, foreign keys and a unique index.
import { PGlite } from '@electric-sql/pglite';
import {
  belongsTo,
  createBuilder,
  derive,
  listOf,
  perBuild,
  random,
  required,
  sequence,
  unique,
} from 'deepwith';
import { fake } from 'deepwith/faker';
import { eq, getTableName, TransactionRollbackError } from 'drizzle-orm';
import { integer, pgTable, primaryKey, text, uniqueIndex } from 'drizzle-orm/pg-core';
import type { PgDatabase, PgQueryResultHKT } from 'drizzle-orm/pg-core';
import { drizzle } from 'drizzle-orm/pglite';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';

const id = () => integer().primaryKey().generatedAlwaysAsIdentity();
const users = pgTable('users', { id: id(), email: text().notNull(), hash: text().notNull() }, (table) => [
  uniqueIndex().on(table.email),
]);
const orders = pgTable('orders', {
  id: id(),
  buyerId: integer()
    .notNull()
    .references(() => users.id),
  total: integer().notNull(),
});
const lines = pgTable('lines', {
  id: id(),
  orderId: integer()
    .notNull()
    .references(() => orders.id),
  qty: integer().notNull(),
  price: integer().notNull(),
});
const tags = pgTable('tags', { id: id(), name: text().notNull() });
const taggings = pgTable(
  'taggings',
  {
    orderId: integer()
      .notNull()
      .references(() => orders.id),
    tagId: integer()
      .notNull()
      .references(() => tags.id),
  },
  (table) => [primaryKey({ columns: [table.orderId, table.tagId] })],
);

const tenants = pgTable('tenants', { id: id(), name: text().notNull() });
const tenantId = () =>
  integer()
    .notNull()
    .references(() => tenants.id);
const members = pgTable('members', { id: id(), tenantId: tenantId() });
const products = pgTable('products', { id: id(), tenantId: tenantId(), price: integer().notNull() });
const invoices = pgTable('invoices', {
  id: id(),
  tenantId: tenantId(),
  buyerId: integer().notNull(),
  total: integer().notNull(),
});
const items = pgTable('items', {
  id: id(),
  tenantId: tenantId(),
  invoiceId: integer().notNull(),
  productId: integer().notNull(),
  price: integer().notNull(),
});

const TABLES = `
  CREATE TABLE users (id int GENERATED ALWAYS AS IDENTITY (START 100) PRIMARY KEY, email text NOT NULL, hash text NOT NULL);
  CREATE UNIQUE INDEX ON users (email);
  CREATE TABLE orders (id int GENERATED ALWAYS AS IDENTITY (START 500) PRIMARY KEY, "buyerId" int NOT NULL REFERENCES users, total int NOT NULL);
  CREATE TABLE lines (id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, "orderId" int NOT NULL REFERENCES orders, qty int NOT NULL, price int NOT NULL);
  CREATE TABLE tags (id int GENERATED ALWAYS AS IDENTITY (START 900) PRIMARY KEY, name text NOT NULL);
  CREATE TABLE taggings ("orderId" int REFERENCES orders, "tagId" int REFERENCES tags, PRIMARY KEY ("orderId", "tagId"));
  CREATE TABLE tenants (id int GENERATED ALWAYS AS IDENTITY (START 10) PRIMARY KEY, name text NOT NULL);
  CREATE TABLE members (id serial PRIMARY KEY, "tenantId" int NOT NULL REFERENCES tenants);
  CREATE TABLE products (id int GENERATED ALWAYS AS IDENTITY (START 700) PRIMARY KEY, "tenantId" int NOT NULL REFERENCES tenants, price int NOT NULL);
  CREATE TABLE invoices (id serial PRIMARY KEY, "tenantId" int NOT NULL REFERENCES tenants, "buyerId" int NOT NULL REFERENCES members, total int NOT NULL);
  CREATE TABLE items (id serial PRIMARY KEY, "tenantId" int NOT NULL REFERENCES tenants, "invoiceId" int NOT NULL REFERENCES invoices, "productId" int NOT NULL REFERENCES products, price int NOT NULL);`;

/** The database, or a transaction in it. */
type Db = PgDatabase<PgQueryResultHKT>;
const db = drizzle(new PGlite());
const otherDb = drizzle(new PGlite());

beforeAll(() => Promise.all([db, otherDb].map(({ $client }) => $client.exec(TABLES))), 120_000);
beforeEach(() => db.$client.exec('TRUNCATE users, tags, tenants RESTART IDENTITY CASCADE'));
afterAll(() => Promise.all([db, otherDb].map(({ $client }) => $client.close())));

async function one<Row>(rows: Promise<Row[]>): Promise<Row> {
  const [row] = await rows;
  if (!row) throw new Error('The insert gave no row.');
  return row;
}

async function hash(password: string) {
  return Buffer.from(await crypto.subtle.digest('SHA-256', Buffer.from(password))).toString('hex');
}

const user = createBuilder<typeof users.$inferInsert>({
  email: unique(fake((faker) => faker.internet.email())),
  hash: perBuild(() => hash('secret')),
}).onCreate((row, tx: Db = db): Promise<typeof users.$inferSelect> =>
  one(tx.insert(users).values(row).returning()),
);

const bareOrder = createBuilder<typeof orders.$inferInsert>({ buyerId: belongsTo(user), total: 0 }).onCreate(
  (row, tx: Db = db) => one(tx.insert(orders).values(row).returning()),
);

const line = createBuilder<typeof lines.$inferInsert>({
  orderId: belongsTo(bareOrder),
  qty: 1,
  price: 250,
}).onCreate((row, tx: Db = db) => one(tx.insert(lines).values(row).returning()));

const order = bareOrder
  .hasMany('lines', listOf(line, 2), (saved) => ({ orderId: saved.id }))
  .with.total(derive((self) => self.lines.reduce((sum, { qty, price }) => sum + qty * price, 0)))
  .toFactory();

const tag = createBuilder<typeof tags.$inferInsert>({ name: sequence((n) => `tag ${n}`) }).onCreate(
  (row, tx: Db = db) => one(tx.insert(tags).values(row).returning()),
);

const tagging = createBuilder<typeof taggings.$inferInsert>({
  orderId: belongsTo(bareOrder),
  tagId: belongsTo(tag),
}).onCreate((row, tx: Db = db) => one(tx.insert(taggings).values(row).returning()));

/** The number of rows in each table that has any. */
async function counts(tx: Db = db) {
  const found: Record<string, number> = {};
  for (const table of [users, orders, lines, tags, taggings, tenants, members, products, invoices, items]) {
    const count = await tx.$count(table);
    if (count) found[getTableName(table)] = count;
  }
  return found;
}

test('a chain of parents', async () => {
  expect(await line.create()).toEqual({ id: 1, orderId: 500, qty: 1, price: 250 });
  expect(await counts()).toEqual({ users: 1, orders: 1, lines: 1 });
  expect(await db.select().from(users)).toEqual([
    { id: 100, email: expect.stringContaining('@'), hash: await hash('secret') },
  ]);
});

test('a given key makes no parent', async () => {
  const buyer = await user.create();
  expect(await bareOrder.with.buyerId(buyer.id).create()).toEqual({ id: 500, buyerId: 100, total: 0 });
  expect(await counts()).toEqual({ users: 1, orders: 1 });
});

test('one parent shared by a list', async () => {
  const known = await bareOrder.create();
  await line.createList(3, { orderId: known.id });
  expect(await counts()).toEqual({ users: 1, orders: 1, lines: 3 });
});

test('children changed by a deep path', async () => {
  const saved = await order.with.lines[2].qty(5).create();
  const stored: (typeof lines.$inferSelect)[] = await db.select().from(lines).orderBy(lines.id);
  expect(saved.lines).toEqual(stored);
  expect(stored.map(({ orderId, qty }) => [orderId, qty])).toEqual([
    [500, 1],
    [500, 1],
    [500, 5],
  ]);
  expect(await counts()).toEqual({ users: 1, orders: 1, lines: 3 });
});

test('a total derived from the children', async () => {
  await order.with.lines[1].qty(3).create();
  expect(await db.select().from(orders)).toEqual([{ id: 500, buyerId: 100, total: 1000 }]);
  expect(await counts()).toEqual({ users: 1, orders: 1, lines: 2 });
});

test('children of children', async () => {
  const regular = user.hasMany('orders', listOf(order, 2), (saved) => ({ buyerId: saved.id }));
  const saved = await regular.with.orders[1].lines[0].qty(4).create();
  expect(
    saved.orders.map(({ id, buyerId, total, lines }) => [
      id,
      buyerId,
      total,
      lines.map((row) => row.orderId),
    ]),
  ).toEqual([
    [500, 100, 500, [500, 500]],
    [501, 100, 1250, [501, 501]],
  ]);
  expect(await counts()).toEqual({ users: 1, orders: 2, lines: 4 });
});

test('many to many', async () => {
  const tagged = bareOrder.hasMany('taggings', listOf(tagging, 2), (saved) => ({ orderId: saved.id }));
  const gift = await tag.create({ name: 'gift' });
  await tagged.with.taggings[0].tagId(gift.id).createList(2);
  expect((await db.select().from(taggings)).map(({ orderId, tagId }) => [orderId, tagId])).toEqual([
    [500, 900],
    [500, 901],
    [501, 900],
    [501, 902],
  ]);
  expect(await counts()).toEqual({ users: 2, orders: 2, tags: 3, taggings: 4 });
});

test('a transaction that is rolled back leaves nothing', async () => {
  const work = db.transaction(async (tx) => {
    await order.using(tx).create();
    expect(await counts(tx)).toEqual({ users: 1, orders: 1, lines: 2 });
    tx.rollback();
  });
  await expect(work).rejects.toBeInstanceOf(TransactionRollbackError);
  expect(await counts()).toEqual({});
});

test('two creates in flight keep to their own contexts', async () => {
  await Promise.all([order.using(db).create(), order.using(otherDb).with.lines[2].qty(1).createList(2)]);
  expect(await counts(db)).toEqual({ users: 1, orders: 1, lines: 2 });
  expect(await counts(otherDb)).toEqual({ users: 2, orders: 2, lines: 6 });
});

test("a broken foreign key rejects with the database's own error, and nothing more is saved", async () => {
  await expect(order.with.buyerId(-1).create()).rejects.toMatchObject({ cause: { code: '23503' } });
  expect(await counts()).toEqual({});
});

describe('a graph in which every row belongs to a tenant', () => {
  const tenant = createBuilder({ name: 'Acme' }).onCreate((row) =>
    one(db.insert(tenants).values(row).returning()),
  );
  const member = createBuilder({ tenantId: belongsTo(tenant) }).onCreate((row) =>
    one(db.insert(members).values(row).returning()),
  );
  const product = createBuilder({ tenantId: belongsTo(tenant), price: random.int(1, 999) }).onCreate((row) =>
    one(db.insert(products).values(row).returning()),
  );
  const item = createBuilder<typeof items.$inferInsert>({
    tenantId: belongsTo(tenant),
    invoiceId: required(),
    productId: belongsTo(product),
    price: derive(
      async ({ productId }) =>
        (await one(db.select().from(products).where(eq(products.id, productId)))).price,
    ),
  }).onCreate((row) => one(db.insert(items).values(row).returning()));
  const invoice = createBuilder({ tenantId: belongsTo(tenant), buyerId: belongsTo(member), total: 0 })
    .onCreate((row) => one(db.insert(invoices).values(row).returning()))
    .hasMany('items', listOf(item, 2), (saved) => ({ invoiceId: saved.id }))
    .with.total(derive((self) => self.items.reduce((sum, { price }) => sum + price, 0)))
    .toFactory();

  test('has a tenant for each row, and a total of the prices that were looked up', async () => {
    const { total } = await invoice.create();
    expect(await counts()).toEqual({ tenants: 6, members: 1, products: 2, invoices: 1, items: 2 });
    expect(total).toBe((await db.select().from(products)).reduce((sum, { price }) => sum + price, 0));
  });

  test('has one tenant with reuse()', async () => {
    await invoice.reuse(tenant).create();
    expect(await counts()).toEqual({ tenants: 1, members: 1, products: 2, invoices: 1, items: 2 });
  });

  test('makes none if it is given one, and may share its products too', async () => {
    await invoice
      .reuse(tenant, await tenant.create())
      .reuse(product)
      .createList(3);
    expect(await counts()).toEqual({ tenants: 1, members: 3, products: 1, invoices: 3, items: 6 });
  });
});
