import { resetBuilders } from 'deepwith';
import { fromOpenApi, fromSchema, invalidVariants } from 'deepwith/schema';
import { beforeEach, describe, expect, test } from 'vitest';
import { expectError } from '../../support/errors.js';
import { built, documentOf, json, says, to } from '../../support/open-api.js';
import { object } from '../../support/schemas.js';

beforeEach(() => resetBuilders());

describe('the name of an operation', () => {
  const document = documentOf({
    requestBody: says('request'),
    responses: {
      default: says('default'),
      '4XX': says('4XX'),
      404: says('404'),
      202: says('202'),
      201: says('201'),
      200: {},
    },
  });

  test.each([
    ['GET /pets/{id}', '201'],
    ['get /pets/{id}', '201'],
    ['getPet', '201'],
    ['getPet 202', '202'],
    ['GET /pets/{id} 404', '404'],
    ['getPet 409', '4XX'],
    ['getPet 4xx', '4XX'],
    ['getPet 500', 'default'],
    ['getPet default', 'default'],
    ['getPet request', 'request'],
    ['Get /pets/{id} request', 'request'],
  ])('%s gives %s', (name, expected) => {
    expect(built(document, name)).toBe(expected);
  });

  test('gives 2XX, and the default only where there is no status of success', () => {
    const responses = { 204: {}, 400: says('400'), default: says('default') };
    for (const name of ['getPet', 'getPet 200'])
      expectError(() => built(documentOf({ responses }), name), 'INVALID_ARGUMENT', '', 'getPet default');
    expect(built(documentOf({ responses: { ...responses, '2XX': says('2XX') } }), 'getPet')).toBe('2XX');
    const twoSuccesses = documentOf({ responses: { ...responses, 202: {} } });
    expectError(() => built(twoSuccesses, 'getPet'), 'INVALID_ARGUMENT', '', 'succeeds with 202 or 204');
    const onlyDefault = documentOf({ responses: { 400: says('400'), default: says('default') } });
    expect([built(onlyDefault, 'getPet'), built(onlyDefault, 'getPet 200')]).toEqual(['default', 'default']);
  });

  test('that two operations have is refused, unless they are one', () => {
    const get = (text) => ({ get: { operationId: 'list', responses: { 200: says(text) } } });
    const twice = { paths: { '/a': get('a'), '/b': get('b') } };
    expectError(() => built(twice, 'list 200'), 'INVALID_ARGUMENT', '', 'GET /a, GET /b');
    expect(built(twice, 'GET /b')).toBe('b');
    const post = (text) => ({ post: { operationId: 'add', requestBody: says(text) } });
    const requests = { paths: { '/a': post('a'), '/b': post('b') } };
    expectError(() => built(requests, 'add request'), 'INVALID_ARGUMENT', '', 'POST /a, POST /b');
    expect(built({ paths: { '/a': get('a'), '/b': { $ref: '#/paths/~1a' } } }, 'list')).toBe('a');
  });

  test('reaches a webhook, whose request is what the API sends', () => {
    const pet = json(object({ id: { const: 1, readOnly: true }, secret: { const: 2, writeOnly: true } }));
    const post = { operationId: 'onPet', requestBody: pet, responses: { 200: pet } };
    const hooks = { openapi: '3.1.0', webhooks: { newPet: { post } } };
    const names = ['POST newPet request', 'post newPet request', 'onPet request', 'POST newPet', 'onPet 200'];
    expect(names.map((name) => built(hooks, name))).toEqual([
      { id: 1 },
      { id: 1 },
      { id: 1 },
      { secret: 2 },
      { secret: 2 },
    ]);
  });

  test.each([
    ['a path item', { paths: { '/a': { $ref: 'a.yaml' } } }],
    ['an operation', { paths: { '/a': { get: { $ref: 'a.yaml#/get' } } } }],
    ['all paths', { paths: { $ref: 'paths.yaml' } }],
  ])('that is not found says to bundle, where %s is in another file', (_, split) => {
    for (const name of ['GET /a', 'getA'])
      expectError(() => built(split, name), 'INVALID_ARGUMENT', '', 'bundle the document');
  });

  test('is looked up in a document, and not in the module that has it', () => {
    expectError(() => built({ default: document }, 'getPet'), 'UNSUPPORTED_SCHEMA', '', 'pass its .default');
    expectError(
      () => fromSchema({ default: { type: 'string' } }),
      'UNSUPPORTED_SCHEMA',
      '',
      'pass its .default',
    );
    expectError(
      () => built(document, 'getPet response'),
      'INVALID_ARGUMENT',
      '',
      'has nothing named "response"',
    );
  });

  test("comes after a component's, and may hold spaces", () => {
    const responses = { 200: says('200'), 404: says('404') };
    expect(built(documentOf({ responses }, { schemas: { getPet: { const: 'component' } } }), 'getPet')).toBe(
      'component',
    );
    const spaced = documentOf({ operationId: 'Get a pet', responses });
    expect([built(spaced, 'Get a pet'), built(spaced, 'Get a pet 404')]).toEqual(['200', '404']);
  });

  test.each([
    [['text/plain', 'application/problem+json', 'application/json; charset=utf-8'], 2],
    [['text/plain', 'application/vnd.api+json'], 1],
    [['text/plain', 'text/csv'], 0],
  ])('takes JSON first of %s, and else the first with a schema', (types, expected) => {
    const content = {
      'image/png': {},
      ...Object.fromEntries(types.map((type, at) => [type, { schema: { const: at } }])),
    };
    expect(built(documentOf({ responses: { 200: { content } } }), 'getPet')).toBe(expected);
  });

  test('follows references to path items, responses and request bodies', () => {
    const post = {
      operationId: 'addPet',
      requestBody: { $ref: '#/components/requestBodies/New' },
      responses: { 200: { $ref: '#/components/responses/Alias' } },
    };
    const referring = {
      paths: { '/pets': { $ref: '#/components/pathItems/Pets' }, '/far': { $ref: 'other.yaml' } },
      components: {
        pathItems: { Pets: { post } },
        requestBodies: { New: says('request') },
        responses: { Alias: { $ref: '#/components/responses/Ok' }, Ok: says('response') },
      },
    };
    expect([built(referring, 'POST /pets request'), built(referring, 'addPet')]).toEqual([
      'request',
      'response',
    ]);
  });

  test('that is unknown lists the near ones, and a missing body lists those there are', () => {
    const refused = (name, message, given: object = document) =>
      expectError(() => fromOpenApi(given, name), 'INVALID_ARGUMENT', '', message);
    refused('GET /pet/{id} 404', 'nearest are: GET /pets/{id}, getPet.');
    refused(
      'getPet 200',
      'no 200 response with a body. It has: getPet request, getPet 201, getPet 202, getPet 404',
    );
    refused('getPet body', 'It has: getPet request');
    refused(
      'getPet request',
      'no request body. It has: getPet 200.',
      documentOf({ responses: { 200: says(1) } }),
    );
    refused('getPet', 'no body at all', documentOf({ responses: { 204: {} } }));
    const lost = documentOf({ responses: { 200: { $ref: 'other.yaml#/Ok' } } });
    expectError(() => fromOpenApi(lost, 'getPet'), 'UNSUPPORTED_SCHEMA', '', 'bundle the document');
  });
});

describe('readOnly and writeOnly', () => {
  const one = { const: 1 };
  const schemas = {
    Id: { ...one, readOnly: true },
    Pet: object({ id: to('Id'), name: one, secret: { ...one, writeOnly: true } }),
    Home: {
      ...object({ pets: { type: 'array', items: to('Pet') }, best: { oneOf: [to('Pet')] } }),
      example: { pets: [{ id: 1, name: 1, secret: 1 }], best: { id: 1, name: 1, secret: 1 } },
    },
    Named: object({ at: one, name: one }),
  };
  const both = (schema) =>
    documentOf({ requestBody: json(schema), responses: { 200: json(schema) } }, { schemas });

  test('are left out of a request and a response at any depth, and a component has both', () => {
    const document = both(to('Home'));
    const homeOf = (pet) => ({ pets: [pet], best: pet });
    expect(built(document, 'getPet request', { optionals: true })).toEqual(homeOf({ name: 1, secret: 1 }));
    expect(built(document, 'getPet')).toEqual(homeOf({ id: 1, name: 1 }));
    expect(built(document, 'Home')).toEqual(homeOf({ id: 1, name: 1, secret: 1 }));
  });

  test.each([
    ['requires it', { allOf: [to('Pet'), { required: ['id'] }] }, { name: 1, secret: 1 }],
    ['flags it', { allOf: [to('Named')], properties: { at: { readOnly: true } } }, { name: 1 }],
    ['offers a choice', { properties: { at: { readOnly: true } }, oneOf: [to('Named')] }, { name: 1 }],
  ])('hold where another part of the schema %s', (_, schema, expected) => {
    expect(built(both(schema), 'getPet request')).toEqual(expected);
    expect(built(both({ allOf: [object({ a: schema, b: to('Named') })] }), 'getPet request').b).toEqual({
      at: 1,
      name: 1,
    });
  });

  test('are checked, and have no invalid variants', () => {
    const request = fromOpenApi(both(to('Pet')), 'getPet request');
    expectError(() => request.build({ id: 1 }), 'VALIDATION_FAILED', 'id', 'must be left out, as readOnly');
    expect([...new Set(invalidVariants(request).map(({ path }) => path))]).toEqual(['name', 'secret']);
  });
});

test('a response has its optional fields unless told otherwise, and a request does not', () => {
  const body = json({ type: 'object', properties: { n: { const: 1 } } });
  const document = documentOf({ requestBody: body, responses: { 200: body } });
  const values = [
    built(document, 'getPet'),
    built(document, 'getPet', { optionals: false }),
    built(document, 'getPet request'),
  ];
  expect(values).toEqual([{ n: 1 }, {}, {}]);
});

test('Swagger 2 has definitions, body and form parameters, files and its own discriminator', () => {
  const pet = { $ref: '#/definitions/Pet' };
  const document = {
    swagger: '2.0',
    parameters: { body: { in: 'body', name: 'pet', schema: { $ref: '#/definitions/Cat' } } },
    paths: {
      '/pets': {
        parameters: [{ $ref: '#/parameters/body' }],
        post: { responses: { 200: { schema: pet }, 206: { schema: { type: 'file' } } } },
      },
      '/photo': {
        put: {
          parameters: [
            { in: 'query', name: 'page', type: 'integer', required: true },
            { in: 'formData', name: 'size', type: 'string', enum: ['S'], required: true },
            { in: 'formData', name: 'note', type: 'string' },
          ],
        },
      },
    },
    definitions: {
      Pet: {
        ...object({ id: { const: 1, readOnly: true }, type: { type: 'string' } }),
        discriminator: 'type',
      },
      Cat: { allOf: [pet] },
    },
  };
  expect(
    ['Cat', 'POST /pets', 'POST /pets request', 'POST /pets 206', 'PUT /photo request'].map((name) =>
      built(document, name),
    ),
  ).toEqual([
    { id: 1, type: 'Cat' },
    { id: 1, type: 'Cat' },
    { type: 'Cat' },
    expect.any(String),
    { size: 'S' },
  ]);
});
