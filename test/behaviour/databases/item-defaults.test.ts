// An item's own default for a field of the link.
import { belongsTo, createBuilder, derive, listOf, random, resetBuilders, sequence } from 'deepwith';
import { beforeEach, describe, expect, test } from 'vitest';
import * as z from 'zod';
import { expectRejection } from '../../support/errors.js';
import { link } from '../../support/shop.js';

beforeEach(() => resetBuilders());

const UUID = '6f1c2b1e-8a53-4c57-9d0e-3f6a1b2c4d5e';
const orderOf = (line, id: unknown = 7, fields = {}, given: any = link): any =>
  createBuilder<any>(fields)
    .onCreate((row) => ({ ...row, id }))
    .hasMany(
      'lines',
      listOf(
        line.onCreate((row) => row),
        2,
      ),
      given,
    );
const total = derive(({ lines }: any) => lines[0].price + lines[1].price);
const ref = derive(({ orderId }: any) => `o${orderId}`);

describe.each([
  ['parse', (line) => line.parse(z.looseObject({ orderId: z.int().positive() }))],
  ['map', (line) => line.map((one) => ({ ...one, orderId: Number(one.orderId.toFixed()) }))],
])('under %s', (_, convert) => {
  describe.each([
    ['nothing reads the items', {}],
    ['a total reads them', { total }],
    ['the order has its own id', { id: 7, total }],
  ])('where %s', (_, fields) => {
    test.each([
      ['a value', { orderId: 0, ref, price: 2 }],
      ['a generator', { orderId: sequence(), ref, price: 2 }],
      ['a value in a base function', () => ({ orderId: 0, ref, price: 2 })],
    ])('the link takes the place of %s before the derives run', async (_, base) => {
      const order = orderOf(convert(createBuilder<any>(base)), 7, fields);
      const saved = await order.create();
      expect(saved.lines[1]).toEqual({ orderId: 7, ref: 'o7', price: 2 });
      expect(saved.total).toBe('total' in fields ? 4 : undefined);
      expect(order.build({ id: 9 }).lines[1].ref).toBe('o9');
    });
  });
});

test('a default of another type, or none, leaves the link to the output', async () => {
  const line = createBuilder<any>({ orderId: 'text', at: null, in: { id: 0 }, n: 0 }).map((one) => ({
    seen: one,
  }));
  const given = ({ id }) => ({ orderId: id, at: new Date(0), in: { id, more: 1 }, n: sequence(), other: 1 });
  expect((await orderOf(line, 7, {}, given).create()).lines[1]).toEqual({
    seen: { orderId: 'text', at: null, in: { id: 7 }, n: 0 },
    orderId: 7,
    at: new Date(0),
    in: { id: 7, more: 1 },
    n: 2,
    other: 1,
  });
});

describe.each(['validate', 'parse'])('where the ids are text, %s after hasMany', (step) => {
  const checked = (line, orderId: z.ZodType) =>
    orderOf(line, UUID)[step](z.object({ lines: z.array(z.object({ orderId, price: z.int().optional() })) }));

  test.each([
    ['empty text', createBuilder({ orderId: '' }), z.string().min(1)],
    ['a UUID', createBuilder({ orderId: UUID.replace('6', '0') }), z.uuid()],
    ['a random one', createBuilder({ orderId: random.uuid() }), z.uuid()],
    ['a sequence', createBuilder({ orderId: sequence((n) => `o${n}`) }), z.string()],
    ['text under map', createBuilder({ orderId: '' }).map((one) => ({ ...one })), z.string()],
  ])('is shown text if the default is %s', async (_, line, schema) => {
    expect((await checked(line, schema).create()).lines).toEqual([{ orderId: UUID }, { orderId: UUID }]);
  });

  test('says that it was shown a stand-in if there is no default', async () => {
    const line = createBuilder<any>({ orderId: belongsTo(createBuilder({})) });
    const later = z.string().refine(async () => true);
    for (const schema of [z.string(), later])
      await expectRejection(
        checked(line, schema).create(),
        'VALIDATION_FAILED',
        'lines[0].orderId',
        'is a stand-in',
      );
    const wrong = checked(line, z.int()).with.lines[0].price('a');
    await expectRejection(wrong.create(), 'VALIDATION_FAILED', 'lines[0].price', 'Correct the value');
  });
});

test("parse keeps a field of the order's own that equals the stand-in", async () => {
  const meta = z.object({ orderId: z.int(), source: z.string().default('web') });
  const schema = z.object({ meta, all: z.array(meta), lines: z.array(z.object({ orderId: z.int() })) });
  const order = orderOf(createBuilder({}), 7, { meta: { orderId: 1 }, all: [{ orderId: 1 }] }).parse(schema);
  const own = { orderId: 1, source: 'web' };
  expect(await order.create()).toMatchObject({
    meta: own,
    all: [own],
    lines: [{ orderId: 7 }, { orderId: 7 }],
  });
});
