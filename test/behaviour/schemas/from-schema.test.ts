import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { type } from 'arktype';
import { createBuilder, derive, invalid, resetBuilders, sequence } from 'deepwith';
import { fromSchema } from 'deepwith/schema';
import t from 'tcomb';
import * as v from 'valibot';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import * as z from 'zod';
import { expectError } from '../../support/errors.js';

beforeEach(() => resetBuilders());

const Account = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('card'), last4: z.string().regex(/^\d{4}$/) }),
  z.object({ kind: z.literal('bank'), iban: z.string().length(15), bic: z.string() }),
]);

const Tree = z.object({
  value: z.int(),
  get children() {
    return z.array(Tree);
  },
  get next() {
    return Tree.nullable();
  },
});

const Expression = z.lazy(() => z.union([z.number(), z.object({ left: Expression, right: Expression })]));

const ValibotTree = v.object({ n: v.number(), children: v.array(v.lazy(() => ValibotTree)) });

const standards = {
  'zod formats': z.object({
    email: z.email(),
    url: z.url(),
    uuid: z.uuid(),
    v7: z.uuidv7(),
    at: z.iso.datetime(),
    day: z.iso.date(),
    time: z.iso.time(),
    ip: z.ipv4(),
    ip6: z.ipv6(),
    ulid: z.ulid(),
    base64: z.base64(),
    phone: z.e164(),
    host: z.hostname(),
    short: z.email().max(20),
  }),
  'zod strings': z.object({
    code: z.string().regex(/^[A-Z]{2}-\d{3,5}$/),
    long: z.string().min(40),
    one: z.string().max(1),
    both: z.string().startsWith('ab').endsWith('yz'),
    sized: z
      .string()
      .regex(/^[a-z]+$/)
      .min(12)
      .max(14),
    password: z.string().min(8).regex(/[A-Z]/).regex(/\d/),
  }),
  'zod numbers': z.object({
    age: z.int().min(18).max(120),
    big: z.int().min(5000),
    price: z.number().positive().multipleOf(0.01),
    debt: z.number().negative(),
    share: z.number().gt(0).lt(1),
    step: z.int().multipleOf(5000).min(1),
    only: z.int().gt(1).lt(3),
  }),
  'zod beyond JSON': z.object({
    at: z.date(),
    soon: z.date().min(new Date('2040-01-01')).max(new Date('2040-01-02')),
    id: z.bigint(),
    huge: z.bigint().gt(10n ** 30n),
    minus: z.bigint().negative(),
    coerced: z.coerce.date(),
    map: z.map(z.string(), z.int()),
    maybe: z.date().nullable(),
  }),
  'zod structures': z.object({
    accounts: z.array(Account).min(2).max(4),
    pair: z.tuple([z.string(), z.int()]),
    byKey: z.record(z.enum(['a', 'b']), z.boolean()),
    both: z.intersection(z.object({ a: z.int() }), z.object({ b: z.string() })),
    any: z.unknown(),
    port: z.coerce.number(),
  }),
  'zod refinements': z
    .object({ even: z.int().refine((n) => n % 2 === 0), a: z.int(), b: z.int() })
    .refine(({ a, b }) => a < b),
  'zod recursion': Tree,
  'zod recursive union': z.object({ expression: Expression }),
  'zod union at the root': Account,
  valibot: toStandardJsonSchema(
    v.object({
      email: v.pipe(v.string(), v.email()),
      age: v.pipe(v.number(), v.integer(), v.minValue(18)),
      role: v.picklist(['a', 'b']),
      at: v.pipe(v.date(), v.minValue(new Date('2040-01-01'))),
      id: v.bigint(),
      tree: ValibotTree,
      nick: v.optional(v.string()),
    }),
  ),
  arktype: type({
    email: 'string.email',
    id: 'string.uuid',
    age: '18 <= number.integer <= 99',
    tags: 'string[] >= 2',
    at: 'Date',
    big: 'bigint',
    role: '"a" | "b"',
  }),
};

const object = (properties, more = {}) => ({
  type: 'object',
  properties,
  required: Object.keys(properties),
  ...more,
});

const plains = {
  lists: object({
    unique: { type: 'array', items: { enum: [1, 2, 3, 4] }, minItems: 4, uniqueItems: true },
    has: { type: 'array', items: { type: 'integer' }, contains: { minimum: 5000 } },
    none: { type: 'array', maxItems: 0 },
  }),
  records: object({
    named: {
      type: 'object',
      patternProperties: { '^x-[a-z]{3}$': { type: 'integer' } },
      additionalProperties: false,
      minProperties: 2,
    },
    needs: {
      type: 'object',
      properties: { a: { type: 'string' }, b: { type: 'string' } },
      required: ['a'],
      dependentRequired: { a: ['b'] },
    },
  }),
  logic: object({
    one: {
      oneOf: [
        { type: 'integer', multipleOf: 2 },
        { type: 'integer', multipleOf: 3 },
      ],
    },
    not: { enum: ['a', 'b'], not: { const: 'a' } },
    all: {
      allOf: [
        { type: 'number', minimum: 5 },
        { type: 'integer', maximum: 6 },
      ],
    },
    when: object(
      { kind: { enum: ['a', 'b'] } },
      { if: { properties: { kind: { const: 'a' } } }, then: object({ a: { type: 'boolean' } }) },
    ),
  }),
  'mutual recursion': {
    $ref: '#/$defs/a',
    $defs: {
      a: object({ b: { $ref: '#/$defs/b' } }),
      b: object({ all: { type: 'array', items: { $ref: '#/$defs/a' } } }),
    },
  },
};

describe('every build is valid', () => {
  test.each(Object.entries(standards))('%s', (name, schema: any) => {
    const builds = fromSchema(schema, undefined, { name }).buildList(200);
    expect(builds.filter((built) => schema['~standard'].validate(built).issues)).toEqual([]);
    expect(builds[0]).not.toEqual(builds[1]);
  });

  test.each(Object.entries(plains))('JSON Schema: %s', (name, schema) => {
    const check = new Ajv2020({ strict: false }).compile(schema);
    expect(
      fromSchema(schema, undefined, { name })
        .buildList(200)
        .filter((built) => !check(built)),
    ).toEqual([]);
  });
});

describe('a factory from a schema', () => {
  const User = z.object({
    id: z.uuid(),
    age: z.int().min(18),
    address: z
      .object({ city: z.string(), zip: z.string().regex(/^\d{4}$/), note: z.string().optional() })
      .optional(),
    accounts: z.array(Account),
  });
  const user = fromSchema(User);

  // These are in users' snapshots. If this test fails, the change is a breaking one.
  test('has pinned values', () => {
    const Pinned = User.extend({
      email: z.email(),
      at: z.date(),
      n: z.bigint(),
      share: z.number(),
      flag: z.boolean(),
    });
    expect(fromSchema(Pinned, undefined, { name: 'user' }).with.address.note('n').build())
      .toMatchInlineSnapshot(`
      {
        "accounts": [
          {
            "bic": "2utFkXs",
            "iban": "cNARpTzsE79FAmS",
            "kind": "bank",
          },
        ],
        "address": {
          "city": "1oQqtD2vE",
          "note": "n",
          "zip": "6669",
        },
        "age": 670,
        "at": 2027-12-17T15:32:58.495Z,
        "email": "grace922@sample.io",
        "flag": false,
        "id": "06ea6252-ad60-4de4-bf4c-ebc5df055fd0",
        "n": 226n,
        "share": 681.8376574665308,
      }
    `);
  });

  test('keeps its values when a field is added or overridden', () => {
    const before = fromSchema(User, undefined, { name: 'user' }).build();
    const after = fromSchema(z.object({ first: z.string(), ...User.shape }), undefined, { name: 'user' });
    expect(after.with.age(50).build()).toMatchObject({ ...before, age: 50 });
  });

  test('leaves optional keys absent until written beneath, and then gives them whole', () => {
    expect(Object.keys(user.build())).toEqual(['id', 'age', 'accounts']);
    for (const built of [user.with.address.city('Oslo').build(), user.build({ address: { city: 'Oslo' } })]) {
      expect(built.address).toStrictEqual({ city: 'Oslo', zip: expect.stringMatching(/^\d{4}$/) });
    }
  });

  test('grows lists, and picks the member of a union that is written to', () => {
    const builder = user.with.accounts[0].iban('NO9386011117947').with.accounts[2].kind('card');
    for (const { accounts } of builder.buildList(30)) {
      expect(accounts[0]).toStrictEqual({ kind: 'bank', iban: 'NO9386011117947', bic: expect.any(String) });
      expect(Object.keys(accounts[2])).toEqual(['kind', 'last4']);
    }
    expect(
      fromSchema(Account, { kind: 'card' })
        .buildList(30)
        .filter((account) => 'iban' in account),
    ).toEqual([]);
  });

  test('gives a whole entry of a record that is written beneath', () => {
    const stock = fromSchema(
      z.object({
        bySku: z.record(z.string(), z.object({ qty: z.int(), bin: z.string() })),
        none: z.undefined(),
      }),
    );
    expect(stock.build()).toEqual({ bySku: {} });
    expect(stock.with.bySku.tea.qty(1).build({ bySku: { pot: { qty: 2 } } }).bySku).toEqual({
      tea: { qty: 1, bin: expect.any(String) },
      pot: { qty: 2, bin: expect.any(String) },
    });
  });

  test('follows a recursive schema as deep as a write goes', () => {
    const built = fromSchema(Tree).with.next.next.next.next.children[0].children[0].value(7).build();
    expect(built.next.next.next.next.children[0].children[0]).toMatchObject({
      value: 7,
      children: expect.any(Array),
    });
  });

  test('validates writes, takes invalid(), and nests', () => {
    expectError(() => user.with.age(3).build(), 'VALIDATION_FAILED', 'age');
    expect(user.with.age(invalid('x')).build().age).toBe('x');
    expect(createBuilder({ user }).with.user.address.city('Oslo').build().user.address.zip).toMatch(
      /^\d{4}$/,
    );
  });

  test('names the path that needs a default', () => {
    const Login = z.object({
      in: z.object({ code: z.string().refine((code) => code.startsWith('secret-')) }),
      again: z.string(),
    });
    expectError(() => fromSchema(Login).build(), 'VALIDATION_FAILED', 'in.code', 'give that path a default');
    const defaults = {
      in: { code: sequence((n) => `secret-${n}`) },
      again: derive((self: any) => self.in.code),
    };
    expect(fromSchema(Login, defaults).build()).toEqual({ in: { code: 'secret-1' }, again: 'secret-1' });
  });

  test('retries a bounded number of times', () => {
    const never = vi.fn(() => false);
    expectError(() => fromSchema(z.object({ a: z.int().refine(never) })).build(), 'VALIDATION_FAILED', 'a');
    expect(never.mock.calls.length).toBeLessThanOrEqual(101);
  });

  test('works with an async schema in create()', async () => {
    const factory = fromSchema(z.object({ a: z.int().refine(async () => true) })).onCreate((value) => value);
    expect(await factory.create()).toEqual({ a: expect.any(Number) });
  });
});

test('what is no schema is an error that says what to pass', () => {
  for (const schema of [undefined, 'User', { name: z.string() }, { type: 'admin' }, t.struct({})] as any[]) {
    expectError(() => fromSchema(schema), 'UNSUPPORTED_SCHEMA', '', /Pass a/);
  }
  expectError(() => fromSchema(v.object({}) as any), 'UNSUPPORTED_SCHEMA', '', 'toStandardJsonSchema');
  expectError(
    () => fromSchema(object({ self: { $ref: '#' } })).build(),
    'UNSUPPORTED_SCHEMA',
    undefined,
    'recursion',
  );
});

test('a remote reference is never fetched', () => {
  const fetch = vi.spyOn(globalThis, 'fetch').mockRejectedValue(new Error('fetched'));
  expectError(
    () => fromSchema(object({ a: { $ref: 'https://schemas.invalid/a.json' } })),
    'UNSUPPORTED_SCHEMA',
    '',
    '$defs',
  );
  expect(fetch).not.toHaveBeenCalled();
  fetch.mockRestore();
});

describe('schemas', () => {
  const standard = (more) => ({ '~standard': { version: 1, ...more } }) as any;

  test('one that only describes itself is checked by Ajv', () => {
    const schema = standard({ jsonSchema: { input: () => object({ n: { const: 1 } }) } });
    expect(fromSchema(schema).build()).toEqual({ n: 1 });
    expectError(() => fromSchema(schema).build({ n: 2 }), 'VALIDATION_FAILED', 'n');
  });

  test('one that cannot describe itself gives the cause', () => {
    const input = ({ target }) => {
      throw new Error(`no ${target}`);
    };
    expectError(
      () => fromSchema(standard({ jsonSchema: { input } })),
      'UNSUPPORTED_SCHEMA',
      '',
      'no draft-2020-12',
    );
  });

  test('a refusal with no issues is a refusal of the whole', () => {
    const validate = ({ n }) => (n === 3 ? { value: { n } } : { issues: [] });
    const schema = standard({ validate, jsonSchema: { input: () => object({ n: { enum: [1, 2, 3] } }) } });
    expect(fromSchema(schema).buildList(5)).toEqual(Array(5).fill({ n: 3 }));
  });

  test('a pointer through what is missing, or is no object, is refused', () => {
    for (const $ref of ['#/type/length', 'lost.json#/a'])
      expectError(() => fromSchema(object({ a: { $ref } })), 'UNSUPPORTED_SCHEMA', '', 'not part of it');
  });

  test('a reference may lead to true or false, and from a URN to a name', () => {
    const $defs = { any: true, none: false, named: { $id: 'named.json', const: 1 } };
    const field = {
      anyOf: [{ $ref: '#/$defs/none' }, { allOf: [{ $ref: '#/$defs/any' }, { $ref: 'named.json' }] }],
    };
    expect(fromSchema(object({ field }, { $id: 'urn:shop:root', $defs })).build()).toEqual({ field: 1 });
  });
});

test("another library's schema is not taken for JSON Schema, though it has a type", () => {
  class OtherSchema {
    type = 'string';
  }
  expectError(() => fromSchema(new OtherSchema()), 'UNSUPPORTED_SCHEMA', '', 'no schema that it can read');
});
