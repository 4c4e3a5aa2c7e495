// These values are in users' snapshots. If a test here fails, the change is a breaking one.
import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import { resetBuilders, sequence } from 'deepwith';
import { fromSchema } from 'deepwith/schema';
import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import * as z from 'zod';
import { object } from '../../support/schemas.js';

const texts = (key, values) =>
  object(Object.fromEntries(values.map((value) => [value, { type: 'string', [key]: value }])));

const rules = (count) =>
  Array.from({ length: count }, (_, n) => ({
    if: { properties: { kind: { const: `k${n}` } } },
    then: { required: [`f${n}`] },
  }));

const events = createRequire(import.meta.url)('@octokit/webhooks-schemas');

const event = (name) => ({
  $schema: events.$schema,
  definitions: events.definitions,
  $ref: `#/definitions/${name}`,
});

const Pay = z.union([
  z.object({ t: z.literal('a'), data: z.object({ n: z.int(), a: z.string() }) }),
  z.object({ t: z.literal('b'), data: z.object({ n: z.int() }) }),
  z.object({ t: z.string(), other: z.boolean() }),
]);

const Tree = z.object({
  n: z.int(),
  get kids() {
    return z.array(Tree);
  },
  get next() {
    return Tree.nullable();
  },
});

const Range = z
  .object({ from: z.int(), to: z.int(), note: z.string(), more: Pay.optional() })
  .refine(({ from, to }) => from < to);

const CASES: Record<string, [schema: any, write?: (builder) => unknown]> = {
  formats: [
    texts(
      'format',
      'date time date-time duration uri uri-reference email hostname ipv4 ipv6 uuid json-pointer byte password own'.split(
        ' ',
      ),
    ),
  ],
  patterns: [
    texts('pattern', [
      '^\\d{3}-\\w+$',
      '^(a|bc)?[^x]{2}$',
      'mid',
      '^a[\\t ]*b$',
      '^[\\x20-\\x7e]+$',
      '^(\\p{L}|1)$',
    ]),
  ],
  numbers: [
    object({
      a: { type: 'integer', exclusiveMinimum: 5 },
      b: { type: 'number', multipleOf: 0.25, maximum: 0 },
      c: { minimum: 3 },
    }),
  ],
  lists: [
    object({
      set: { type: 'array', items: { enum: [1, 2, 3] }, minItems: 3, uniqueItems: true },
      has: { contains: { const: 1 } },
      pair: { prefixItems: [{ type: 'boolean' }, {}] },
    }),
  ],
  'draft 7': [
    {
      $schema: 'http://json-schema.org/draft-07/schema#',
      $id: 'https://example.com/a.json',
      ...object({
        pair: { items: [{ $ref: '#n' }, { $ref: 'a.json#/definitions/n' }], additionalItems: false },
        maybe: { type: 'string', nullable: true, default: 'x' },
      }),
      definitions: { n: { $id: '#n', type: 'integer' } },
    },
  ],
  records: [
    object({
      a: { patternProperties: { '^x-[a-z]$': { type: 'integer' } }, minProperties: 2 },
      b: { additionalProperties: { type: 'boolean' } },
    }),
    (b) => b.with.b.k(true),
  ],
  logic: [
    object({
      one: {
        oneOf: [
          { type: 'integer', multipleOf: 2 },
          { type: 'integer', multipleOf: 3 },
        ],
      },
      not: { enum: [1, 2, 3], not: { const: 1 } },
      any: { type: ['null', 'string', 'integer'] },
    }),
  ],
  'three rules': [object({ kind: { enum: ['k0', 'k1', 'k2', 'none'] } }, { allOf: rules(3) })],
  'ten rules': [object({ kind: { type: 'string' } }, { allOf: rules(10) })],
  'one object in two places': [
    ((part) => object({ a: part, b: object({ part }) }))(
      object({ all: { type: 'array', items: { type: 'integer' } } }),
    ),
  ],
  zod: [
    z.object({
      e: z.email(),
      u: z.url(),
      d: z.date(),
      b: z.bigint(),
      s: z
        .string()
        .min(2)
        .max(9)
        .meta({ examples: ['same'] }),
      r: z.record(z.enum(['a']), z.number()),
    }),
  ],
  'a union': [z.object({ pay: Pay, all: z.array(Pay).min(2) })],
  'a union that is written to': [
    z.object({ pay: Pay, all: z.array(Pay) }),
    (b) => b.with.pay.data.n(1).with.all[2].t('b'),
  ],
  'a union at the root': [Pay, (b) => b.patch({ data: { n: 1 } })],
  recursion: [Tree, (b) => b.with.next.next.kids[1].n(1)],
  'a refinement': [Range],
  'a refinement and writes': [Range, (b) => b.with.from(sequence((n) => -n)).with.more.other(true)],
  'a refinement that a hook meets': [
    Range,
    (b) => b.with.from(900).afterBuild((range) => void (range.to = 901)),
  ],
  valibot: [
    toStandardJsonSchema(
      v.object({ e: v.pipe(v.string(), v.email()), p: v.picklist(['a', 'b']), d: v.date() }),
    ),
  ],
  arktype: [
    type({ id: 'string.uuid', n: '1 <= number.integer <= 9', tags: 'string[]', either: 'string | number' }),
  ],
  'a pull request event': [event('pull_request$opened'), (b) => b.with.installation.id(1)],
  'any issue event': [event('issues_event')],
};

test.each(Object.entries(CASES))('%s', (name, [schema, write]) => {
  resetBuilders();
  const builder = fromSchema(schema, undefined, { name })();
  write?.(builder);
  const all = builder
    .buildList(25)
    .map((built) => JSON.stringify(built, (_, part) => (typeof part === 'bigint' ? `${part}n` : part)));
  expect([all[0].slice(0, 600), createHash('sha256').update(all.join()).digest('hex')]).toMatchSnapshot();
});
