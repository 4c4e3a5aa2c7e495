import { append, createBuilder, each, random, ref, resetBuilders, sequence, union } from 'deepwith';
import { compareCloneStrategies } from 'deepwith/clone';
import { fake } from 'deepwith/faker';
import { beforeEach, expect, test } from 'vitest';
import { expectError } from '../../support/errors.js';

beforeEach(() => resetBuilders());

test('a buffer that can grow still can', () => {
  const { buffer } = createBuilder({ buffer: new ArrayBuffer(1, { maxByteLength: 4 }) }).build();
  expect([buffer.resizable, buffer.maxByteLength]).toEqual([true, 4]);
});

test("a subclass of Array keeps its class in a base function's result", () => {
  class Stack extends Array {}
  expect(createBuilder(() => ({ all: Stack.of(1) })).build().all).toStrictEqual(Stack.of(1));
});

test('an instance of a platform class with no constructor is shared', () => {
  const iterator = [1].values();
  expect(createBuilder({ iterator }).build().iterator).toBe(iterator);
});

test("a compiler's wrapper of a JSON file is read once, and a frozen object that only looks like one is not", () => {
  const json = { tags: ['a'] };
  const wrapper = Object.defineProperties(
    {},
    { default: { value: json, enumerable: true }, tags: { get: () => json.tags, enumerable: true } },
  );
  const alike = Object.freeze({
    default: json,
    get other() {
      return json.tags;
    },
  });
  expect(createBuilder(wrapper).build().tags).not.toBe(json.tags);
  expect(createBuilder(alike).build().other).toBe(json.tags);
});

test('a setter that stores a generator may stand beside another generator', () => {
  class Box {
    held = 0;
    other = sequence();
    set value(given) {
      this.held = given;
    }
  }
  expect({
    ...createBuilder(new Box())
      .with.value(sequence((n) => n + 4))
      .build(),
  }).toEqual({ held: 5, other: 1 });
});

test('an instance that cannot be copied may be the whole patch of another', () => {
  class Secret {
    #n = 1;
    read = () => this.#n;
  }
  class Open {
    n = 1;
  }
  const secret = new Secret();
  expect(createBuilder(new Open()).build(secret)).toBe(secret);
});

test('a list with a map takes no setting that it does not omit', () => {
  const list = createBuilder([1]).map((all) => all);
  expectError(() => list.build({ size: 2 }), 'INVALID_ARGUMENT', 'size');
});

test('an object in two places gets its own generated value in each, also when a patch puts it there', () => {
  const twice = {};
  const built = createBuilder({ a: twice, b: twice })
    .with.a.n(1)
    .build({ a: { id: random.int() }, b: { id: random.int() } });
  expect([built.a.id === built.b.id, built.b.n]).toEqual([false, undefined]);
});

test('overrides leave out a write to each item of a list of the base, and a removed generator', () => {
  const seen = [];
  const factory = createBuilder(({ overrides }) => (seen.push(overrides), { all: [{ n: 0 }] }));
  factory.with.all[each].n(1).build();
  factory.with
    .all(Object.assign(new Array(3), { 0: 1, 2: 3 }))
    .without.all[0]()
    .with.all(append(4))
    .build();
  expect(seen).toEqual([{}, { all: [undefined, 3, 4] }]);
});

test('a later write to each item, or with a cycle, picks a member of a union', () => {
  const basket = createBuilder(union({ items: [{ sku: 'a' }] }, { items: [{ weight: 1 }], unit: 'g' }));
  const ring = { self: undefined, unit: 'kg' };
  ring.self = ring;
  expect(basket.with.items[each].sku('b').with.items[each].weight(2).build()).toEqual({
    items: [{ weight: 2 }],
    unit: 'g',
  });
  expect(basket.with.items[0].sku('b').build(ring).items).toEqual([{ weight: 1 }]);
});

test('a Faker that a callback keeps goes on working', () => {
  let kept;
  createBuilder({ n: fake((faker) => void (kept = faker)) }).build();
  expect(new Set(Array.from({ length: 5 }, () => kept.string.uuid())).size).toBe(5);
});

test('a strategy with no name that throws is still explained, and one may drop a saved row', async () => {
  const [failing] = [() => expect.unreachable('no')];
  expectError(
    () => createBuilder({}, { clone: failing }).build(),
    'INVALID_ARGUMENT',
    '',
    'The clone strategy of this factory',
  );
  const row = await createBuilder({})
    .onCreate(() => ({ id: 1 }))
    .create();
  expect(createBuilder({ row }, { clone: () => ({}) }).build()).toEqual({});
});

test('a strategy that turns a primitive into an object is told so', () => {
  expect(compareCloneStrategies(1, { boxing: () => ({}) }).at(-1).losses).toEqual([
    { path: '', reason: 'changed from 1 to an object' },
  ]);
});

test('a path is no matcher, a symbol is no trait, and a spread builder is no JSON', () => {
  const builder = createBuilder({ a: 1 })();
  expect(Object.prototype.toString.call(builder.with.a.asymmetricMatch)).toBe('[object Path]');
  expect(builder.as[Symbol.iterator]).toBeUndefined();
  expectError(() => JSON.stringify({ ...builder }), 'UNCALLED_PATH', '');
});

test('an error is raised where stack traces are off', () => {
  const { prepareStackTrace } = Error;
  Error.prepareStackTrace = () => undefined;
  try {
    expect(() => createBuilder({ a: 1 }).with.a.b(1).build()).toThrow('Cannot write beneath 1');
  } finally {
    Error.prepareStackTrace = prepareStackTrace;
  }
});

test('a frozen Map keeps its own fields', () => {
  const map = Object.freeze(Object.assign(new Map(), { label: 'a' }));
  expect(createBuilder({ map }).build().map.label).toBe('a');
});

test('an updater of a frozen factory leaves a shared object in it unfrozen', () => {
  const log = [];
  const inner = createBuilder({ log: ref(log) }, { freeze: true });
  const built = createBuilder({ inner })
    .with.inner((one) => one)
    .build();
  expect([Object.isFrozen(built.inner), Object.isFrozen(log)]).toEqual([true, false]);
});
