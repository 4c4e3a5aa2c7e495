import { Type as Old } from '@sinclair/typebox';
import { fromSchema } from 'deepwith/schema';
import Type from 'typebox';
import Value from 'typebox/value';
import { expect, test } from 'vitest';
import { expectError } from '../../support/errors.js';

const Even = Type.Refine(
  Type.Integer(),
  (n) => n % 2 === 0,
  () => 'must be even',
);
const Range = Type.Refine(Type.Object({ from: Even, to: Even }), ({ from, to }) => from < to);
const Trimmed = Type.Refine(Type.String(), (text) => text.trim() === text);
const Stay = Type.Object({
  range: Range,
  all: Type.Array(Even),
  either: Type.Union([Even, Type.Null()]),
  name: Trimmed,
});

test.each([false, true])("each build passes TypeBox's own check, with realistic %s", (realistic) => {
  const builds = fromSchema(Stay, {}, { realistic }).buildList(40);
  expect(builds.filter((built) => !Value.Check(Stay, built))).toEqual([]);
});

test('a write that a refinement refuses is an error', () => {
  const stay = fromSchema<any>(Stay);
  expectError(() => stay.with.all([3]).build(), 'VALIDATION_FAILED', 'all[0]', 'must be even');
  expectError(() => stay.with.name(5).build(), 'VALIDATION_FAILED', 'name', 'must be string');
});

test('a codec gives its encoded value, and a type that JSON lacks is an error', () => {
  const Port = Type.Codec(Type.Literal('80'))
    .Decode(Number)
    .Encode(() => '80' as const);
  expect(fromSchema(Type.Object({ port: Port })).build()).toEqual({ port: '80' });
  expect(fromSchema(Old.Object({ a: Old.Literal(1), b: Old.Optional(Old.String()) })).build()).toEqual({
    a: 1,
  });
  for (const schema of [Type.BigInt(), Old.Date()])
    expectError(() => fromSchema(schema), 'UNSUPPORTED_SCHEMA', '');
});
