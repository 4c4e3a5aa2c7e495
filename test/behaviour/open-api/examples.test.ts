// A response keeps the sense of its example.
import { resetBuilders } from 'deepwith';
import { fromOpenApi, fromSchema } from 'deepwith/schema';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { built, documentOf, json, to } from '../../support/open-api.js';
import { object } from '../../support/schemas.js';

beforeEach(() => resetBuilders());

const [text, integer] = [{ type: 'string' }, { type: 'integer' }];

function responseOf(schema, example?, { schemas = {}, name = 'getPet' } = {}): any {
  const body = json(schema, { example });
  return fromOpenApi(documentOf({ responses: { 200: body, 400: body } }, { schemas }), name);
}

describe('an optional error that cannot be null', () => {
  const error = object({ code: { const: 7 }, message: text });
  const properties = { id: integer, error, last_error: text, errors: { type: 'array', items: text } };
  const schema = { type: 'object', properties: { ...properties, job: { type: 'object', properties } } };
  const keysOf = (factory) => Object.keys(factory.build());

  test('is left out of a success, at the top alone', () => {
    for (const example of [{ id: 1 }, undefined])
      expect(keysOf(responseOf(schema, example))).toEqual(['id', 'job']);
    expect(Object.keys(responseOf(schema).build().job)).toEqual(Object.keys(properties));
    expect(keysOf(responseOf(schema, { id: 1 }, { name: 'getPet 400' }))).toEqual(
      Object.keys(schema.properties),
    );
  });

  test('is there if the example has it, or the test writes it', () => {
    expect(responseOf(schema, { errors: [] }).build().errors).toEqual([]);
    expect(responseOf(schema).with.error.message('lost').build().error).toEqual({ code: 7, message: 'lost' });
  });
});

describe('an optional error that is a boolean or a number', () => {
  const bodyOf = (key, field) => responseOf({ type: 'object', properties: { [key]: field } }).build();

  test.each([
    ['error', { type: 'boolean', example: false }, false],
    ['error', { type: 'boolean', default: false }, false],
    ['error', { enum: [false] }, false],
    ['error', { example: false }, false],
    ['error', { oneOf: [{ type: 'object' }, { type: 'boolean' }], example: false }, false],
    ['error', { type: 'number', example: 0.02 }, 0.02],
    ['last_error', { type: 'number', examples: [0] }, 0],
    ['errors', { type: 'integer', example: 0 }, 0],
  ])('stays in a success if the document gives its value: %s %j', (key, field, value) => {
    expect(bodyOf(key, field)).toEqual({ [key]: value });
  });

  test('is left out if it would be drawn, as a string with an example is', () => {
    for (const field of [{ type: 'boolean' }, integer, { ...text, example: 'Not found' }])
      expect(bodyOf('error', field)).toEqual({});
  });

  test('is left out if its value counts failures, or is invalid', () => {
    expect(bodyOf('errors', { ...integer, example: 3 })).toEqual({});
    expect(bodyOf('error', { ...integer, minimum: 400, default: 0 })).toEqual({});
  });
});

describe('an example without the tag, which any member would let pass', () => {
  const open = (properties) => ({ type: 'object', properties: { kind: text, ...properties } });
  const pet = { oneOf: [to('Cat'), to('Dog')], discriminator: { propertyName: 'kind' } };
  const schemas = {
    Cat: open({ name: text, lives: integer, home: open({ basket: text }) }),
    Dog: open({ name: text, bark: text, home: open({ kennel: text }) }),
  };
  const component = (example) =>
    fromOpenApi<any>({ components: { schemas: { ...schemas, Pet: { ...pet, example } } } }, 'Pet');

  test.each([
    [{ name: 'Rex', bark: 'loud' }, 'Dog'],
    [{ home: { kennel: 'red' } }, 'Dog'],
    [{ name: 'Tom', lives: 9 }, 'Cat'],
    [{ name: 'Bo' }, 'Cat'],
  ])('%j is a %s, in a body, an item or a component', (example, kind) => {
    const tagged = { ...example, kind };
    expect(responseOf(pet, example, { schemas }).build()).toMatchObject(tagged);
    expect(responseOf({ type: 'array', items: pet }, [example], { schemas }).build()).toMatchObject([tagged]);
    expect(component(example).build()).toEqual(tagged);
  });

  test('stays with a member that takes it, if the nearer one does not', () => {
    const strict = { ...schemas, Dog: { ...schemas.Dog, required: ['size'] } };
    const example = { name: 'Rex', bark: 'loud' };
    expect(responseOf(pet, example, { schemas: strict }).build()).toMatchObject({ ...example, kind: 'Cat' });
  });

  test('stays with the member whose own example it is', () => {
    const Cat = { ...schemas.Cat, example: { name: 'Tom', bark: 'none' } };
    const pets = fromOpenApi<any>({ components: { schemas: { ...schemas, Cat, Pet: pet } } }, 'Pet');
    expect(pets.build({ kind: 'Cat' }).name).toBe('Tom');
  });

  test('lends no key to another member that the test asks for', () => {
    expect(component({ bark: 'loud' }).build({ kind: 'Cat' })).toEqual({ kind: 'Cat' });
  });
});

describe("an example without the discriminator's tag", () => {
  const member = (fields) => ({
    ...object(fields),
    properties: { ...fields, view: text },
    additionalProperties: false,
  });
  const schemas = {
    Public: member({ login: text }),
    Private: member({ login: text, plan: text }),
    User: {
      oneOf: [to('Public'), to('Private')],
      discriminator: { propertyName: 'view', mapping: { public: 'Public', private: 'Private' } },
    },
  };
  const ada = { login: 'ada', plan: 'pro' };
  const tagged = { ...ada, view: 'private' };

  test('picks the member that it fits, in every build and at any depth', () => {
    expect(responseOf(to('User'), ada, { schemas }).buildList(10)).toEqual(new Array(10).fill(tagged));
    const list = responseOf(
      object({ all: { type: 'array', items: to('User') } }),
      { all: [ada, { login: 'bo' }] },
      { schemas },
    );
    expect(list.build()).toEqual({ all: [tagged, { login: 'bo', view: 'public' }] });
    expect(
      built({ components: { schemas: { ...schemas, Me: { allOf: [to('User')], example: ada } } } }, 'Me'),
    ).toEqual(tagged);
  });

  test('gives way to a written tag, and is passed over if it lacks another key', () => {
    expect(responseOf(to('User'), ada, { schemas }).build({ view: 'public' })).not.toHaveProperty('plan');
    expect(
      responseOf(to('User'), { plan: 'pro' }, { schemas })
        .buildList(10)
        .map(({ plan }) => plan),
    ).not.toContain('pro');
  });
});

test('an id of type number counts up, and leaves the count of the integers alone', () => {
  const schema = object({ id: { type: 'number', example: 42 }, owner: object({ id: integer }) });
  expect(responseOf(schema).buildList(3)).toEqual([1, 2, 3].map((id) => ({ id, owner: { id } })));
});

describe('ids that an example has equal', () => {
  const thing = object({ id: integer });
  const side = object({ repo: thing, user: thing });

  test.each([
    ['owner_id', integer, 7, [1, 2]],
    ['ownerId', integer, 7, [1, 2]],
    ['owner_id', text, 'u7', ['u7', 'u8']],
  ])('stay equal in %s beside owner.id', (key, type, id, ids) => {
    const repo = responseOf(object({ [key]: type, owner: object({ id: type }) }), {
      [key]: id,
      owner: { id },
    });
    expect(repo.buildList(2)).toEqual(ids.map((one) => ({ [key]: one, owner: { id: one } })));
  });

  test("stay equal under the same two names, also in a schema's own example", () => {
    const example = {
      head: { repo: { id: 9 }, user: { id: 9 } },
      base: { repo: { id: 9 }, user: { id: 8 } },
    };
    const pull = object({ head: side, base: side });
    const expected = {
      head: { repo: { id: 1 }, user: { id: 2 } },
      base: { repo: { id: 1 }, user: { id: 4 } },
    };
    expect(responseOf(pull, example).build()).toEqual(expected);
    expect(responseOf(object({ pull: { ...pull, example } })).build()).toEqual({ pull: expected });
  });

  test('stay equal where the example is too old to be used', () => {
    const example = { head: { repo: { id: 9 } }, base: { repo: { id: 9 } } };
    const { head, base } = responseOf(object({ head: side, base: side }), example).build();
    expect([head.repo.id, base.repo.id, head.user.id, base.user.id]).toEqual([1, 1, 2, 4]);
  });

  test('keep apart among the items of one list, and where the schema wants that', () => {
    const all = { type: 'array', items: object({ id: integer, user: thing }) };
    const item = { id: 5, user: { id: 5 } };
    expect(responseOf(all, [item, item]).build()).toEqual([
      { id: 1, user: { id: 2 } },
      { id: 3, user: { id: 2 } },
    ]);
    const bounded = object({ owner_id: { ...integer, minimum: 5 }, owner: thing });
    expect(responseOf(bounded, { owner_id: 7, owner: { id: 7 } }).build()).toEqual({
      owner_id: 7,
      owner: { id: 1 },
    });
    const distinct = {
      type: 'array',
      uniqueItems: true,
      items: { type: 'object', properties: { user: thing, n: { const: 1 } } },
    };
    expect(
      responseOf(distinct, [{ user: { id: 5 } }, { user: { id: 5 }, n: 1 }])
        .build()
        .map(({ user }) => user.id),
    ).toEqual([1, 2]);
  });

  test('are not made of ids that differ there', () => {
    const repo = responseOf(object({ owner_id: integer, owner: thing }), { owner_id: 7, owner: { id: 8 } });
    expect(repo.build()).toEqual({ owner_id: 7, owner: { id: 1 } });
  });
});

test('x-webhooks is read as webhooks is', () => {
  const payload = object({ id: { const: 1, readOnly: true } });
  const document = {
    openapi: '3.0.3',
    'x-webhooks': { ping: { post: { operationId: 'pinged', requestBody: json(payload) } } },
  };
  expect([built(document, 'POST ping request'), built(document, 'pinged request')]).toEqual([
    { id: 1 },
    { id: 1 },
  ]);
});

test('ids that are used up are not searched for again until a reset', () => {
  const factory = fromSchema<any>(
    object({ id: { type: 'string', pattern: '^[A-Z]$' } }),
    {},
    { realistic: true },
  );
  const distinct = (count) => new Set(factory.buildList(count).map(({ id }) => id)).size;
  expect(distinct(27)).toBe(26);
  // Each value that is drawn is held to the pattern.
  const matching = vi.spyOn(RegExp.prototype, 'test');
  factory.build();
  const draws = matching.mock.contexts.filter((pattern: RegExp) => pattern.source === '^[A-Z]$').length;
  matching.mockRestore();
  expect(draws).toBeLessThan(50);
  factory.reset();
  expect(distinct(26)).toBe(26);
});

test('a success has an error after all if its schema takes no null there', () => {
  const schema = object({ error: { type: ['string', 'null'], not: { type: 'null' } } });
  expect(responseOf(schema).build().error).toEqual(expect.any(String));
});
