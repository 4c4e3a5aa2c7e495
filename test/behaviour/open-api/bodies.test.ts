import { resetBuilders } from 'deepwith';
import { fromOpenApi, invalidVariants } from 'deepwith/schema';
import { beforeEach, describe, expect, test } from 'vitest';
import { expectError } from '../../support/errors.js';
import { built, documentOf, json, to } from '../../support/open-api.js';
import { object } from '../../support/schemas.js';

beforeEach(() => resetBuilders());

const text = { type: 'string' };
const schemas = {
  Customer: object({ name: { const: 'Ada' } }),
  Deleted: object({ deleted: { const: true } }),
  Either: { anyOf: [to('Customer'), to('Deleted')] },
  Problem: object({ code: { const: 7 }, message: text }),
  Pet: {
    ...object({ id: { type: 'integer', readOnly: true }, name: text, secret: { ...text, writeOnly: true } }),
    additionalProperties: false,
  },
};

/** The body serves as the request, the success and the failure. */
const documentWith = (body, more?) =>
  documentOf({ requestBody: body, responses: { 200: body, 400: body } }, { schemas, ...more });
const factoryOf = (schema, name = 'getPet', options?): any =>
  fromOpenApi(documentWith(json(schema)), name, undefined, options);
const distinct = (values) => [...new Set(values.map((value) => JSON.stringify(value)))].sort();

describe('a success', () => {
  test.each([
    ['anyOf', schemas.Either],
    ['oneOf', { oneOf: schemas.Either.anyOf }],
    ['a reference', to('Either')],
    ['allOf', { allOf: [to('Either')] }],
    ['a nullable union', { anyOf: [{ type: 'null' }, to('Either')] }],
  ])('is the first member of %s, unless the writes fit another', (_, schema) => {
    for (const options of [{}, { realistic: false, optionals: false }]) {
      const customer = factoryOf(schema, 'getPet', options);
      expect(distinct(customer.buildList(20))).toEqual(['{"name":"Ada"}']);
      expect(distinct(customer.buildList(5, { deleted: true }))).toEqual(['{"deleted":true}']);
    }
  });

  test('is another member if the first can never be valid', () => {
    const oneOf = [{ const: 1 }, { enum: [1, 2] }];
    expect(distinct(factoryOf({ oneOf }).buildList(5))).toEqual(['2']);
  });

  test('is any member of a union with a discriminator, as is a failure, a request or a field', () => {
    const oneOf = ['cat', 'dog'].map((kind) => object({ kind: { const: kind } }));
    const factories = [
      factoryOf({ oneOf, discriminator: { propertyName: 'kind' } }),
      factoryOf(schemas.Either, 'getPet 400'),
      factoryOf(schemas.Either, 'getPet request'),
      factoryOf(object({ customer: to('Either') })),
    ];
    expect(factories.map((factory) => distinct(factory.buildList(30)).length)).toEqual([2, 2, 2, 2]);
  });

  test.each([
    ['anyOf', { anyOf: [to('Problem'), { type: 'null' }] }],
    [
      'a list of types',
      { ...schemas.Problem, type: ['object', 'null'], example: { code: 7, message: 'no' } },
    ],
    ['nullable', { type: 'object', nullable: true, allOf: [to('Problem')] }],
  ])('has no error, where %s allows that', (_, error) => {
    const schema = { type: 'object', properties: { error, last_error: error, in: object({ error }) } };
    const run = factoryOf(schema);
    expect(run.build()).toMatchObject({ error: null, last_error: null, in: { error: { code: 7 } } });
    expect(run.with.error.message('lost').build()).toMatchObject({
      error: { code: 7, message: 'lost' },
      last_error: null,
    });
    expect(factoryOf(schema, 'getPet 400').build().error.code).toBe(7);
  });

  test('keeps an error that cannot be null', () => {
    expect(factoryOf(object({ error: to('Problem') })).build().error.code).toBe(7);
  });
});

describe('an example', () => {
  const named = { ...object({ name: text }), example: { name: 'schema' } };

  test.each([
    ['example', { example: { name: 'media' }, examples: { a: { value: { name: 'other' } } } }, 'media'],
    [
      'the first of examples',
      { examples: { b: { value: { name: 'media' } }, a: { value: { name: 'other' } } } },
      'media',
    ],
    ['a reference', { examples: { a: { $ref: '#/components/examples/Named' } } }, 'media'],
    ['one that is invalid', { example: { name: 5 } }, 'schema'],
    ['one in another file', { examples: { a: { $ref: 'other.yaml' } } }, 'schema'],
  ])("of a media type comes before the schema's own: %s", (_, media, name) => {
    const document = documentWith(json(named, media), { examples: { Named: { value: { name: 'media' } } } });
    expect([built(document, 'getPet'), built(document, 'getPet request')]).toEqual([{ name }, { name }]);
    expect(built(document, 'getPet', { realistic: false }).name).not.toMatch(/^(media|schema)$/);
  });

  test('of a Swagger 2 response does so too, with JSON first', () => {
    const examples = { 'text/xml': '<pet/>', 'application/json': { name: 'media' } };
    const responses = { 200: { schema: named, examples }, 404: { examples } };
    const document = { swagger: '2.0', paths: { '/pet': { get: { responses } } } };
    expect([built(document, 'GET /pet'), built(document, 'GET /pet 404')]).toEqual([
      { name: 'media' },
      { name: 'media' },
    ]);
  });

  test('is the body where there is no schema, and takes writes', () => {
    const example = { id: 5, tags: [{ name: 'a' }] };
    const pet: any = fromOpenApi(documentWith(json(undefined, { example })), 'getPet');
    expect([pet.with.tags[0].name('b').build(), pet.build()]).toEqual([
      { id: 5, tags: [{ name: 'b' }] },
      { id: 5, tags: [{ name: 'a' }] },
    ]);
  });

  test.each([
    ['a media type', (schema, example) => json(schema, { example })],
    ['a schema', (schema, example) => json({ ...schema, example })],
  ])("of %s loses only the other direction's fields", (_, bodyOf) => {
    const schema = object({
      at: { ...text, readOnly: true },
      town: text,
      pets: { type: 'array', items: to('Pet') },
    });
    const document = documentWith(
      bodyOf(schema, { at: 'noon', town: 'Oslo', pets: [{ id: 1, name: 'Rex', secret: 's' }] }),
    );
    expect(built(document, 'getPet request')).toEqual({ town: 'Oslo', pets: [{ name: 'Rex', secret: 's' }] });
    expect(built(document, 'getPet')).toEqual({ at: 'noon', town: 'Oslo', pets: [{ id: 1, name: 'Rex' }] });
  });

  test('picks the member of a union, and gives way to the writes', () => {
    const customer = fromOpenApi(documentWith(json(to('Either'), { example: { deleted: true } })), 'getPet');
    expect([customer.build(), customer.build({ name: 'Ada' })]).toEqual([{ deleted: true }, { name: 'Ada' }]);
  });
});

describe("the other direction's fields", () => {
  test('are left out if the flag is in a union with null', () => {
    const secret = { anyOf: [{ const: 's', writeOnly: true }, { type: 'null' }] };
    const mixed = { anyOf: [{ const: 1, writeOnly: true }, { const: 1 }] };
    const schema = object({ secret, mixed });
    expect([factoryOf(schema).build(), factoryOf(schema, 'getPet request').build()]).toEqual([
      { mixed: 1 },
      { secret: 's', mixed: 1 },
    ]);
  });

  test('are not made up to tell two members apart', () => {
    const oneOf = [
      { type: 'object', properties: { id: { ...text, readOnly: true }, name: text } },
      { type: 'object', properties: { size: { type: 'integer' } } },
    ];
    const requests = factoryOf({ oneOf }, 'getPet request').buildList(20);
    expect(requests.filter((request) => 'id' in request)).toEqual([]);
  });

  test('do not count towards minProperties', () => {
    const schema = {
      type: 'object',
      minProperties: 1,
      properties: { id: { readOnly: true }, name: { const: 'a' } },
    };
    expect(factoryOf(schema, 'getPet request').build()).toEqual({ name: 'a' });
  });
});

describe('a format', () => {
  const binary = { type: 'string', format: 'binary' };
  const BYTES = [
    new File(['a'], 'a.txt'),
    new Blob(['a']),
    Buffer.from('a'),
    new Uint8Array(1),
    new ArrayBuffer(1),
  ];

  test.each([
    ['binary', binary],
    ['binary and nullable', { ...binary, nullable: true, maxLength: 9 }],
    ['a media type', { type: 'string', contentMediaType: 'image/png' }],
  ])('that is %s takes a file or bytes, and no other object', (_, file) => {
    const upload = factoryOf(
      object({ file, files: { type: 'array', items: file }, note: text }),
      'getPet request',
    );
    for (const bytes of BYTES)
      expect(upload.with.files([bytes]).build({ file: bytes })).toMatchObject({
        file: bytes,
        files: [bytes],
      });
    expect(upload.build().file).toEqual(expect.any(String));
    expectError(() => upload.build({ file: 5 }), 'VALIDATION_FAILED', 'file');
    expectError(() => upload.with.note(BYTES[0]).build(), 'VALIDATION_FAILED', 'note');
  });

  test('that is binary takes a file as the whole body', () => {
    expect(factoryOf(binary, 'getPet request').with(BYTES[0]).build()).toBe(BYTES[0]);
  });

  test.each(['string', 'integer'])('that is int-or-string takes either, under the type %s', (type) => {
    const service = factoryOf(object({ port: { type, format: 'int-or-string' } }));
    expect([8080, 'http'].map((port) => service.build({ port }).port)).toEqual([8080, 'http']);
    expectError(() => service.build({ port: 1.5 }), 'VALIDATION_FAILED', 'port');
    const broken = invalidVariants(service).map(({ value }: any) => value.port);
    expect(broken.filter((port) => typeof port === 'string' || Number.isInteger(port))).toEqual([]);
  });
});

test('an optional field with an empty enum is left out, and takes no value', () => {
  const pet = factoryOf({
    type: 'object',
    properties: { name: { const: 'a' }, kind: { type: 'string', enum: [] } },
  });
  expect(pet.build()).toEqual({ name: 'a' });
  expectError(() => pet.build({ kind: 'cat' }), 'VALIDATION_FAILED', 'kind');
});

describe("a discriminator's mapping to another file", () => {
  const pets = (pet, tag = text) => ({
    components: { schemas: { Pet: pet, Cat: { allOf: [to('Pet')] }, Dog: object({ kind: tag }) } },
  });
  const discriminator = (dog) => ({ propertyName: 'kind', mapping: { cat: 'Cat', dog } });

  test.each(['./dog.yaml', 'dog.json', 'pets.yaml#/Dog'])('is refused: %s', (dog) => {
    const document = pets({ ...object({ kind: text }), discriminator: discriminator(dog) });
    expectError(() => built(document, 'Pet'), 'UNSUPPORTED_SCHEMA', '', 'bundle the document');
    expect(built(document, 'Cat')).toEqual({ kind: 'cat' });
  });

  test('does no harm if a member has that tag of its own', () => {
    const pet = {
      oneOf: [to('Dog')],
      discriminator: { propertyName: 'kind', mapping: { dog: './dog.yaml' } },
    };
    expect(built(pets(pet, { const: 'dog' } as any), 'Pet')).toEqual({ kind: 'dog' });
    expectError(() => built(pets(pet), 'Pet'), 'UNSUPPORTED_SCHEMA', '', 'point the mapping');
  });
});

test.each([
  ['a reference', to('Customer')],
  ['anyOf', { anyOf: [to('Customer')] }],
  ['not', { not: { type: 'null' } }],
])('nullable allows a written null beside a type and %s', (_, narrowing) => {
  const pet = factoryOf(object({ owner: { type: 'object', nullable: true, ...narrowing } }));
  expect(pet.build({ owner: null })).toEqual({ owner: null });
});

test('a child of one of the members that a parent lists has a tag of its own', () => {
  const Pet = {
    ...object({ kind: text }),
    oneOf: [to('Cat'), to('Dog')],
    discriminator: { propertyName: 'kind' },
  };
  const family = {
    Pet,
    Cat: { allOf: [to('Pet')] },
    Dog: { allOf: [to('Pet')] },
    Kitten: { allOf: [to('Cat')] },
  };
  expect(built({ components: { schemas: family } }, 'Kitten')).toEqual({ kind: 'Kitten' });
});
