// Where features meet.
import { append, cycle, each, invalid, listOf, mergeBuilders, nullable } from 'deepwith';
import { optional, patch, random, ref, replace, required, resetBuilders, sequence } from 'deepwith';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { database, from, of } from '../support/fixtures.js';
import { expectError, expectRejection } from '../support/errors.js';

beforeEach(() => resetBuilders());

// Children that hold a derive of their parent's are saved last. This puts others behind the one that reads them.
const behind = (...keys) => Object.fromEntries(keys.map((key) => [key, { late: from(() => true) }]));

describe('saving follows need', () => {
  test.each(['post first', 'org first'])('a grandchild reads a row beside its parent: %s', async (order) => {
    const { save, log } = database();
    const author = of({ orgId: 0 }).onCreate(save('author'));
    const [post, org] = [of({ author }).onCreate(save('post')), of({}).onCreate(save('org'))];
    const saved = await of(order === 'post first' ? { post, org } : { org, post })
      .onCreate(save('root'))
      .with.post.author.orgId(from((all) => all.org.id))
      .create();
    expect(log).toEqual(['org', 'author', 'post', 'root']);
    expect(saved.post.author).toEqual({ id: 'author1', orgId: 'org1' });
  });

  test('a chain of siblings that read each other loses no row', async () => {
    const { save, rows } = database();
    const link = of({}).onCreate(save('link'));
    await of({ a: link, b: link, c: link })
      .onCreate(save('root'))
      .create({ a: { next: from((all) => all.b.id) }, b: { next: from((all) => all.c.id) } });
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
    const row = of({}).onCreate(save('row'));
    const guarded = (read) => {
      try {
        return read();
      } catch {
        return handle();
      }
    };
    const saved = await of({ a: row, b: row, c: row })
      .onCreate(save('root'))
      .with.a.ids(from((all) => [guarded(() => all.b.id), guarded(() => all.c.id)]))
      .create(behind('b', 'c'));
    expect([saved.a.ids, log]).toEqual([
      ['row1', 'row2'],
      ['row', 'row', 'row', 'root'],
    ]);
  });

  test('a derive that is run again moves no counter', async () => {
    const { save } = database();
    const [row, ticket] = [of({}).onCreate(save('row')), of({ n: sequence(), turn: cycle('x', 'y', 'z') })];
    const saved = await of({ a: row, b: row, other: from(() => ticket) })
      .onCreate(save('root'))
      .with.a.seen(from((all) => [ticket.build(), all.other, ticket.build(), all.b.id]))
      .create(behind('b'));
    expect(saved.a.seen).toEqual([{ n: 1, turn: 'x' }, { n: 2, turn: 'y' }, { n: 3, turn: 'z' }, 'row1']);
    expect(ticket.build().n).toBe(4);
  });

  test('a derive that goes through a long list is not run once for each row', async () => {
    const { save, rows } = database();
    const ids = vi.fn((all) => all.lines.map(({ id }) => id));
    const saved = await of({
      mail: of({ invoice: of({}) }),
      lines: listOf(of({}).onCreate(save('line')), 200),
    })
      .onCreate(save('root'))
      .with.mail.invoice.ids(from(ids))
      .create();
    expect(saved.mail.invoice.ids).toEqual(rows.line.map(({ id }) => id));
    expect([rows.line.length, ids.mock.calls.length]).toEqual([200, 9]);
  });

  test('a generator that a derive returned can read an unsaved row', async () => {
    const row = of({}).onCreate(database().save('row'));
    const pair = of({ a: row, b: row }).onCreate((value) => value);
    const tags = from((all) =>
      listOf(
        sequence((n) => `${all.b.id}/${n}`),
        2,
      ),
    );
    expect((await pair.with.a.tags(tags).create(behind('b'))).a.tags).toEqual(['row1/1', 'row1/2']);
    const inBase = pair.with.a.tag(from((all) => of(() => ({ id: all.b.id }))));
    await expectRejection(inBase.create(behind('b')), 'DERIVE_LOOP', 'a.tag', 'in the derive itself');
  });

  test("rows may use each other's plain fields, but not each other's ids", async () => {
    const row = of({ name: 'Ada' }).onCreate(database().save('row'));
    const pair = () =>
      of({ a: row, b: row })
        .onCreate(database().save('pair'))
        .with.a.other(from((all) => all.b.id));
    expect(
      (
        await pair()
          .with.b.other(from((all) => all.a.name))
          .create()
      ).b.other,
    ).toBe('Ada');
    await expectRejection(
      pair()
        .with.b.other(from((all) => all.a.id))
        .create(),
      'DERIVE_LOOP',
      'b.other',
      'reads a.id',
    );
    await expectRejection(
      pair()
        .with.b.pairId(from((all) => all.id))
        .create(),
      'DERIVE_LOOP',
      'b.pairId',
      'hasMany()',
    );
  });

  test('a field that a hook is yet to change is not read early without a word', () => {
    const loud = of({ name: 'a' }).afterBuild((value) => void (value.name = 'A'));
    const pair = of({ a: loud, b: of({ name: 'b' }) }).with.a.other(from((all) => all.b.name));
    expect(
      pair
        .fork()
        .with.a.own(from((all) => all.a.name))
        .build().a,
    ).toEqual({ name: 'A', other: 'b', own: 'a' });
    expectError(() => pair.with.b.other(from((all) => all.a.name)).build(), 'DERIVE_LOOP', 'b.other');
  });

  test('a failing save starts no other, even where a derive catches errors', async () => {
    const { save, log } = database();
    const own = new Error('duplicate key');
    const failing = vi.fn(() => {
      throw own;
    });
    const row = of({}).onCreate(save('row'));
    const careless = from((all) => {
      try {
        return all.b.id;
      } catch {
        return 0;
      }
    });
    const root = of({ a: row, b: of({}).onCreate(failing), c: row }).onCreate(save('root'));
    await expect(root.with.a.b(careless).create(behind('b', 'c'))).rejects.toBe(own);
    expect([log, failing.mock.calls.length]).toEqual([[], 1]);
  });

  test("children that hold their parent's derive are saved last, whatever it reads", async () => {
    const row = of({}).onCreate(database().save('row'));
    const saved = await of({ a: row, b: row.with.own(from(() => 1)), c: row })
      .onCreate(() => {})
      .create(behind('a'));
    expect([saved.a.id, saved.b.id, saved.c.id]).toEqual(['row3', 'row1', 'row2']);
  });

  test('a factory at the root of another is one row', async () => {
    const { save, log } = database();
    const user = of({ n: sequence() }).onCreate(save('user'));
    await of(user).onCreate(save('admin')).create();
    await of({ user: of(user), outer: of(of(user)).onCreate(save('outer')) })
      .onCreate(save('root'))
      .create();
    expect(log).toEqual(['admin', 'user', 'outer', 'root']);
  });
});

describe('a saved row stays that row', () => {
  const shop = (saveOrder?) => {
    const { save, log } = database();
    const user = of({ name: 'Ada', secret: 's' }).onCreate(({ name }) => save('user')({ name }));
    return { log, user, order: of({ buyer: user }).onCreate(saveOrder ?? save('order')) };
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

describe("what a trait or a list's callback returns", () => {
  const user = of({ name: 'Ada', role: 'member', tags: [] }, { name: 'user' });
  const run = (trait) => user.traits({ trait })().with.name('Bo').with.tags(append('a')).as.trait().build();
  const admin = { name: 'Bo', role: 'admin', tags: ['a'] };

  test('a plain object is a patch', () => {
    expect(user.buildList(2, (_, at) => ({ name: `u${at}` })).map(({ name }) => name)).toEqual(['u0', 'u1']);
    expect([run(() => ({ role: 'admin' })), run(() => patch({ role: 'admin' }))]).toEqual([admin, admin]);
  });

  test('a builder or a factory of the same source adds its writes and hooks, once', () => {
    const stored = user.with.role('admin');
    for (const trait of [
      () => stored,
      () => stored.toFactory(),
      (b) => b.fork().with.role('admin'),
      (b) => b.with.role('admin').toFactory(),
    ])
      expect(run(trait)).toEqual(admin);
    expect(run(() => user().afterBuild((value) => void (value.role = 'admin')))).toEqual(admin);
    expect(run(() => user.map(({ name }) => [name]))).toEqual(['Bo']);
    expect(user.with.name('Bo').buildList(1, () => stored)).toEqual([{ ...admin, tags: [] }]);
  });

  test('it brings its way to save', async () => {
    const saving = user
      .onCreate(({ name }, tx) => ({ name, tx }))
      .afterCreate((row) => ({ ...row, done: true }));
    const created = await user
      .traits({ saved: () => saving.using('tx') })
      .as.saved()
      .create();
    expect(created).toEqual({ name: 'Ada', tx: 'tx', done: true });
  });

  test('in a merged factory, a builder of one of its parts counts, without what merging drops', () => {
    const part = of({ n: 1 })
      .with.tags(append('p'))
      .toFactory()
      .map(() => 'mapped');
    const merged = mergeBuilders(user, part.traits({ two: () => part.with.n(2) }));
    expect(merged.as.two().build()).toEqual({ name: 'Ada', role: 'member', tags: ['p'], n: 2 });
    expectError(() => run(() => merged), 'INVALID_ARGUMENT', '', 'another factory');
  });

  test('another factory, an instance and an uncalled path are errors', () => {
    class Admin {}
    expectError(
      () => run(() => of({})),
      'INVALID_ARGUMENT',
      '',
      /^\[user\] The trait trait returned a factory/,
    );
    expectError(
      () => user.buildList(1, () => of({})()),
      'INVALID_ARGUMENT',
      '',
      'buildList() returned a builder',
    );
    expectError(() => run(() => new Admin()), 'INVALID_ARGUMENT', '', 'an instance of Admin');
    expectError(() => run((b) => b.with.role), 'UNCALLED_PATH', '', 'with.role');
  });

  test.each([undefined, null, 5, 'text', true, [[1]], new Set()])('%s is ignored', (result) => {
    expect(run(() => result)).toEqual({ ...admin, role: 'member' });
  });
});

describe('optional and nullable', () => {
  const defaults = { code: 'A', percent: 10 };
  const order = of(
    { coupon: optional(defaults), gift: nullable(defaults), tags: optional(['a']) },
    { strict: true },
  );

  test.each([
    ['without', (b) => b.without.coupon()],
    ['null', (b) => b.with.coupon(null)],
    ['a patch', (b) => b.patch({ coupon: undefined })],
    ['an updater', (b) => b.with.coupon(() => null)],
    ['a whole value, then without', (b) => b.with.coupon({ code: 'B', percent: 1 }).without.coupon()],
    ['without, then a copy of the parent', (b) => b.without.coupon().with((all) => ({ ...all }))],
  ])('come back whole after %s', (_, empty) => {
    const whole = { code: 'Z', percent: 10 };
    expect(empty(order()).with.coupon.code('Z').build().coupon).toEqual(whole);
    expect(empty(order()).build({ coupon: { code: 'Z' } }).coupon).toEqual(whole);
    expect(
      of({ order: empty(order()) })
        .with.order.coupon.code('Z')
        .build().order.coupon,
    ).toEqual(whole);
    expect(empty(order()).without.coupon.code().build().coupon ?? 'empty').toBe('empty');
  });

  test('so do a nullable field and a list, and no other field', () => {
    const emptied = order.with.gift(null).without.tags();
    expect(emptied.with.gift.code('Z').with.tags(append('b')).build()).toEqual({
      gift: { code: 'Z', percent: 10 },
      tags: ['a', 'b'],
    });
    expectError(() => emptied.with.other.code('Z').build(), 'MISSING_PARENT', 'other');
  });
});

describe('required', () => {
  test('is not met by a write that writes nothing', () => {
    const factory = of({ l: required() });
    for (const builder of [factory.with.l[each].qty(2), factory.with.l.in[each](2), factory.without.l.x()])
      expectError(() => builder.build(), 'REQUIRED_UNSET', 'l');
    expect(
      factory.with.l[each]
        .qty(2)
        .with.l(append({ qty: 1 }))
        .build(),
    ).toEqual({ l: [{ qty: 1 }] });
  });

  test('is met from a parent when its factory has map', () => {
    class User {
      #name;
      constructor({ name, home }) {
        this.#name = `${name} of ${home.city}`;
      }
      read = () => this.#name;
    }
    const user = of({ name: required(), home: of({ city: required() }) }).map((fields) => new User(fields));
    const team = of({ user, all: listOf(user, 2) })
      .with.all[each](patch({ name: 'Cy' }))
      .with.all[each].home.city('Rome');
    const builders = [
      team.fork().with.user.name('Bo').with.user.home.city('Oslo'),
      team.fork().patch({ user: { name: 'Bo', home: { city: 'Oslo' } } }),
    ];
    for (const { user, all } of builders.map((builder) => builder.build()))
      expect([user, ...all].map((one) => one.read())).toEqual(['Bo of Oslo', 'Cy of Rome', 'Cy of Rome']);
    expectError(() => team.with.user.name('Bo').build(), 'REQUIRED_UNSET', 'user.home.city');
  });

  test("the parent's other writes still go to the output", () => {
    const user = of({ home: { city: required(), zip: 1 }, tags: listOf({ id: required() }, 2) }).map(
      (fields) => ({ ...fields, label: `${fields.home.city} ${fields.home.zip} ${fields.tags[1].id}` }),
    );
    const team = of({ user }).with.user.tags[each].id(7);
    const expected = { home: { city: 'Oslo', zip: 2 }, tags: [{ id: 7 }, { id: 7 }], label: 'Oslo 1 7' };
    expect(team.build({ user: { home: { city: 'Oslo', zip: 2 } } }).user).toEqual(expected);
    expect(team.with.user.home({ city: 'Oslo', zip: 2 }).build().user).toEqual(expected);
  });
});

describe('rows beneath a factory with map', () => {
  const shop = () => {
    const { save, rows } = database();
    const line = of({ qty: 1 }).onCreate(save('line'));
    const order = of({ first: line, lines: listOf(line, 2) }).map((fields) => ({
      ...fields,
      main: fields.first,
    }));
    return {
      rows,
      root: of({ order }).onCreate((value) => value),
      quantities: () => rows.line.map(({ qty }) => qty),
    };
  };

  test("get the parent's writes before they are saved", async () => {
    const { root, quantities } = shop();
    const { order } = await root.with.order.lines[1]
      .qty(5)
      .create({ order: { first: { qty: 3 }, note: 'n' } });
    expect([order.first.qty, order.lines[1].qty, order.note, quantities()]).toEqual([3, 5, 'n', [3, 1, 5]]);
  });

  test.each([
    ['replaced', (b) => b.with.order.first({ qty: 9 }), 2],
    ['in a list that is replaced', (b) => b.with.order.lines([]), 1],
    ['in a list that a patch replaces', (b) => b.patch({ order: { lines: [] } }), 1],
    ['in a list that is removed', (b) => b.without.order.lines(), 1],
    ['removed', (b) => b.without.order.lines[0](), 2],
  ])('are not saved if they are %s', async (_, change, count) => {
    const { root, rows } = shop();
    await change(root()).create();
    expect(rows.line).toHaveLength(count);
  });

  test.each([
    ['order.main', (b) => b.with.order.main.qty(5)],
    ['order.lines[0]', (b) => b.with.order.lines((lines) => lines.slice(1))],
    ['order.lines[0]', (b) => b.without.order.lines[0]().with.order.lines[0].qty(5)],
    ['order.lines[0]', (b) => b.without.order.lines[1]().without.order.lines[0]()],
  ])('a write that cannot reach %s is an error', async (path, change) => {
    await expectRejection(change(shop().root()).create(), 'UPDATER_CONFLICT', path, 'before map()');
    expect(change(shop().root()).build().order.first).toEqual({ qty: 1 });
  });
});

describe('cycle', () => {
  const user = of({ role: 'none' }).traits({ any: (b) => b.with.role(cycle('admin', 'member')) });
  const roles = (users) => users.map(({ role }) => role).join();

  test('on a builder, starts each list at its first value', async () => {
    const [builder, saving] = [user.with.role(cycle('admin', 'member')), user.onCreate((value) => value)];
    const lists = [
      builder.buildList(3),
      builder.buildList(3),
      user.buildList(3, { role: cycle('admin', 'member') }),
      user.buildList(3, (b) => b.with.role(cycle('admin', 'member'))),
      of({})
        .with.user(builder)
        .buildList(3)
        .map((team) => team.user),
      await saving.with.role(cycle('admin', 'member')).createList(3),
      await saving.with.role(cycle('admin', 'member')).createList(3),
    ];
    expect(lists.map(roles)).toEqual(new Array(7).fill('admin,member,admin'));
  });

  test('in a base or a trait, keeps turning', () => {
    const inBase = user.with.role(cycle('a', 'b')).toFactory();
    const nested = of({ user: user.with.role(cycle('x', 'y')) });
    expect([roles(inBase.buildList(3)), roles(inBase.buildList(1))]).toEqual(['a,b,a', 'b']);
    expect([roles(user.as.any().buildList(1)), roles(user.as.any().buildList(1))]).toEqual([
      'admin',
      'member',
    ]);
    expect([nested.buildList(1)[0].user.role, nested.buildList(1)[0].user.role]).toEqual(['x', 'y']);
  });

  const long = 'x'.repeat(100);
  const child = of({ n: 0 });
  test.each([
    ['objects', (n) => ({ in: [n] })],
    ['long texts', (n) => long + n],
    ['dates', (n) => new Date(n)],
    ['maps', (n) => new Map([[1, n]])],
    ['builders', (n) => child.with.n(n)],
    ['generators', (n) => random.int(n, n)],
    ['wrapped values', (n) => replace(invalid(n))],
    ['references', (n) => ref(n)],
  ])('of different %s never shares a turn, and of equal ones does', (_, make) => {
    const next = (n) => user.with.role(cycle(make(n), 'second')).build().role === 'second';
    expect([next(1), next(2), next(1), next(2)]).toEqual([false, false, true, true]);
  });
});

describe('nothing internal is left in a result', () => {
  test('of a class instance that a cyclic object with a generator patches', () => {
    class Node {
      name = 'n';
    }
    const ring: any = { id: sequence(), via: {} };
    ring.self = ring.via.back = ring;
    const { node } = of({ node: new Node() }).build({ node: ring });
    expect([node instanceof Node, node.name, node.id]).toEqual([true, 'n', 1]);
    expect([node.self === node, node.via.back === node]).toEqual([true, true]);
  });

  test('of a generator that is written to a built-in, or through a setter', () => {
    class Box {
      set plain(value) {
        this['stored'] = [value];
      }
      set doubled(value) {
        this['stored'] = value * 2;
      }
    }
    const factory = of({ at: new Date(0), url: new URL('https://example.com'), box: new Box() });
    const { at, box } = factory.with.at.n(sequence()).with.box.plain(sequence()).build();
    expect([at.n, box.stored]).toEqual([1, [1]]);
    expectError(
      () => factory.with.box.doubled(sequence()).build(),
      'INVALID_ARGUMENT',
      'box.doubled',
      'has a setter',
    );
    expectError(
      () => factory.build({ box: { doubled: sequence() } }),
      'INVALID_ARGUMENT',
      'box.doubled',
      'has a setter',
    );
    expectError(
      () => factory.with.url.pathname(sequence(String)).build(),
      'INVALID_ARGUMENT',
      'url.pathname',
      'perBuild()',
    );
  });

  test('validate is given a copy', () => {
    const built = of({ in: { n: 1 } })
      .validate((value) => void value.in.n++)
      .build();
    expect(built).toEqual({ in: { n: 1 } });
  });
});

describe('one factory on both sides of a merge', () => {
  test.each([
    ['as it is', (c) => c],
    ['with map', (c) => c.map((value) => ({ ...value }))],
  ])('is built once: %s', (_, chain) => {
    const c = chain(of({ id: sequence(), v: 0, log: [] }).afterBuild((value) => value.log.push(value.v)));
    const earlier = of({ c: c.with.extra(1) });
    expect(mergeBuilders(earlier, of({ c: c.with.v(1) })).buildList(2)).toEqual([
      { c: { id: 1, v: 1, log: [1], extra: 1 } },
      { c: { id: 2, v: 1, log: [1], extra: 1 } },
    ]);
  });

  test('also with another between them, or behind optional()', () => {
    const hook = vi.fn();
    const c = of({ id: sequence() }).afterBuild(hook);
    const three = mergeBuilders(of({ c }), of({ c: of({ other: sequence() }) }), of({ c: c.with.v(1) }));
    const maybe = of({ c: optional(c) });
    expect(three.build()).toEqual({ c: { id: 1, other: 1, v: 1 } });
    expect(mergeBuilders(maybe, maybe).with.c.v(1).build()).toEqual({ c: { id: 2, v: 1 } });
    expect(
      mergeBuilders(maybe, of({ c: optional(c) }))
        .with.c.v(1)
        .build(),
    ).toEqual({ c: { id: 3, v: 1 } });
    expect(hook).toHaveBeenCalledTimes(3);
  });
});

describe("an error's stack", () => {
  const deep = Array.from({ length: 30 }).reduce((next) => of({ next }), of({ a: 1 }).with.a.b(1)) as any;
  const saving = of({ a: of({}).onCreate(() => ({})) })
    .validate(() => false)
    .onCreate(() => {});

  test.each([
    [
      'a deep build',
      function mine() {
        deep.buildList(1);
      },
    ],
    [
      'a bad value',
      function mine() {
        of({}).with.a.b({ c: [of({}).with.x] });
      },
    ],
    [
      'create()',
      function mine() {
        return saving.create();
      },
    ],
    [
      'createList()',
      function mine() {
        return saving.createList(2);
      },
    ],
  ])("has the user's line under a limit of ten frames: %s", async (_, mine) => {
    const limit = Error.stackTraceLimit;
    Error.stackTraceLimit = 10;
    const error = await (async () => mine())().catch((thrown) => thrown);
    const limitAfter = Error.stackTraceLimit;
    Error.stackTraceLimit = limit;
    expect(error.stack.match(/at mine\d* .*meetings\.test/g)).toHaveLength(1);
    expect([error.name, limitAfter]).toEqual(['BuilderError', 10]);
  });
});
