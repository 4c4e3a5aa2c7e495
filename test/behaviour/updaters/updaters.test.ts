// An updater does not spoil the writes after it.
import {
  append,
  belongsTo,
  createBuilder,
  cycle,
  derive,
  each,
  listOf,
  oneOf,
  optional,
  patch,
  perBuild,
  random,
  required,
  resetBuilders,
  sequence,
} from 'deepwith';
import { DateTime } from 'luxon';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { expectError, expectRejection } from '../../support/errors.js';
import { database } from '../../support/database.js';
import { VALUES } from '../../support/values.js';

beforeEach(() => resetBuilders());

const sum = (items, key) => items.reduce((total, item) => total + item[key], 0);

const pick = (items, ...keys) => items.map((item) => keys.map((key) => item[key]).join(':'));

function shop(more = {}, chain = (line) => line) {
  const { save, rows } = database();
  const base = { n: sequence(), qty: 1, total: derive((self) => self.qty * 10), ...more };
  const line = chain(createBuilder(base)).onCreate(save('line'));
  const order = createBuilder({
    sum: derive((self) => sum(self.lines, 'total')),
    lines: listOf(line, 2),
  }).onCreate(save('order'));
  return { line, order, rows, save };
}

describe('later writes', () => {
  test.each(['build', 'create'])('reach the kept items, and the list grows whole: %s', async (how) => {
    const { order, rows } = shop();
    const builder = order.with
      .lines((l) => l.reverse())
      .with.lines[0].qty(5)
      .with.lines[2].qty(7);
    const made = await builder[how]();
    expect([pick(made.lines, 'n', 'qty', 'total'), made.sum]).toEqual([['2:5:50', '1:1:10', '3:7:70'], 130]);
    expect(rows.line).toEqual(how === 'create' ? made.lines : undefined);
  });

  test('find the values that the updater saw, and use up nothing more', () => {
    let outside = 0;
    const more = {
      own: perBuild(() => ++outside),
      turn: cycle('a', 'b', 'c'),
      pick: oneOf(1, 2, 3, 4),
      id: random.uuid(),
    };
    const { order, line } = shop({ ...more, kid: createBuilder(() => ({ n: sequence(), own: ++outside })) });
    let seen;
    const { lines } = order.with
      .lines((l) => (seen = l.reverse()))
      .with.lines[each].note('x')
      .build();
    expect(lines).toStrictEqual(seen.map((item) => ({ ...item, note: 'x' })));
    expect(line.build()).toMatchObject({ n: 3, own: 5, turn: 'c', kid: { n: 3, own: 6 } });
  });

  test('find the turn that the updater saw, in what a derive gives anew', () => {
    const { order } = shop({ in: derive(() => ({ turn: cycle('a', 'b', 'c') })) });
    const { lines } = order.with
      .lines((l) => l)
      .with.lines[each].qty(2)
      .build();
    expect(lines.map((line) => line.in.turn)).toEqual(['a', 'b']);
  });

  test('meet optional fields and lists in the items, be they factories or not', () => {
    const fields = { coupon: optional({ code: 'A', percent: 10 }), tags: listOf({ name: 't', n: 0 }, 1) };
    for (const item of [fields, createBuilder(fields)]) {
      const { lines } = createBuilder({ lines: listOf(item, 2) })
        .with.lines((l) => l.slice(1))
        .with.lines[0].coupon.code('Z')
        .with.lines[0].tags[1].n(1)
        .build();
      expect(lines).toStrictEqual([
        {
          coupon: { code: 'Z', percent: 10 },
          tags: [
            { name: 't', n: 0 },
            { name: 't', n: 1 },
          ],
        },
      ]);
    }
  });

  test('work after an updater of the whole object, and after several', () => {
    const { order } = shop();
    const built = order.with
      .lines((l) => l.reverse())
      .with((all) => ({ ...all, lines: all.lines.slice(0, 1) }))
      .with.lines((l) => [...l, l[0]])
      .with.lines[1].qty(5)
      .with.lines[2].qty(2)
      .build();
    expect([pick(built.lines, 'n', 'total'), built.sum]).toEqual([['2:10', '2:50', '3:20'], 80]);
  });

  test.each([
    ['in the base', (line) => createBuilder({ lines: listOf(line, 2) })],
    ['of a hasMany', (line) => createBuilder({}).hasMany('lines', [line, line], () => ({}))],
  ])('move the items that an updater of the whole object saw, in a list %s', (_, orderOf) => {
    const seen = orderOf(shop().line).with((all) => ({ ...all, last: all.lines[1].n }));
    const [turned, cut] = [seen.fork().with.lines((l) => l.reverse()), seen.without.lines[0]()];
    expect([turned.build(), cut.build()]).toMatchObject([
      { last: 2, lines: [{ n: 2 }, { n: 1 }] },
      { last: 4, lines: [{ n: 4 }] },
    ]);
  });

  test('may read a total, between two updaters', () => {
    const { line } = shop();
    const { lines } = createBuilder({
      lines: listOf(line, 2),
      sum: derive((self) => sum(self.lines, 'total')),
    })
      .with.lines((l) => l.slice(1))
      .with.lines[each].of(derive((self) => self.sum))
      .with.lines((l) => l)
      .with.lines[0].qty(2)
      .build();
    expect(pick(lines, 'total', 'of')).toEqual(['20:20']);
  });

  test('do not bring back a field that the updater took out or set', () => {
    const { line } = shop({ label: derive((self) => `x${self.qty}`) });
    const built = line
      .with(({ label, ...rest }) => ({ ...rest, total: label }))
      .with.qty(2)
      .build();
    expect(built).toStrictEqual({ n: 1, qty: 2, total: 'x1' });
  });

  test('follow what the updater changed, in a spread or in place', () => {
    const { order } = shop({
      price: 10,
      total: derive((self) => self.qty * self.price),
      meta: { at: new Date(0), tags: ['a'], gone: 1 },
    });
    const inPlace = (l) => {
      for (const { meta } of l) {
        meta.at.setTime(5);
        meta.tags[0] = sequence();
        delete meta.gone;
      }
      return l.map((item) => ({ ...item, qty: 2 }));
    };
    const { lines } = order.with.lines(inPlace).with.lines[0].price(7).build();
    expect(pick(lines, 'qty', 'total')).toEqual(['2:14', '2:10']);
    expect(lines.map(({ meta }) => meta)).toStrictEqual([1, 2].map((n) => ({ at: new Date(5), tags: [n] })));
  });

  test('follow the derives in a list within an item that the updater changed in place', () => {
    const { order } = shop({ tags: [{ name: 'a', qty: derive((self) => self.qty) }] });
    const rename = (l) => ((l[0].tags[0].name = 'b'), l);
    expect(order.with.lines(rename).with.lines[0].qty(5).build().lines[0].tags).toEqual([
      { name: 'b', qty: 5 },
    ]);
  });

  test('reach an object on a cycle', () => {
    const { line } = shop();
    const ring: any = { line };
    ring.self = ring;
    const built = createBuilder({ in: { ring } })
      .with.in((all) => ({ ...all }))
      .with.in.ring.line.qty(5)
      .build();
    expect([built.in.ring.line.total, built.in.ring.self === built.in.ring]).toEqual([50, true]);
  });

  test('cannot meet a required field that the updater is given', () => {
    const builder = shop({ sku: required() })
      .order.with.lines((l) => l)
      .with.lines[each].sku('s');
    expectError(() => builder.build(), 'REQUIRED_UNSET', 'lines[0].sku', 'before any updater');
  });
});

describe('hooks', () => {
  const hooked = () => {
    const hook = vi.fn((line) => void line.log.push(line.qty));
    return { hook, ...shop({ log: [] }, (line) => line.afterBuild(hook)) };
  };

  test('run again only for an item that is written to, and on a fresh one', async () => {
    const { order, hook } = hooked();
    const { lines } = await order.with
      .lines((l) => l.reverse())
      .with.lines[0].qty(5)
      .create();
    expect([lines.map(({ log }) => log), hook.mock.calls.length]).toEqual([[[5], [1]], 3]);
  });

  test('cannot follow a write to an item that the updater changed', () => {
    const builder = hooked().order.with.lines((l) => l.map((item) => ({ ...item, qty: 2 })));
    expect(pick(builder.build().lines, 'qty', 'log')).toEqual(['2:1', '2:1']);
    expectError(
      () => builder.with.lines[1].note('x').build(),
      'UPDATER_CONFLICT',
      'lines[1]',
      'with.lines(…)',
    );
  });

  test('a frozen child stays frozen', () => {
    const child = createBuilder({ in: { n: 1 } }, { freeze: true });
    const parent = createBuilder({
      list: listOf(child, 2),
      deep: [createBuilder({ child })],
      mapped: createBuilder({ child }).map((all) => all),
    });
    const builder = parent.with
      .list((l) => l.reverse())
      .with.deep((l) => l)
      .with.mapped.note(1);
    for (const { list, deep, mapped } of [
      builder.build(),
      builder.with.list[0].in.n(2).with.deep[1](1).build(),
    ]) {
      expect([list[0].in, list[1].in, deep[0].child.in, mapped.child.in].map(Object.isFrozen)).not.toContain(
        false,
      );
      expect([list, deep[0], mapped].map(Object.isFrozen)).not.toContain(true);
    }
  });
});

describe('create()', () => {
  test('saves what the updater kept and added, as it left them, and nothing else', async () => {
    const { order, line, rows } = shop();
    const saved = await order.with.lines((l) => [{ ...l[1], qty: 5 }, line.with.qty(3)]).create();
    expect(pick(rows.line, 'n', 'qty', 'total')).toEqual(['2:5:10', '3:3:30']);
    expect(saved.lines).toStrictEqual(rows.line);
  });

  test('saves an item as often as the updater repeats it, also in a nested factory', async () => {
    const { order, rows } = shop();
    await createBuilder({ order })
      .onCreate(() => {})
      .with.order.lines(([first]) => [first, first])
      .create();
    expect(pick(rows.line, 'id', 'n')).toEqual(['line1:1', 'line2:1']);
  });

  test("saves the rows within kept items, and their ids reach the items' derives", async () => {
    const { save, rows } = database();
    const product = createBuilder({ name: 'tea' }).onCreate(save('product'));
    const { order } = shop({ product, productId: derive((self) => self.product.id) });
    const saved = await order.with
      .lines((l) => [{ ...l[1], qty: 5, product: { ...l[1].product, name: 'pot' } }])
      .create();
    expect(rows.product).toEqual([{ id: 'product1', name: 'pot' }]);
    expect(saved.lines).toEqual([
      { id: 'line1', n: 2, qty: 5, total: 10, product: rows.product[0], productId: 'product1' },
    ]);
  });

  test("a row's id reaches a derive by way of a factory that another derive returned", async () => {
    const product = createBuilder({}).onCreate(database().save('product'));
    const { order } = shop({
      product,
      tag: derive((self) => createBuilder({ of: self.product.id })),
      label: derive((self) => self.tag.of),
    });
    expect((await order.with.lines((l) => l.slice(1)).create()).lines[0].label).toBe('product1');
  });

  test("it reads a key through an item's map", async () => {
    const productId = belongsTo(createBuilder({}).onCreate(database().save('product')));
    const { order } = shop({ productId }, (line) => line.map((all) => ({ ...all })));
    const { lines } = await order.with.lines(([line]) => [{ ...line, seen: line.productId }]).create();
    expect(lines).toMatchObject([{ productId: 'product1', seen: 'product1' }]);
  });

  test.each(['validate', 'parse'])(
    'an item is held to %s only once its rows have their ids',
    async (step) => {
      const product = createBuilder({}).onCreate(database().save('product'));
      const check = (line) => (line.product.id && line.qty ? line : expect.unreachable());
      const create = (qty) =>
        shop({ product, qty }, (line) => line[step](check))
          .order.with.lines((l) => l.slice(1))
          .create();
      expect((await create(1)).lines[0].product.id).toBe('product1');
      await expect(create(0)).rejects.toThrow('not to be reached');
    },
  );

  test('an updater of a whole row keeps its children', async () => {
    const { save } = database();
    const { line } = shop({
      product: createBuilder({}).onCreate(save('product')),
      productId: derive((self) => self.product.id),
    });
    const saved = await line.with((all) => ({ ...all, qty: 5 })).create();
    expect(saved).toEqual({
      id: 'line1',
      n: 1,
      qty: 5,
      total: 10,
      product: { id: 'product1' },
      productId: 'product1',
    });
  });

  test("it keeps a row that was written to a child's output", async () => {
    const { save, log } = database();
    const child = createBuilder({}).map(() => ({}));
    await createBuilder({ child })
      .onCreate(save('root'))
      .with.child.row(createBuilder({}).onCreate(save('row')))
      .with((all) => ({ ...all }))
      .create();
    expect(log).toEqual(['row', 'root']);
  });

  test('rows that an updater moved within an item are an error', async () => {
    const { order } = shop({
      parts: listOf(
        createBuilder({ n: sequence(), twice: derive(({ n }) => n * 2) }).onCreate(() => {}),
        2,
      ),
    });
    const builder = order.with.lines((l) => l.map((item) => ({ ...item, parts: item.parts.slice(1) })));
    expect(builder.build().lines[0].parts).toEqual([{ n: 2, twice: 4 }]);
    await expectRejection(builder.create(), 'UPDATER_CONFLICT', 'lines[0]', 'with.lines(…)');
    expectError(() => builder.with.lines[0].parts[0].n(9).build(), 'UPDATER_CONFLICT', 'lines[0]');
  });
});

describe('a copy that leaves no trail', () => {
  test('is an error where its derives or its saving would be missed', async () => {
    const builder = shop().order.with.lines((l) => structuredClone(l));
    expect(builder.fork().with.lines[2].qty(2).build().sum).toBe(40);
    await expectRejection(builder.create(), 'UPDATER_CONFLICT', 'lines[0]', 'with.lines(…)');
    expectError(() => builder.with.lines[1].qty(5).build(), 'UPDATER_CONFLICT', 'lines[1]', 'spread it');
  });

  test('is an error where a key would be missed', async () => {
    const { order, line } = shop();
    const builder = order.with
      .lines([{ total: 1, lineId: belongsTo(line) }])
      .with.lines((l) => structuredClone(l));
    await expectRejection(builder.create(), 'UPDATER_CONFLICT', 'lines[0]', 'spread it');
  });

  test('is told from new data, and is no loss where the item was plain', () => {
    const fresh = shop().order.with.lines((l) => [l[0], { n: 9, qty: 3, total: 30 }]);
    expect(fresh.with.lines[1].qty(5).build().lines[1]).toEqual({ n: 9, qty: 5, total: 30 });
    const plain = createBuilder({ l: listOf(createBuilder({ n: 1 }), 1) }).with.l((l) => structuredClone(l));
    expect(plain.with.l[0].n(2).build()).toEqual({ l: [{ n: 2 }] });
  });
});

describe('an item that reads a total of its list', () => {
  const fields = {
    total: derive((order) => sum(order.lines, 'qty')),
    twice: derive((order) => order.total * 2),
    lines: listOf(
      { qty: 1, of: derive((order) => order.twice / 2), count: derive((order) => order.lines.length) },
      2,
    ),
  };

  test.each([
    ['first', fields],
    ['last', Object.fromEntries(Object.entries(fields).reverse())],
  ])('gets the total with what the updater added, when that comes %s', (_, base) => {
    const built = createBuilder(base)
      .with.lines((l) => [...l.map((item) => ({ ...item })), { qty: 5 }])
      .build();
    expect([built.total, built.twice, pick(built.lines, 'of', 'count')]).toEqual([
      7,
      14,
      ['7:3', '7:3', ':'],
    ]);
  });

  test('is an error if a factory outside the list has been finished with the old one', () => {
    const builder = createBuilder({
      first: createBuilder({}),
      summary: createBuilder({}),
      lines: listOf({ seen: derive((order) => order.summary.n) }, 1),
    })
      .with.first.n(derive((order) => order.lines.length))
      .with.summary.n(derive((order) => order.lines.length));
    expectError(
      () => builder.with.lines((l) => [...l, {}]).build(),
      'UPDATER_CONFLICT',
      'summary',
      'with.lines(…)',
    );
  });
});

describe('random streams', () => {
  const list = () => createBuilder({ l: listOf({ id: random.uuid() }, 2) }, { name: 'list' });
  const added = () => append({ id: random.uuid() });

  test.each([
    ['append', (b) => b.with.l((l) => l.slice(1)).with.l(added())],
    ['growth', (b) => b.with.l((l) => l.slice(1)).with.l[1].n(1)],
    ['the updater itself', (b) => b.with.l((l) => [{ ...l[1] }, { id: random.uuid() }])],
    ['a swap', (b) => b.with.l((l) => l.reverse()).with.l[0].id(random.uuid())],
    [
      'two shifts',
      (b) =>
        b.with
          .l((l) => l.slice(1))
          .with.l(added())
          .with.l((l) => l.slice(1))
          .with.l(added()),
    ],
  ])('are never shared by two places: %s', (_, change) => {
    expect(
      new Set(
        change(list())
          .build()
          .l.map(({ id }) => id),
      ).size,
    ).toBe(2);
  });

  test('a dropped value that happens to equal a kept one frees its stream too', () => {
    const item = { same: oneOf(1, 1), n: oneOf(1, 1) };
    const [plain, updated] = [0, 1].map(() =>
      createBuilder({ l: listOf(item, 2) }, { name: 'list' }).with.l[0].n(1),
    );
    const { l } = updated.with.l((all) => [all[0], { n: random.uuid() }]).build();
    expect(l[1].n).toBe(plain.with.l[1].n(random.uuid()).build().l[1].n);
  });

  // These are in users' snapshots. If this test fails, the change is a breaking one.
  test("a dropped item's stream is free again, and a second stream is pinned", () => {
    expect(
      list()
        .with.l((l) => l.slice(0, 1))
        .with.l(added())
        .build(),
    ).toEqual(list().build());
    expect(
      list()
        .with.l((l) => l.slice(1))
        .with.l(added())
        .build().l[1].id,
    ).toMatchInlineSnapshot(`"1919b473-c96f-4e8b-8773-a1ee50d7a6a4"`);
  });
});

test('what an updater is given is ordinary data, and no mark of it stays behind', () => {
  const { order, line } = shop();
  const seen = vi.fn((l) => (expect(Reflect.ownKeys(l[0])).toEqual(['n', 'qty', 'total']), l));
  order.with.lines((l) => seen(l)).build();
  expect(seen).toHaveBeenCalledTimes(1);
  const { lines } = order.with
    .lines((l) => [line({ ...l[0] }), l[1]])
    .with.lines[1].qty(2)
    .build();
  expect(lines.flatMap(Object.getOwnPropertySymbols)).toEqual([]);
});

test('an item that an updater changes keeps its earlier writes, applied once', () => {
  const order = createBuilder({ lines: listOf(createBuilder({ tags: [], n: 0 }), 1), other: 0 });
  const builder = order.with.lines[0].tags(append('a')).with.lines(([line]) => [{ ...line, n: 1 }, { n: 2 }]);
  expect(builder.with.lines[1].n(3).build().lines).toEqual([{ tags: ['a'], n: 1 }, { n: 3 }]);
});

test('a patch that waits in an item that an updater keeps is applied once, with its generators', () => {
  const line = createBuilder({ at: { a: 0, b: 0 }, sum: derive(({ at }) => at.a + at.b) });
  const built = createBuilder({ lines: listOf(line, 2) })
    .with.lines[0](patch({ at: { a: perBuild(() => 3) } }))
    .with.lines((lines) => lines.reverse())
    .with.lines[1].at.b(4)
    .build();
  expect(built.lines[1]).toEqual({ at: { a: 3, b: 4 }, sum: 7 });
});

test('an item with a cycle is kept through an updater', () => {
  const item = createBuilder({
    n: 1,
    twice: derive(({ n }) => n * 2),
    ring: perBuild(() => ((ring: any) => (ring.self = ring))({})),
  });
  const [first] = createBuilder({ all: listOf(item, 1) })
    .with.all((all) => all)
    .with.all[0].n(4)
    .build().all;
  expect([first.twice, first.ring.self === first.ring]).toEqual([8, true]);
});

test.each(VALUES)('an updater that changes %s is followed, and one that keeps it is too', (_, make) => {
  const item = createBuilder({ n: 1, value: derive(({ n }) => make(n)), other: 0 });
  const list = createBuilder({ items: listOf(item, 1) });
  const kept = list.with.items((items) => items.map((one) => ({ ...one })));
  expect(kept.with.items[0].n(2).build().items[0].value).toEqual(make(2));
  const changed = list.with.items((items) => items.map((one) => ({ ...one, value: make(2) })));
  expect(changed.with.items[0].other(1).build().items).toEqual([{ n: 1, value: make(2), other: 1 }]);
});

test.each([
  ['keeps', () => {}, { a: 2, b: 2 }],
  ['changes', (value) => (value.a = 9), { a: 9, b: 1 }],
  ['adds to', (value) => (value.c = 9), { a: 1, b: 1, c: 9 }],
  ['takes from', (value) => delete value.b, { a: 1 }],
  ['renames in', (value) => delete Object.assign(value, { c: undefined }).b, { a: 1, c: undefined }],
])('a derived object that an updater %s stands as it left it, or else follows', (_, change, value) => {
  const item = createBuilder({ n: 1, value: derive(({ n }) => ({ a: n, b: n })) });
  const update = (box) => (change(box.value), box);
  expect(createBuilder({ box: item }).with.box(update).with.box.n(2).build().box.value).toStrictEqual(value);
});

describe("an item's hook, under an updater that drops items", () => {
  function firstOf(withHook) {
    const { save, log } = database();
    const line = withHook(
      createBuilder({ productId: belongsTo(createBuilder({}).onCreate(save('product'))) }),
    );
    const seen = [];
    const keepFirst = (all) => (seen.push(all[0].label), all.slice(0, 1));
    return {
      log,
      seen,
      list: createBuilder({ lines: listOf(line, 2) })
        .onCreate(() => {})
        .with.lines(keepFirst),
    };
  }

  test('saves no parent by a spread, and the updater sees what it added', async () => {
    const { list, seen, log } = firstOf((line) => line.afterBuild((one) => ({ ...one, label: 'new' })));
    expect([await list.create(), seen, log]).toEqual([
      { lines: [{ productId: 'product1', label: 'new' }] },
      ['new'],
      ['product'],
    ]);
  });

  test('gets the true key if it reads that by name', async () => {
    const { list, seen } = firstOf((line) => line.afterBuild((one) => void (one.label = one.productId)));
    await list.create();
    expect(seen).toEqual(['product1']);
  });

  test('that is a check of the key saves no parent for a dropped item', async () => {
    const { list, log } = firstOf((line) => line.validate(({ productId }) => !!productId));
    await list.create();
    expect(log).toEqual(['product']);
  });
});

describe('an updater that returns nothing', () => {
  test.each([
    ['a list', ['a'], (all) => void all.push('x')],
    ['a deep field', { in: { n: 1 } }, (value) => void value.in.n++],
    ['a date', new Date(0), (at) => void at.setTime(1)],
    ['a set', new Set(), (all) => void all.add(1)],
    ['the items of a factory', listOf(createBuilder({ n: derive(() => 1) }), 2), (all) => void all.pop()],
    ['one such item', listOf(createBuilder({ n: 1 }), 2), (all) => void all[0].n++],
  ])('is an error if it changed %s, and otherwise empties the field', (_, value, change) => {
    const factory = createBuilder({ value });
    expectError(() => factory.with.value(change).build(), 'INVALID_ARGUMENT', 'value', 'Return the value');
    expect(factory.with.value(() => undefined).build()).toStrictEqual({ value: undefined });
  });

  test.each([
    (value) => {
      value.note = undefined;
    },
    (value = { note: '' }) => {
      value.note = undefined;
    },
    {
      clear(value) {
        value.note = undefined;
      },
    }.clear,
  ])('is an error if it is a block that only mentions undefined: %#', (clear) => {
    const factory = createBuilder({ value: { note: 'a' } });
    expectError(() => factory.with.value(clear).build(), 'INVALID_ARGUMENT', 'value', 'Return the value');
  });

  class Memo {
    get size() {
      return Object.assign(this, { known: 1 }).known;
    }
  }

  test.each([
    ['a Luxon date', DateTime.fromISO('2024-03-09'), (due) => (due.weekday > 5 ? undefined : due)],
    ['a global RegExp', /a/g, (pattern) => (pattern.test('a') ? void 0 : pattern)],
    [
      'a memoising getter',
      new Memo(),
      (memo) => {
        if (!memo.size) return memo;
      },
    ],
  ])('empties the field if it says so, though reading changed %s', (_, value, updater) => {
    expect(createBuilder({ value }).with.value(updater).build()).toStrictEqual({ value: undefined });
  });

  test('may look at items that a later write reaches', () => {
    const factory = createBuilder({ all: listOf(createBuilder({ n: derive(() => 1) }), 2) });
    expect(
      factory.with
        .all((all) => void all.map((one) => ({ ...one })))
        .with.all[0].n(2)
        .build(),
    ).toEqual({ all: [{ n: 2 }] });
  });
});
