import SwaggerParser from '@apidevtools/swagger-parser';
import { resetBuilders } from 'deepwith';
import { fromOpenApi, fromSchema } from 'deepwith/schema';
import { beforeEach, describe, expect, test } from 'vitest';
import { expectError } from '../../support/errors.js';
import { object } from '../../support/schemas.js';

beforeEach(() => resetBuilders());

const to = (name) => ({ $ref: `#/components/schemas/${name}` });

const text = { type: 'string' };

const has = (key) => object({ [key]: { const: 1 } });

const tagged = (mapping?) => ({ discriminator: { propertyName: 'kind', mapping } });

const documentOf = (schemas) =>
  structuredClone({ openapi: '3.0.3', info: {}, paths: {}, components: { schemas } });

/** The different builds of a factory, each as its tag and its other keys. */
const shapesOf = (factory, overrides?) =>
  [
    ...new Set(
      factory.buildList(40, overrides).map(({ kind, ...rest }) => `${kind}: ${Object.keys(rest).sort()}`),
    ),
  ].sort();

describe.each<[string, (schemas, name) => Promise<any>]>([
  ['a document', async (schemas, name) => fromOpenApi(documentOf(schemas), name)],
  [
    'a dereferenced document',
    async (schemas, name) => fromOpenApi(await SwaggerParser.dereference(documentOf(schemas) as any), name),
  ],
  [
    'fromSchema with components',
    async (schemas, name) => fromSchema({ ...to(name), components: { schemas } }),
  ],
])('in %s', (_, factoryOf) => {
  const shapes = (mapping?) => ({
    Shape: { ...object({ kind: text }), ...tagged(mapping) },
    Box: { allOf: [to('Shape'), has('w')] },
    Cube: { allOf: [to('Box'), has('d')] },
  });

  test('a child of a child has its own tag', async () => {
    const cube = await factoryOf(shapes(), 'Cube');
    expect([shapesOf(cube), shapesOf(cube, { kind: 'Cube' })]).toEqual([['Cube: d,w'], ['Cube: d,w']]);
    expect(shapesOf(await factoryOf(shapes({ b: 'Box', c: 'Cube' }), 'Cube'))).toEqual(['c: d,w']);
    expect(() => cube.build({ kind: 'Box' })).toThrow('kind: must be equal to one of the allowed values');
  });

  test('a parent builds the children that it maps, or else all, and any that is asked for', async () => {
    const [all, some] = [await factoryOf(shapes(), 'Shape'), await factoryOf(shapes({ b: 'Box' }), 'Shape')];
    expect([shapesOf(all), shapesOf(all, { kind: 'Other' })]).toEqual([['Box: w', 'Cube: d,w'], ['Other: ']]);
    expect([shapesOf(some), shapesOf(some, { kind: 'Cube' })]).toEqual([['b: w'], ['Cube: d,w']]);
  });

  test('a field that wraps a parent in allOf builds its children', async () => {
    const Holder = object({ shape: { allOf: [to('Shape')], description: 'any' } });
    const holder = await factoryOf({ ...shapes({ b: 'Box', c: 'Cube' }), Holder }, 'Holder');
    expect(shapesOf(holder.map(({ shape }) => shape))).toEqual(['b: w', 'c: d,w']);
  });

  test('a union whose members inherit from it', async () => {
    const { Shape, ...children } = shapes();
    const schemas = { Shape: { ...Shape, oneOf: [to('Box'), to('Cube')] }, ...children };
    expect(shapesOf(await factoryOf(schemas, 'Shape'))).toEqual(['Box: w', 'Cube: d,w']);
    expect(shapesOf(await factoryOf(schemas, 'Cube'))).toEqual(['Cube: d,w']);
  });

  const members = { Cat: has('c'), Dog: has('d'), Fish: has('f') };
  const furry = { oneOf: [to('Cat'), to('Dog')] };
  const withTag = (name) => ({ allOf: [members[name], object({ kind: { enum: [name] } })] });

  test.each([
    ['its own discriminator', undefined, { Furry: { ...furry, ...tagged() } }],
    ['tags in the outer mapping', { Cat: 'Cat', Dog: 'Dog' }, { Furry: furry }],
    ['tags in both', { Cat: 'Furry', Dog: 'Furry' }, { Furry: { ...furry, ...tagged() } }],
    ['constants', undefined, { Furry: furry, Cat: withTag('Cat'), Dog: withTag('Dog') }],
  ])('a member that is a union, with %s', async (_, mapping, more) => {
    const Pet = { oneOf: [to('Furry'), to('Fish')], ...tagged(mapping) };
    const pet = await factoryOf({ Pet, ...members, ...more }, 'Pet');
    expect([shapesOf(pet), shapesOf(pet, { kind: 'Dog' })]).toEqual([
      ['Cat: c', 'Dog: d', 'Fish: f'],
      ['Dog: d'],
    ]);
  });

  test('where tags overlap, a build still matches one member only', async () => {
    const open = (key, ...tags) => ({
      ...object({ kind: { enum: tags } }),
      properties: { kind: { enum: tags }, [key]: text },
    });
    const Pet = (mapping) => ({ oneOf: [to('A'), to('B')], ...tagged(mapping) });
    const apart = await factoryOf(
      { Pet: Pet({ a: 'A', both: 'A', b: 'B' }), A: open('x', 'a', 'both'), B: open('y', 'b', 'both') },
      'Pet',
    );
    expect(shapesOf(apart)).toEqual(['a: ', 'b: ']);
    const alike = await factoryOf(
      { Pet: Pet({ a: 'A', b: 'B' }), A: open('x', 'a', 'b'), B: open('y', 'a', 'b') },
      'Pet',
    );
    for (const { kind, x = '', y = '' } of alike.buildList(20))
      expect([typeof x === 'string', typeof y === 'string']).toEqual([kind === 'a', kind === 'b']);
  });

  test('a tag behind allOf, a mapping into the union itself, and a tag that is a number', async () => {
    const behind = { Kind: { enum: ['cat'] }, Cat: object({ kind: { allOf: [to('Kind')] } }) };
    expect(shapesOf(await factoryOf({ ...behind, Pet: { oneOf: [to('Cat')], ...tagged() } }, 'Pet'))).toEqual(
      ['cat: '],
    );
    const mapping = { first: '#/components/schemas/Pet/oneOf/0', second: '#/components/schemas/Pet/oneOf/1' };
    const inline = await factoryOf({ Pet: { oneOf: [has('c'), has('d')], ...tagged(mapping) } }, 'Pet');
    expect(shapesOf(inline)).toEqual(['first: c', 'second: d']);
    const numbered = {
      Cat: object({ kind: { type: 'integer' } }),
      Pet: { oneOf: [to('Cat')], ...tagged({ 7: 'Cat', 8: 'Lost' }) },
    };
    expect((await factoryOf(numbered, 'Pet')).build()).toEqual({ kind: 7 });
  });
});

test('a parent with no mapping stays as it is if it names its own tags, and a field that is no text takes none', () => {
  const schemasWith = (kind) => ({
    Shape: { ...object({ kind }), ...tagged() },
    Box: { allOf: [to('Shape'), has('w')] },
  });
  expect(shapesOf(fromOpenApi(documentOf(schemasWith({ enum: ['Box'] })), 'Shape'))).toEqual(['Box: ']);
  expect(shapesOf(fromOpenApi(documentOf(schemasWith({ type: 'boolean' })), 'Box'))).toEqual([
    'false: w',
    'true: w',
  ]);
});

test('a schema that only uses a union is no member of it', () => {
  const schemas = {
    Cat: has('c'),
    Pet: { oneOf: [to('Cat')], ...tagged() },
    Owned: { allOf: [to('Pet'), has('o')] },
  };
  const owned = fromOpenApi(documentOf(schemas), 'Owned');
  expect(shapesOf(owned)).toEqual(['Cat: c,o']);
  expectError(() => owned.build({ kind: 'Owned' }), 'VALIDATION_FAILED', 'kind');
});
