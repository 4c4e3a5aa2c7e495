import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import { createBuilder, sequence } from 'deepwith';
import { fromSchema, invalidVariants } from 'deepwith/schema';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import * as z from 'zod';
import { expectError } from '../../support/errors.js';

const valid = { email: 'ada@example.com', age: 30, role: 'admin', address: { zip: '0150' }, tags: ['a'] };

const user = createBuilder<any>(valid);

const summary = (variants) => variants.map(({ path, rule }) => `${path} ${rule}`).sort();

const Zod = z.object({
  email: z.email(),
  age: z.number().min(18).max(120),
  role: z.enum(['admin', 'member']),
  address: z.object({ zip: z.string().regex(/^\d{4}$/) }),
  tags: z.array(z.string()).min(1),
  nick: z.string().max(8).optional(),
});

test.each(
  Object.entries({
    zod: Zod,
    'JSON Schema': JSON.parse(JSON.stringify(z.toJSONSchema(Zod))),
    arktype: type({
      email: 'string.email',
      age: '18 <= number <= 120',
      role: '"admin" | "member"',
      address: { zip: /^\d{4}$/ },
      tags: 'string[] >= 1',
      'nick?': 'string <= 8',
    }),
    valibot: toStandardJsonSchema(
      v.object({
        email: v.pipe(v.string(), v.email()),
        age: v.pipe(v.number(), v.minValue(18), v.maxValue(120)),
        role: v.picklist(['admin', 'member']),
        address: v.object({ zip: v.pipe(v.string(), v.regex(/^\d{4}$/)) }),
        tags: v.pipe(v.array(v.string()), v.minLength(1)),
        nick: v.optional(v.pipe(v.string(), v.maxLength(8))),
      }),
    ),
  }),
)('%s: one variant for each rule, which breaks that alone', (_, schema) => {
  const variants = invalidVariants(user, schema);
  const rules = {
    email: 'required type format',
    age: 'required type bound bound',
    role: 'required enum',
    address: 'required type',
    'address.zip': 'required type pattern',
    tags: 'required type bound',
    'tags[0]': 'type',
    nick: 'type bound',
  };
  expect(summary(variants)).toEqual(
    Object.entries(rules)
      .flatMap(([path, all]) => all.split(' ').map((rule) => `${path} ${rule}`))
      .sort(),
  );
  for (const { path, value } of variants) {
    expect(Zod.safeParse(value).error.issues.map((issue) => z.core.toDotPath(issue.path))).toEqual([path]);
  }
  expect(
    variants.filter(({ path, rule }) => path === 'age' && rule === 'bound').map(({ value }) => value),
  ).toEqual([
    { ...valid, age: 17 },
    { ...valid, age: 121 },
  ]);
});

test('covers every member of a union, dates, bigints, steps and long lists', () => {
  const Schema = z.object({
    pay: z
      .array(
        z.discriminatedUnion('kind', [
          z.object({ kind: z.literal('a'), a: z.int() }),
          z.object({ kind: z.literal('b'), b: z.boolean() }),
        ]),
      )
      .max(2),
    at: z.date().min(new Date(0)),
    id: z.bigint().positive(),
    step: z.number().multipleOf(5),
  });
  expect(summary(invalidVariants(fromSchema(Schema), Schema))).toEqual(
    expect.arrayContaining([
      'pay bound',
      'pay[0].kind enum',
      'pay[0].a required',
      'pay[0].a type',
      'pay[0].b type',
      'at bound',
      'id bound',
      'step bound',
    ]),
  );
});

test('breaks each of several patterns by itself', () => {
  const Schema = z.object({ password: z.string().min(8).regex(/[A-Z]/, 'upper').regex(/\d/, 'digit') });
  const variants = invalidVariants(createBuilder({ password: 'Tr0ubadour' }), Schema).filter(
    ({ rule }) => rule === 'pattern',
  );
  expect(
    variants.map(({ value }) => Schema.safeParse(value).error.issues.map(({ message }) => message)),
  ).toEqual([['upper'], ['digit']]);
});

test('ends on a recursive schema', () => {
  const Tree = z.object({
    n: z.number(),
    get children() {
      return z.array(Tree);
    },
  });
  expect(summary(invalidVariants(fromSchema(Tree), Tree))).toEqual([
    'children required',
    'children type',
    'children[0] type',
    'n required',
    'n type',
  ]);
});

test('starts from the input of parse, advances no counter, and gives independent values', () => {
  const Schema = z.object({ id: z.number(), port: z.string().transform(Number), in: z.object({}) });
  const factory = createBuilder({ id: sequence(), port: '1', in: {} }).parse(Schema);
  const [first, second] = invalidVariants(factory, Schema) as any;
  expect(first).toEqual({ path: 'id', rule: 'required', value: { port: '1', in: {} } });
  expect(first.value.in).not.toBe(second.value.in);
  expect(factory.build().id).toBe(1);
});

test('needs a valid fixture, a factory and a schema that answers at once', () => {
  expectError(() => invalidVariants(user.with.age(1), Zod), 'VALIDATION_FAILED', 'age');
  expectError(() => invalidVariants(valid as any, Zod), 'INVALID_ARGUMENT', '', 'a factory');
  expectError(
    () =>
      invalidVariants(
        user,
        Zod.refine(async () => true),
      ),
    'ASYNC_CALLBACK',
    '',
  );
});

test('the variants of a factory lack the keys that it omits', () => {
  const schema = z.object({ name: z.string() });
  const variants = invalidVariants(createBuilder({ name: 'Ada', setting: 1 }).omit('setting'), schema);
  expect(variants.map(({ value }) => Object.keys(value as object))).toEqual([[], ['name']]);
});
