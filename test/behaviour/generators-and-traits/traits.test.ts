import { append, createBuilder, mergeBuilders, patch, resetBuilders } from 'deepwith';
import { beforeEach, describe, expect, test } from 'vitest';
import { expectError } from '../../support/errors.js';

beforeEach(() => resetBuilders());

describe('traits', () => {
  const order = createBuilder({ state: 'NEW' })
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
    expectError(() => (createBuilder({}).as as any).lost(), 'UNKNOWN_TRAIT', '', 'factory.traits()');
  });

  test('one that fails leaves the builder as it was', () => {
    const builder = order();
    expectError(() => builder.as.broken(), 'INVALID_ARGUMENT', '');
    expect(builder.build()).toEqual({ state: 'NEW' });
  });
});

describe("what a trait or a list's callback returns", () => {
  const user = createBuilder({ name: 'Ada', role: 'member', tags: [] }, { name: 'user' });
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
    const part = createBuilder({ n: 1 })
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
      () => run(() => createBuilder({})),
      'INVALID_ARGUMENT',
      '',
      /^\[user\] The trait trait returned a factory/,
    );
    expectError(
      () => user.buildList(1, () => createBuilder({})()),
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

describe('a trait that applies its own name', () => {
  const user = createBuilder({ log: [] }).traits({ admin: (b, text) => b.with.log(append(text)) });
  const safer = user.traits({ admin: (b, text) => b.as.admin(text).with.log(append('mfa')) });

  test('gets the one that it replaced', () => {
    const safest = safer.traits({ admin: (b) => b.fork().as.admin('a').as.admin('b') });
    expect(safer.as.admin('a').as.admin('b').build().log).toEqual(['a', 'mfa', 'b', 'mfa']);
    expect(mergeBuilders(createBuilder({}), safest).as.admin().build().log).toEqual(['a', 'mfa', 'b', 'mfa']);
  });

  test('gets itself if it replaced none', () => {
    const counted = createBuilder({ log: [] }).traits({
      down: (b, n) => n && b.with.log(append(n)).as.down(n - 1),
    });
    expect(
      counted
        .traits({ down: (b) => b.as.down(2) })
        .as.down()
        .build().log,
    ).toEqual([2, 1]);
  });

  test('gets itself on any builder but the one that it was given', () => {
    const staff = user.traits({
      admin: (b, levels) => {
        b.as.admin('old').with.log(append('new'));
        if (levels) b.with.boss(staff.as.admin(levels - 1));
      },
    });
    const log = ['old', 'new'];
    expect(staff.as.admin(2).build()).toEqual({ log, boss: { log, boss: { log } } });
  });

  test('is told how to reach the earlier one, if it applies itself to other builders without end', () => {
    const staff = user.traits({ admin: (b) => b.with.boss(staff.as.admin()) });
    expectError(() => staff.as.admin(), 'TOO_DEEP', '', 'or on the earlier factory');
  });

  test('leaves a fork that outlives it an ordinary builder', () => {
    let kept;
    safer.traits({ admin: (b) => void (kept ??= b.fork()) }).as.admin();
    expect(kept.as.admin('a').build().log).toEqual([]);
  });

  test("leaves another factory's trait of that name alone", () => {
    const team = createBuilder({}).traits({ admin: (b) => b.with.boss(safer.as.admin('a')) });
    expect(team.as.admin().build().boss.log).toEqual(['a', 'mfa']);
  });

  test('is an error if that has no end, and leaves the builder as it was', () => {
    const looping = user
      .traits({ owner: (b) => b.as.admin('a') })
      .traits({ admin: (b) => b.with.n(1).as.owner() });
    const builder = looping();
    expectError(() => builder.as.admin(), 'TOO_DEEP', '', 'admin → owner → admin');
    expectError(
      () =>
        createBuilder({})
          .traits({ a: (b) => b.as.a() })
          .as.a(),
      'TOO_DEEP',
      '',
      'a → a',
    );
    expect([builder.build(), safer.as.admin('a').build().log]).toEqual([{ log: [] }, ['a', 'mfa']]);
  });
});
