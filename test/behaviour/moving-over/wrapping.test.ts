import { build as defineBot } from '@jackfranklin/test-data-bot';
import { createBuilder } from 'deepwith';
import { Sync } from 'factory.ts';
import { Factory } from 'fishery';
import { createRequire } from 'node:module';
import { isDeepStrictEqual } from 'node:util';
import { describe, expect, test } from 'vitest';

const webhooks = createRequire(import.meta.url)('@octokit/webhooks-examples');
const PAYLOADS = webhooks.map(({ examples }) => examples[0]);
const RECORDS = [
  {
    lines: [
      { a: 1, b: 1 },
      { a: 2, b: 2 },
    ],
    grid: [
      [1, 2],
      [3, 4],
    ],
  },
  { ways: { 0: 'out', 1: 'in' } },
  { byId: { 1234567: { a: 1, b: 2 }, 12345678901: { a: 3 }, '-1': 'none', 5: [1, 2], name: 'mixed' } },
  { 0: { a: 1, b: 2 }, 1: 'one', name: 'mixed' },
  [
    { a: 1, b: 1 },
    { a: 2, b: 2 },
  ],
];

const fishery = (value) => {
  const old = Factory.define(() => structuredClone(value));
  return createBuilder(({ overrides }) => old.build(overrides));
};

/** The wrappers that the manual calls safe. */
const WRAPPERS = {
  Fishery: fishery,
  'factory.ts'(value) {
    const old = Sync.makeFactory(structuredClone(value));
    return createBuilder(({ overrides }) => old.build(overrides));
  },
  'test-data-bot'(value) {
    const old = defineBot({ fields: structuredClone(value) });
    return createBuilder(() => old());
  },
  'a helper that spreads'(value) {
    const old = (overrides = {}) => ({ ...value, ...overrides });
    return createBuilder(() => old());
  },
};

function pathsToLeaves(value, path = []) {
  const keys = typeof value === 'object' && value !== null ? Object.keys(value) : [];
  return keys.length ? keys.flatMap((key) => pathsToLeaves(value[key], [...path, key])) : [path];
}

/** The paths at which a write through the wrapper gives something else than through a static base. */
function wrongWrites(wrap, value) {
  const [plain, wrapped] = [createBuilder(value), wrap(value)];
  const write = (factory, path) =>
    path
      .reduce(
        (step, key) => step[key],
        factory.with,
      )('changed')
      .build();
  return pathsToLeaves(value).filter((path) => !isDeepStrictEqual(write(wrapped, path), write(plain, path)));
}

describe.each(Object.entries(WRAPPERS))('a wrapper around %s', (name, wrap) => {
  test("gives what a static base gives, for a write to each leaf of GitHub's payloads", () => {
    expect(PAYLOADS.flatMap((payload) => pathsToLeaves(payload)).length).toBeGreaterThan(9000);
    expect(PAYLOADS.flatMap((payload) => wrongWrites(wrap, payload))).toEqual([]);
  });

  test('does so for lists, and for records with integer and mixed keys', () => {
    // Only Fishery has factories of lists.
    const values = RECORDS.filter((value) => name === 'Fishery' || !Array.isArray(value));
    expect(values.flatMap((value) => wrongWrites(wrap, value))).toEqual([]);
  });
});

test('a write into a list or a record keeps the rest of it, also in a base that spreads', () => {
  const defaults = {
    lines: [
      { a: 1, b: 1 },
      { a: 2, b: 2 },
    ],
    ways: { 0: 'out', 1: 'in' },
    in: { list: [1, 2], n: 1 },
  };
  for (const factory of [
    fishery(defaults),
    createBuilder(({ overrides }) => ({ ...defaults, ...overrides })),
  ]) {
    expect(factory.with.lines[1].a(9).with.ways[1234567]('X').with.in.list[0](5).build()).toStrictEqual({
      lines: [
        { a: 1, b: 1 },
        { a: 9, b: 2 },
      ],
      ways: { 0: 'out', 1: 'in', 1234567: 'X' },
      in: { list: [5, 2], n: 1 },
    });
    expect(factory.build({ ways: { 1: 'X' } }).ways).toStrictEqual({ 0: 'out', 1: 'X' });
  }
});

test('an old hook may edit a list that was passed in', () => {
  const old = Factory.define(() => ({ tags: [] as string[], count: 0 })).afterBuild((built) => {
    built.count = built.tags.push('old');
  });
  const tags = ['a'];
  const built = createBuilder(({ overrides }) => old.build(overrides)).build({ tags });
  expect([built, tags]).toEqual([{ tags: ['a'], count: 2 }, ['a']]);
});
