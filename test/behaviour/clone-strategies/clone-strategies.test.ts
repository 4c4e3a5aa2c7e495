import { createBuilder, derive, listOf, random, ref, sequence } from 'deepwith';
import { cloneStrategies, compareCloneStrategies } from 'deepwith/clone';
import { runInNewContext } from 'node:vm';
import { afterEach, expect, test, vi } from 'vitest';
import { expectError } from '../../support/errors.js';
import { database } from '../../support/database.js';

afterEach(() => {
  vi.unstubAllGlobals();
  vi.useRealTimers();
});

test.each(Object.entries(cloneStrategies))('generators and nested builders work with %s', (_, clone) => {
  const handler = () => {};
  const shared = { n: 1 };
  const factory = createBuilder<any>(
    {
      id: sequence(),
      in: {
        child: createBuilder({ n: 1 }),
        twice: derive((self: any) => self.id * 2),
        handler: ref(handler),
      },
      lines: listOf({ id: sequence() }, 2),
      at: random.date(0, 0),
      a: shared,
      b: shared,
    },
    { clone },
  );
  expect(factory.with.in.child.n(5).with.a.n(2).build()).toStrictEqual({
    id: 1,
    in: { child: { n: 5 }, twice: 2, handler },
    lines: [{ id: 1 }, { id: 2 }],
    at: new Date(0),
    a: { n: 2 },
    b: { n: 1 },
  });
});

test('the strategy copies the base and the values passed in', () => {
  const factory = createBuilder<any>({ a: new Date(0) }, { clone: cloneStrategies.json });
  expect(factory.with.b(new Date(0)).build()).toEqual({
    a: '1970-01-01T00:00:00.000Z',
    b: '1970-01-01T00:00:00.000Z',
  });
});

test("a user's strategy can copy what the built-in one shares, and cannot spoil the base", () => {
  class Counter {
    #n = 1;
    read = () => this.#n;
  }
  const counter = new Counter();
  const factory = createBuilder<any>(
    { counter, in: { n: 1 } },
    { clone: (value: any) => ({ ...value, counter: new Counter() }) },
  );
  expect(factory.with.in.n(2).build().counter).not.toBe(counter);
  expect(factory.build().in.n).toBe(1);
});

test('structured uses the polyfill where there is no native function, and polyfill always does', () => {
  const native = vi.fn(structuredClone);
  vi.stubGlobal('structuredClone', native);
  cloneStrategies.polyfill({});
  cloneStrategies.structured({});
  expect(native).toHaveBeenCalledTimes(1);
  vi.stubGlobal('structuredClone', undefined);
  expect(cloneStrategies.structured({ set: new Set([1]) })).toEqual({ set: new Set([1]) });
});

test('a comparison lists what each strategy loses', () => {
  class Point {
    x = 1;
  }
  const twin = {};
  const value = {
    at: new Date(0),
    point: new Point(),
    gone: undefined,
    zero: -0,
    map: new Map([[1, { n: 1 }]]),
    twins: [twin, twin],
  };
  const rows = compareCloneStrategies(value, {
    shallow: (x) => ({ ...x }),
    hollow: (x) => ({
      ...cloneStrategies.builtin(x),
      at: Object.create(Date.prototype),
      map: new Map([[1, { n: 2 }]]),
      more: 1,
    }),
  });
  expect(
    Object.fromEntries(rows.map(({ name, losses }) => [name, losses.map(({ path }) => path).sort()])),
  ).toMatchObject({
    builtin: [],
    lodash: [],
    structured: ['point'],
    json: ['at', 'gone', 'map', 'point', 'twins[1]', 'zero'],
    shallow: ['at', 'map', 'point', 'twins'],
    hollow: ['at', 'map[0].n', 'more'],
  });
  expect(rows.map(({ name, faithful }) => (faithful ? name : '')).join('')).toBe('builtinlodash');
  expect(rows[4].losses).toContainEqual({ path: 'gone', reason: 'dropped' });
  expect(rows[5].losses).toContainEqual({ path: 'at', reason: 'left shared with the original' });
  expect(rows.every(({ nsPerClone }) => Number.isFinite(nsPerClone))).toBe(true);
});

test('a strategy that throws is a row, not a failure, and fake timers do not hang it', () => {
  vi.useFakeTimers();
  const json = compareCloneStrategies({ big: 1n }).find(({ name }) => name === 'json');
  expect(json).toEqual({
    name: 'json',
    nsPerClone: NaN,
    faithful: false,
    losses: [{ path: '', reason: expect.stringContaining('BigInt') }],
  });
  expectError(() => compareCloneStrategies({}, { mine: 1 } as any), 'INVALID_ARGUMENT', '', 'mine');
});

test('a primitive passes through each strategy', () => {
  for (const clone of Object.values(cloneStrategies))
    expect([clone(1), clone(undefined)]).toEqual([1, undefined]);
});

test('a strategy is not given a generator, and one in an object that it drops is left out', () => {
  const clone = vi.fn(({ id }) => ({ id }));
  const factory = createBuilder({ id: 0, dropped: { n: sequence() } }, { clone });
  expect(factory.with.id(sequence()).build()).toEqual({ id: 1 });
  expect(clone).toHaveBeenCalledOnce();
});

test('a saved row that went through a strategy is still that row', async () => {
  const { save, log } = database();
  const user = createBuilder({ name: 'Ada', age: 1 }).onCreate(save('user'));
  const buyer = await user.create();
  await createBuilder({ buyer: user }, { clone: cloneStrategies.json })
    .onCreate(save('order'))
    .create({ buyer });
  expect(log).toEqual(['user', 'order']);
});

test("a strategy that loses an error's stack is told so", () => {
  const blank = (error) => Object.assign(new Error(error.message), { stack: 'other' });
  const { losses } = compareCloneStrategies(new Error('a'), { blank } as any).at(-1)!;
  expect(losses.map(({ path }) => path)).toEqual(['stack']);
});

test('a factory or a builder is built first, and no counter moves', () => {
  const factory = createBuilder({ id: sequence(), at: new Date(0) });
  const lostByJson = (given) => compareCloneStrategies(given)[4].losses.map(({ path }) => path);
  expect([lostByJson(factory), lostByJson(factory.with.id(NaN)), factory.build().id]).toEqual([
    ['at'],
    ['id', 'at'],
    1,
  ]);
});

test('a copy in another realm is called that once, and its other losses are listed too', () => {
  class Point {}
  const foreign = () => runInNewContext('({ all: [new Date(0), new Date(2)], point: {} })');
  const { losses } = compareCloneStrategies(
    { all: [new Date(0), new Date(1)], point: new Point() },
    { foreign },
  ).at(-1)!;
  expect(losses).toEqual([
    { path: '', reason: expect.stringContaining('is of another realm') },
    { path: 'point', reason: 'lost its prototype: an instance of Point became an object' },
    { path: 'all[1]', reason: 'its contents changed' },
  ]);
});

test('a clone option that throws is named, with its factory', () => {
  const form = createBuilder<any>({ id: 1 }, { name: 'form', clone: cloneStrategies.json });
  expectError(
    () => form.build({ id: 1n }),
    'INVALID_ARGUMENT',
    '',
    /^\[form\] The clone strategy json threw: .*BigInt/,
  );
  expectError(() => createBuilder({ form: form.with.id([1n]) }).build(), 'INVALID_ARGUMENT', 'form', 'json');
});

test("a function, a promise and another library's factory are compared as they stand", () => {
  vi.useFakeTimers();
  const make = vi.fn(() => ({}));
  const lostByJson = (given) => compareCloneStrategies(given)[4].losses.map(({ path }) => path);
  expect([make, Promise.resolve({}), { build: make }].map(lostByJson)).toEqual([[''], [''], ['build']]);
  expect(make).not.toHaveBeenCalled();
});
