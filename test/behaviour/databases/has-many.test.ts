import {
  append,
  belongsTo,
  createBuilder,
  derive,
  each,
  listOf,
  mergeBuilders,
  perBuild,
  random,
  required,
  resetBuilders,
  unique,
} from 'deepwith';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { expectError, expectRejection } from '../../support/errors.js';
import { database } from '../../support/database.js';
import { link, shop } from '../../support/shop.js';

beforeEach(() => resetBuilders());

describe('hasMany', () => {
  test('saves the items after the parent and before its afterCreate, with no second parent', async () => {
    const { order, rows, log } = shop();
    const saved = await order
      .afterCreate(({ lines }) => log.push(`after ${lines[1].id}`))
      .with.lines[1].qty(5)
      .create();
    expect(log).toEqual(['user', 'order', 'line', 'line', 'after line2']);
    expect(rows.order).toEqual([{ id: 'order1', n: 1, buyerId: 'user1' }]);
    expect(rows.line[1]).toEqual({ id: 'line2', orderId: 'order1', qty: 5, total: 50 });
    expect(saved).toStrictEqual({ ...rows.order[0], lines: rows.line });
  });

  test.each([
    ['a new list', (b, line) => b.with.lines([line.with.qty(3)]), [3]],
    ['a patch', (b, line) => b.patch({ lines: append(line.with.qty(3)) }), [1, 1, 3]],
    ['an updater', (b) => b.with.lines[1].qty(3).with.lines((l) => l.slice(1)), [3]],
    ['an updater of the parent', (b) => b.with((all) => ({ ...all, lines: all.lines.slice(1) })), [1]],
    ['a derive', (b, line) => b.with.lines(derive(({ n }) => listOf(line, n))), [1]],
    [
      'a derive, and then an updater of the parent',
      (b, line) => b.with.lines(derive(({ n }) => listOf(line, n))).with((all) => ({ ...all })),
      [1],
    ],
    ['a hook', (b) => b.afterBuild(({ lines }) => void (lines.pop(), (lines[0].qty = 4))), [4]],
    ['removal', (b) => b.without.lines(), undefined],
    ['null', (b) => b.with.lines(null), undefined],
  ])('links and saves the list that %s leaves', async (_, change, quantities) => {
    const { order, line, rows } = shop();
    const saved = await change(order(), line).create();
    expect(rows.line?.map(({ qty, orderId }) => [qty, orderId])).toEqual(
      quantities?.map((qty) => [qty, 'order1']),
    );
    expect([saved.lines ?? undefined, rows.order.length, rows.user.length]).toEqual([rows.line, 1, 1]);
  });

  test('a derive reads the items before the parent is saved, and that uses up nothing', async () => {
    const { summed, rows } = shop();
    const saved = await summed.with.lines[0]
      .qty(5)
      .with.lines[each].token(random.uuid())
      .with.first(derive(({ lines }) => lines[0].token))
      .createList(2);
    expect(rows.order.map(({ n, sum, first }) => [n, sum, first])).toEqual([
      [1, 60, rows.line[0].token],
      [2, 60, rows.line[2].token],
    ]);
    expect(saved[1].lines).toEqual(rows.line.slice(2));
    expect(rows.user.map(({ n }) => n)).toEqual([1, 2]);
  });

  test('that look is not stopped by a key that the link is yet to give', async () => {
    const { save, rows } = database();
    const part = createBuilder({ ok: true }).validate(({ ok }) => ok);
    const line = createBuilder({ orderId: required(), part })
      .validate(({ orderId }) => !!orderId)
      .onCreate(save('line'));
    const order = createBuilder({ count: derive(({ lines }) => lines.length) })
      .onCreate(save('order'))
      .hasMany('lines', [line], link);
    expect([(await order.create()).count, rows.line[0].orderId]).toEqual([1, 'order1']);
    await expectRejection(order.with.lines[0].part.ok(false).create(), 'VALIDATION_FAILED', 'lines[0].part');
    await expectRejection(
      order.with.lines[0].part.orderId(required()).create(),
      'REQUIRED_UNSET',
      'lines[0].part.orderId',
    );
  });

  test("the items' derives read the saved parent, and its other lists", async () => {
    const { summed, save } = shop();
    const order = summed.hasMany('notes', [createBuilder({}).onCreate(save('note'))], link);
    const { lines } = await order.with.lines[0]
      .label(derive((self) => `${self.id} ${self.notes[0].id} ${self.n}`))
      .create();
    expect(lines[0].label).toBe('order1 note1 1');
  });

  test('build() links to the built parent, and skips what that lacks', () => {
    const { order, summed, log } = shop();
    for (const factory of [order, summed]) {
      expect(factory.build({ id: 'x' }).lines.map(({ orderId }) => orderId)).toEqual(['x', 'x']);
      expect(factory.build().lines.map(({ orderId }) => typeof orderId)).toEqual(['number', 'number']);
    }
    const whole = createBuilder({ n: derive(() => 1) }).hasMany('kids', [{}], (parent) => ({ parent }));
    expect(whole.build()).toEqual({ n: 1, kids: [{ parent: { n: 1 } }] });
    expect(whole.build({ count: 0 }).kids[0].parent).toEqual({ n: 1, count: 0 });
    expect(whole.afterBuild(({ kids }) => void (kids[0].seen = true)).build().kids).toEqual([
      { parent: { n: 1 }, seen: true },
    ]);
    expect(log).toEqual([]);
  });

  test('the link meets a required field, replaces a nested parent, and reaches through map', async () => {
    const { bare, save, log } = shop();
    const item = createBuilder({ orderId: required(), order: bare, otherId: belongsTo(bare) })
      .map((row) => ({ ...row }))
      .onCreate(save('item'));
    const { items } = await bare
      .hasMany('items', [item], (order) => ({ orderId: order.id, otherId: order.id, order }))
      .create();
    expect(items).toEqual([
      { id: 'item1', orderId: 'order1', otherId: 'order1', order: { id: 'order1', n: 1, buyerId: 'user1' } },
    ]);
    expect(log).toEqual(['user', 'order', 'item']);
  });

  test('steps see the list only if they were chained after it, and onCreate never does', async () => {
    const { line, save, rows } = shop();
    const seen = [];
    const note = (value) => (seen.push('lines' in value), Object.freeze({ ...value }));
    const order = createBuilder({}, { freeze: true })
      .map(note)
      .hasMany('lines', listOf(line, 1), link)
      .map(note)
      .onCreate(save('order'));
    const { order: saved } = await createBuilder({ order })
      .onCreate(() => {})
      .with.order.lines[0].qty(2)
      .create();
    expect([seen, rows.order, saved.lines]).toEqual([[false, true], [{ id: 'order1' }], rows.line]);
    expect([rows.line[0].total, Object.isFrozen(saved.lines[0])]).toEqual([20, true]);
    expect(order.map(({ lines }) => ({ count: lines.length })).build()).toEqual({ count: 1 });
  });

  test('works on a base that is another factory, after a merge, and with omit', async () => {
    const { line, order, save, rows } = shop();
    const inner = createBuilder({ n: 1 }).afterBuild(({ lines }) => void (lines[0].qty = 2));
    for (const base of [createBuilder({ n: 1 }), inner])
      await createBuilder(base).onCreate(save('order')).hasMany('lines', [line], link).create();
    await (mergeBuilders(order, createBuilder({})) as any)
      .onCreate(save('order'))
      .without.lines[0]()
      .create();
    expect(await order.omit('lines').without.lines[0]().create()).not.toHaveProperty('lines');
    expect(rows.line.map(({ orderId, qty }) => `${orderId} ${qty}`)).toEqual([
      'order1 1',
      'order2 2',
      'order3 1',
      'order4 1',
    ]);
    expect(rows.order.filter((row) => 'lines' in row)).toEqual([]);
  });

  test('a failing item starts no further save', async () => {
    const { order, log } = shop();
    const own = new Error('check constraint');
    const after = vi.fn();
    await expect(
      order
        .afterCreate(after)
        .with.lines[0](createBuilder({}).onCreate(() => Promise.reject(own)))
        .create(),
    ).rejects.toBe(own);
    expect([log, after.mock.calls]).toEqual([['user', 'order'], []]);
  });

  test('names the path of what cannot be right', async () => {
    const { bare, line, order, save } = shop();
    expectError(() => bare.hasMany('buyerId', [], link), 'INVALID_ARGUMENT', 'buyerId', 'has it already');
    expectError(() => order.hasMany('lines', [], link), 'INVALID_ARGUMENT', 'lines', 'has it already');
    expectError(
      () =>
        createBuilder(() => ({ lines: [] }))
          .hasMany('lines', [], link)
          .with.lines([])
          .build(),
      'INVALID_ARGUMENT',
      'lines',
      'has it already',
    );
    expectError(() => bare.hasMany('lines', {}, link), 'INVALID_ARGUMENT', 'lines', 'a list');
    expectError(() => bare.hasMany('lines', line, link).build(), 'NOT_A_LIST', 'lines');
    expectError(() => bare.hasMany(null, [], link), 'INVALID_ARGUMENT', '', 'key');
    expectError(() => bare.hasMany('lines', [], 'orderId'), 'INVALID_ARGUMENT', '', 'a function');
    expectError(
      () => bare.hasMany('lines', [], () => 5).build(),
      'INVALID_ARGUMENT',
      'lines',
      'an object of fields',
    );
    expectError(() => bare.hasMany('lines', [], async () => ({})).build(), 'ASYNC_CALLBACK', 'lines');
    expectError(
      () =>
        bare
          .map(() => 5)
          .hasMany('lines', [], link)
          .build(),
      'NOT_AN_OBJECT',
      'lines',
    );
    expectError(() => order.with.lines[0].sku(required()).build(), 'REQUIRED_UNSET', 'lines[0].sku');
    await expectRejection(
      order.onCreate(() => ({ uuid: 1 })).create(),
      'MISSING_KEY',
      'lines',
      'gave no orderId',
    );
    await expectRejection(
      order.with.lines[1]({ qty: 1 }).create(),
      'NO_ON_CREATE',
      'lines[1]',
      'cannot be saved',
    );
    await expectRejection(
      order.with.lines[0](createBuilder({})).create(),
      'NO_ON_CREATE',
      'lines[0]',
      'cannot be saved',
    );
    await expectRejection(
      order.with.lines([await line.create()]).create(),
      'NO_ON_CREATE',
      'lines[0]',
      'saved already',
    );
    await expectRejection(
      createBuilder(order).onCreate(save('outer')).create(),
      'INVALID_ARGUMENT',
      'lines',
      'Another factory saves',
    );
  });
});

describe('the items of a hasMany', () => {
  const orderOf = (line, save) =>
    createBuilder({}).onCreate(save('order')).hasMany('lines', listOf(line, 2), link);

  test('are built once if nothing looks at them before their parent is saved', async () => {
    const { save } = database();
    const seen = [];
    const line = createBuilder({ orderId: required() })
      .afterBuild(({ orderId }) => void seen.push(orderId))
      .onCreate(save('line'));
    await orderOf(line, save).create();
    expect(seen).toEqual(['order1', 'order1']);
  });

  test('are shown to a total as parse gives them, and validated only when they have their key', async () => {
    const { save } = database();
    const schema = (validate) => ({ '~standard': { version: 1, vendor: 'test', validate } }) as any;
    const checked = [];
    const line = createBuilder({ orderId: required(), qty: '2' })
      .parse(schema((value) => ({ value: { ...value, qty: Number(value.qty) } })))
      .validate(schema((value) => (checked.push(value.orderId), { value })))
      .onCreate(save('line'));
    const order = orderOf(line, save).with.sum(derive(({ lines }) => lines[0].qty + lines[1].qty));
    expect((await order.create()).sum).toBe(4);
    expect(checked).toEqual(['order1', 'order1']);
  });

  test('are linked before an updater sees them, and their derives follow what it changed', async () => {
    const { order, rows } = shop();
    const { lines } = await order.with.lines((all) => all.map((line) => ({ ...line, qty: 2 }))).create();
    await order.create();
    expect([lines.map(({ total }) => total), rows.order.map(({ n }) => n)]).toEqual([
      [20, 20],
      [1, 2],
    ]);
  });

  test('take the writes to the output of a parent with map, before they are saved', async () => {
    const { save, rows } = database();
    const order = createBuilder({})
      .map((row) => ({ ...row }))
      .onCreate(save('order'))
      .hasMany('lines', [createBuilder({ qty: 1 }).onCreate(save('line'))], link);
    await createBuilder({ order })
      .onCreate(() => {})
      .create({ order: { lines: append(createBuilder({ qty: 2 }).onCreate(save('line'))) } });
    expect(rows.line.map(({ qty }) => qty)).toEqual([1, 2]);
  });

  test("pass on the error of a parent's field that they read in a look", async () => {
    const { save, log } = database();
    const order = orderOf(createBuilder({}).onCreate(save('line')), save)
      .with.sum(derive(({ lines }) => lines[0].price))
      .with.lines[0].price(derive(({ rate }) => rate))
      .with.rate(derive(() => expect.unreachable('no rate')));
    await expect(order.create()).rejects.toThrow('no rate');
    expect(log).toEqual([]);
  });

  test('keep their unique values when they are built again', async () => {
    const { save } = database();
    let drawn = 0;
    const line = createBuilder({ code: unique(perBuild(() => ++drawn)) }).onCreate(save('line'));
    const order = await orderOf(line, save)
      .with.codes(derive(({ lines }) => lines.map(({ code }) => code)))
      .create();
    expect([order.codes, order.lines.map(({ code }) => code), drawn]).toEqual([[1, 2], [1, 2], 2]);
  });
});

test('a hook that drops a hasMany list leaves no item to save', async () => {
  const { save, log } = database();
  const order = createBuilder({})
    .onCreate(save('order'))
    .hasMany('lines', listOf(createBuilder({}).onCreate(save('line')), 2), ({ id }) => ({ orderId: id }))
    .afterBuild(() => ({}));
  expect(order.build()).toEqual({});
  expect([await order.create(), log]).toEqual([{ id: 'order1' }, ['order']]);
});

test('an item that only wraps a factory that saves is saved', async () => {
  const { save, log } = database();
  const line = createBuilder({}).onCreate(save('line'));
  const order = createBuilder({}).onCreate(save('order'));
  await order
    .hasMany('lines', [createBuilder(line), createBuilder(createBuilder(line))], ({ id }) => ({
      orderId: id,
    }))
    .create();
  expect(log).toEqual(['order', 'line', 'line']);
  await expectRejection(
    order.hasMany('lines', [createBuilder(createBuilder({}))], () => ({})).create(),
    'NO_ON_CREATE',
    'lines[0]',
  );
});

describe('a list', () => {
  test('that is removed leaves no key', () => {
    expect(
      createBuilder({})
        .hasMany('lines', [{}], () => ({}))
        .without.lines()
        .build(),
    ).toStrictEqual({});
  });

  test('is checked in build() too', () => {
    const order = createBuilder({ id: 3 })
      .hasMany('lines', [{}], link)
      .validate(({ lines }) => lines[0].orderId === 3);
    expect(order.build()).toEqual({ id: 3, lines: [{ orderId: 3 }] });
  });

  test('is built once if only the steps before hasMany could read it', async () => {
    const { save } = database();
    const seen = [];
    const line = createBuilder({})
      .afterBuild(({ orderId }) => void seen.push(orderId))
      .onCreate(save('line'));
    await createBuilder({})
      .map((row) => row)
      .onCreate(save('order'))
      .hasMany('lines', [line], link)
      .create();
    expect(seen).toEqual(['order1']);
  });

  test('can be counted by a derive in one of its items', async () => {
    const { order } = shop();
    const { lines } = await order.with.lines[0].of(derive((all) => all.lines.length)).create();
    expect(lines[0].of).toBe(2);
  });

  test('leaves a frozen parent a saved row, and a built one plain data', async () => {
    const { save, log } = database();
    const order = createBuilder({})
      .onCreate((row) => Object.freeze({ ...row, id: 1 }))
      .hasMany('lines', [], link);
    const invoice = createBuilder({
      order: createBuilder({ note: 'default' }).onCreate(save('other')),
    }).onCreate(() => {});
    expect([await invoice.create({ order: await order.create() }), log]).toEqual([
      { order: { id: 1, lines: [] } },
      [],
    ]);
    expect(invoice.build({ order: order.build() })).toEqual({ order: { note: 'default', lines: [] } });
  });
});
