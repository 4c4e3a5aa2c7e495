import { belongsTo, createBuilder, derive, listOf, mergeBuilders, perBuild, random, unique } from 'deepwith';
import type { Builder, Factory } from 'deepwith';
import { expectTypeOf } from 'expect-type';

interface NewUser {
  email: string;
  hash?: string;
}
interface User {
  id: number;
  email: string;
}
interface NewOrder {
  buyerId: number;
  total?: number;
}
interface Order {
  id: string;
  buyerId: number;
  total: number;
}
interface NewLine {
  orderId: string;
  qty: number;
  unit?: 'kg' | 'each';
}
interface Line extends NewLine {
  id: number;
}
interface Db {
  insert<Row>(row: object): Promise<Row>;
}
declare const db: Db;

export const user = createBuilder<NewUser>({
  email: unique(random.string()),
  hash: perBuild(async () => 'x'),
}).onCreate((row, tx: Db = db) => tx.insert<User>(row));
export const bare = createBuilder<NewOrder>({
  buyerId: belongsTo(user),
  total: derive(async (self) => self.buyerId),
}).onCreate((row, tx = db) => tx.insert<Order>(row));
export const line = createBuilder<NewLine>(async () => ({ orderId: belongsTo(bare), qty: 1 })).onCreate(
  (row) => db.insert<Line>(row),
);
export const order = bare.hasMany('lines', listOf(line, 2), (saved) => ({ orderId: saved.id, unit: 'kg' }));

expectTypeOf(order.using(db).with.lines[1].qty(5).create()).resolves.toEqualTypeOf<
  Order & { lines: Line[] }
>();
expectTypeOf(order.build()).toEqualTypeOf<NewOrder & { lines: NewLine[] }>();
expectTypeOf(bare.hasMany('lines', [line, line.with.qty(2)], () => ({})).create()).resolves.toEqualTypeOf<
  Order & { lines: Line[] }
>();
bare.hasMany(
  'lines',
  derive((self) => listOf(line, self.buyerId)),
  ({ id }) => ({ orderId: id }),
);
user.hasMany('orders', listOf(order, 1), ({ id }) => ({ buyerId: id })).with.orders[0].lines[0].qty(1);
order.with.total(derive((self) => self.lines.length));
// @ts-expect-error a key of the wrong type
bare.hasMany('lines', listOf(line, 2), (saved) => ({ orderId: saved.buyerId }));
// @ts-expect-error a misspelt key
bare.hasMany('lines', listOf(line, 2), (saved) => ({ ordrId: saved.id }));

// pick gets the saved row.
line.with.orderId(belongsTo(user.with.email('a'), (saved) => `${saved.id}`));
expectTypeOf(
  createBuilder({ key: belongsTo(bare), at: unique(random.date()), n: perBuild(async () => 1) }).build(),
).toEqualTypeOf<{ key: string; at: Date; n: number }>();
expectTypeOf(createBuilder(async () => ({ n: 1 })).build()).toEqualTypeOf<{ n: number }>();
// @ts-expect-error an id of the wrong type
line.with.orderId(belongsTo(user));
// @ts-expect-error the row has no id
bare.with.buyerId(belongsTo(createBuilder({ code: 1 })));
// @ts-expect-error no generator
unique('a');

// The context is what onCreate asks for, or anything.
user.afterCreate((_, tx) => void expectTypeOf(tx).toExtend<Db | undefined>()).using(db);
line.using('anything').afterCreate((_, tx?: string) => tx);
// @ts-expect-error the wrong context
user.using('tx');

// What a chain remembers does not get in the way of an annotation, in either direction.
export const named: Factory<NewUser, NewUser, unknown, User> = user;
export const back: typeof user = named;
export const started: Builder<NewUser, NewUser, unknown, User> = user();

// map, parse and omit after onCreate have to leave a value that it takes.
user.map((row) => ({ ...row, more: 1 })).omit('hash');
createBuilder({ n: 1 })
  .onCreate((row: object) => row)
  .map(({ n }) => ({ m: n }));
// @ts-expect-error no longer a NewUser
user.map(({ email }) => ({ mail: email }));
// @ts-expect-error nor here
user.parse(({ email }) => email);
// @ts-expect-error nor without its email
user.omit('email');

// onCreate after hasMany is not given the list, and its result has the saved one.
{
  const item = createBuilder({ parentId: 0 }).onCreate((row) => ({ ...row, id: 'item' }));
  const parent = createBuilder({ n: 1 }).hasMany('items', listOf(item, 2), () => ({ parentId: 1 }));
  type Saved = { n: number; id: number; items: { parentId: number; id: string }[] };
  const saving = parent.onCreate((row) => {
    expectTypeOf(row).toEqualTypeOf<{ n: number }>();
    return { ...row, id: 1 };
  });
  expectTypeOf(saving.create()).resolves.toExtend<Saved>();
  expectTypeOf(parent.onCreate(() => {}).create()).resolves.toExtend<Omit<Saved, 'id'>>();
  expectTypeOf(
    parent
      .omit('items')
      .onCreate((row) => row)
      .create(),
  ).resolves.not.toHaveProperty('items');
  const merged = mergeBuilders(parent, createBuilder({ more: 1 })).onCreate(({ n }) => ({ n, id: 1 }));
  expectTypeOf(merged.create()).resolves.toExtend<Saved>();

  saving.reuse(item).reuse(item, { parentId: 1, id: 'known' }).with.n(2).toFactory();
  // @ts-expect-error the row is what create() gives
  saving.reuse(item, { parentId: 1 });
  // @ts-expect-error a builder is no factory
  saving.reuse(item());
}
