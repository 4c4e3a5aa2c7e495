import addFormats from 'ajv-formats';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { describe, expect, test } from 'vitest';
import { Branches } from '../../src/schema/read/branches.js';
import { Definitions } from '../../src/schema/read/dialects.js';
import { holds } from '../../src/schema/read/holds.js';

const ajv = addFormats(new Ajv2020({ strict: false }));

const VALUES = [
  ...[null, true, false, -1, 0, 1, 1.5, 2, 3, 4, 6, '', 'a', 'ab', 'abc', 'b', 'ba', 'a@example.com'],
  ...[[], [1], ['a'], [1, 2], [1, 'a'], ['a', 1], [1, 2, 3]],
  ...[{}, { a: 1 }, { a: 3 }, { a: 'a' }, { b: 1 }, { a: 1, b: 2 }, { a: 1, b: 'a' }, { a: 1, b: 2, c: 3 }],
];

const number = { type: 'number' };

const PLAIN = [
  ...['null', 'boolean', 'integer', 'number', 'string', 'array', 'object'].map((type) => ({ type })),
  ...[
    { type: ['string', 'null'] },
    { const: 1 },
    { const: null },
    { enum: ['a', 2, null] },
    { enum: [1, 2] },
  ],
  ...['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum'].flatMap((key) => [
    { [key]: 1 },
    { [key]: 3 },
  ]),
  ...['minLength', 'maxLength', 'minItems', 'maxItems', 'minProperties'].flatMap((key) => [
    { [key]: 1 },
    { [key]: 2 },
  ]),
  ...[{ pattern: '^a' }, { pattern: 'b' }, { required: ['a'] }, { required: ['b'] }],
  ...[{ items: number }, { items: { maximum: 1 } }, { properties: { a: number } }],
  ...[{ properties: { a: { maximum: 2 }, b: number } }, { dependentRequired: { a: ['b'] } }],
  { dependentRequired: { b: ['c'] } },
];

const OTHERS = [
  ...[{ multipleOf: 2 }, { multipleOf: 1.5 }, { format: 'email' }, { maxProperties: 1 }, { const: { a: 1 } }],
  ...[{ contains: { type: 'string' } }, { prefixItems: [number], items: false }, { not: number }],
  { properties: { a: true }, additionalProperties: false },
  { patternProperties: { '^b': number } },
  { $ref: '#/$defs/small', $defs: { small: { maximum: 1 } } },
  { allOf: [number, { minimum: 2 }] },
  { anyOf: [number, { type: 'string' }] },
  { oneOf: [number, { type: 'integer' }] },
  { if: number, then: { minimum: 2 }, else: { type: 'string' } },
  { if: number, then: { minimum: 2 } },
];

function read(schema) {
  const definitions = new Definitions(schema);
  return { definitions, root: definitions.get(definitions.read('#')) };
}

describe('the quick judgement that guides generation', () => {
  test.each([...PLAIN, ...OTHERS])('agrees with Ajv on %j', (schema) => {
    const { root, definitions } = read(schema);
    const isValid = ajv.compile(schema);
    expect(VALUES.filter((value) => holds(root, value, definitions))).toEqual(
      VALUES.filter((value) => isValid(value)),
    );
  });

  test.each(PLAIN)('joins %j with each other rule into branches that allow what both do', (first) => {
    for (const second of PLAIN) {
      const { root, definitions } = read({ allOf: [first, second] });
      const branches = new Branches(definitions, true).of(root);
      const allowed = VALUES.filter((value) => branches.some((branch) => holds(branch, value, definitions)));
      const ofBoth = VALUES.filter((value) => ajv.validate(first, value) && ajv.validate(second, value));
      expect({ second, allowed }).toEqual({ second, allowed: ofBoth });
    }
  });
});
