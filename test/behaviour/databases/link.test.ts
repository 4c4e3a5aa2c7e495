// The link of a hasMany, where the parent reads its items before it is saved.
import {
  belongsTo,
  createBuilder,
  derive,
  listOf,
  perBuild,
  ref,
  replace,
  resetBuilders,
  sequence,
} from 'deepwith';
import { beforeEach, describe, expect, test } from 'vitest';
import * as z from 'zod';
import { expectRejection } from '../../support/errors.js';

beforeEach(() => resetBuilders());

/** An order with one line. Saving adds `added` to the order. */
const orderOf = (fields, link, line: any = createBuilder({}), added: object = { id: 900 }) =>
  createBuilder(fields)
    .onCreate((row) => ({ ...added, ...row }))
    .hasMany('lines', [line.onCreate(() => {})], link);

const copyOfLine = derive(({ lines }) => ({ ...lines[0] }));

describe('is tried with ids of the right kind', () => {
  class ObjectId {
    #hex = 'ab';
    toHexString() {
      return this.#hex;
    }
    toString() {
      return this.#hex;
    }
  }
  const UUID = '1b9d6bcd-bbfd-4b2d-9b5d-ab8dfbbd4be0';

  test.each<[string, unknown, (id) => unknown, unknown]>([
    ['a number', 7, (id) => id.toFixed(), '7'],
    ['a bigint', 7n, (id) => id + 0n, 7n],
    ['a UUID', UUID, (id) => z.uuid().parse(id), UUID],
    ['a text', 'a1', (id) => id.toUpperCase(), 'A1'],
    ['an object', ref(new ObjectId()), (id) => id.toString(), 'ab'],
  ])("%s: the parent has the key, and the item's derives wait for the row", async (_, id, keyOf, key) => {
    const events = [];
    const line = createBuilder({ seen: derive(({ orderId }) => events.push(orderId)) });
    const order = orderOf({ id }, (saved) => ({ orderId: keyOf(saved.id) }), line);
    const { copy } = await order.onCreate(() => void events.push('saved')).create({ copy: copyOfLine });
    expect([copy, events]).toEqual([{ orderId: key }, ['saved', key]]);
  });

  test('an object whose own methods the link needs', async () => {
    const order = orderOf({ id: ref(new ObjectId()) }, ({ id }) => ({ orderId: id.toHexString() }));
    expect((await order.create({ copy: copyOfLine })).copy).toEqual({ orderId: 'ab' });
  });

  test.each<[string, object, (saved) => unknown, unknown]>([
    ['a number', { id: 900 }, ({ id }) => id.toFixed(1), '1.0'],
    ['a text', { id: 'x' }, ({ id }) => id.toUpperCase(), '1'],
    ['an _id', { _id: 'x' }, ({ _id }) => _id.toString(), '1'],
  ])('%s that the database gives: a check has the stand-in', async (_, added, keyOf, standIn) => {
    const seen = [];
    const order = orderOf({}, (saved) => ({ orderId: keyOf(saved) }), createBuilder({}), added);
    const saved = await order.validate(({ lines }) => void seen.push({ ...lines[0] })).create();
    expect([seen, saved.lines]).toEqual([[{ orderId: standIn }], [{ orderId: keyOf(added) }]]);
  });
});

describe('a field that depends on the id', () => {
  test.each<[string, string, (saved) => unknown]>([
    ['holds it', 'parent', ({ id }) => id],
    ['holds it as text', 'parent', ({ id }) => `${id}`],
    ['is named as a key', 'order_id', ({ id }) => `o-${id}`],
    ['is named as a key, and holds another column', 'orderID', ({ code }) => code],
  ])('is a key, and so undefined, if it %s', async (_, name, valueOf) => {
    const order = orderOf({}, (saved) => ({ [name]: valueOf(saved) }), createBuilder({}), {
      id: 900,
      code: 'c',
    });
    const saved = await order.create({ seen: derive(({ lines }) => [lines[0][name]]) });
    expect([saved.seen, saved.lines[0][name]]).toEqual([[undefined], valueOf({ id: 900, code: 'c' })]);
  });

  test('is a key within an object too', async () => {
    const order = orderOf({}, ({ id }) => ({ order: { connect: { id }, kind: 'web' } }));
    const setKey = (all) => void (all.lines[0].order.connect.id = all.id);
    const saved = await order
      .afterBuild(setKey)
      .create({ text: derive(({ lines }) => JSON.stringify(lines)) });
    expect([saved.text, saved.lines[0].order.connect.id]).toEqual([
      '[{"order":{"connect":{},"kind":"web"}}]',
      900,
    ]);
  });

  test("is otherwise worked out from the parent's own id, and has to stay so", async () => {
    const order = orderOf({ id: 7 }, ({ id }) => ({ label: `#${id}`, idle: `${id}!` }));
    expect((await order.create({ copy: copyOfLine })).copy).toEqual({ label: '#7', idle: '7!' });
    const moved = order.onCreate((row) => ({ ...row, id: 8 }));
    await expectRejection(
      moved.create({ n: derive(({ lines }) => lines[0].label) }),
      'DERIVE_LOOP',
      'lines[0].label',
    );
  });

  test('is left out of a copy if the link needs more than the id', async () => {
    const link = ({ id, at }) => ({ orderId: id, label: `${id} ${at}` });
    const saved = await orderOf({ id: 7 }, link, createBuilder({}), { at: 'noon' }).create({
      copy: copyOfLine,
    });
    expect([saved.copy, saved.lines[0].label]).toEqual([{ orderId: 7 }, '7 noon']);
  });

  test('is worked out again by the derives that used an own id, if saving puts another in its place', async () => {
    const line = createBuilder({
      isSet: derive(({ orderId }) => orderId > 0),
      label: derive(({ orderId }) => `#${orderId}`),
    });
    const order = orderOf({ id: 7 }, ({ id }) => ({ orderId: id }), line).onCreate((row) => ({
      ...row,
      id: 8,
    }));
    const saved = await order.create({ isSet: derive(({ lines }) => lines[0].isSet) });
    expect([saved.isSet, saved.lines]).toEqual([true, [{ isSet: true, label: '#8', orderId: 8 }]]);
    await expectRejection(
      order.create({ n: derive(({ lines }) => lines[0].label) }),
      'DERIVE_LOOP',
      'lines[0].label',
    );
  });

  test('cannot be read if it is a generator that was given the id', async () => {
    const order = orderOf({}, ({ id }) => ({ about: replace({ order: id }) }));
    expect((await order.create({ copy: copyOfLine })).copy).toEqual({});
    await expectRejection(
      order.create({ n: derive(({ lines }) => lines[0].about) }),
      'DERIVE_LOOP',
      'lines[0].about',
    );
  });
});

test.each([(order) => order, ref])(
  'a link that hands over the parent shows that, and no copy has it',
  async (wrap) => {
    const order = orderOf({ state: 'new' }, (saved) => ({ order: wrap(saved) }))
      .afterBuild((all) => void (all.lines[0].order = all))
      .with.state('paid');
    const saved = await order.create({ copy: copyOfLine, seen: derive(({ lines }) => lines[0].order.state) });
    expect([saved.copy, saved.seen, saved.lines[0].order.id]).toEqual([{}, 'paid', 900]);
  },
);

test('a link that throws on the unsaved parent leaves the keys of its items unread', async () => {
  const product = createBuilder({}).onCreate(() => ({ id: 5 }));
  const line = createBuilder({ productId: belongsTo(product), price: 2 });
  const order = orderOf({}, ({ code }) => ({ code: code.trim() }), line, { code: ' c ' });
  const reading = (key) => order.create({ n: derive(({ lines }) => lines[0][key]) });
  expect(await reading('price')).toMatchObject({ n: 2, lines: [{ code: 'c', productId: 5 }] });
  await expectRejection(reading('productId'), 'DERIVE_LOOP', 'lines[0].productId');
  await expectRejection(reading('code'), 'DERIVE_LOOP', 'lines[0].code');
});

test('a sequence in a link that the parent does not read keeps the numbers that releases gave', async () => {
  const order = createBuilder({ count: derive(({ lines }) => lines.length) })
    .onCreate(() => {})
    .hasMany(
      'lines',
      listOf(
        createBuilder({}).onCreate(() => {}),
        2,
      ),
      () => ({ position: sequence() }),
    );
  expect((await order.create()).lines).toEqual([{ position: 3 }, { position: 4 }]);
});

test('a callback in a link that gives another value the second time is a loop, if the parent read it', async () => {
  const order = orderOf({}, () => ({ price: perBuild(Math.random) }));
  await expectRejection(order.create({ copy: copyOfLine }), 'DERIVE_LOOP', 'lines[0].price');
});

describe('a check that asks for a field that is derived from the key', () => {
  const link = ({ id }) => ({ orderId: id });

  test.each([
    ['is async', derive(async ({ orderId }) => orderId)],
    ['gives a generator', derive(({ orderId }) => perBuild(() => orderId))],
  ])('cannot have it if its derive %s', async (_, label) => {
    const order = orderOf({}, link, createBuilder({ label })).validate(({ lines }) => !!lines[0].label);
    await expectRejection(order.create(), 'DERIVE_LOOP', 'lines[0].label');
  });

  test('uses up no number for it, and gives no stand-in to a row that it reads', async () => {
    const tag = createBuilder({ n: sequence() });
    const product = createBuilder({}).onCreate(() => ({ id: 5 }));
    const label = derive(({ orderId, productId }) => `${orderId} ${productId} ${tag.build().n}`);
    const seen = [];
    const order = orderOf({}, link, createBuilder({ productId: belongsTo(product), label }));
    const { lines } = await order.validate((all) => void seen.push(all.lines[0].label)).create();
    expect([seen, lines[0].label]).toEqual([['1 5 1'], '900 5 1']);
  });
});

describe("an item's hook in a look", () => {
  const link = ({ id }) => ({ orderId: id });
  const own = new Error('own');

  test.each([
    [
      'at once',
      () => {
        throw own;
      },
    ],
    ['later', () => Promise.reject(own)],
  ])('that fails %s without reading the key does so before the parent is saved', async (_, hook) => {
    const saved = [];
    const order = orderOf({}, link, createBuilder({}).afterBuild(hook)).onCreate(
      (row) => void saved.push(row),
    );
    await expect(order.create({ copy: copyOfLine })).rejects.toBe(own);
    expect(saved).toEqual([]);
  });

  test('that is async and fails for want of the key is run again', async () => {
    const line = createBuilder({ price: 2 }).afterBuild(
      async (one) => void (await null, (one.label = one.orderId.toFixed())),
    );
    const saved = await orderOf({}, link, line).create({ total: derive(({ lines }) => lines[0].price) });
    expect(saved).toMatchObject({ total: 2, lines: [{ label: '900' }] });
  });

  test('that makes NaN of the key makes a copy that the parent keeps a loop', async () => {
    const line = createBuilder({ note: 'undefined' }).afterBuild((one) => void (one.next = one.orderId + 1));
    await expectRejection(
      orderOf({}, link, line).create({ copy: copyOfLine }),
      'DERIVE_LOOP',
      'lines[0].next',
    );
  });
});

test('a list that an updater or a hook keeps gives the final items afterwards', async () => {
  const kept = [];
  const product = createBuilder({}).onCreate(() => ({ id: 5 }));
  const link = ({ id }) => ({ orderId: id });
  await orderOf({}, link, createBuilder({ productId: belongsTo(product) }))
    .with.lines((all) => (kept.push(all), all))
    .create();
  await orderOf(
    {},
    link,
    createBuilder(({ overrides }) => ({ at: overrides.orderId })),
  )
    .afterBuild(({ lines }) => void kept.push(lines))
    .create();
  expect([kept[0][0].productId, kept[1][0]]).toEqual([5, { at: 900, orderId: 900 }]);
});

test("an item's derive that reads only what saving adds to its parent waits for that", async () => {
  const order = orderOf({}, () => ({}), createBuilder({}), { at: 'noon' }).with.lines[0].at(
    derive(({ at }) => at),
  );
  expect((await order.create({ count: derive(({ lines }) => lines.length) })).lines).toEqual([
    { at: 'noon' },
  ]);
});

test('an item that a derive returns has no field that is derived from the key', async () => {
  const line = createBuilder({ price: 2, label: derive(({ orderId }) => `#${orderId}`) });
  const saved = await orderOf({}, ({ id }) => ({ orderId: id }), line).create({
    first: derive(({ lines }) => lines[0]),
  });
  expect(Reflect.ownKeys(saved.first)).toEqual(['price']);
});

test("a hook's deep copy keeps a key that stands within an object, or within a list", async () => {
  const order = orderOf(
    {},
    ({ id }) => ({ order: { id }, owners: [id, 'shop'], at: new Date(5) }),
    createBuilder({ price: 2 }),
  );
  const saved = await order
    .afterBuild(structuredClone)
    .create({ owner: derive(({ lines }) => lines[0].owners[1]) });
  expect(saved).toEqual({
    id: 900,
    owner: 'shop',
    lines: [{ price: 2, order: { id: 900 }, owners: [900, 'shop'], at: new Date(5) }],
  });
});

test('derives that need a key and each other are a loop, before the parent is saved', async () => {
  const saved = [];
  const productId = belongsTo(createBuilder({}).onCreate(() => ({ id: 5 })));
  const line = createBuilder({
    productId,
    a: derive((one) => one.productId + one.b),
    b: derive((one) => one.productId + one.a),
  });
  const order = orderOf({}, () => ({}), line).onCreate((row) => void saved.push(row));
  await expectRejection(
    order.create({ n: derive(({ lines }) => lines[0].a) }),
    'DERIVE_LOOP',
    undefined,
    'need each other',
  );
  expect(saved).toEqual([]);
});
