import { append, belongsTo, cycle, each, listOf, mergeBuilders, oneOf, optional, perBuild } from 'deepwith';
import { random, ref, required, resetBuilders, sequence, unique } from 'deepwith';
import { fake } from 'deepwith/faker';
import { setTimeout as pause } from 'node:timers/promises';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { expectError, expectRejection } from '../support/errors.js';
import { database, from, of } from '../support/fixtures.js';

beforeEach(() => resetBuilders());

const link = (saved) => ({ orderId: saved.id });

function shop(chainLine = (line) => line) {
  const { save, rows, log } = database();
  const user = of({ n: sequence() }).onCreate(save('user'));
  const bare = of({ n: sequence(), buyerId: belongsTo(user) }).onCreate(save('order'));
  const line = chainLine(
    of({ orderId: belongsTo(bare), qty: 1, total: from(({ qty }) => qty * 10) }),
  ).onCreate(save('line'));
  const order = bare.hasMany('lines', listOf(line, 2), link);
  const summed = order.with
    .sum(from(({ lines }) => lines.reduce((sum, { total }) => sum + total, 0)))
    .toFactory();
  return { save, rows, log, user, bare, line, order, summed };
}

describe('belongsTo', () => {
  test('saves a chain of parents, and none where the column is written', async () => {
    const { line, log } = shop();
    expect(await line.create()).toEqual({ id: 'line1', orderId: 'order1', qty: 1, total: 10 });
    await line.createList(2, { orderId: 'known' });
    await line.with.orderId(null).create();
    expect(log).toEqual(['user', 'order', 'line', 'line', 'line', 'line']);
  });

  test('takes a builder and a pick, and a derive reads the key', async () => {
    const { user, save } = shop();
    const post = of({
      slug: from((self) => `by-${self.by}`),
      by: belongsTo(user.with.name('Bo'), (row: any) => row.name + row.id),
    });
    expect(
      await post
        .onCreate(save('post'))
        .with.by((by) => `${by}!`)
        .create(),
    ).toEqual({ id: 'post1', by: 'Bouser1!', slug: 'by-Bouser1!' });
  });

  test("build() picks from a built parent, or takes the parent's number", () => {
    const { user, log } = shop();
    user.build();
    const post = of({
      a: belongsTo(user),
      b: belongsTo(user.with.id(0)),
      c: belongsTo(user, ({ n }: any) => n * 10),
      d: belongsTo(of('text')),
    });
    expect([post.build(), log]).toEqual([{ a: 2, b: 0, c: 40, d: 1 }, []]);
  });

  test('saves from a derive, a merge and a mapped factory, unless the column is written there', async () => {
    const { user, save, log } = shop();
    const mapped = of({ by: belongsTo(user) }).map((row) => ({ ...row }));
    const merged = mergeBuilders(
      of({ a: { x: 1 } }),
      of({ a: belongsTo(user, (row: any) => ({ id: row.id })), b: from(() => belongsTo(user)), mapped }),
    );
    expect(await (merged as any).onCreate(save('post')).with.mapped.by('known').create()).toEqual({
      id: 'post1',
      a: { id: 'user1' },
      b: 'user2',
      mapped: { by: 'known' },
    });
    expect(log).toEqual(['user', 'user', 'post']);
  });

  test('names the path where the parent cannot save, or its row lacks the key', async () => {
    const { bare, log } = shop();
    const withParent = (...args) => bare.create({ in: { key: (belongsTo as any)(...args) } });
    await expectRejection(withParent(of({})), 'NO_ON_CREATE', 'in.key', 'cannot save');
    expect(log).toEqual([]);
    await expectRejection(
      withParent(of({}).onCreate(() => ({ uuid: 1, n: 1 }))),
      'MISSING_KEY',
      'in.key',
      /no id .* has: uuid, n/,
    );
    await expectRejection(
      withParent(
        of({}).onCreate(() => [{ id: 1 }]),
        (row) => row.id,
      ),
      'MISSING_KEY',
      'in.key',
      /gave undefined .* is a list of 1/,
    );
    expectError(() => belongsTo({ id: 1 } as any), 'INVALID_ARGUMENT', '', 'a factory or a builder');
    expectError(() => belongsTo(bare, 'id' as any), 'INVALID_ARGUMENT', '', 'a function');
  });

  test('rows that need each other are an error before any is saved', async () => {
    const { save, log } = database();
    const team = of(() => ({ ownerId: belongsTo(user) })).onCreate(save('team'));
    const user = of({ teamId: belongsTo(team) }).onCreate(save('user'));
    await expectRejection(team.create(), 'TOO_DEEP', undefined, /^ownerId\.teamId\.ownerId.*belongsTo/);
    expect(log).toEqual([]);
  });
});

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
    ['a derive', (b, line) => b.with.lines(from(({ n }) => listOf(line, n))), [1]],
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
      .with.first(from(({ lines }) => lines[0].token))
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
    const part = of({ ok: true }).validate(({ ok }) => ok);
    const line = of({ orderId: required(), part })
      .validate(({ orderId }) => !!orderId)
      .onCreate(save('line'));
    const order = of({ count: from(({ lines }) => lines.length) })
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
    const order = summed.hasMany('notes', [of({}).onCreate(save('note'))], link);
    const { lines } = await order.with.lines[0]
      .label(from((self) => `${self.id} ${self.notes[0].id} ${self.n}`))
      .create();
    expect(lines[0].label).toBe('order1 note1 1');
  });

  test('build() links to the built parent, and skips what that lacks', () => {
    const { order, summed, log } = shop();
    for (const factory of [order, summed]) {
      expect(factory.build({ id: 'x' }).lines.map(({ orderId }) => orderId)).toEqual(['x', 'x']);
      expect(factory.build().lines.map(({ orderId }) => typeof orderId)).toEqual(['number', 'number']);
    }
    const whole = of({ n: from(() => 1) }).hasMany('kids', [{}], (parent) => ({ parent }));
    expect(whole.build()).toEqual({ n: 1, kids: [{ parent: { n: 1 } }] });
    expect(whole.build({ count: 0 }).kids[0].parent).toEqual({ n: 1, count: 0 });
    expect(whole.afterBuild(({ kids }) => void (kids[0].seen = true)).build().kids).toEqual([
      { parent: { n: 1 }, seen: true },
    ]);
    expect(log).toEqual([]);
  });

  test('the link meets a required field, replaces a nested parent, and reaches through map', async () => {
    const { bare, save, log } = shop();
    const item = of({ orderId: required(), order: bare, otherId: belongsTo(bare) })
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
    const order = of({}, { freeze: true })
      .map(note)
      .hasMany('lines', listOf(line, 1), link)
      .map(note)
      .onCreate(save('order'));
    const { order: saved } = await of({ order })
      .onCreate(() => {})
      .with.order.lines[0].qty(2)
      .create();
    expect([seen, rows.order, saved.lines]).toEqual([[false, true], [{ id: 'order1' }], rows.line]);
    expect([rows.line[0].total, Object.isFrozen(saved.lines[0])]).toEqual([20, true]);
    expect(order.map(({ lines }) => ({ count: lines.length })).build()).toEqual({ count: 1 });
  });

  test('works on a base that is another factory, after a merge, and with omit', async () => {
    const { line, order, save, rows } = shop();
    const inner = of({ n: 1 }).afterBuild(({ lines }) => void (lines[0].qty = 2));
    for (const base of [of({ n: 1 }), inner])
      await of(base).onCreate(save('order')).hasMany('lines', [line], link).create();
    await (mergeBuilders(order, of({})) as any).onCreate(save('order')).without.lines[0]().create();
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
        .with.lines[0](of({}).onCreate(() => Promise.reject(own)))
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
        of(() => ({ lines: [] }))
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
      order.with.lines[0](of({})).create(),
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
      of(order).onCreate(save('outer')).create(),
      'INVALID_ARGUMENT',
      'lines',
      'Another factory saves',
    );
  });
});

describe('using', () => {
  test('hands its context to every onCreate and afterCreate, as it is, and only then', async () => {
    const calls = [];
    const note = (_, ...rest) => (calls.push(rest), { id: 1 });
    const row = of({}).onCreate(note).afterCreate(note);
    const root = of({ row: row.using('inner'), key: belongsTo(row) })
      .onCreate(note)
      .hasMany('all', [row], () => ({}));
    const tx = { open: true };
    await root.using(tx).fork().toFactory().createList(1);
    expect(calls.splice(0).map((rest) => rest.length === 1 && rest[0] === tx)).toEqual(
      new Array(7).fill(true),
    );
    await root.create();
    expect(calls).toEqual([['inner'], ['inner'], [], [], [], [], []]);
    expectError(() => root.using(), 'INVALID_ARGUMENT', '', 'a transaction');
  });
});

test("a merged factory's NO_ON_CREATE says that merging dropped it", async () => {
  const { user } = shop();
  await expectRejection(
    mergeBuilders(of({}), mergeBuilders(user, of({}))).create(),
    'NO_ON_CREATE',
    '',
    'merging dropped',
  );
  await expectRejection(mergeBuilders(of({}), of({})).create(), 'NO_ON_CREATE', '', /how to save\. Add/);
});

describe('async callbacks under create()', () => {
  const saving = (base) => of(base).onCreate((value) => value);

  test('perBuild, derive and a base function are awaited, and writes reach what they give', async () => {
    const { user } = shop();
    const account = of(async ({ sequence: n }) => {
      await pause(1);
      return {
        n,
        hash: from(async (self) => `#${self.password}`),
        password: perBuild(async () => 'secret'),
        in: perBuild(async () => ({ user })),
      };
    });
    const created = await saving({ account, merged: mergeBuilders(account, of({ more: 1 })) })
      .with.account.password('mine')
      .with.account.in.user.x(1)
      .create();
    expect(created.account).toStrictEqual({
      n: 1,
      hash: '#mine',
      password: 'mine',
      in: { user: { id: 'user1', n: 1, x: 1 } },
    });
    expect(created.merged).toMatchObject({ n: 2, hash: '#secret', more: 1, in: { user: { id: 'user2' } } });
  });

  test('a derive may read what is not done yet after an await, even inside try', async () => {
    const { user } = shop();
    const late = from(async (self) => {
      await pause(1);
      try {
        return [self.b.id, self.twice];
      } catch {
        return 'caught';
      }
    });
    const created = await saving({ a: user, b: user, twice: from(async () => 2) })
      .with.a.late(late)
      .create({ b: { late: from(() => true) } });
    expect(created.a.late).toEqual(['user1', 2]);
  });

  test('async derives that need each other are a loop', async () => {
    const reads = (key) => from(async (self) => (await pause(1), self[key]));
    await expectRejection(saving({ a: reads('b'), b: reads('a') }).create(), 'DERIVE_LOOP', 'a', 'a → b → a');
  });

  test("a rejection is the user's own, and nothing is saved", async () => {
    const { user, log } = shop();
    const own = new Error('no entropy');
    const fails = () => Promise.reject(own);
    await expect(
      saving({ user, a: perBuild(() => pause(5)), b: perBuild(fails), c: of(fails) }).create(),
    ).rejects.toBe(own);
    await expectRejection(
      saving({ user, a: of(async () => ({ b: required() })) }).create(),
      'REQUIRED_UNSET',
      'a.b',
    );
    await expectRejection(
      saving(async () => undefined).create(),
      'INVALID_ARGUMENT',
      '',
      'to return an object',
    );
    expect(log).toEqual([]);
    await expect(saving({ a: from(fails) }).create()).rejects.toBe(own);
  });

  test('other callbacks are refused as in build(), and ref() keeps a promise', async () => {
    await expectRejection(saving({ a: sequence(async () => 1) }).create(), 'ASYNC_CALLBACK', 'a');
    expect((await saving({ a: perBuild(async () => ref(Promise.resolve())) }).create()).a).toBeInstanceOf(
      Promise,
    );
  });
});

describe('unique', () => {
  const values = (factory, count) => factory.buildList(count).map(({ value }) => value);

  test('gives every value of a pool once, and then a named error', () => {
    const factory = of({ in: { value: unique(random.int(1, 500)) } });
    expect(new Set(factory.buildList(500).map((built) => built.in.value)).size).toBe(500);
    expectError(() => factory.build(), 'POOL_EXHAUSTED', 'in.value', 'with 500 taken');
    factory.reset();
    expect(factory.build().in.value).toBeLessThanOrEqual(500);
  });

  test('10,000 Faker emails hold no repeat, where they otherwise do', () => {
    const email = fake((faker) => faker.internet.email());
    expect(new Set(values(of({ value: email }, { name: 'u' }), 10_000)).size).toBeLessThan(10_000);
    expect(new Set(values(of({ value: unique(email) }, { name: 'u' }), 10_000)).size).toBe(10_000);
  });

  // These are in users' snapshots. If this test fails, the change is a breaking one.
  test('is seeded, and its first draw is that of the bare generator', () => {
    const factory = of({ value: unique(random.int(1, 6)) }, { name: 'die' });
    const first = values(factory, 6);
    expect(first).toMatchInlineSnapshot(`
      [
        2,
        6,
        3,
        1,
        5,
        4,
      ]
    `);
    resetBuilders();
    expect(values(factory, 6)).toEqual(first);
    expect(of({ value: random.int(1, 6) }, { name: 'die' }).build().value).toBe(first[0]);
  });

  test('peek() uses nothing up', () => {
    const builder = of({ value: unique(oneOf('a', 'b')) })();
    builder.build();
    const peeked = builder.peek();
    expect([builder.peek(), builder.build()]).toEqual([peeked, peeked]);
  });

  test('counts for one field of one factory, in all its items, whoever wrote it', () => {
    const only = unique(oneOf('x'));
    const user = of({ a: only, b: only });
    expect([user.build(), of({ a: only }).build()]).toEqual([{ a: 'x', b: 'x' }, { a: 'x' }]);
    expectError(
      () =>
        of({ user })
          .with.user.a(unique(oneOf('x')))
          .build(),
      'POOL_EXHAUSTED',
      'user.a',
    );
    expectError(() => mergeBuilders(of({}), user).build(), 'POOL_EXHAUSTED', 'a');
    expectError(() => of({ l: listOf({ a: only }, 2) }).build(), 'POOL_EXHAUSTED', 'l[1].a');
  });

  test('compares objects and dates by value, takes a cycle or a derive, and lets fields be empty', () => {
    for (const value of [
      oneOf({ n: [1] }, { n: [2] }),
      random.date(0, 1),
      cycle(1, 1, 2),
      from(({ n }) => random.int(n, n + 1)),
    ]) {
      const factory = of({ value: unique(value), n: from(() => 1) });
      const [first, second] = values(factory, 2);
      expect(first).not.toEqual(second);
      expectError(() => factory.build(), 'POOL_EXHAUSTED', 'value');
    }
    expect(values(of({ value: unique(oneOf(null)) }), 2)).toEqual([null, null]);
    for (const given of ['a', optional(1), of({})])
      expectError(() => unique(given), 'INVALID_ARGUMENT', '', 'a generator');
  });

  test('an item that an updater kept has the value that it had', () => {
    const item = of({
      a: unique(oneOf('x')),
      b: unique(from(({ n }) => n)),
      c: unique(from(({ a }) => a)),
      n: 1,
    });
    expect(
      of({ l: [item] })
        .with.l((l) => l)
        .with.l[0].n(2)
        .build().l,
    ).toEqual([{ a: 'x', b: 2, c: 'x', n: 2 }]);
  });
});
