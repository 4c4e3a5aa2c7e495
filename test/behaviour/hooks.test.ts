import { createBuilder, derive, listOf, mergeBuilders, required, sequence } from 'deepwith';
import { setTimeout as pause } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { expectError } from '../support/errors.js';

const of = (base, options?) => createBuilder<any>(base, options);
const from = (compute) => derive<any, any>(compute);

describe('traits', () => {
  const order = of({ state: 'NEW' })
    .traits({
      shipped: (b, city) => b.with.state('SHIPPED').with.city(city),
      broken: (b) => b.with.state('HALF').buildList(-1),
    })
    .traits({
      local: (b) => b.as.shipped('Oslo'),
      stamped: (b) => b.afterBuild((value) => (value.stamp = value.state)),
    });

  test('chain, take arguments, use earlier traits and add hooks', () => {
    const builder = order();
    expect(builder.as.stamped().as.local()).toBe(builder);
    expect(builder.build()).toEqual({ state: 'SHIPPED', city: 'Oslo', stamp: 'SHIPPED' });
    expect(order.build()).toEqual({ state: 'NEW' });
  });

  test('an unknown one lists the known ones', () => {
    expectError(() => (order.as as any).toString(), 'UNKNOWN_TRAIT', '', 'shipped, broken, local, stamped');
    expectError(() => (of({}).as as any).lost(), 'UNKNOWN_TRAIT', '', 'factory.traits()');
  });

  test('one that fails leaves the builder as it was', () => {
    const builder = order();
    expectError(() => builder.as.broken(), 'INVALID_ARGUMENT', '');
    expect(builder.build()).toEqual({ state: 'NEW' });
  });
});

describe('hooks', () => {
  class Money {
    constructor(public cents) {}
  }

  test('run in order: writes, derive, afterBuild, the chain, freeze', () => {
    const log = [];
    const note = (name) => (value) => (log.push(Object.isFrozen(value) ? 'frozen' : name), value);
    const factory = of({ a: from(() => log.push('derive')) }, { freeze: true })
      .map(note('map'))
      .validate(note('validate'))
      .afterBuild(note('factory hook'))
      .parse(note('parse'));
    const built = factory().afterBuild(note('builder hook')).with.b(note('write')).build();
    expect(log.slice(1)).toEqual(['derive', 'factory hook', 'builder hook', 'map', 'validate', 'parse']);
    expect(Object.isFrozen(built)).toBe(true);
  });

  test('afterBuild edits, or replaces by returning an object', () => {
    expect(
      of({ tags: [] })
        .afterBuild((value) => value.tags.push('a'))
        .build(),
    ).toEqual({ tags: ['a'] });
    expect(
      of({ a: 1 })
        .afterBuild(() => ({ b: 2 }))
        .build(),
    ).toEqual({ b: 2 });
  });

  test('writes reach a nested factory before its hooks', () => {
    const user = of({ name: 'Ada' }).afterBuild((value) => (value.shout = value.name.toUpperCase()));
    expect(of({ user }).with.user.name('Bo').build().user.shout).toBe('BO');
    expect(of({ user }).build({ user: { name: 'Cy' } }).user.shout).toBe('CY');
  });

  test('writes beneath a nested mapped factory apply to its output', () => {
    const price = of({ euros: 2 }).map(({ euros }) => Object.freeze(new Money(euros * 100)));
    expect(price.with.euros(3).build()).toStrictEqual(new Money(300));
    const item = of({ price, qty: 4 });
    expect(item.with.price.cents((cents) => cents + 1).build().price).toStrictEqual(new Money(201));
    expect(item.with.price.cents(from((self) => self.qty)).build().price).toStrictEqual(new Money(4));
  });
});

describe('create', () => {
  function shop() {
    const log = [];
    const save = (table) => async (row) => {
      await pause(row.delay ?? 0);
      return { ...row, id: `${table}${log.push(table)}` };
    };
    const user = of({ name: 'Ada' }).onCreate(save('user'));
    const order = of({ buyerId: from((self) => self.buyer.id), buyer: user }).onCreate(save('order'));
    return { log, save, user, order };
  }

  test("saves nested factories first, so derive sees the database's id", async () => {
    const { order, log } = shop();
    expect(await order.with.buyer.name('Bo').create()).toEqual({
      id: 'order2',
      buyerId: 'user1',
      buyer: { id: 'user1', name: 'Bo' },
    });
    order.build();
    expect(log).toEqual(['user', 'order']);
  });

  test('finds children in lists and in factories that do not save', async () => {
    const { order, user, log } = shop();
    await order.create({ team: of({ members: listOf(user, 2) }) });
    expect(log).toEqual(['user', 'user', 'user', 'order']);
  });

  test('saves no overridden child, and none that a derive returns', async () => {
    const { order, user, log } = shop();
    const saved = await order.with
      .buyer({ id: 'known' })
      .with.friend(from(() => user))
      .create();
    expect([saved.buyerId, saved.friend, log]).toEqual(['known', { name: 'Ada' }, ['order']]);
  });

  test("a child can read a later sibling's saved id", async () => {
    const { order, user } = shop();
    const saved = await order.with.buyer
      .invitedBy(from((self) => self.seller.id))
      .with.seller(user)
      .create();
    expect(saved.buyer).toEqual({ name: 'Ada', invitedBy: 'user1', id: 'user2' });
  });

  test('merged nested factories are one record', async () => {
    const { user, save, log } = shop();
    const both = mergeBuilders(of({ user }), of({ user: of({ vip: true }).onCreate(save('vip')) }));
    expect((await both.onCreate(() => {}).create()).user).toEqual({ name: 'Ada', vip: true, id: 'vip1' });
    expect(log).toEqual(['vip']);
  });

  test('saves nothing while a required field is unset', async () => {
    const { order, log } = shop();
    await expect(order.create({ note: required() })).rejects.toMatchObject({ code: 'REQUIRED_UNSET' });
    expect(log).toEqual([]);
  });

  test('createList saves one at a time, and afterCreate runs next', async () => {
    const { user } = shop();
    const seen = [];
    const builder = user
      .afterCreate((saved) => seen.push(saved.id))()
      .afterCreate(async (saved) => ({ ...saved, done: true }));
    const list = await builder.createList(2, (item, index) => item.with.delay(index ? 0 : 10));
    expect(list.map(({ id, delay, done }) => [id, delay, done])).toEqual([
      ['user1', 10, true],
      ['user2', 0, true],
    ]);
    expect(seen).toEqual(['user1', 'user2']);
  });

  test('two in flight keep apart, from each other and from later writes', async () => {
    const { order } = shop();
    const builder = order().with.n(sequence()).with.buyer.delay(20);
    const slow = builder.create();
    const quick = builder.with.buyer.delay(0).with.buyer.name('Bo').create();
    const saved = await Promise.all([slow, quick]);
    expect(saved.map(({ n, buyer, buyerId }) => [n, buyer.name, buyer.id === buyerId])).toEqual([
      [1, 'Ada', true],
      [2, 'Bo', true],
    ]);
  });

  test('waits for async hooks, and freezes last', async () => {
    const factory = of({ n: 1 }, { freeze: true })
      .afterBuild(async (value) => void value.n++)
      .onCreate((value) => void (value.id = 7));
    const saved = await factory.create();
    expect([saved, Object.isFrozen(saved)]).toEqual([{ n: 2, id: 7 }, true]);
  });

  test("rejects with the user's own error, or says what is missing", async () => {
    const own = new Error('duplicate key');
    const failing = of({}).onCreate(() => Promise.reject(own));
    await expect(shop().order.with.buyer(failing).create()).rejects.toBe(own);
    await expect(of({}).create()).rejects.toMatchObject({ code: 'NO_ON_CREATE' });
    await expect(of({}).createList(0)).rejects.toMatchObject({ code: 'NO_ON_CREATE' });
    await expect(failing.createList(0.5)).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
  });
});
