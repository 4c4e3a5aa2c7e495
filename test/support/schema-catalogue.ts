// One schema for each way of generating, with the writes that call for it. Each stands at the key `f`.
import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import { each } from 'deepwith';
import * as v from 'valibot';
import * as z from 'zod';
import * as mini from 'zod/mini';
import { object } from './schemas.js';

export type Case = [schema: any, write?: (field) => unknown];

const text = (more = {}) => ({ type: 'string', ...more });
const int = (more = {}) => ({ type: 'integer', ...more });
const real = (more = {}) => ({ type: 'number', ...more });
const list = (items, more = {}) => ({ type: 'array', items, ...more });
const loose = (properties, more = {}) => ({ type: 'object', properties, ...more });
const tagged = (kind, more = {}) => object({ kind: { const: kind }, ...more });
const when = (key, value, then, more = {}) => ({
  if: { properties: { [key]: { const: value } }, required: [key] },
  then,
  ...more,
});
const times = (length, make) => Array.from({ length }, (_, at) => make(at));
const self = { $ref: '#/properties/f' };

const TEXTS: Record<string, Case> = {
  'no characters': [text({ maxLength: 0 })],
  'two characters at most': [text({ maxLength: 2 })],
  'thirty at least': [text({ minLength: 30 })],
  'six exactly': [object({ a: text({ minLength: 6, maxLength: 6 }), b: text({ maxLength: 7 }) })],
  'a prefix and a suffix': [text({ allOf: [{ pattern: 'z$' }, { pattern: 'm' }, { pattern: '^a' }] })],
  'two patterns in little room': [text({ maxLength: 3, allOf: [{ pattern: '^[a-c]+$' }, { pattern: 'b' }] })],
  'a pattern that has to be long': [text({ pattern: '^x[0-9]+$', minLength: 25, maxLength: 30 })],
  'a pattern that may be empty': [text({ pattern: '^[0-9]?$', minLength: 1 })],
  'a pattern with room to spare': [text({ pattern: '^\\u0041[0-9]+$', maxLength: 100_000 })],
  'escapes outside a class': [text({ pattern: '^\\x2e\\u{42}\\cJ\\t\\n\\r\\f\\v\\0\\.\\p{Lu}\\P{L}$' })],
  'escapes inside a class': [text({ pattern: '^[\\p{Lu}\\x2d]{4}\\p{Nd}[\\x5d]\\p{Script=Greek}{3}$' })],
  'an escape with no u flag': [text({ pattern: '^\\-\\x41\\u0042p$' })],
  'a format and a pattern': [text({ format: 'email', pattern: '@example\\.org$' })],
  'a format that meets its pattern': [text({ format: 'date', pattern: '^\\d{4}-' })],
  'a format in little room': [
    object({ a: text({ format: 'email', maxLength: 15 }), b: text({ format: 'url', maxLength: 19 }) }),
  ],
  'formats that are made here': [
    object({
      a: text({ format: 'url' }),
      b: text({ format: 'iso-time', maxLength: 8 }),
      c: text({ format: 'byte' }),
    }),
  ],
  'formats of other types': [
    object({ a: text({ format: 'int32' }), b: int({ format: 'int64' }), c: text({ format: 'regex' }) }),
  ],
  'a pattern that nothing matches': [text({ pattern: '^(?=a)b$' })],
};

const NUMBERS: Record<string, Case> = {
  'open ones': [object({ a: int(), b: real() })],
  'negative ones': [
    object({ a: int({ maximum: -5 }), b: real({ maximum: 0 }), c: int({ minimum: -9, maximum: -7 }) }),
  ],
  'exclusive bounds': [
    object({
      a: int({ exclusiveMinimum: 2, exclusiveMaximum: 4 }),
      b: real({ exclusiveMinimum: 2, exclusiveMaximum: 3 }),
      c: real({ exclusiveMinimum: 0, exclusiveMaximum: 1 }),
      d: int({ exclusiveMinimum: 2000.5 }),
    }),
  ],
  'far from zero': [
    object({
      a: int({ minimum: 1e6 }),
      b: int({ minimum: -(2 ** 31), maximum: 0 }),
      c: int({ minimum: 1, maximum: 2 ** 31 }),
    }),
  ],
  steps: [
    object({
      a: int({ multipleOf: 5000 }),
      b: real({ multipleOf: 0.01, minimum: 1, maximum: 2 }),
      c: int({ multipleOf: 7, minimum: 7, maximum: 8 }),
    }),
  ],
  ids: [
    object({
      id: int({ minimum: 2.5 }),
      a: object({ id: int({ enum: [7, 9] }) }),
      b: object({ id: real() }),
      c: object({ id: int({ maximum: 6 }) }),
      d: list(object({ id: int({ exclusiveMinimum: 10, multipleOf: 4 }) }), { minItems: 2 }),
    }),
  ],
  'an id that a rule refuses': [object({ id: int({ not: { maximum: 500 } }) })],
};

const EXAMPLES: Record<string, Case> = {
  'several, and wrong ones': [
    object({
      a: int({ examples: [null, 'x', 1, 2, 3] }),
      b: int({ examples: ['x'], default: 4 }),
      c: { type: ['string', 'null'], default: null },
    }),
  ],
  'example beside examples': [int({ example: 1, examples: [2] })],
  'one for a whole object': [
    loose(
      { a: int({ examples: [9] }), b: text(), c: list(int()) },
      { required: ['a'], examples: [{ a: 1, c: [4, 5, 6] }] },
    ),
  ],
  'one that the checker refuses': [list(int(), { uniqueItems: true, minItems: 2, examples: [[1, 1]] })],
  'one for items that must differ': [list(text({ examples: ['same'] }), { uniqueItems: true, minItems: 3 })],
  'one for a list with contains': [list(int(), { contains: { const: 7 }, examples: [[1, 7]] })],
  'one that a rule above refuses': [
    object(
      { a: int({ examples: [1] }), b: object({ c: int() }, { examples: [{ c: 1 }] }) },
      { not: { properties: { a: { const: 1 } } } },
    ),
  ],
  'one for each member': [
    {
      anyOf: [tagged('a', { n: int() }), tagged('b', { n: int() })].map((member, n) => ({
        ...member,
        examples: [{ kind: 'ab'[n], n }],
      })),
    },
  ],
  'one for a union, of no member': [
    { anyOf: [tagged('a', { n: int() }), tagged('b', { n: int() })], examples: [{ kind: 'b', n: 'x' }] },
  ],
  'null in one further up': [
    object(
      { a: { type: ['string', 'null'] }, b: { enum: ['x', 'y', 'z'] } },
      { examples: [{ a: null, b: 'z' }] },
    ),
  ],
};

const LISTS: Record<string, Case> = {
  'no items': [object({ a: list(int(), { maxItems: 0 }), b: list(false) })],
  'a tuple with a rest': [
    list(text(), { prefixItems: [int(), { type: 'boolean' }], maxItems: 3 }),
    (f) => f[2]('x'),
  ],
  'a tuple that is cut short': [{ prefixItems: [int(), int(), int()], maxItems: 2 }],
  "draft 7's tuple": [{ type: 'array', items: [int()], minItems: 2 }],
  contains: [list(int(), { contains: { minimum: 5000 }, minContains: 2, minItems: 3 })],
  'contains beside any item': [{ type: 'array', items: false, contains: true, minContains: 0 }],
  'unique ones from a small pool': [
    list({ type: 'boolean' }, { uniqueItems: true, minItems: 2, maxItems: 2 }),
  ],
  'unique objects': [
    list(object({ n: int({ minimum: 1, maximum: 5 }) }), { uniqueItems: true, minItems: 4, maxItems: 4 }),
  ],
  'a closed tuple': [{ type: 'array', prefixItems: [int()], items: false, maxItems: 1, uniqueItems: true }],
  'one that grows': [list(loose({ a: int(), b: object({ c: int(), d: int() }) })), (f) => f[2].b.c(1)],
  'more values than are made in full': [list(object({ all: list({ const: 1 }) }), { minItems: 700 })],
};

const OBJECTS: Record<string, Case> = {
  'enough keys, from those named': [
    loose({ a: int(), b: int(), c: int() }, { required: ['b'], minProperties: 2 }),
  ],
  'enough keys, of any name': [{ type: 'object', additionalProperties: int(), minProperties: 2 }],
  'enough keys, of certain names': [
    {
      type: 'object',
      propertyNames: { pattern: '^[a-z]+$', maxLength: 12 },
      additionalProperties: int(),
      minProperties: 2,
    },
  ],
  'enough keys, from a small pool': [
    { type: 'object', propertyNames: { enum: ['a', 'b', 'c'] }, minProperties: 3 },
  ],
  'not too many keys': [loose({ a: int(), b: int(), c: int() }, { maxProperties: 2 })],
  'keys that need others': [
    loose({ a: int(), b: int(), c: int() }, { required: ['a'], dependentRequired: { a: ['c'] } }),
  ],
  'a record by patterns': [
    loose(
      { a: int() },
      { patternProperties: { '^x-': int(), '^k': text() }, additionalProperties: { type: 'boolean' } },
    ),
  ],
  'a record with names of its own': [
    {
      type: 'object',
      propertyNames: { pattern: '^[A-Z]{2}$' },
      additionalProperties: object({ a: int(), b: int() }),
    },
    (f) => f.NO.a(1),
  ],
  'optional keys at each depth': [
    loose({ a: list(loose({ b: loose({ c: loose({ d: int() }) }) })), never: false }),
  ],
  'optional keys that exclude each other': [
    loose({ a: int(), b: int(), c: int() }, { not: { required: ['a', 'b'] } }),
  ],
  'an optional key that cannot be made': [
    loose({ a: int(), b: loose({ c: text({ pattern: '^(?=a)b$' }), d: int() }) }),
  ],
  'an optional key that a rule asks for': [
    loose({ a: int(), b: int(), c: int() }, { not: { maxProperties: 0 } }),
  ],
  'a tree': [
    loose(
      { n: int(), kids: list(self), next: self, or: { anyOf: [self, int()] } },
      { required: ['n', 'kids', 'or'] },
    ),
  ],
  'types that are only hinted at': [
    object({ a: { required: ['x'] }, b: { minItems: 1 }, c: { multipleOf: 2 }, d: {}, e: { type: 'null' } }),
  ],
};

const LOGIC: Record<string, Case> = {
  'members told apart by an own key': [
    { oneOf: [loose({ a: int(), b: int() }), loose({ a: int(), b: text() })] },
  ],
  "members told apart by the other's key": [
    { oneOf: [object({ a: int() }), loose({ a: int(), b: { type: ['null', 'boolean'] } })] },
  ],
  'members told apart by another type': [
    { oneOf: [loose({ x: int(), a: {} }), loose({ a: { type: ['string', 'null'] } }, { required: [] })] },
  ],
  'a closed member beside an open one': [
    { oneOf: [loose({ a: int() }, { additionalProperties: false }), loose({ b: int(), a: text() })] },
  ],
  'a member that another always covers': [
    { oneOf: [{ type: 'object' }, loose({ a: int() }), object({ a: { const: 1 } })] },
  ],
  'null as the only way': [{ type: ['string', 'null'], not: text() }],
  'a condition and its else': [
    loose(
      { k: { enum: [1, 2] }, a: int(), b: int() },
      { required: ['k'], ...when('k', 1, { required: ['a'] }, { else: { required: ['b'] } }) },
    ),
  ],
  'a condition that cannot be met': [
    object(
      { k: { enum: [1, 2, 3] } },
      { allOf: [when('k', 1, false), when('k', 2, { required: ['z'], properties: { z: false } })] },
    ),
  ],
  'conditions in a chain': [
    loose(
      { k: { const: 1 }, a: { const: 1 }, b: { const: 1 }, c: int() },
      {
        required: ['k'],
        allOf: [
          when('b', 1, { required: ['c'] }),
          when('a', 1, { required: ['b'] }),
          when('k', 1, { required: ['a'] }),
        ],
      },
    ),
  ],
  'a condition that narrows a value': [
    object({ k: { const: 1 }, n: int() }, when('k', 1, { properties: { n: { minimum: 5000 } } })),
  ],
  'a condition on a number': [int({ if: { minimum: 0 }, then: { multipleOf: 97 } })],
  'a schema that a key brings': [
    loose({ a: int() }, { required: ['a'], dependentSchemas: { a: object({ b: { const: 1 } }), c: false } }),
  ],
  'more combinations than are listed': [
    {
      allOf: times(13, (at) => ({
        oneOf: [object({ [`k${at}`]: { const: 0 } }), object({ [`k${at}`]: at ? { const: 1 } : false })],
      })).concat({ anyOf: [{ required: ['a'] }, { required: ['b'] }] }),
    },
  ],
  'bounds from both sides': [
    {
      allOf: [
        real({ minimum: 1, maximum: 50 }),
        int({ minimum: 40, maximum: 90 }),
        { enum: [1, 44, 45.5, 46, 'a'] },
      ],
    },
  ],
  'objects in an enum': [{ allOf: [{ enum: [{ a: 1 }, [2], 3] }, { enum: [{ a: 1 }, [2], 4] }] }],
  'items from both sides': [{ allOf: [list(int(), { minItems: 1 }), list(true), list({ minimum: 5000 })] }],
};

const pets = {
  anyOf: [
    tagged('cat', { lives: int() }),
    tagged('dog', { home: object({ n: int(), m: int() }) }),
    list(int(), { minItems: 2 }),
    text(),
  ],
};
const ordered = (part) =>
  object(
    { k: int(), ...part },
    { not: { properties: { k: { maximum: 500 }, w: { const: 0 } }, required: ['w'] } },
  );

const WRITES: Record<string, Case> = {
  'a tag': [pets, (f) => f.kind('dog')],
  'a deep key': [pets, (f) => f.home.n(1)],
  'a first item': [pets, (f) => f[0](1)],
  'a later item': [pets, (f) => f[1](1)],
  'a wrong value': [pets, (f) => f.lives('nine')],
  'a key beneath a field of any type': [
    { anyOf: [object({ a: int(), x: int() }), object({ a: {}, y: int() })] },
    (f) => f.a({ b: 1 }),
  ],
  'a key of an object that names none': [
    { anyOf: [object({ a: int() }), { type: 'object' }, int()] },
    (f) => f.b(1),
  ],
  'a key beneath a field with no type': [
    { anyOf: [int(), { enum: [1] }, {}].map((a, kind) => tagged(kind, { a })) },
    (f) => f.a({ b: 1 }),
  ],
  'a key of each item': [
    list({ anyOf: [tagged('a', { n: int() }), tagged('b', { m: int() })] }, { minItems: 3 }),
    (f) => f[each].m(1),
  ],
  'a value that a condition answers': [
    loose(
      { k: { enum: [1, 2] }, a: int(), same: text(), all: list(int(), { minItems: 2 }) },
      { required: ['same', 'k', 'all'], ...when('k', 2, { required: ['a'] }) },
    ),
    (f) => f.k(2),
  ],
  'a value that a sibling has to answer': [ordered({ w: int(), pet: pets, all: list(int()) }), (f) => f.w(0)],
  'the same, with an item and each item written': [
    ordered({
      w: int(),
      all: list(object({ a: int(), b: object({ c: int(), d: int(), e: int() }) }), { minItems: 2 }),
    }),
    (f) => f.w(0).with.f.all[each].b.c(1).with.f.all[1].b.d(2).with.f.all[0].a(3),
  ],
  'the same, with a key removed': [ordered({ w: int() }), (f) => f.w(0).with.f.more(1).without.f.more()],
  'the same, with a whole object given': [
    ordered({ w: int(), o: loose({ a: int() }) }),
    (f) => f.w(0).with.f.o({ a: 1 }),
  ],
  'a required key removed': [object({ a: int(), b: int() }), (f) => f.a(1).without.f.b()],
  'a value that brings an optional key': [
    loose({ a: int(), b: text(), c: text() }, { not: { required: ['a'], maxProperties: 1 } }),
    (f) => f.a(1),
  ],
  'a value in place of one that cannot be made': [
    object({ a: text({ pattern: '^(?=a)b$|^ok$', maxLength: 2, minLength: 2 }), b: int() }),
    (f) => f.a('ok'),
  ],
};

const prefixed = (prefix, cases) =>
  Object.entries(cases).map(([name, given]) => [`${prefix}: ${name}`, given]);

export const JSON_CASES = Object.entries({ TEXTS, NUMBERS, EXAMPLES, LISTS, OBJECTS, LOGIC, WRITES }).flatMap(
  ([group, cases]) =>
    prefixed(group.toLowerCase(), cases).map(([name, [f, write]]) => [name, object({ f }), write]),
);

const [early, late] = [new Date('2040-01-01'), new Date('2040-01-03')];
const after = (part) => z.object({ from: part, to: part }).refine(({ from, to }: any) => from < to);

const ZOD: Record<string, Case> = {
  'dates and bigints': [
    z.object({
      a: z.date().min(early).max(late),
      b: z.bigint().gt(1n).lt(4n),
      c: z.bigint(),
      d: z.date().max(new Date(0)),
    }),
  ],
  collections: [z.object({ m: z.map(z.string(), z.int()), s: z.set(z.int()), u: z.undefined() })],
  files: [z.object({ a: z.file(), b: z.file().min(3).mime('text/plain'), c: z.file().max(0) })],
  'a later date': [after(z.date()), (f) => f.from(early)],
  'a later day in text': [after(z.iso.date()), (f) => f.from('2140-01-01')],
  'a later moment in text': [after(z.iso.datetime()), (f) => f.from('2140-01-01T00:00:00Z')],
  'a greater number': [after(z.int()), (f) => f.from(1e6)],
  'a greater bigint': [after(z.bigint()), (f) => f.from(10n ** 6n)],
  'a repeated text': [
    z.object({ a: z.string(), b: z.string() }).refine(({ a, b }) => a === b, { path: ['b'] }),
    (f) => f.a('secret'),
  ],
  'a refinement that names the written field': [
    z
      .object({ a: z.int(), deep: z.object({ b: z.int() }) })
      .refine(({ a, deep }) => a < deep.b, { path: ['a'] }),
    (f) => f.a(900),
  ],
  'a refinement that names another field': [
    z
      .object({ a: z.int(), in: z.object({ b: z.int() }) })
      .refine(({ a }) => a % 3 === 0, { path: ['in', 'b'] }),
  ],
  'a member by the type of a value': [
    z.union([
      z.object({ a: z.date(), d: z.int() }),
      z.object({ a: z.set(z.int()), s: z.int() }),
      z.object({ a: z.bigint(), b: z.int() }),
    ]),
    (f) => f.a(new Set([1])),
  ],
  'unique bigints': [z.array(z.bigint().min(1n).max(3n)).min(3).meta({ uniqueItems: true })],
};

const MINI: Record<string, Case> = {
  texts: [
    mini.object({
      a: mini.string().check(mini.minLength(20), mini.maxLength(21)),
      b: mini.string().check(mini.length(3)),
      c: mini.string().check(mini.startsWith('a'), mini.endsWith('z')),
      d: mini.string().check(mini.regex(/^\d{2}$/), mini.lowercase()),
      e: mini.templateLiteral(['id-', mini.enum(['a', 'b'])]),
      g: mini.string().check(mini.includes('mid'), mini.trim()),
    }),
  ],
  formats: [mini.object({ a: mini.url(), b: mini.iso.datetime(), c: mini.guid(), d: mini.email() })],
  numbers: [
    mini.object({
      a: mini.int().check(mini.gt(1), mini.lt(3)),
      b: mini.number().check(mini.gte(5), mini.lte(6)),
      c: mini.uint32(),
      d: mini.int32().check(mini.multipleOf(7), mini.negative()),
      e: mini.float32(),
      g: mini.bigint().check(mini.gte(2n), mini.lt(9n), mini.multipleOf(2n)),
      h: mini.date().check(mini.gt(early), mini.lte(late)),
    }),
  ],
  lists: [
    mini.object({
      a: mini.array(mini.boolean()).check(mini.minLength(2), mini.maxLength(3)),
      b: mini.array(mini.null()).check(mini.length(2)),
      c: mini.tuple([mini.int(), mini.optional(mini.literal('x'))]),
      d: mini.tuple([mini.int()], mini.string()),
      e: mini.array(mini.never()),
    }),
    (f) => f.d[1]('x'),
  ],
  objects: [
    mini.object({
      a: mini.record(mini.enum(['x', 'y']), mini.int()),
      b: mini.record(mini.string().check(mini.length(2)), mini.int()),
      c: mini.catchall(mini.object({}), mini.object({ n: mini.int(), m: mini.int() })),
      d: mini.intersection(mini.object({ l: mini.int() }), mini.object({ r: mini.int() })),
    }),
    (f) => f.c.more.n(1),
  ],
  wrappers: [
    mini.object({
      a: mini._default(mini.int(), 7),
      b: mini.prefault(mini.int(), 8),
      c: mini.nullable(mini.int()),
      d: mini.pipe(mini.int(), mini.transform(String)),
      e: mini.pipe(
        mini.transform((value) => value),
        mini.int(),
      ),
      g: mini.lazy(() => mini.readonly(mini.boolean())),
      h: mini.union([mini.literal(1), mini.boolean()]),
      i: mini.unknown(),
    }),
  ],
  examples: [
    mini.object({
      a: mini.int().register(mini.globalRegistry, { examples: [5] }),
      b: mini.int().register(mini.globalRegistry, { example: 6 }),
    }),
  ],
  others: [
    mini.object({
      a: mini.file().check(mini.minSize(2), mini.maxSize(9), mini.mime(['image/png'])),
      b: mini.file().check(mini.size(4)),
      c: mini.map(mini.int(), mini.int()),
      d: mini.set(mini.int()),
      e: mini.undefined(),
    }),
  ],
};

const VALIBOT: Record<string, Case> = {
  bounds: [
    v.object({
      a: v.pipe(v.bigint(), v.gtValue(1n), v.ltValue(4n)),
      b: v.pipe(v.bigint(), v.minValue(1n), v.maxValue(2n), v.check(Boolean)),
      c: v.pipe(v.date(), v.maxValue(late), v.minValue(early)),
      d: v.pipe(v.number(), v.minValue(2000)),
    }),
  ],
  collections: [v.object({ m: v.map(v.string(), v.number()), s: v.set(v.number()), file: v.file() })],
};

const ARKTYPE: Record<string, Case> = {
  bounds: [type({ a: "d'2040-01-01' <= Date <= d'2040-01-03'", b: 'Date', c: 'bigint' })],
  collections: [type({ m: 'Map', s: 'Set', n: type('number').narrow((n) => n > 0) })],
};

export const LIBRARY_CASES = [
  ...prefixed('zod', ZOD).map(([name, [f, write]]) => [name, z.object({ f }), write]),
  ...prefixed('zod/mini', MINI).map(([name, [f, write]]) => [name, mini.object({ f }), write]),
  ...prefixed('valibot', VALIBOT).map(([name, [f]]) => [name, toStandardJsonSchema(v.object({ f }))]),
  ...prefixed('arktype', ARKTYPE).map(([name, [f]]) => [name, type({ f })]),
];
