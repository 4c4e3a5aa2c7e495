import { createBuilder, derive, perBuild, resetBuilders, sequence } from 'deepwith';
import { fromOpenApi, fromSchema } from 'deepwith/schema';
import { beforeEach, describe, expect, test } from 'vitest';
import * as z from 'zod';
import * as mini from 'zod/mini';
import { expectError, expectRejection } from '../../support/errors.js';
import { built, documentOf, json, to } from '../../support/open-api.js';
import { object } from '../../support/schemas.js';

beforeEach(() => resetBuilders());

const text = { type: 'string' };
const realistic = { realistic: true };

describe('a build that a write has spoilt', () => {
  const Range = z
    .object({ from: z.int().min(0).max(1000), to: z.int().min(0).max(1000), more: z.any().optional() })
    .refine(({ from, to }) => from < to);
  const range = fromSchema(Range).with.from(999).toFactory();
  const saving = range.onCreate((row) => row);

  test('is not drawn again under a derive two factories down, or an async one', async () => {
    const more = createBuilder({ in: createBuilder({ n: 0 }) });
    expectError(
      () =>
        range.with
          .more(more)
          .with.more.in.n(derive(({ to }) => to))
          .build(),
      'VALIDATION_FAILED',
      '',
    );
    await expectRejection(saving.with.more(derive(async ({ to }) => to)).create(), 'VALIDATION_FAILED', '');
  });

  test("passes on a derive's own error in the second try", () => {
    let runs = 0;
    expect(() => range.with.more(derive(() => runs++ && expect.unreachable('again'))).build()).toThrow(
      'again',
    );
  });

  test('keeps what was written beneath a generator', () => {
    const more = perBuild(() => ({}));
    expect(range.with.more(more).with.more.a.b(1).build()).toEqual({
      from: 999,
      to: 1000,
      more: { a: { b: 1 } },
    });
  });
});

describe('text ids keep apart', () => {
  const distinct = (rows) => new Set(rows.map(({ id }) => id)).size;
  const id = z.string().meta({ examples: ['a1'] });

  test('under an async schema', async () => {
    const factory = fromSchema(
      z.object({ id }).refine(async () => true),
      {},
      realistic,
    );
    expect(distinct(await factory.onCreate((row) => row).createList(3))).toBe(3);
  });

  test('under a refinement that throws until a default is there', () => {
    const schema = z.object({ id, n: z.any() }).refine(({ n }) => n.deep.length === 0);
    expect(distinct(fromSchema(schema, { n: { deep: [] } }, realistic).buildList(3))).toBe(3);
  });

  test('where an optional one is made for an updater', () => {
    const factory = fromSchema(z.object({ in: z.object({ id }).optional() }), { in: {} }, realistic);
    expect(distinct(factory.buildList(3).map((one) => one.in))).toBe(3);
  });
});

test('a counted id gives way where a refinement keeps refusing it', () => {
  expect(
    fromSchema(
      z.object({
        id: z
          .int()
          .min(0)
          .max(1000)
          .refine((n) => n > 500),
      }),
      {},
      realistic,
    ).build().id,
  ).toBeGreaterThan(500);
});

test('a whole text is readable too', () => {
  expect(fromSchema(text, undefined, realistic).build()).toMatch(/^[a-z]+ [a-z]+$/);
});

test('a pipe that chance satisfies is left to chance, and one that nothing does is named', () => {
  expect(fromSchema(z.object({ a: z.string().pipe(z.string().min(2)) })).build().a.length).toBeGreaterThan(1);
  expectError(
    () => fromSchema(z.object({ a: z.string().pipe(z.any().pipe(z.never())) })).build(),
    'VALIDATION_FAILED',
    'a',
  );
});

test('a record takes a symbol key as any object does', () => {
  const key = Symbol('key');
  expect(fromSchema({ type: 'object', additionalProperties: text }).with[key](1).build()).toEqual({
    [key]: 1,
  });
});

test('a write beneath a union of primitives is an error, and beneath an open member it is not', () => {
  expectError(
    () =>
      fromSchema(object({ a: { anyOf: [{ const: 1 }, { type: 'integer', enum: [1] }] } }))
        .with.a.b(1)
        .build(),
    'NOT_AN_OBJECT',
    'a',
  );
  const open = fromSchema(object({ a: { anyOf: [object({ in: {} }), object({ n: text })] } }));
  expect(open.with.a.in({ deep: { er: 1 } }).build()).toEqual({ a: { in: { deep: { er: 1 } } } });
});

test("zod/mini's partial records take their keys from an enum or a literal", () => {
  for (const key of [mini.enum(['a']), mini.literal('a')])
    expect(
      fromSchema(mini.partialRecord(key, mini.object({ n: mini.literal(1), m: mini.int() })))
        .with.a.m(2)
        .build(),
    ).toEqual({ a: { n: 1, m: 2 } });
});

test('a Swagger document is told from a schema that refers into one', () => {
  const document = { swagger: '2.0', definitions: { One: { const: 1 } } };
  expectError(() => fromSchema(document), 'UNSUPPORTED_SCHEMA', '', 'fromOpenApi');
  expect(fromSchema({ ...document, $ref: '#/definitions/One' }).build()).toBe(1);
});

test('a dynamic reference leads to a root that has its anchor', () => {
  const schema = {
    $dynamicAnchor: 'node',
    ...object({ n: { const: 1 }, all: { type: 'array', maxItems: 1, items: { $dynamicRef: '#node' } } }),
  };
  expect(fromSchema(schema).build().all[0].n).toBe(1);
});

describe('an OpenAPI document', () => {
  test('that Ajv cannot compile is told to be corrected', () => {
    expectError(
      () => built({ components: { schemas: { A: { type: 'text' } } } }, 'A'),
      'UNSUPPORTED_SCHEMA',
      '',
      'in the document',
    );
  });

  test('with an operation that has no responses says so', () => {
    expectError(
      () => built(documentOf({}), 'getPet'),
      'INVALID_ARGUMENT',
      '',
      'has no 2xx or default response',
    );
  });

  test('keeps its other schemas whole after one fails halfway', () => {
    const schemas = {
      Good: object({ n: { const: 1 } }),
      Broken: object({ lost: to('Lost') }),
      Both: object({ a: to('Good'), b: to('Broken') }),
    };
    const document = { components: { schemas } };
    expectError(() => built(document, 'Both'), 'UNSUPPORTED_SCHEMA');
    expect(built(document, 'Good')).toEqual({ n: 1 });
  });

  test('may have a field that is a union of itself', () => {
    const schemas = { Loop: { anyOf: [text, to('Loop')] }, Back: { anyOf: [to('Back'), text] } };
    const body = json({ type: 'object', properties: { a: to('Back') } });
    expect(fromOpenApi(documentOf({ requestBody: body }, { schemas }), 'getPet request').build()).toEqual({});
  });

  test('takes a file beside an example', () => {
    const schema = object({ file: { type: 'string', format: 'binary' }, from: { type: 'integer' } });
    const body = json(schema, { example: { file: 'a', from: 1 } });
    expect(built(documentOf({ requestBody: body }), 'getPet request')).toEqual({ file: 'a', from: 1 });
  });

  test('has a discriminator whose tags are narrowed twice, with no type', () => {
    const kind = { allOf: [{ enum: ['Cat', 'Dog'] }, { enum: ['Cat'] }] };
    const schemas = {
      Cat: object({ kind }),
      Dog: object({ kind: { description: 'any' }, id: { const: 1 } }),
      Pet: { oneOf: [to('Cat'), to('Dog')], discriminator: { propertyName: 'kind' } },
    };
    const pet = fromOpenApi({ components: { schemas } }, 'Pet');
    expect(new Set(pet.buildList(20).map(({ kind }) => kind))).toEqual(new Set(['Cat', 'Dog']));
    expect(pet.build({ kind: 'Dog', n: sequence() })).toMatchObject({ id: 1 });
  });

  test('has a discriminator that lists itself, and a member with its own mapping', () => {
    const tagged = (mapping) => ({ propertyName: 'kind', mapping });
    const schemas = {
      Pet: {
        ...object({ kind: text }),
        oneOf: [to('Pet'), to('Dog')],
        discriminator: tagged({ pet: 'Pet' }),
      },
      Dog: { ...object({ kind: text }), discriminator: tagged({ pug: 'Pug' }) },
      Pug: { allOf: [to('Dog'), object({ snores: { const: true } })] },
    };
    const kinds = fromOpenApi({ components: { schemas } }, 'Pet')
      .buildList(20)
      .map(({ kind }) => kind);
    expect(new Set(kinds)).toEqual(new Set(['pet', 'pug']));
  });
});
