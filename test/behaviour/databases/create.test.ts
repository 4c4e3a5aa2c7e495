import {
  belongsTo,
  createBuilder,
  cycle,
  derive,
  listOf,
  mergeBuilders,
  patch,
  perBuild,
  ref,
  required,
  resetBuilders,
  sequence,
} from 'deepwith';
import { setTimeout as pause } from 'node:timers/promises';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { expectError, expectRejection } from '../../support/errors.js';
import { database } from '../../support/database.js';
import { shop } from '../../support/shop.js';

beforeEach(() => resetBuilders());

describe('create', () => {
  function shop() {
    const log = [];
    const save = (table) => async (row) => {
      await pause(row.delay ?? 0);
      return { ...row, id: `${table}${log.push(table)}` };
    };
    const user = createBuilder({ name: 'Ada' }).onCreate(save('user'));
    const order = createBuilder({ buyerId: derive((self) => self.buyer.id), buyer: user }).onCreate(
      save('order'),
    );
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
    await order.create({ team: createBuilder({ members: listOf(user, 2) }) });
    expect(log).toEqual(['user', 'user', 'user', 'order']);
  });

  test('saves no overridden child, and none that a derive returns', async () => {
    const { order, user, log } = shop();
    const saved = await order.with
      .buyer({ id: 'known' })
      .with.friend(derive(() => user))
      .create();
    expect([saved.buyerId, saved.friend, log]).toEqual(['known', { name: 'Ada' }, ['order']]);
  });

  test("a child can read a later sibling's saved id", async () => {
    const { order, user } = shop();
    const saved = await order.with.buyer
      .invitedBy(derive((self) => self.seller.id))
      .with.seller(user)
      .create();
    expect(saved.buyer).toEqual({ name: 'Ada', invitedBy: 'user1', id: 'user2' });
  });

  test('merged nested factories are one record', async () => {
    const { user, save, log } = shop();
    const both = mergeBuilders(
      createBuilder({ user }),
      createBuilder({ user: createBuilder({ vip: true }).onCreate(save('vip')) }),
    );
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
    const factory = createBuilder({ n: 1 }, { freeze: true })
      .afterBuild(async (value) => void value.n++)
      .onCreate((value) => void (value.id = 7));
    const saved = await factory.create();
    expect([saved, Object.isFrozen(saved)]).toEqual([{ n: 2, id: 7 }, true]);
  });

  test("rejects with the user's own error, or says what is missing", async () => {
    const own = new Error('duplicate key');
    const failing = createBuilder({}).onCreate(() => Promise.reject(own));
    await expect(shop().order.with.buyer(failing).create()).rejects.toBe(own);
    await expect(createBuilder({}).create()).rejects.toMatchObject({ code: 'NO_ON_CREATE' });
    await expect(createBuilder({}).createList(0)).rejects.toMatchObject({ code: 'NO_ON_CREATE' });
    await expect(failing.createList(0.5)).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
  });
});

describe('using', () => {
  test('hands its context to every onCreate and afterCreate, as it is, and only then', async () => {
    const calls = [];
    const note = (_, ...rest) => (calls.push(rest), { id: 1 });
    const row = createBuilder({}).onCreate(note).afterCreate(note);
    const root = createBuilder({ row: row.using('inner'), key: belongsTo(row) })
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
    mergeBuilders(createBuilder({}), mergeBuilders(user, createBuilder({}))).create(),
    'NO_ON_CREATE',
    '',
    'merging dropped',
  );
  await expectRejection(
    mergeBuilders(createBuilder({}), createBuilder({})).create(),
    'NO_ON_CREATE',
    '',
    /how to save\. Add/,
  );
});

describe('async callbacks under create()', () => {
  const saving = (base) => createBuilder(base).onCreate((value) => value);

  test('perBuild, derive and a base function are awaited, and writes reach what they give', async () => {
    const { user } = shop();
    const account = createBuilder(async ({ sequence: n }) => {
      await pause(1);
      return {
        n,
        hash: derive(async (self) => `#${self.password}`),
        password: perBuild(async () => 'secret'),
        in: perBuild(async () => ({ user })),
      };
    });
    const created = await saving({ account, merged: mergeBuilders(account, createBuilder({ more: 1 })) })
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
    const late = derive(async (self) => {
      await pause(1);
      try {
        return [self.b.id, self.twice];
      } catch {
        return 'caught';
      }
    });
    const created = await saving({ a: user, b: user, twice: derive(async () => 2) })
      .with.a.late(late)
      .create({ b: { late: derive(() => true) } });
    expect(created.a.late).toEqual(['user1', 2]);
  });

  test('async derives that need each other are a loop', async () => {
    const reads = (key) => derive(async (self) => (await pause(1), self[key]));
    await expectRejection(saving({ a: reads('b'), b: reads('a') }).create(), 'DERIVE_LOOP', 'a', 'a → b → a');
  });

  test("a rejection is the user's own, and nothing is saved", async () => {
    const { user, log } = shop();
    const own = new Error('no entropy');
    const fails = () => Promise.reject(own);
    await expect(
      saving({ user, a: perBuild(() => pause(5)), b: perBuild(fails), c: createBuilder(fails) }).create(),
    ).rejects.toBe(own);
    await expectRejection(
      saving({ user, a: createBuilder(async () => ({ b: required() })) }).create(),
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
    await expect(saving({ a: derive(fails) }).create()).rejects.toBe(own);
  });

  test('other callbacks are refused as in build(), and ref() keeps a promise', async () => {
    await expectRejection(saving({ a: sequence(async () => 1) }).create(), 'ASYNC_CALLBACK', 'a');
    expect((await saving({ a: perBuild(async () => ref(Promise.resolve())) }).create()).a).toBeInstanceOf(
      Promise,
    );
  });
});

test('a derive that catches the stop for a row is told what it is, and runs again', async () => {
  const { save } = database();
  const caught = [];
  const user = createBuilder({}).onCreate(save('user'));
  const post = createBuilder({
    by: derive((self) => {
      try {
        return self.users[0].id;
      } catch (error) {
        caught.push(error.message);
      }
    }),
    users: listOf(user, 1),
  });
  const saved = await post.with
    .users((users) => users)
    .toFactory()
    .onCreate(save('post'))
    .create();
  expect(saved.by).toBe('user1');
  expect(caught).toEqual([expect.stringMatching(/will run it again when a row is saved/)]);
});

// Children that hold a derive of their parent's are saved last. This puts others behind the one that reads them.
const behind = (...keys) => Object.fromEntries(keys.map((key) => [key, { late: derive(() => true) }]));

describe('saving follows need', () => {
  test.each(['post first', 'org first'])('a grandchild reads a row beside its parent: %s', async (order) => {
    const { save, log } = database();
    const author = createBuilder({ orgId: 0 }).onCreate(save('author'));
    const [post, org] = [
      createBuilder({ author }).onCreate(save('post')),
      createBuilder({}).onCreate(save('org')),
    ];
    const saved = await createBuilder(order === 'post first' ? { post, org } : { org, post })
      .onCreate(save('root'))
      .with.post.author.orgId(derive((all) => all.org.id))
      .create();
    expect(log).toEqual(['org', 'author', 'post', 'root']);
    expect(saved.post.author).toEqual({ id: 'author1', orgId: 'org1' });
  });

  test('a chain of siblings that read each other loses no row', async () => {
    const { save, rows } = database();
    const link = createBuilder({}).onCreate(save('link'));
    await createBuilder({ a: link, b: link, c: link })
      .onCreate(save('root'))
      .create({ a: { next: derive((all) => all.b.id) }, b: { next: derive((all) => all.c.id) } });
    expect(rows.link).toEqual([
      { id: 'link1' },
      { id: 'link2', next: 'link1' },
      { id: 'link3', next: 'link2' },
    ]);
  });

  test.each([
    ['gives a fallback', () => 'fallback'],
    ['throws its own error', () => expect.unreachable()],
  ])('a derive that catches what stopped it, and %s, is run again', async (_, handle) => {
    const { save, log } = database();
    const row = createBuilder({}).onCreate(save('row'));
    const guarded = (read) => {
      try {
        return read();
      } catch {
        return handle();
      }
    };
    const saved = await createBuilder({ a: row, b: row, c: row })
      .onCreate(save('root'))
      .with.a.ids(derive((all) => [guarded(() => all.b.id), guarded(() => all.c.id)]))
      .create(behind('b', 'c'));
    expect([saved.a.ids, log]).toEqual([
      ['row1', 'row2'],
      ['row', 'row', 'row', 'root'],
    ]);
  });

  test('a derive that is run again moves no counter', async () => {
    const { save } = database();
    const [row, ticket] = [
      createBuilder({}).onCreate(save('row')),
      createBuilder({ n: sequence(), turn: cycle('x', 'y', 'z') }),
    ];
    const saved = await createBuilder({ a: row, b: row, other: derive(() => ticket) })
      .onCreate(save('root'))
      .with.a.seen(derive((all) => [ticket.build(), all.other, ticket.build(), all.b.id]))
      .create(behind('b'));
    expect(saved.a.seen).toEqual([{ n: 1, turn: 'x' }, { n: 2, turn: 'y' }, { n: 3, turn: 'z' }, 'row1']);
    expect(ticket.build().n).toBe(4);
  });

  test('a derive that goes through a long list is not run once for each row', async () => {
    const { save, rows } = database();
    const ids = vi.fn((all) => all.lines.map(({ id }) => id));
    const saved = await createBuilder({
      mail: createBuilder({ invoice: createBuilder({}) }),
      lines: listOf(createBuilder({}).onCreate(save('line')), 200),
    })
      .onCreate(save('root'))
      .with.mail.invoice.ids(derive(ids))
      .create();
    expect(saved.mail.invoice.ids).toEqual(rows.line.map(({ id }) => id));
    expect([rows.line.length, ids.mock.calls.length]).toEqual([200, 9]);
  });

  test('a generator that a derive returned can read an unsaved row', async () => {
    const row = createBuilder({}).onCreate(database().save('row'));
    const pair = createBuilder({ a: row, b: row }).onCreate((value) => value);
    const tags = derive((all) =>
      listOf(
        sequence((n) => `${all.b.id}/${n}`),
        2,
      ),
    );
    expect((await pair.with.a.tags(tags).create(behind('b'))).a.tags).toEqual(['row1/1', 'row1/2']);
    const inBase = pair.with.a.tag(derive((all) => createBuilder(() => ({ id: all.b.id }))));
    await expectRejection(inBase.create(behind('b')), 'DERIVE_LOOP', 'a.tag', 'in the derive itself');
  });

  test("rows may use each other's plain fields, but not each other's ids", async () => {
    const row = createBuilder({ name: 'Ada' }).onCreate(database().save('row'));
    const pair = () =>
      createBuilder({ a: row, b: row })
        .onCreate(database().save('pair'))
        .with.a.other(derive((all) => all.b.id));
    expect(
      (
        await pair()
          .with.b.other(derive((all) => all.a.name))
          .create()
      ).b.other,
    ).toBe('Ada');
    await expectRejection(
      pair()
        .with.b.other(derive((all) => all.a.id))
        .create(),
      'DERIVE_LOOP',
      'b.other',
      'reads a.id',
    );
    await expectRejection(
      pair()
        .with.b.pairId(derive((all) => all.id))
        .create(),
      'DERIVE_LOOP',
      'b.pairId',
      'hasMany()',
    );
  });

  test('a field that a hook is yet to change is not read early without a word', () => {
    const loud = createBuilder({ name: 'a' }).afterBuild((value) => void (value.name = 'A'));
    const pair = createBuilder({ a: loud, b: createBuilder({ name: 'b' }) }).with.a.other(
      derive((all) => all.b.name),
    );
    expect(
      pair
        .fork()
        .with.a.own(derive((all) => all.a.name))
        .build().a,
    ).toEqual({ name: 'A', other: 'b', own: 'a' });
    expectError(() => pair.with.b.other(derive((all) => all.a.name)).build(), 'DERIVE_LOOP', 'b.other');
  });

  test('a failing save starts no other, even where a derive catches errors', async () => {
    const { save, log } = database();
    const own = new Error('duplicate key');
    const failing = vi.fn(() => {
      throw own;
    });
    const row = createBuilder({}).onCreate(save('row'));
    const careless = derive((all) => {
      try {
        return all.b.id;
      } catch {
        return 0;
      }
    });
    const root = createBuilder({ a: row, b: createBuilder({}).onCreate(failing), c: row }).onCreate(
      save('root'),
    );
    await expect(root.with.a.b(careless).create(behind('b', 'c'))).rejects.toBe(own);
    expect([log, failing.mock.calls.length]).toEqual([[], 1]);
  });

  test("children that hold their parent's derive are saved last, whatever it reads", async () => {
    const row = createBuilder({}).onCreate(database().save('row'));
    const saved = await createBuilder({ a: row, b: row.with.own(derive(() => 1)), c: row })
      .onCreate(() => {})
      .create(behind('a'));
    expect([saved.a.id, saved.b.id, saved.c.id]).toEqual(['row3', 'row1', 'row2']);
  });

  test('a factory at the root of another is one row', async () => {
    const { save, log } = database();
    const user = createBuilder({ n: sequence() }).onCreate(save('user'));
    await createBuilder(user).onCreate(save('admin')).create();
    await createBuilder({
      user: createBuilder(user),
      outer: createBuilder(createBuilder(user)).onCreate(save('outer')),
    })
      .onCreate(save('root'))
      .create();
    expect(log).toEqual(['admin', 'user', 'outer', 'root']);
  });
});

describe('a saved row stays that row', () => {
  const shop = (saveOrder?) => {
    const { save, log } = database();
    const user = createBuilder({ name: 'Ada', secret: 's' }).onCreate(({ name }) => save('user')({ name }));
    return { log, user, order: createBuilder({ buyer: user }).onCreate(saveOrder ?? save('order')) };
  };

  test('in any kind of patch, and in a build', async () => {
    const { user, order, log } = shop();
    const buyer = await user.create();
    const orders = [
      await order.create({ buyer }),
      await order({ buyer }).create(),
      await order.with.buyer(patch(buyer)).create(),
      await order
        .traits({ known: () => ({ buyer }) })
        .as.known()
        .create(),
      ...(await order.createList(1, { buyer })),
      order.build({ buyer }),
    ];
    expect(orders.map((made) => made.buyer)).toEqual(new Array(6).fill({ id: 'user1', name: 'Ada' }));
    expect(log.filter((table) => table === 'user')).toHaveLength(1);
  });

  test('so do the children in it and their copies, also where onCreate gave new objects', async () => {
    const { order, log } = shop((row) => structuredClone(row));
    const first = await order.create();
    const second = await order.create({ buyer: first.buyer });
    expect((await order.create({ buyer: order.build({ buyer: second.buyer }).buyer })).buyer).toEqual(
      first.buyer,
    );
    expect(log).toEqual(['user']);
  });

  test('a spread of it is a patch, and so is the row itself for a whole fixture', async () => {
    const { user, order } = shop();
    const buyer = await user.create();
    expect((await order.create({ buyer: { ...buyer } })).buyer.id).toBe('user2');
    expect(user.build(buyer)).toEqual({ id: 'user1', name: 'Ada', secret: 's' });
  });
});

test("a nested row may read a field of its parent that the parent's hook then changes", async () => {
  const { save } = database();
  const order = createBuilder({ state: 'new', note: createBuilder({}).onCreate(save('note')) }).onCreate(
    save('order'),
  );
  const saved = await order
    .afterBuild((all) => void (all.state = 'paid'))
    .with.note.about(derive(({ state }) => state))
    .create();
  expect([saved.state, saved.note.about]).toEqual(['paid', 'new']);
});
