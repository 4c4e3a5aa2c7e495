import { createBuilder } from 'deepwith';
import { fromSchema, invalidVariants } from 'deepwith/schema';
import { expect, test } from 'vitest';
import * as z from 'zod';
import { object } from '../../support/schemas.js';

/** What is put in place of a field with this value, or beneath it. */
function breaks(schema, value) {
  const whole = schema instanceof z.ZodType ? z.object({ field: schema }) : object({ field: schema });
  const [missing, ...others] = invalidVariants(createBuilder({ field: value }), whole);
  expect(missing).toEqual({ path: 'field', rule: 'required', value: {} });
  return others.map(({ path, rule, value }: any) => [path.replace('field', '') + rule, value.field]);
}

const text = ['type', 'text'];

const number = ['type', 123];

const bound = (value) => ['bound', value];

test.each([
  [{ type: 'number', minimum: 1, maximum: 5 }, 3, [text, bound(0), bound(6)]],
  [{ type: 'number', exclusiveMinimum: 0.5, exclusiveMaximum: 5.5 }, 3, [text, bound(0.5), bound(5.5)]],
  [
    { type: 'integer', exclusiveMinimum: 0.5, exclusiveMaximum: 5.5 },
    3,
    [text, bound(0), bound(6), ['type', 3.5]],
  ],
  [{ type: 'integer', maximum: 5 }, 5, [text, bound(6), ['type', 4.5]]],
  [{ type: 'integer', multipleOf: 5, minimum: 10, maximum: 20 }, 10, [text, bound(5), bound(25), bound(11)]],
  [
    { type: 'number', multipleOf: 2, exclusiveMinimum: 3, exclusiveMaximum: 7 },
    4,
    [text, bound(2), bound(8), bound(5)],
  ],
  [{ type: 'string', minLength: 2, maxLength: 4 }, 'abc', [number, bound('a'), bound('aaabc')]],
  [{ type: 'string', minLength: 3, pattern: 'c$' }, 'abc', [number, bound('bc'), ['pattern', '!!!']]],
  [{ type: 'string', maxLength: 4, pattern: '^ab' }, 'abc', [number, bound('abccc'), ['pattern', '!!!']]],
  [{ type: 'string', format: 'date' }, '2020-01-01', [number, ['format', '!!!!!!!!!!']]],
  [{ type: 'string', maxLength: 1e6 }, 'a', [number]],
  [{ enum: [1, 7, 3] }, 1, [['enum', 8]]],
  [{ const: true }, true, [['enum', false]]],
  [{ enum: [1, 'a'] }, 1, [['enum', 2]]],
  [{ enum: ['a', 'b'] }, 'b', [['enum', 'not-b']]],
  [{ type: 'null' }, null, [text]],
  [{ type: ['string', 'null'], minLength: 1 }, 'a', [number, bound('')]],
  [{ type: ['string', 'number', 'boolean'] }, 'a', [['type', {}]]],
  [
    { type: 'array', minItems: 2, maxItems: 3, items: { const: 1 } },
    [1, 1],
    [text, bound([1]), bound([1, 1, 1, 1]), ['[0]enum', [2, 1]]],
  ],
  [
    { type: 'array', prefixItems: [{ const: 1 }], items: { const: 5 } },
    [1, 5],
    [text, ['[0]enum', [2, 5]], ['[1]enum', [1, 6]]],
  ],
  [{ type: 'object', additionalProperties: { const: 1 } }, { a: 1 }, [text, ['.aenum', { a: 2 }]]],
  [{ type: 'object', additionalProperties: { const: 1 } }, {}, [text, ['.keyenum', { key: 2 }]]],
  [{ type: 'object', patternProperties: { '^x$': { const: 1 } } }, {}, [text, ['.xenum', { x: 2 }]]],
  [
    { type: 'object', propertyNames: { enum: ['en'] }, additionalProperties: { const: 1 } },
    {},
    [text, ['.enenum', { en: 2 }]],
  ],
  [{ type: 'object', properties: { a: { const: 1 } } }, { a: 1 }, [text, ['.aenum', { a: 2 }]]],
])('%j is broken by the nearest values to %j', (schema, value, expected) => {
  expect(breaks(schema, value)).toEqual(expected);
});

test('dates and bigints are broken one step past each bound', () => {
  const dates = z.date().min(new Date(1000)).max(new Date(5000));
  expect(breaks(dates, new Date(2000))).toEqual([text, bound(new Date(999)), bound(new Date(5001))]);
  expect(breaks(z.bigint().min(1n).max(5n), 2n)).toEqual([text, bound(0n), bound(6n)]);
});

test('a list of unique items is made too long with new ones', () => {
  const schema = { type: 'array', uniqueItems: true, maxItems: 2, items: { type: 'string' } };
  const [, [rule, list]] = breaks(schema, ['a']);
  expect([rule, new Set(list).size, list.length]).toEqual(['bound', 3, 3]);
});

test('the member of a union that the fixture has is broken first, with its own values', () => {
  const member = (kind) => object({ kind: { const: kind }, [kind]: { const: 1 }, note: { type: 'string' } });
  const found = breaks({ anyOf: [member('a'), member('b')] }, { kind: 'b', b: 1, note: 'mine' });
  const ofField = (name) => found.findIndex(([where]) => where === `.${name}enum`);
  expect(found[ofField('b')][1]).toEqual({ kind: 'b', b: 2, note: 'mine' });
  expect(found[ofField('a')][1]).toMatchObject({ kind: 'a', a: 2 });
  expect(ofField('b')).toBeLessThan(ofField('a'));
});

test('a recursive definition is gone through once', () => {
  const node = { type: 'object', properties: { next: { $ref: '#' }, size: { const: 1 } } };
  expect(invalidVariants(fromSchema(node)).map(({ path, rule }) => `${path} ${rule}`)).toEqual([
    'next type',
    'size enum',
  ]);
});
