// Ids, formats and nulls in generated values.
import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { createBuilder, listOf, resetBuilders } from 'deepwith';
import { fromOpenApi, fromSchema } from 'deepwith/schema';
import * as v from 'valibot';
import { beforeEach, describe, expect, test } from 'vitest';
import * as z from 'zod';
import * as mini from 'zod/mini';
import { expectError } from '../../support/errors.js';
import { object } from '../../support/schemas.js';

beforeEach(() => resetBuilders());

const text = { type: 'string' };

const realistic = (schema): any => fromSchema(schema, undefined, { name: 'real', realistic: true });

const valuesOf = (factory, count = 20, key = 'a') => factory.buildList(count).map((built) => built[key]);

describe('a text id', () => {
  test.each([
    ['any text', text, /^[a-z]+ [a-z]+(-\d+)?$/],
    ['an example', { ...text, example: 'usr_1' }, /^usr_\d+$/],
    [
      'a uuid with an example',
      { ...text, format: 'uuid', example: 'bc0fee6a-28a5-4bd0-aae2-02b501efc100' },
      /^[\da-f-]{36}$/,
    ],
    ['a pattern', { ...text, pattern: '^(0|[1-9]\\d*)$' }, /^(0|[1-9]\d*)$/],
    ['a pool that is just large enough', { ...text, pattern: '^[a-c]\\d\\d$' }, /^[a-c]\d\d$/],
  ])('does not repeat: %s', (_, id, pattern) => {
    const builds = realistic(object({ id, all: { type: 'array', items: object({ id }) } })).buildList(150);
    const ids = builds.flatMap((built) => [built.id, built.all[0].id]);
    expect([new Set(ids).size, ids.filter((one) => !pattern.test(one))]).toEqual([300, []]);
  });

  test('moves only where it would repeat, and starts again after a reset', () => {
    const factory = realistic(object({ id: { ...text, example: 'abc' }, name: { ...text, example: 'abc' } }));
    expect(factory().peek()).toEqual({ id: 'abc', name: 'abc' });
    expect([factory.build({ id: 'mine' }).id, ...valuesOf(factory, 3, 'id'), factory.build().name]).toEqual([
      'mine',
      'abc',
      'abc-2',
      'abc-3',
      'abc',
    ]);
    factory.reset();
    expect(factory.build().id).toBe('abc');
    const plain = fromSchema(object({ id: { enum: ['a', 'b'] } }), undefined, { name: 'plain' });
    expect(valuesOf(plain, 5, 'id')).toHaveLength(5);
  });

  test('repeats once its schema allows no other value', () => {
    expect(valuesOf(realistic(object({ id: { const: 'only' } })), 2, 'id')).toEqual(['only', 'only']);
    const few = valuesOf(realistic(object({ id: { enum: ['a', 'b', 'c'] } })), 4, 'id');
    expect(few.slice(0, 3).sort()).toEqual(['a', 'b', 'c']);
    const refined = z.object({
      id: z
        .string()
        .refine((id) => id === 'x')
        .meta({ examples: ['x'] }),
    });
    expect(valuesOf(realistic(refined), 2, 'id')).toEqual(['x', 'x']);
  });

  test('stays with an item that is built again', () => {
    const item = realistic(object({ id: { ...text, example: 'abc' } }));
    const { all } = createBuilder({ all: listOf(item, 2) })
      .with.all((items) => items.reverse())
      .with.all[0].n(1)
      .build();
    expect(all).toEqual([{ id: 'abc-2', n: 1 }, { id: 'abc' }]);
  });
});

describe('a realistic value', () => {
  test.each([
    ['int64', object({ a: { ...text, format: 'int64' } }), /^\d+$/],
    ['decimal', object({ a: { ...text, format: 'decimal' } }), /^\d+\.\d\d$/],
    [
      'base64',
      object({ a: { ...text, contentEncoding: 'base64', minLength: 17 } }),
      /^([A-Za-z\d+/]{4}){5}$/,
    ],
    ['unix-time', object({ a: { type: 'integer', format: 'unix-time' } }), /^1[5-8]\d{8}$/],
    ['unix-time as text', object({ a: { ...text, format: 'unix-time' } }), /^1[5-8]\d{8}$/],
    ['milliseconds', z.object({ a: z.iso.datetime({ precision: 3 }) }), /^202\d-.*\.\d{3}Z$/],
    ['minutes', z.object({ a: z.iso.datetime({ precision: -1 }) }), /^202\d-.*T\d\d:\d\dZ$/],
  ])('has its format: %s', (_, schema, pattern) => {
    expect(valuesOf(realistic(schema)).filter((value) => !pattern.test(value))).toEqual([]);
  });

  // These are in users' snapshots. If this test fails, the change is a breaking one.
  test('is pinned', () => {
    const formats = Object.fromEntries(
      ['int64', 'decimal', 'unix-time'].map((format) => [format, { ...text, format }]),
    );
    const id = { ...text, format: 'uuid', example: 'bc0fee6a-28a5-4bd0-aae2-02b501efc100' };
    expect(
      realistic(object({ ...formats, id, data: { ...text, contentEncoding: 'base64' } })).buildList(2)[1],
    ).toMatchInlineSnapshot(`
      {
        "data": "ZW1iZXIgZ2FyZGVu",
        "decimal": "153.76",
        "id": "75782bae-ff62-4678-9339-9fc3afb4dda8",
        "int64": "828",
        "unix-time": "1739957948",
      }
    `);
  });
});

test.each([
  ['an enum', { ...text, enum: ['x'] }, 'x'],
  ['a constant', { ...text, const: 'x' }, 'x'],
  ['an allOf', { type: 'object', allOf: [object({ n: { const: 1 } })] }, { n: 1 }],
  ['a oneOf', { ...text, oneOf: [{ ...text, enum: ['x'] }] }, 'x'],
])('nullable beside %s takes a written null, and generates none', (_, schema, value) => {
  const factory = fromOpenApi<any>(
    { components: { schemas: { One: object({ a: { ...schema, nullable: true } }) } } },
    'One',
  );
  expect([factory.build({ a: null }).a, ...valuesOf(factory, 5)]).toEqual([null, ...Array(5).fill(value)]);
  expect(() => factory.build({ a: 5 })).toThrow('does not fit');
});

const valibot = (...actions) =>
  toStandardJsonSchema(v.object({ a: (v.pipe as any)(v.string(), ...actions) }));

test.each<[string, any, RegExp]>([
  ['a pipe into an email', z.object({ a: z.string().trim().pipe(z.email()) }), /@/],
  [
    'a pipe with a transform',
    z.object({
      a: z
        .string()
        .transform((a) => a.trim())
        .pipe(z.enum(['one', 'two'])),
    }),
    /^(one|two)$/,
  ],
  ['a pipe of zod/mini', mini.object({ a: mini.pipe(mini.string(), mini.uuid()) }), /^[\da-f-]{36}$/i],
  ['stringbool', z.object({ a: z.stringbool() }), /^(true|false)$/],
  [
    'stringbool with its own words',
    mini.object({ a: mini.stringbool({ truthy: ['ja'], falsy: ['nei'] }) }),
    /^(ja|nei)$/,
  ],
  ['isoDateTime', valibot(v.isoDateTime()), /^202\d-\d\d-\d\dT\d\d:\d\d$/],
  ['isoTime', valibot(v.isoTime()), /^\d\d:\d\d$/],
  ['isoTimeSecond', valibot(v.isoTimeSecond()), /^\d\d:\d\d:\d\d$/],
  ['isoWeek', valibot(v.isoWeek()), /^\d{4}-W\d\d$/],
  ['a trimmed email of Valibot', valibot(v.trim(), v.email()), /@/],
  ['a number with the format int32', object({ a: { type: 'number', format: 'int32' } }), /^\d+$/],
  [
    'partialRecord of zod/mini',
    mini.object({ a: mini.partialRecord(mini.enum(['x']), mini.int()) }),
    /object/,
  ],
])('%s builds', (_, schema, pattern) => {
  const values = [
    ...valuesOf(fromSchema(schema, undefined, { name: 'plain' })),
    ...valuesOf(realistic(schema)),
  ];
  expect(values.filter((value) => !pattern.test(value))).toEqual([]);
});

test('a schema that nothing satisfies names the field', () => {
  const schema = object({
    ok: text,
    in: { type: 'array', minItems: 1, items: object({ state: { ...text, enum: [1, 2] } }) },
  });
  expectError(() => fromSchema(schema).build(), 'UNSUPPORTED_SCHEMA', 'in[0].state', 'No value can satisfy');
});
