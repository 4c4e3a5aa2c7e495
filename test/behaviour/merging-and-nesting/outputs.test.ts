import {
  createBuilder,
  each,
  listOf,
  mergeBuilders,
  patch,
  perBuild,
  required,
  resetBuilders,
} from 'deepwith';
import { beforeEach, describe, expect, test } from 'vitest';
import { expectRejection } from '../../support/errors.js';
import { database } from '../../support/database.js';

beforeEach(() => resetBuilders());

test("a patch of each item, and of one, waits for a factory's output", () => {
  const cart = createBuilder({ all: [{ n: 1 }, { n: 2 }] }).map(({ all }) => ({
    all: all.map(({ n }) => ({ n, m: n })),
  }));
  const built = createBuilder({ cart })
    .with.cart.all[each](patch({ n: 0 }))
    .with.cart.all[1](patch({ m: 5 }))
    .build();
  expect(built.cart.all).toEqual([
    { n: 0, m: 1 },
    { n: 0, m: 5 },
  ]);
});

test('each cannot reach a saved row through map', async () => {
  const line = createBuilder({ n: 1 }).onCreate(database().save('line'));
  const order = createBuilder({ lines: [line] }).map(({ lines }) => ({ all: lines }));
  const creating = createBuilder({ order })
    .onCreate((value) => value)
    .with.order.all[each].n(2)
    .create();
  await expectRejection(creating, 'UPDATER_CONFLICT', 'order.all[0]');
});

describe('rows beneath a factory with map', () => {
  const shop = () => {
    const { save, rows } = database();
    const line = createBuilder({ qty: 1 }).onCreate(save('line'));
    const order = createBuilder({ first: line, lines: listOf(line, 2) }).map((fields) => ({
      ...fields,
      main: fields.first,
    }));
    return {
      rows,
      root: createBuilder({ order }).onCreate((value) => value),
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

test('a merged factory sets a required field ahead of map', () => {
  const user = createBuilder({ name: required() }).map(({ name }) => ({ name, initial: name[0] }));
  expect(mergeBuilders(createBuilder({ user }), createBuilder({ user: { name: 'Bo' } })).build()).toEqual({
    user: { name: 'Bo', initial: 'B' },
  });
});

test('what a merge puts under a factory with map goes under its output', () => {
  const dto = createBuilder({ n: 1 }).map((one) => ({ keys: Object.keys(one) }));
  for (const earlier of [{ old: 1 }, createBuilder({ old: 1 }), perBuild(() => ({ old: 1 }))])
    expect(mergeBuilders(createBuilder({ dto: earlier }), createBuilder({ dto })).build()).toEqual({
      dto: { keys: ['n'], old: 1 },
    });
});
