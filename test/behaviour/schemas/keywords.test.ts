import { fromSchema } from 'deepwith/schema';
import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { expectError } from '../../support/errors.js';
import { object } from '../../support/schemas.js';

const build = (schema, options?): any => fromSchema(schema, {}, options).build();

const number = { type: 'number' };

describe('references', () => {
  const found = { const: 'found' };
  const decoy = { const: 'decoy' };
  test.each([
    ['an anchor', '#here', { $defs: { a: { $anchor: 'here', ...found } } }],
    ['a dynamic anchor', '#here', { $defs: { a: { $dynamicAnchor: 'here', ...found } } }],
    ['an anchor in an id', '#here', { definitions: { a: { $id: '#here', ...found } } }],
    ['a draft 4 id', 'a.json', { definitions: { a: { id: 'a.json', ...found } } }],
    ['a URN', 'urn:shop:a', { $defs: { a: { $id: 'urn:shop:a', ...found } } }],
    [
      'the end of an id',
      'a.json',
      {
        $defs: {
          b: { $id: 'https://example.com/b.json', ...decoy },
          a: { $id: 'https://example.com/v1/a.json', ...found },
        },
      },
    ],
    [
      'a pointer into an id',
      'a.json#/$defs/b',
      { $defs: { b: decoy, a: { $id: 'a.json', $defs: { b: found } } } },
    ],
    [
      'an anchor within an id',
      'a.json#b',
      {
        $defs: {
          b: { $anchor: 'b', ...decoy },
          a: { $id: 'a.json', $defs: { b: { $anchor: 'b', ...found } } },
        },
      },
    ],
    ['escaped keys', '#/$defs/a~1b~0c%20%C3%A9', { $defs: { 'a/b~c é': found } }],
    [
      'an id that an example repeats',
      'a.json',
      { examples: [{ $id: 'a.json', ...decoy }], $defs: { a: { $id: 'a.json', ...found } } },
    ],
    ['a definition named like a keyword', '#here', { $defs: { default: { $anchor: 'here', ...found } } }],
    [
      'the first of two anchors',
      '#here',
      { $defs: { a: { $anchor: 'here', ...found }, b: { $anchor: 'here', ...decoy } } },
    ],
  ])('lead to %s', (_, $ref, rest) => {
    expect(build(object({ field: { $ref } }, rest))).toEqual({ field: 'found' });
  });

  test('a dynamic one leads to the outermost anchor of its name', () => {
    const list = {
      $id: 'list.json',
      ...object({ item: { $dynamicRef: '#item' } }),
      $defs: { item: { $dynamicAnchor: 'item', ...decoy } },
    };
    expect(build({ $ref: 'list.json', $defs: { list, item: { $dynamicAnchor: 'item', ...found } } })).toEqual(
      { item: 'found' },
    );
    expect(build({ $ref: 'list.json', $defs: { list } })).toEqual({ item: 'decoy' });
  });

  test.each([
    ['#nowhere', 'under $defs, and refer'],
    ['#/$defs/a/b', 'under $defs, and refer'],
    ['other.json', 'with "$id": "other.json"'],
    ['https://example.com/json-schema.org/schema', 'Nothing is ever fetched'],
    ['https://json-schema.org/schema/other', 'Nothing is ever fetched'],
    ['#/components/schemas/Pet', 'Use fromOpenApi(document, name)'],
  ])('%s is refused with a remedy', ($ref, remedy) => {
    const { message } = expectError(
      () => build(object({ field: { $ref } }, { $defs: { a: true } })),
      'UNSUPPORTED_SCHEMA',
      undefined,
      remedy,
    );
    expect(message).toContain(`refers to ${$ref},`);
  });
});

describe('realistic values', () => {
  const realistic = { realistic: true };
  const address = /^https:\/\/example\.(com|org|net)\/[a-z]+\/\d+$/;
  const email = /^[a-z]+\.[a-z]+\d+@example\.(com|org|net)$/;
  const host = /^[a-z]+\.example\.(com|org|net)$/;
  const moment = /^202\d-\d\d-\d\dT\d\d:\d\d:\d\dZ$/;
  const day = /^202\d-\d\d-\d\d$/;
  const uuid = /^[\da-f-]{36}$/;
  const words = /^[a-z]+ [a-z]+$/;

  test.each([
    ['email idn-email', email],
    ['uri url iri uri-reference iri-reference uri-template', address],
    ['hostname idn-hostname', host],
    ['ipv4', /^192\.0\.2\.\d+$/],
    ['ipv6', /^2001:db8::[\da-f]+$/],
    ['date-time iso-date-time timestamp', moment],
    ['date', day],
    ['time iso-time', /^\d\d:\d\d:\d\dZ$/],
    ['duration', /^P\d+D$/],
    ['uuid', uuid],
    ['byte base64', /^[\w+/]{4,}=*$/],
    ['json-pointer', /^\/[a-z]+$/],
    ['json-pointer-uri-fragment', /^#\/[a-z]+$/],
    ['relative-json-pointer', /^0\/[a-z]+$/],
  ])('of the formats %s', (formats, pattern) => {
    for (const format of formats.split(' '))
      expect(build(object({ field: { type: 'string', format } }), realistic).field).toMatch(pattern);
  });

  test.each([
    ['email mail workEmail email_address', email],
    ['url urls html_url avatar-uri href link website homepage', address],
    ['host hostname mailDomain', host],
    ['created_at createdAt timestamp', moment],
    ['date dueDate', day],
    ['uuid guid node_uuid', uuid],
    ['update curl ghost emails_sent url_name date_format format', words],
  ])('of fields named %s, and of their items', (names, pattern) => {
    for (const name of names.split(' ')) {
      expect(build(object({ [name]: { type: 'string' } }), realistic)[name]).toMatch(pattern);
      expect(
        build(object({ [name]: { type: 'array', items: { type: 'string' } } }), realistic)[name][0],
      ).toMatch(pattern);
    }
  });

  test.each([
    [{ format: 'email', maxLength: 15 }, /^[a-z]\d+@example/],
    [{ format: 'uri', maxLength: 19 }, /^https:\/\/example\.\w+$/],
    [{ format: 'hostname', maxLength: 11 }, /^example\.\w+$/],
    [{ pattern: '^[a-z-]+$' }, /^[a-z]+-[a-z]+$/],
    [{ minLength: 40, maxLength: 40 }, /^[a-z]+( [a-z]+){4,}$/],
  ])('stay readable within %j', (rules, pattern) => {
    expect(build(object({ field: { type: 'string', ...rules } }), realistic).field).toMatch(pattern);
  });

  test.each([
    [{}, [1, 2, 3]],
    [{ minimum: 100 }, [100, 101, 102]],
    [{ exclusiveMinimum: 100 }, [101, 102, 103]],
    [{ minimum: 11, multipleOf: 5 }, [15, 20, 25]],
  ])('ids count up within %j', (rules, ids) => {
    const rows = fromSchema(object({ id: { type: 'integer', ...rules } }), {}, realistic).buildList(3);
    expect(rows.map(({ id }: any) => id)).toEqual(ids);
  });

  test.each(['examples', 'default'])('a union takes the member of its own %s', (keyword) => {
    const members = ['a', 'b', 'c', 'd', 'e'].map((kind) => object({ kind: { const: kind }, size: number }));
    const given = { kind: 'd', size: 7 };
    const field = { anyOf: members, [keyword]: keyword === 'default' ? given : [given] };
    expect(fromSchema(object({ field }), {}, realistic).buildList(5)).toEqual(
      Array(5).fill({ field: given }),
    );
  });
});

describe('a write chooses the member of a union', () => {
  const cat = object({ lives: number });
  const dog = object({ bark: { type: 'string' }, tail: { const: true } });
  const listOf = (items) => ({ type: 'array', items, minItems: 1 });

  test('by the fields of its items', () => {
    const home: any = fromSchema(object({ pets: { anyOf: [listOf(cat), dog, listOf(dog)] } }));
    for (const { pets } of home().with.pets[0].bark('woof').buildList(8))
      expect(pets).toEqual([{ bark: 'woof', tail: true }]);
  });

  test('by a key that only a record takes', () => {
    const record = { type: 'object', additionalProperties: dog };
    const home: any = fromSchema(object({ pets: { anyOf: [cat, number, record] } }));
    for (const { pets } of home().with.pets.rex.bark('woof').buildList(8))
      expect(pets.rex).toEqual({ bark: 'woof', tail: true });
  });

  test('by the type of a value', () => {
    const sized = (type, unit) => object({ size: { type }, unit: { const: unit } });
    const box: any = fromSchema(
      object({ lid: { anyOf: [sized('string', 'label'), sized('integer', 'cm')] } }),
    );
    for (const { lid } of box().with.lid.size(3).buildList(8)) expect(lid.unit).toBe('cm');
    for (const { lid } of box().with.lid.size('XL').buildList(8)) expect(lid.unit).toBe('label');
  });
});

test.each([
  ['a list that needs itself', { type: 'array', minItems: 1, items: { $ref: '#' } }],
  ['a tuple that needs itself', { type: 'array', minItems: 2, prefixItems: [number, { $ref: '#' }] }],
  ['a list of nothing', { type: 'array', minItems: 1, items: false }],
])('%s has no value', (_, schema) => {
  expectError(
    () => build(schema),
    'UNSUPPORTED_SCHEMA',
    undefined,
    /No value can satisfy the schema\. Its rules contradict/,
  );
});

test('rules for lists do not stop a value of another type', () => {
  expect(build(object({ field: { type: 'string', minItems: 1, items: false } })).field).toBeTypeOf('string');
});

test.each([
  [z.bigint().max(-5n), -1005n, -5n],
  [z.bigint().max(5n), 0n, 5n],
  [z.bigint().min(7n), 7n, 1007n],
])('a bigint with one bound stays near it, or near zero: %#', (schema, least, most) => {
  const values = fromSchema(z.object({ n: schema }))
    .buildList(20)
    .map(({ n }) => n);
  expect(values.filter((n) => n < least || n > most)).toEqual([]);
  expect(new Set(values).size).toBeGreaterThan(1);
});

test('only a Valibot schema is told to wrap itself', () => {
  const refusal = (vendor) =>
    expectError(
      () => build({ '~standard': { version: 1, vendor, validate: (value) => ({ value }) } }),
      'UNSUPPORTED_SCHEMA',
      undefined,
    ).message;
  expect(refusal('valibot')).toContain('Wrap it in toStandardJsonSchema()');
  expect(refusal('other')).not.toContain('Wrap it in');
});
