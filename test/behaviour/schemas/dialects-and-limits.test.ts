// Schemas as they are in the wild.
import { toStandardJsonSchema } from '@valibot/to-json-schema';
import addFormats from 'ajv-formats';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { type } from 'arktype';
import {
  append,
  createBuilder,
  derive,
  each,
  invalid,
  mergeBuilders,
  perBuild,
  random,
  resetBuilders,
  sequence,
} from 'deepwith';
import { fake } from 'deepwith/faker/en';
import { fromOpenApi, fromSchema as typedFromSchema, invalidVariants } from 'deepwith/schema';
import { Schema } from 'effect';
import * as v from 'valibot';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import * as yup from 'yup';
import * as z from 'zod';
import * as mini from 'zod/mini';
import { expectError, expectRejection } from '../../support/errors.js';
import { database } from '../../support/database.js';
import { object } from '../../support/schemas.js';

beforeEach(() => resetBuilders());

const fromSchema = typedFromSchema as any;

const valuesOf = (schema, options?, count = 30) =>
  fromSchema(object({ a: schema }), undefined, options)
    .buildList(count)
    .map(({ a }) => a);

const expectAllValid = (schema, builds) => {
  const check = addFormats(new Ajv2020({ strict: false })).compile(schema);
  expect(builds.filter((built) => !check(built))).toEqual([]);
};

describe('dialects', () => {
  test('nullable with no type gives a value, and takes null', () => {
    const factory = fromSchema(
      object({
        a: { nullable: true, allOf: [object({ n: { const: 1 } })] },
        b: { type: 'integer', 'x-nullable': true },
      }),
    );
    expect([factory.build({ b: null }), factory.build({ a: null }).a]).toEqual([
      { a: { n: 1 }, b: null },
      null,
    ]);
    expect(expectError(() => factory.with.a.n(2).build(), 'VALIDATION_FAILED', 'a.n').message).not.toContain(
      '"else"',
    );
  });

  test('boolean exclusive bounds', () => {
    const bounds = { type: 'integer', minimum: 1, maximum: 3 };
    expect(new Set(valuesOf({ ...bounds, exclusiveMinimum: true, exclusiveMaximum: true }))).toEqual(
      new Set([2]),
    );
    expect(new Set(valuesOf({ ...bounds, exclusiveMinimum: false, exclusiveMaximum: true }))).toEqual(
      new Set([1, 2]),
    );
  });

  test("draft 4's id, relative ids, anchors and escaped pointers", () => {
    const schema = {
      $schema: 'http://json-schema.org/draft-04/schema#',
      id: 'https://example.com/schemas/root.json',
      ...object({
        id: { id: '/properties/id', $ref: '#/definitions/a~1b%20c' },
        relative: { $ref: 'parts/one.json' },
        within: { $ref: 'parts/one.json#/definitions/inner' },
        anchor: { $ref: 'parts/one.json#deep' },
        local: { $ref: '#top' },
        meta: { $ref: 'http://json-schema.org/draft-04/schema#' },
      }),
      definitions: {
        'a/b c': { enum: [{ id: 'data' }], required: true },
        inner: { const: 'of the root' },
        top: { $anchor: 'top', const: 'top' },
        two: { id: 'two.json', const: 2 },
        one: {
          id: 'parts/one.json',
          ...object({ up: { $ref: '../two.json' }, own: { $ref: '#/definitions/inner' } }),
          definitions: { inner: { id: '#deep', const: 1 } },
        },
      },
    };
    expect(fromSchema(schema).build({ meta: true })).toEqual({
      id: { id: 'data' },
      relative: { up: 2, own: 1 },
      within: 1,
      anchor: 1,
      local: 'top',
      meta: true,
    });
  });

  test('the advice for a reference that leads nowhere works', () => {
    const components = { schemas: { N: { const: 1 } } };
    const $ref = '#/components/schemas/N';
    expectError(() => fromSchema({ $ref }), 'UNSUPPORTED_SCHEMA', '', '{ $ref, components }');
    expectError(() => fromSchema({ openapi: '3.1.0', components }), 'UNSUPPORTED_SCHEMA', '', 'fromOpenApi');
    expectError(() => fromSchema({ $ref: 'n.json' }), 'UNSUPPORTED_SCHEMA', '', '"$id": "n.json"');
    expect([
      fromSchema({ $ref, components }).build(),
      fromSchema({ $ref: 'n.json', $defs: { n: { $id: 'n.json', const: 1 } } }).build(),
    ]).toEqual([1, 1]);
  });

  test("draft 7's dependencies, of keys and of schemas", () => {
    const properties = { a: { const: 1 }, b: { const: 2 }, c: { const: 3 }, d: { const: 4 } };
    const dependencies = { a: ['b'], b: { required: ['c'] }, e: ['d'] };
    const factory = fromSchema({
      $schema: 'http://json-schema.org/draft-07/schema#',
      properties,
      required: ['a'],
      dependencies,
    });
    expect([factory.build(), factory.build({ e: 5 })]).toEqual([
      { a: 1, b: 2, c: 3 },
      { a: 1, b: 2, c: 3, d: 4, e: 5 },
    ]);
  });

  test('a tuple ends before a position that nothing can fill', () => {
    expect(valuesOf({ prefixItems: [{ const: 1 }, false, { const: 3 }] }, undefined, 1)).toEqual([[1]]);
  });

  test('zod/mini', () => {
    const Tree = mini.object({
      get kids() {
        return mini.array(Tree);
      },
    });
    const Mini = mini.strictObject({
      email: mini.email(),
      url: mini.url(),
      at: mini.iso.datetime(),
      code: mini.string().check(mini.regex(/^[A-Z]+$/), mini.minLength(20), mini.maxLength(22)),
      pin: mini.string().check(mini.length(30)),
      n: mini.int().check(mini.gt(5000), mini.lte(5100), mini.multipleOf(50)),
      share: mini.number().check(mini.gte(0.5), mini.lt(0.501)),
      big: mini.bigint().check(mini.gt(10n ** 20n)),
      day: mini.date().check(mini.gte(new Date('2050-01-01'))),
      all: mini.array(mini.enum(['x', 'y'])).check(mini.minLength(3)),
      pair: mini.tuple([mini.literal('l'), mini.boolean()]),
      byKey: mini.record(mini.enum(['k']), mini.null()),
      pay: mini.discriminatedUnion('t', [
        mini.object({ t: mini.literal('a'), a: mini.number() }),
        mini.object({ t: mini.literal('b') }),
      ]),
      both: mini.intersection(
        mini.object({ a: mini.number() }),
        mini.object({ b: mini.lazy(() => mini.literal(1)) }),
      ),
      maybe: mini.nullable(mini.readonly(mini.templateLiteral(['id-', mini.int()]))),
      piped: mini.pipe(mini.literal('1'), mini.transform(Number)),
      file: mini.file().check(mini.minSize(3), mini.mime(['image/png'])),
      tree: Tree,
      home: mini.optional(mini.object({ city: mini.string(), zip: mini.literal('0150') })),
      role: mini._default(mini.string(), 'member'),
    });
    const factory = fromSchema(Mini);
    const builds = factory.buildList(20);
    expect(
      builds.filter(
        (built) => !Mini.safeParse(built).success || 'home' in built || 'role' in built || !built.maybe,
      ),
    ).toEqual([]);
    expect(factory.with.home.city('Oslo').with.pay.a(1).build()).toMatchObject({
      home: { zip: '0150' },
      pay: { t: 'a' },
    });
    const named = mini.object({
      role: Mini.shape.role,
      name: mini.string().register(mini.globalRegistry, { examples: ['Ada'] }),
    });
    expect(fromSchema(named, {}, { realistic: true, optionals: true }).build()).toEqual({
      role: 'member',
      name: 'Ada',
    });
  });
});

describe('texts', () => {
  test.each([
    ['^\\d{3}\\-\\d{4}$', /^\d{3}-\d{4}$/],
    ['^\\p{L}{3}\\P{L}$', /^\p{L}{3}\P{L}$/u],
    ['^[\\p{Lu}\\d]{8}\\p{Script=Greek}$', /^[\p{Lu}\d]{8}\p{Script=Greek}$/u],
    ['^\\u0041\\x42\\u{43}\\x2e\\\\x$', /^ABC\.\\x$/],
    ['^a\\tb\\nc\\cI[\\x41-\\x43]$', /^a\tb\nc\t[A-C]$/],
  ])('the pattern %s', (pattern, expected) => {
    expect(valuesOf({ type: 'string', pattern }).filter((text) => !expected.test(text))).toEqual([]);
  });

  test.each(
    'date time date-time iso-time iso-date-time duration uri uri-reference uri-template url email hostname ipv4 ipv6 regex uuid json-pointer json-pointer-uri-fragment relative-json-pointer byte'.split(
      ' ',
    ),
  )('the format %s', (format) => {
    for (const realistic of [false, true])
      expectAllValid({ type: 'string', format }, valuesOf({ type: 'string', format }, { realistic }, 10));
  });

  test("a file's size is no length of text", () => {
    const Upload = z.object({ file: z.file().min(2).max(1e6).mime('image/png') });
    const mine = new File(['mine'], 'a.png', { type: 'image/png' });
    expect([fromSchema(Upload).build().file.size, fromSchema(Upload, { file: mine }).build().file]).toEqual([
      2,
      mine,
    ]);
    expect(fromSchema(toStandardJsonSchema(v.object({ file: v.file() }))).build().file).toBeInstanceOf(File);
  });
});

describe('size, not combinations', () => {
  const kinds = Array.from({ length: 160 }, (_, n) => `k${n}`);
  const rule = (kind, n) => ({
    if: { properties: { kind: { const: kind } } },
    then: object({ [`f${n}`]: { const: n }, of: { const: kind } }),
  });

  test('160 conditions, followed by the value and by a write', () => {
    const schema = object({ kind: { enum: kinds } }, { allOf: kinds.map(rule) });
    const builds = fromSchema(schema).buildList(5);
    expectAllValid(schema, builds);
    expect(builds.map((built) => Object.keys(built).length)).toEqual([3, 3, 3, 3, 3]);
    expect(fromSchema(schema).with.kind('k77').build()).toMatchObject({ kind: 'k77', f77: 77, of: 'k77' });
  });

  test('conditions on a key that may be absent, and conditions within conditions', () => {
    const optional = {
      type: 'object',
      properties: { kind: { type: 'string' } },
      allOf: kinds.slice(0, 20).map(rule),
    };
    const nested = object(
      { a: { const: 1 } },
      {
        allOf: [
          ...optional.allOf.map((one) => ({ ...one, if: false })),
          {
            if: object({ a: { const: 2 } }),
            else: {
              ...object({ b: { const: 2 } }),
              if: { required: ['b'] },
              then: object({ c: { const: 3 } }),
            },
          },
        ],
      },
    );
    expectAllValid(optional, fromSchema(optional).buildList(3));
    expect(fromSchema(nested, undefined, { realistic: true }).build()).toEqual({ a: 1, b: 2, c: 3 });
  });

  test('twelve conditions on a key that may be absent hold in every build', () => {
    const allOf = kinds.slice(0, 12).map((kind, n) => ({ ...rule(kind, n), then: { required: [`f${n}`] } }));
    const schema = { type: 'object', properties: { kind: { type: 'string' } }, allOf };
    expectAllValid(schema, fromSchema(schema).buildList(12));
  });

  test('forty unions at once', () => {
    const schema = {
      type: 'object',
      allOf: kinds
        .slice(0, 40)
        .map((key) => ({ oneOf: [object({ [key]: { const: 1 } }), object({ [`${key}b`]: { const: 2 } })] })),
    };
    const builds = fromSchema(schema).buildList(3);
    expectAllValid(schema, builds);
    expect(builds[0]).not.toEqual(builds[1]);
  });

  test('a schema object that is circular, or stands in very many places', () => {
    const node: any = object({ n: { const: 1 } });
    node.properties.kids = { type: 'array', items: node };
    node.required.push('kids');
    expect(fromSchema(node).with.kids[0].kids[0].n(1).build().kids[0].kids[0]).toMatchObject({ n: 1 });
    expectError(() => fromSchema(node).with.kids[0].n(2).build(), 'VALIDATION_FAILED', 'kids[0].n');
    const diamonds = Array.from({ length: 100 }).reduce(
      (next) => ({ type: 'object', properties: { l: next, r: next } }),
      {},
    );
    expect(fromSchema(diamonds).with.l.r({}).build()).toEqual({ l: { r: {} } });
  });

  test('a dynamic reference leads to the schema that extends it', () => {
    const tree = (more) => ({
      $id: 'tree',
      ...more,
      ...object({
        kids: {
          type: 'array',
          items: more.$recursiveAnchor ? { $recursiveRef: '#' } : { $dynamicRef: '#node' },
        },
      }),
    });
    for (const anchor of [{ $dynamicAnchor: 'node' }, { $recursiveAnchor: true }]) {
      const named = {
        $id: 'https://example.com/named',
        ...anchor,
        $ref: 'tree',
        ...object({ name: { const: 'n' } }),
        $defs: { tree: tree(anchor) },
      };
      expect(fromSchema(named).build().kids[0].name).toBe('n');
      expect(Object.keys(fromSchema(object({ tree: tree(anchor) })).build().tree.kids[0])).toEqual(['kids']);
    }
  });

  test('what has no end is a named error', () => {
    const itself: any = { type: 'object' };
    itself.allOf = [itself];
    const chain = Object.fromEntries(
      Array.from({ length: 3000 }, (_, n) => [n, n ? { allOf: [{ $ref: `#/$defs/${n - 1}` }] } : {}]),
    );
    const both = {
      $defs: {
        a: object({ l: { $ref: '#/$defs/a' }, r: { $ref: '#/$defs/a' } }),
        b: object({ l: { $ref: '#/$defs/b' }, r: { $ref: '#/$defs/b' } }),
      },
      allOf: [{ $ref: '#/$defs/a' }, { $ref: '#/$defs/b' }],
    };
    for (const schema of [
      itself,
      { $ref: '#' },
      { anyOf: [{ $ref: '#' }, { type: 'null' }] },
      { $dynamicAnchor: 'a', $dynamicRef: '#a' },
      { $ref: '#/$defs/2999', $defs: chain },
      both,
    ])
      expectError(() => fromSchema(schema).build(), 'UNSUPPORTED_SCHEMA', undefined);
  });
});

test('a union goes by the whole written path, and by the type of the value', () => {
  const Event = z.union([
    z.object({ t: z.literal('user'), data: z.object({ name: z.string(), id: z.string() }) }),
    z.object({
      t: z.literal('pay'),
      data: z.object({ amount: z.number(), id: z.int(), all: z.array(z.object({ n: z.int() })) }),
    }),
  ]);
  const [root, nested] = [fromSchema(Event), fromSchema(z.object({ event: Event }))];
  const builds = [
    ...[root.with.data.amount(5), root({ data: { id: 5 } }), root.with.data.all[each].n(1)].flatMap(
      (builder) => builder.buildList(10),
    ),
    ...nested.with.event.data
      .amount(5)
      .buildList(10)
      .map(({ event }) => event),
  ];
  expect(new Set(builds.map(({ t, data }) => `${t} ${Object.keys(data)}`))).toEqual(
    new Set(['pay amount,id,all']),
  );
  const Strict = z
    .union([z.object({ a: z.int() }), z.object({ state: z.enum(['on']), n: z.int() })])
    .nullable();
  for (let builds = 0; builds < 10; builds++) {
    for (const wrong of [{ state: 'of' }, { n: 'one' }])
      expectError(() => fromSchema(Strict).build(wrong), 'VALIDATION_FAILED', undefined);
  }
});

describe('drawing again takes account of what is written', () => {
  const Stay = z
    .object({ from: z.date(), to: z.date(), note: z.string(), nights: z.number().optional() })
    .refine(({ from, to }) => from < to, { path: ['from'] });
  const late = new Date('2029-12-25');

  test.each([
    ['a value', late],
    ['a value beyond the usual range', new Date('2040-01-01')],
    ['a generator', random.date('2029-01-01')],
    ['a derive', derive(() => late)],
    ['an updater', () => late],
  ])('%s under a refinement', (_, given) => {
    const builds = fromSchema(Stay).with.from(given).buildList(40);
    expect(builds.filter((stay) => !(stay.from < stay.to && stay.from.getFullYear() >= 2029))).toEqual([]);
  });

  test('numbers, bigints, texts and dates in text, in lists and optional objects', () => {
    const ordered = (schema) =>
      z.object({ low: schema, high: schema }).refine(({ low, high }: any) => low < high);
    const Form = z
      .object({
        n: z.array(ordered(z.number())),
        b: ordered(z.bigint()).optional(),
        day: ordered(z.iso.date()),
        password: z.string(),
        again: z.string(),
      })
      .refine(({ password, again }) => password === again, { path: ['again'] });
    for (const builder of [
      fromSchema(Form).with.n[1].low(1).with.n[each].low(5000),
      fromSchema(Form).with.b.low(5000n),
      fromSchema(Form).with.day.low('2090-01-01'),
    ])
      expect(
        builder.with
          .password('secret')
          .buildList(5)
          .map(({ again }) => again),
      ).toEqual(new Array(5).fill('secret'));
  });

  test('derives and hooks follow, and no generator or row runs twice', async () => {
    const { save, log } = database();
    const own = vi.fn(() => 'mine');
    const stays = await fromSchema(Stay, {
      from: late,
      note: perBuild(own),
      twice: derive((self) => self.nights * 2),
      nights: derive(({ from, to }) => to - from),
      guest: createBuilder({}).onCreate(save('guest')),
    })
      .afterBuild((stay) => void (stay.note += stay.to.getTime()))
      .onCreate(() => {})
      .createList(10);
    expect(stays.map(({ nights, twice, note }) => [nights, twice, note])).toEqual(
      stays.map(({ to }) => [to - +late, (to - +late) * 2, `mine${+to}`]),
    );
    expect([own.mock.calls.length, log.length]).toEqual([10, 10]);
  });

  test('a derive that could not follow leaves the error', () => {
    const builder = () => fromSchema(Stay).with.from(new Date('2040-01-01'));
    for (const unfit of [
      builder()
        .with.kid(createBuilder({}))
        .with.kid.to(derive(({ to }) => to)),
      builder().with.note(derive(() => sequence(String))),
      builder()
        .with.note(derive(() => ''))
        .with.note((note) => note),
    ])
      expectError(() => unfit.build(), 'VALIDATION_FAILED', 'from');
  });

  test('a write that makes another key required leaves the other fields alone', () => {
    const schema = object(
      { country: { enum: ['US', 'NO'] }, name: { type: 'string' } },
      { if: { properties: { country: { const: 'US' } } }, then: object({ state: { const: 'CA' } }) },
    );
    const names = fromSchema(schema, undefined, { name: 'address' })
      .buildList(30)
      .map(({ name }) => name);
    const builds = fromSchema(schema, undefined, { name: 'address' }).with.country('US').buildList(30);
    expect(builds.map(({ state }) => state)).toEqual(new Array(30).fill('CA'));
    expect(builds.filter(({ name }, at) => name === names[at]).length).toBeGreaterThan(15);
  });

  test('a default for one field, beside a refinement on others', () => {
    const Range = z
      .object({ code: z.custom((code) => code === 'ok'), a: z.int(), b: z.int() })
      .refine(({ a, b }) => a < b);
    for (const code of ['ok', sequence(() => 'ok')])
      expect(
        fromSchema(Range, { code })
          .buildList(40)
          .filter(({ a, b }) => a >= b),
      ).toEqual([]);
  });

  test.each([
    ['a flag', { on: z.boolean(), n: z.int() }, ({ on, n }) => on || n < 0],
    ['a choice', { k: z.enum([...'abcd']), n: z.int() }, ({ k }) => k === 'a'],
    ['a bound', { from: z.int().min(0).max(9), n: z.int().min(0).max(9) }, ({ from, n }) => from < n],
  ])('a refinement that names one field, and is about %s beside it', (_, fields, isValid) => {
    const rule = z.object(fields).refine(isValid, { path: ['n'] });
    expect(fromSchema(rule, {}, { name: 'rule' }).buildList(40).filter(isValid)).toHaveLength(40);
    const nested = fromSchema(z.object({ all: z.array(rule) }), {}, { name: 'rules' }).buildList(40);
    expect(nested.flatMap(({ all }) => all).filter(isValid)).toHaveLength(40);
  });

  test('a hook that breaks a valid value runs once', () => {
    const hook = vi.fn((built) => void (built.a = 'x'));
    const factory = fromSchema(z.object({ a: z.int(), b: z.int() })).afterBuild(hook);
    expectError(() => factory.build(), 'VALIDATION_FAILED', 'a');
    expect(hook).toHaveBeenCalledOnce();
  });

  test('an async refinement under create()', async () => {
    const factory = fromSchema(z.object({ n: z.int().refine(async (n) => n % 3 === 0) })).onCreate(
      (value) => value,
    );
    expect((await factory.createList(20)).filter(({ n }) => n % 3)).toEqual([]);
    await expectRejection(factory.create({ n: 1 }), 'VALIDATION_FAILED', 'n');
    expectError(() => factory.build(), 'ASYNC_CALLBACK', '', 'create()');
  });

  test('a value that is wrong in itself is given up on early', () => {
    const asked = vi.fn(() => true);
    const factory = fromSchema(
      z.object({ in: z.object({ n: z.int().min(1) }), other: z.int().refine(asked) }),
    );
    expectError(() => factory.with.in.n(0).build(), 'VALIDATION_FAILED', 'in.n');
    expect(asked.mock.calls.length).toBe(12);
  });

  test('what the test itself broke is never mended', () => {
    const factory = fromSchema(
      z.object({ a: z.int(), in: z.object({ b: z.int() }), all: z.array(z.int()).min(2).max(2) }),
    );
    const broken = {
      a: factory.without.a(),
      'in.b': factory.with.in({}),
      all: factory.without.all[0](),
      'all[0]': factory.with.all[0]('x'),
    };
    for (const [path, builder] of Object.entries(broken))
      expectError(() => builder.build(), 'VALIDATION_FAILED', path);
    expectError(() => factory.with.all(append(1)).build(), 'VALIDATION_FAILED', 'all');
    expectError(() => factory.with((all) => ({ ...all, a: 'x' })).build(), 'VALIDATION_FAILED', 'a');
    expectError(
      () =>
        factory.with
          .in(() => ({}))
          .with.in.c(1)
          .build(),
      'VALIDATION_FAILED',
      'in.b',
    );
    expectError(
      () =>
        factory.with
          .a(1)
          .afterBuild((value) => void delete value.in)
          .build(),
      'VALIDATION_FAILED',
      'in',
    );
    expect([
      factory.with.a(invalid('x')).build().a,
      mergeBuilders(factory, createBuilder({})).build({ a: 'x' }).a,
    ]).toEqual(['x', 'x']);
  });
});

describe('checks', () => {
  const User = z.object({ age: z.number().min(18) });
  const child = createBuilder({ age: 1 });

  test.each([
    ["Zod's safeParse", User.safeParse, 'age'],
    [
      "Valibot's safeParse",
      (value) => v.safeParse(v.object({ age: v.pipe(v.number(), v.minValue(18)) }), value),
      'age',
    ],
    ['an ArkType call', (value) => type({ age: 'number >= 18' })(value), 'age'],
    ["a Standard Schema's validate", User['~standard'].validate, 'age'],
    ["Effect's decoder", Schema.decodeUnknownExit(Schema.Struct({ age: Schema.Literal(18) })), ''],
    [
      'a result with an error',
      (value) => ({ value, error: value.age < 18 ? new Error('young') : undefined }),
      '',
    ],
    ['a result with valid', ({ age }) => ({ valid: age >= 18 }), ''],
  ])('a failure that is returned by %s fails the build', (_, check, path) => {
    expectError(() => child.validate(check).build(), 'VALIDATION_FAILED', path);
    expect(child.validate(check).build({ age: 18 })).toEqual({ age: 18 });
  });

  test('a fixture that looks like a failure does not', () => {
    const response = { success: false, ok: false, _tag: 'Left', value: 1, error: 'no', issues: [] };
    expect(
      createBuilder(response)
        .validate((value) => value)
        .build(),
    ).toEqual(response);
  });

  test('a bare Effect schema is refused, with a remedy that works', () => {
    const Adult = Schema.Struct({ age: Schema.Literal(18) });
    for (const step of ['validate', 'parse'])
      expectError(() => child[step](Adult), 'INVALID_ARGUMENT', '', 'toStandardSchemaV1');
    expectError(() => child.validate(Schema.toStandardSchemaV1(Adult)).build(), 'VALIDATION_FAILED', 'age');
  });

  test('Yup is always async, and validateSync is the way round', () => {
    const Adult = yup.object({ age: yup.number().min(18) });
    expectError(() => child.validate(Adult).build({ age: 18 }), 'ASYNC_CALLBACK', '');
    expect(() => child.validate((value) => Adult.validateSync(value)).build()).toThrow(
      'greater than or equal to 18',
    );
  });

  test("an error in a Zod refinement or transform is the user's own", async () => {
    const own = new RangeError('mine');
    const throws = () => {
      throw own;
    };
    for (const schema of [
      User.refine(throws),
      User.transform(throws),
      mini.object({}).check(mini.refine(throws)),
    ]) {
      for (const factory of [child.validate(schema), child.parse(schema), fromSchema(schema)]) {
        expect(() => factory.build({ age: 18 })).toThrow(own);
        await expect(factory.onCreate(() => {}).create({ age: 18 })).rejects.toBe(own);
      }
    }
  });

  test('an issue within a Map or a Set has a readable path, and no false value', () => {
    const key = { id: 1 };
    const messageOf = (schema, value) =>
      expectError(
        () => createBuilder({ m: value }).validate(schema).build(),
        'VALIDATION_FAILED',
        undefined,
      ).message.split('\n')[1];
    const inValibot = (schema, value) => messageOf(v.object({ m: schema }), value);
    const item = v.object({ n: v.number() });
    expect(
      inValibot(
        v.map(v.any(), item),
        new Map<any, any>([
          ['a', { n: 1 }],
          [key, { n: 'x' }],
        ]),
      ),
    ).toMatch(/^ {2}m\[1\]\.n: .*\(found "x"\)$/);
    expect(inValibot(v.set(item), new Set([{ n: 1 }, { n: 'x' }]))).toMatch(
      /^ {2}m\[1\]\.n: .*\(found "x"\)$/,
    );
    expect(messageOf(z.object({ m: z.map(z.string(), z.number()) }), new Map([['a', 'x']]))).toMatch(
      /^ {2}m\.a: .*\(found "x"\)$/,
    );
    expect(messageOf(z.object({ m: z.set(z.object({ n: z.number() })) }), new Set([{ n: 'x' }]))).toMatch(
      /^ {2}m\.n: [^(]*$/,
    );
  });
});

test('a date that one fake sets for today is its own', () => {
  const year = fake((faker) => faker.defaultRefDate().getUTCFullYear());
  const inner = createBuilder({ year });
  const moved = fake(
    (faker) => (
      faker.setDefaultRefDate('2050-06-01'),
      [inner.build().year, faker.date.soon().getUTCFullYear()]
    ),
  );
  expect([createBuilder({ moved, year }).build(), inner.build()]).toEqual([
    { moved: [2025, 2050], year: 2025 },
    { year: 2025 },
  ]);
});

describe('invalidVariants', () => {
  const summary = (variants) => variants.map(({ path, rule }) => `${path} ${rule}`);

  test('ends on definitions that all refer to each other, covers each, and keeps to its bound', () => {
    const names = Array.from({ length: 30 }, (_, n) => `d${n}`);
    const links = Object.fromEntries(names.map((name) => [name, { $ref: `#/$defs/${name}` }]));
    const $defs = Object.fromEntries(
      names.map((name) => [
        name,
        { type: 'object', properties: { [`${name}n`]: { type: 'integer' }, ...links } },
      ]),
    );
    const variants = invalidVariants(fromSchema({ $ref: '#/$defs/d0', $defs }));
    expect(names.filter((name) => !variants.some(({ path }) => path.endsWith(`${name}n`)))).toEqual([]);
    expect(new Set(variants.map(({ path }) => path)).size).toBe(1000);
  });

  test('lists a rule that the members of a union share once, in the order of the schema', () => {
    const member = (kind) =>
      z.object({
        id: z.string().min(2).max(9),
        kind: z.literal(kind),
        in: z.object({ [kind]: z.boolean() }),
      });
    expect(summary(invalidVariants(fromSchema(z.union([member('a'), member('b')])).with.kind('a')))).toEqual([
      ...['id required', 'id type', 'id bound', 'id bound', 'kind required', 'kind enum'],
      ...['in required', 'in type', 'in.a required', 'in.a type', 'in.b required', 'in.b type'],
    ]);
  });

  test("covers a record's entries", () => {
    const schema = object({
      a: { type: 'object', additionalProperties: object({ n: { type: 'string' } }) },
      b: { type: 'object', patternProperties: { '^x$': { type: 'boolean' } } },
    });
    expect(summary(invalidVariants(fromSchema(schema), schema))).toEqual([
      ...['a required', 'a type', 'a.key type', 'a.key.n required', 'a.key.n type'],
      ...['b required', 'b type', 'b.x type'],
    ]);
    expectError(() => invalidVariants(createBuilder({})), 'UNSUPPORTED_SCHEMA', '', 'Pass a');
  });
});

test('a schema may not have over 200 references within each other', () => {
  const links = (length) =>
    Object.fromEntries(
      Array.from({ length }, (_, at) => [
        at,
        at + 1 < length ? { $ref: `#/components/schemas/${at + 1}` } : { const: 1 },
      ]),
    );
  const document = { components: { schemas: links(230) } };
  const build = (name) => () => fromOpenApi(document, name).build();
  expectError(build('0'), 'UNSUPPORTED_SCHEMA', '', 'over 200 references');
  // What was under way then must not be remembered as impossible.
  expect(build('100')()).toBe(1);
});
