import { createBuilder, listOf, resetBuilders, sequence } from 'deepwith';
import { fromOpenApi, fromSchema, invalidVariants } from 'deepwith/schema';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import * as z from 'zod';
import { expectError } from '../../support/errors.js';
import { object } from '../../support/schemas.js';

beforeEach(() => resetBuilders());

const to = (name) => ({ $ref: `#/components/schemas/${name}` });

const documentOf = (schemas, openapi = '3.0.3') => ({ openapi, components: { schemas } });

const factoryOf = (schemas, name, options?): any =>
  fromOpenApi(documentOf(schemas), name, undefined, { name, ...options });

const one = (schema, options?) => factoryOf({ One: schema }, 'One', options);

const text = { type: 'string' };

const integer = { type: 'integer' };

describe('fromOpenApi', () => {
  test.each([
    [
      '3.0.3',
      { nullable: true, allOf: [to('a/b')] },
      { ...integer, minimum: 1, exclusiveMinimum: true, maximum: 2 },
    ],
    ['3.1.0', { oneOf: [to('a~1b'), { type: 'null' }] }, { ...integer, exclusiveMinimum: 1, maximum: 2 }],
  ])('reads version %s, with defaults and options', (version, owner, n) => {
    const schemas = {
      Pet: object({ owner: JSON.parse(JSON.stringify(owner).replace('a/b', 'a~1b')), n, name: text }),
      'a/b': object({ name: { const: 'Ada' } }),
    };
    const pet = fromOpenApi<any>(
      documentOf(schemas, version),
      'Pet',
      { name: sequence((count) => `p${count}`) },
      { freeze: true },
    );
    expect([pet.build(), pet.build({ owner: null })]).toEqual([
      { owner: { name: 'Ada' }, n: 2, name: 'p1' },
      { owner: null, n: 2, name: 'p2' },
    ]);
    expect(fromOpenApi(documentOf(schemas), 'a/b').build()).toEqual({ name: 'Ada' });
    expectError(() => pet.with.owner.name('Bo').build(), 'VALIDATION_FAILED', 'owner.name');
  });

  const cat = object({ lives: { const: 9 } });
  const dog = object({ tricks: { const: 1 } });
  const mapping = { kitty: '#/components/schemas/Cat', doggo: 'Dog' };
  const inheriting = { Cat: { allOf: [to('Pet'), cat] }, Dog: { allOf: [to('Pet'), dog] } };
  const tag = { propertyName: 'type' };

  test.each([
    [
      'a mapping',
      { Pet: { oneOf: [to('Cat'), to('Dog')], discriminator: { ...tag, mapping } }, Cat: cat, Dog: dog },
      'kitty',
      'doggo',
    ],
    [
      'names',
      { Pet: { anyOf: [to('Cat'), to('Dog')], discriminator: tag }, Cat: cat, Dog: dog },
      'Cat',
      'Dog',
    ],
    [
      'tags of their own',
      {
        Pet: { oneOf: [to('Cat'), to('Dog')], discriminator: tag },
        Cat: { allOf: [cat, object({ type: { enum: ['c'] } })] },
        Dog: { allOf: [dog, object({ type: { const: 7 } })] },
      },
      'c',
      7,
    ],
    [
      'inheritance',
      { Pet: { ...object({ type: text }), discriminator: { ...tag, mapping } }, ...inheriting },
      'kitty',
      'doggo',
    ],
    [
      'inheritance and a union',
      {
        Pet: { ...object({ type: text }), oneOf: [to('Cat'), to('Dog')], discriminator: tag },
        ...inheriting,
      },
      'Cat',
      'Dog',
    ],
  ])('follows a discriminator with %s', (_, schemas, catTag, dogTag) => {
    const pet = factoryOf(schemas, 'Pet');
    const [aCat, aDog] = [
      { type: catTag, lives: 9 },
      { type: dogTag, tricks: 1 },
    ];
    expect(new Set(pet.buildList(20).map(({ type, lives }) => `${type} ${lives}`))).toEqual(
      new Set([`${catTag} 9`, `${dogTag} undefined`]),
    );
    expect([...pet.buildList(5, { type: dogTag }), ...pet.buildList(5, { lives: 9 })]).toEqual([
      ...new Array(5).fill(aDog),
      ...new Array(5).fill(aCat),
    ]);
    expectError(() => pet.build({ type: 'fish' }), 'VALIDATION_FAILED', undefined);
  });

  test('a child that inherits a discriminator has its own tag, and so may the parent', () => {
    const Pet = { ...object({ type: text }), discriminator: tag };
    expect(factoryOf({ Pet, ...inheriting }, 'Cat').build()).toEqual({ type: 'Cat', lives: 9 });
    const mapped = {
      Pet: { ...Pet, discriminator: { ...tag, mapping: { ...mapping, plain: 'Pet' } } },
      ...inheriting,
    };
    expect([factoryOf(mapped, 'Dog').build(), factoryOf(mapped, 'Pet').build({ type: 'plain' })]).toEqual([
      { type: 'doggo', tricks: 1 },
      { type: 'plain' },
    ]);
  });

  test('tells apart the members of a oneOf that overlap', () => {
    const members = [
      { type: 'object', properties: { a: text } },
      { type: 'object', properties: { b: text } },
      { type: 'object', properties: { c: text }, additionalProperties: false },
    ];
    const fits = ({ a = '', b = '', ...rest }, built) => [
      typeof a === 'string',
      typeof b === 'string',
      Object.keys(built).every((key) => key === 'c' && typeof rest.c === 'string'),
    ];
    for (const realistic of [true, false])
      expect(
        one({ oneOf: members }, { realistic })
          .buildList(10)
          .map((built) => fits(built, built).filter(Boolean).length),
      ).toEqual(new Array(10).fill(1));
  });

  test('prepares a document once, and a broken component leaves the others usable', () => {
    const read = vi.fn(() => integer);
    const Shared = {
      type: 'object',
      required: ['n'],
      properties: Object.defineProperty({}, 'n', { get: read, enumerable: true }),
    };
    const document = documentOf({
      Shared,
      A: object({ s: to('Shared') }),
      B: object({ s: to('Shared') }),
      Broken: object({ a: to('C'), b: to('Lost') }),
      C: { const: 1 },
    });
    for (const name of ['A', 'B', 'A']) fromOpenApi(document, name).build();
    expect(read).toHaveBeenCalledTimes(1);
    for (const name of ['Broken', 'Broken'])
      expectError(() => fromOpenApi(document, name), 'UNSUPPORTED_SCHEMA', '', 'schemas/Lost');
    expect(fromOpenApi(document, 'C').build()).toBe(1);
  });

  test('says what is wrong with its arguments', () => {
    const names = [
      'issue',
      'pull-request',
      'pull-request-simple',
      'user',
      'team',
      'label',
      'milestone',
      'repository',
    ];
    const document = documentOf(Object.fromEntries(names.map((name) => [name, text])));
    expectError(
      () => fromOpenApi(document, 'PullRequest'),
      'INVALID_ARGUMENT',
      '',
      /nearest are: pull-request, pull-request-simple(, \w+){3}\.$/,
    );
    expectError(
      () => fromOpenApi(document, 'toString'),
      'INVALID_ARGUMENT',
      '',
      'no schema named "toString"',
    );
    expectError(() => fromOpenApi(document, 5 as any), 'INVALID_ARGUMENT', '', 'the name of a schema');
    expectError(() => fromOpenApi('openapi: 3.0.0' as any, 'Pet'), 'UNSUPPORTED_SCHEMA', '', 'parsed');
    expectError(() => fromOpenApi({ swagger: '2.0' }, 'Pet'), 'UNSUPPORTED_SCHEMA', '', 'Swagger 2');
    expectError(
      () => fromOpenApi(document, 'user', undefined, { realistic: 1 as any }),
      'INVALID_ARGUMENT',
      '',
      'realistic',
    );
  });

  test('works with invalidVariants', () => {
    const document = documentOf({
      Pet: object({ owner: { nullable: true, allOf: [to('User')] } }),
      User: object({ name: { ...text, maxLength: 20 } }),
    });
    const pet = fromOpenApi(document, 'Pet');
    for (const schema of [undefined, document, document.components.schemas.Pet]) {
      expect(invalidVariants(pet, schema).map(({ path, rule }) => `${path} ${rule}`)).toEqual([
        'owner required',
        'owner type',
        'owner.name required',
        'owner.name type',
        'owner.name bound',
      ]);
    }
  });
});

describe('realistic', () => {
  test('uses an example or a default where it is valid', () => {
    const schema = object({
      example: { ...text, example: 'MIT License', default: 'no' },
      examples: { ...integer, examples: ['no', 5] },
      fallback: { ...text, example: 5, default: 'default' },
      wrongFormat: { ...text, format: 'date', example: 'soon', default: '2001-02-03' },
      choice: { enum: ['a', 'b', 'c'], example: 'c' },
      list: { type: 'array', items: integer, example: [1, 2, 3] },
      whole: { ...object({ a: { ...text, example: 'own' } }), example: { a: 'outer', more: null } },
      member: { oneOf: [integer, { type: 'boolean' }], example: true },
      refused: { type: 'array', items: integer, uniqueItems: true, example: [1, 1] },
      filled: { ...text, nullable: true, example: null },
    });
    for (const built of one(schema).buildList(10)) {
      expect(built).toMatchObject({
        example: 'MIT License',
        examples: 5,
        fallback: 'default',
        wrongFormat: '2001-02-03',
        choice: 'c',
        list: [1, 2, 3],
        member: true,
        filled: expect.any(String),
      });
      expect([built.whole, new Set(built.refused).size]).toEqual([
        { a: 'outer', more: null },
        built.refused.length,
      ]);
    }
    expect(one(schema).with.whole.a('mine').build().whole).toEqual({ a: 'mine', more: null });
  });

  test('is on for fromOpenApi alone, unless it is asked for', () => {
    const Licence = z.object({
      name: z.string().meta({ examples: ['MIT'] }),
      even: z
        .int()
        .meta({ examples: [1] })
        .refine((n) => n % 2 === 0),
    });
    const schema = object({ name: { ...text, example: 'MIT' } });
    const factories = [
      fromSchema(Licence),
      fromSchema(Licence, {}, { realistic: true }),
      one(schema, { realistic: false }),
      one(schema),
    ];
    expect(factories.map((factory) => factory.build().name === 'MIT')).toEqual([false, true, false, true]);
  });

  test('gives readable texts, reserved hosts and dates in the 2020s', () => {
    const host = 'example\\.(com|org|net)';
    const expected = {
      name: [text, /^[a-z]+ [a-z]+$/],
      short: [{ ...text, maxLength: 6 }, /^[a-z ]{5}[a-z]$/],
      long: [{ ...text, minLength: 60 }, /^[a-z ]{60,70}$/],
      slug: [{ ...text, pattern: '^[a-z-]*$' }, /^[a-z]+-[a-z]+$/],
      digits: [{ ...text, pattern: '^\\d*$' }, /^\d+$/],
      contact: [{ ...text, format: 'email' }, `^[a-z.\\d]+@${host}$`],
      billingEmail: [text, `@${host}$`],
      html_url: [text, `^https://${host}/`],
      server: [{ ...text, format: 'hostname' }, `\\.${host}$`],
      ip: [{ ...text, format: 'ipv4' }, /^192\.0\.2\./],
      createdAt: [text, /^202\d-\d\d-\d\dT[\d:]{8}Z$/],
      day: [{ ...text, format: 'date' }, /^202\d-\d\d-\d\d$/],
      price: [{ type: 'number' }, /^\d+\.\d\d?$/],
      count: [{ ...integer, minimum: 5000 }, /^5\d{3}$/],
    } as Record<string, any>;
    const builds = one(
      object(Object.fromEntries(Object.entries(expected).map(([key, [schema]]) => [key, schema]))),
    ).buildList(100);
    for (const [key, [, pattern]] of Object.entries(expected))
      expect(builds.map((built) => built[key]).filter((value) => !new RegExp(pattern).test(value))).toEqual(
        [],
      );
  });

  test('an integer id does not repeat, even beside an example, and keeps to its bounds', () => {
    const id = { ...integer, example: 1 };
    const team = one(
      object({
        id,
        all: { type: 'array', minItems: 2, items: object({ id }) },
        high: object({ id: { ...id, minimum: 100_000 } }),
        low: object({ id: { ...id, maximum: 1 } }),
      }),
    );
    const ids = team.with.all[2]
      .x(1)
      .buildList(500)
      .flatMap((built) => [built, built.high, ...built.all].map((part) => part.id));
    expect(new Set(ids).size).toBe(2500);
    let seen;
    const kept = createBuilder({ l: listOf(team, 1) })
      .with.l((l) => (seen = l))
      .with.l[0].x(1)
      .build();
    expect(kept.l[0]).toEqual({ ...seen[0], x: 1 });
  });

  // These are in users' snapshots. If this test fails, the change is a breaking one.
  test('has pinned values', () => {
    const formats = 'email uri hostname ipv4 ipv6 date-time date time duration uuid byte'.split(' ');
    const fields = {
      id: integer,
      name: text,
      n: integer,
      price: { type: 'number' },
      flag: { type: 'boolean' },
      pick: { examples: [1, 2, 3] },
      ...Object.fromEntries(formats.map((format) => [format, { ...text, format }])),
    };
    expect(one({ ...object(fields), properties: { ...fields, note: text } }, { optionals: true }).build())
      .toMatchInlineSnapshot(`
      {
        "byte": "dGltYmVy",
        "date": "2029-12-11",
        "date-time": "2028-11-20T17:28:51Z",
        "duration": "P23D",
        "email": "timber.ember8133@example.org",
        "flag": false,
        "hostname": "lantern.example.net",
        "id": 1,
        "ipv4": "192.0.2.152",
        "ipv6": "2001:db8::769a",
        "n": 622,
        "name": "delta fjord",
        "note": "lantern harbor",
        "pick": 1,
        "price": 316.93,
        "time": "18:54:32Z",
        "uri": "https://example.org/timber/2348",
        "uuid": "bc0fee6a-28a5-4bd0-aae2-02b501efc100",
      }
    `);
    expect(
      fromSchema<any>(
        object({ url: { ...text, format: 'url' }, word: { ...text, pattern: '^\\p{L}{5}$' } }),
        {},
        { name: 'new' },
      ).build(),
    ).toMatchInlineSnapshot(`
      {
        "url": "https://example.org/willow/4005",
        "word": "JEMRI",
      }
    `);
  });
});

describe('optionals', () => {
  const optional = (properties, more = {}) => ({ type: 'object', properties, ...more });

  test('fills the top three levels of objects, through lists too', () => {
    const schema = optional({
      a: { type: 'array', items: optional({ b: optional({ c: optional({ d: text }), n: { const: 1 } }) }) },
    });
    for (const realistic of [true, false])
      expect(one(schema, { optionals: true, realistic }).build()).toEqual({ a: [{ b: { c: {}, n: 1 } }] });
    expect(one(schema).build()).toEqual({});
  });

  test('leaves out what recurs, cannot be, or may not stand together', () => {
    const filled = (schema) => one(schema, { optionals: true }).buildList(5);
    expect(filled(optional({ next: to('One'), never: false }))[0]).toEqual({ next: {} });
    expect(filled(optional({ refused: { not: {} } }))[0]).toEqual({});
    expect(
      filled(optional({ a: text, b: text }, { not: { required: ['a', 'b'] } })).filter(
        (built) => 'a' in built && 'b' in built,
      ),
    ).toEqual([]);
    expect(Object.keys(filled(optional({ a: text, b: text }, { maxProperties: 1 }))[0])).toEqual(['a']);
  });
});

test('a document with no schemas has no near names', () => {
  expectError(() => fromOpenApi({ components: { schemas: {} } }, 'Pet'), 'INVALID_ARGUMENT', '', 'are: none');
});
