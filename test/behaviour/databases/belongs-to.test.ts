import { belongsTo, createBuilder, derive, listOf, mergeBuilders, resetBuilders } from 'deepwith';
import { beforeEach, describe, expect, test } from 'vitest';
import { expectError, expectRejection } from '../../support/errors.js';
import { database } from '../../support/database.js';
import { shop } from '../../support/shop.js';

beforeEach(() => resetBuilders());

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
    const post = createBuilder({
      slug: derive((self) => `by-${self.by}`),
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
    const post = createBuilder({
      a: belongsTo(user),
      b: belongsTo(user.with.id(0)),
      c: belongsTo(user, ({ n }: any) => n * 10),
      d: belongsTo(createBuilder('text')),
    });
    expect([post.build(), log]).toEqual([{ a: 2, b: 0, c: 40, d: 1 }, []]);
  });

  test('saves from a derive, a merge and a mapped factory, unless the column is written there', async () => {
    const { user, save, log } = shop();
    const mapped = createBuilder({ by: belongsTo(user) }).map((row) => ({ ...row }));
    const merged = mergeBuilders(
      createBuilder({ a: { x: 1 } }),
      createBuilder({
        a: belongsTo(user, (row: any) => ({ id: row.id })),
        b: derive(() => belongsTo(user)),
        mapped,
      }),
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
    await expectRejection(withParent(createBuilder({})), 'NO_ON_CREATE', 'in.key', 'cannot save');
    expect(log).toEqual([]);
    await expectRejection(
      withParent(createBuilder({}).onCreate(() => ({ uuid: 1, n: 1 }))),
      'MISSING_KEY',
      'in.key',
      /no id .* has: uuid, n/,
    );
    await expectRejection(
      withParent(
        createBuilder({}).onCreate(() => [{ id: 1 }]),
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
    const team = createBuilder(() => ({ ownerId: belongsTo(user) })).onCreate(save('team'));
    const user = createBuilder({ teamId: belongsTo(team) }).onCreate(save('user'));
    await expectRejection(team.create(), 'TOO_DEEP', undefined, /^ownerId\.teamId\.ownerId.*belongsTo/);
    expect(log).toEqual([]);
  });
});

test('a factory whose whole value is a key saves the parent, and then itself', async () => {
  const { save, log } = database();
  const key = createBuilder(belongsTo(createBuilder({}).onCreate(save('user')))).onCreate(
    (id) => void log.push(id),
  );
  expect([await key.create(), log]).toEqual(['user1', ['user', 'user1']]);
});

test('a saved row with no keys is said to have none', async () => {
  const line = createBuilder({ orderId: belongsTo(createBuilder({}).onCreate(() => ({}))) }).onCreate(
    (row) => row,
  );
  await expectRejection(line.create(), 'MISSING_KEY', 'orderId', 'has: no keys');
});

test('onCreate may give a primitive', async () => {
  const user = createBuilder({}).onCreate(() => 7);
  expect(
    await createBuilder({ userId: belongsTo(user, (id: any) => id), user })
      .onCreate((row) => row)
      .create(),
  ).toEqual({ userId: 7, user: 7 });
});

test('pick is given the very row that was saved, and a built instance with private fields as it is', async () => {
  const saved = { code: 'c' };
  const country = createBuilder({}).onCreate(() => saved);
  const city = createBuilder({ isSame: belongsTo(country, (row) => row === saved) }).onCreate(() => {});
  expect(await city.create()).toEqual({ isSame: true });
  class Vault {
    #code = 'v';
    code() {
      return this.#code;
    }
  }
  expect(
    createBuilder({
      code: belongsTo(
        createBuilder({}).map(() => new Vault()),
        (vault: any) => vault.code(),
      ),
    }).build(),
  ).toEqual({ code: 'v' });
});

test.each([
  ['belongsTo', 250, (inner) => createBuilder({ parentId: belongsTo(inner) }).onCreate(withId)],
  [
    'hasMany',
    110,
    (inner) =>
      createBuilder({})
        .onCreate(withId)
        .hasMany('all', listOf(inner, 1), ({ id }) => ({ id })),
  ],
])('%s goes %i levels deep, and a longer chain is not told that it has no end', async (_, levels, wrap) => {
  const chain = (length) => Array.from({ length }).reduce<any>(wrap, createBuilder({}).onCreate(withId));
  expect(await chain(levels).create()).toHaveProperty('id', 1);
  await expectRejection(chain(300).create(), 'TOO_DEEP', undefined, 'If they have one');
});

function withId(row) {
  return { ...row, id: 1 };
}
