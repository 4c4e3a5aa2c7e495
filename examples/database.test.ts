// Saves a customer, an order and its lines to PostgreSQL, with ids that the database gives.
import { PGlite } from '@electric-sql/pglite';
import { createBuilder, derive, listOf, sequence } from 'deepwith';
import { afterAll, beforeAll, expect, test } from 'vitest';

interface Customer {
  id?: number;
  email: string;
}
interface Line {
  id?: number;
  orderId?: number;
  qty: number;
  price: number;
}
interface Order {
  id?: number;
  customer: Customer;
  customerId: number | undefined;
  lines: Line[];
  total: number;
}

const db = new PGlite();

beforeAll(async () => {
  await db.exec(`
    CREATE TABLE customers (id int GENERATED ALWAYS AS IDENTITY (START 100) PRIMARY KEY, email text UNIQUE NOT NULL);
    CREATE TABLE orders (id int GENERATED ALWAYS AS IDENTITY (START 500) PRIMARY KEY,
                         customer_id int NOT NULL REFERENCES customers, total int NOT NULL);
    CREATE TABLE lines (id serial PRIMARY KEY, order_id int NOT NULL REFERENCES orders, qty int NOT NULL, price int NOT NULL);
  `);
}, 120_000);
afterAll(() => db.close());

async function insert(sql: string, ...values: unknown[]): Promise<number> {
  const { rows } = await db.query<{ id: number }>(`${sql} RETURNING id`, values);
  return rows[0]!.id;
}

const customer = createBuilder<Customer>({ email: sequence((n) => `customer${n}@example.com`) }).onCreate(
  async (row) => ({
    ...row,
    id: await insert('INSERT INTO customers (email) VALUES ($1)', row.email),
  }),
);

const line = createBuilder<Line>({ qty: 1, price: 250 });

const order = createBuilder<Order>({
  // The customer is saved first, so the derive reads the id that the database gave.
  customer,
  customerId: derive((self) => self.customer.id),
  lines: listOf(line, 2),
  total: derive((self) => self.lines.reduce((sum, { qty, price }) => sum + qty * price, 0)),
})
  .onCreate(async (row) => ({
    ...row,
    id: await insert('INSERT INTO orders (customer_id, total) VALUES ($1, $2)', row.customerId, row.total),
  }))
  // The lines point at the order, so they are saved after it.
  .afterCreate(async (saved) => {
    for (const item of saved.lines) {
      item.orderId = saved.id;
      item.id = await insert(
        'INSERT INTO lines (order_id, qty, price) VALUES ($1, $2, $3)',
        saved.id,
        item.qty,
        item.price,
      );
    }
  });

async function stored(orderId: number) {
  const { rows } = await db.query(
    `SELECT email, total, array_agg(qty ORDER BY lines.id) AS quantities
     FROM orders JOIN customers ON customers.id = customer_id JOIN lines ON order_id = orders.id
     WHERE orders.id = $1 GROUP BY email, total`,
    [orderId],
  );
  return rows;
}

test('saves the customer, the order and its lines', async () => {
  const saved = await order().with.lines[1].qty(3).create();
  expect(saved).toMatchObject({ id: 500, customerId: 100, customer: { id: 100 } });
  expect(await stored(saved.id)).toEqual([
    { email: 'customer1@example.com', total: 1000, quantities: [1, 3] },
  ]);
});

test('two creates in flight keep apart', async () => {
  const [a, b] = await Promise.all([
    order().with.customer.email('a@example.com').with.lines[0].qty(2).create(),
    order().with.customer.email('b@example.com').with.lines[0].qty(7).create(),
  ]);
  expect(await stored(a.id)).toEqual([{ email: 'a@example.com', total: 750, quantities: [2, 1] }]);
  expect(await stored(b.id)).toEqual([{ email: 'b@example.com', total: 2000, quantities: [7, 1] }]);
});

test('a customer that is already saved is not saved again', async () => {
  const regular = await customer.create();
  const orders = await order().with.customer(regular).createList(2);
  expect(orders.map(({ customerId }) => customerId)).toEqual([regular.id, regular.id]);
});

test("a broken foreign key rejects with the database's own error", async () => {
  await expect(order().with.customerId(-1).create()).rejects.toMatchObject({ code: '23503' });
});
