import {
  append,
  BuilderError,
  createBuilder,
  createStrictBuilder,
  listOf,
  mergeBuilders,
  oneOf,
  optional,
  patch,
  perBuild,
  random,
  required,
  resetBuilders,
  sequence,
  unique,
} from 'deepwith';
import { compareCloneStrategies } from 'deepwith/clone';
import { fake } from 'deepwith/faker/en';
import { fromSchema } from 'deepwith/schema';
import { beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { expectError, expectRejection } from '../../support/errors.js';

beforeEach(() => resetBuilders());

describe('a wrong argument', () => {
  test.each([
    [() => createBuilder({}).traits(5), 'traits() needs an object of functions'],
    [() => createBuilder(({ next }) => ({ n: next(1) })).build(), 'next() needs the name of a counter'],
    [() => compareCloneStrategies({}, [] as any), 'extra strategies by name'],
    [() => compareCloneStrategies({}, null as any), 'extra strategies by name'],
    [() => random.date(true as any), 'valid dates'],
    [() => unique(optional({}) as any), 'a generator that draws values'],
    [() => resetBuilders({ seed: NaN }), 'seed to be a number or a string'],
    [() => createBuilder({}, { name: 1 }), 'name to be a string'],
    [() => createBuilder({}, { freeze: 'yes' }), 'freeze to be true or false'],
    [() => createBuilder({}).createList(-1), 'createList() needs a count'],
    [() => createBuilder({}).createList(1, null), 'createList() needs overrides'],
    [() => createBuilder({}).afterBuild(1), 'afterBuild() needs a function'],
    [() => createBuilder({})().afterCreate(1), 'afterCreate() needs a function'],
    [() => createBuilder({}).onCreate(1), 'onCreate() needs a function'],
    [() => createBuilder({}).map(1), 'map() needs a function'],
    [() => createStrictBuilder()(null as any), 'createStrictBuilder() needs'],
    [() => fake(1 as any), 'fake() needs a function'],
    [() => perBuild(1 as any), 'perBuild() needs a function'],
    [() => fromSchema({ type: 'null' }, {}, { optionals: 1 } as any), 'fromSchema() needs optionals'],
  ])('is named: %#', async (act, message) => {
    await expectRejection((async () => act())(), 'INVALID_ARGUMENT', '', message);
  });

  test.each([
    ['x'.repeat(60), `"${'x'.repeat(60)}"`],
    ['x'.repeat(61), `"${'x'.repeat(60)}…"`],
    [5n, '5n'],
    [Object.create(null), 'an object'],
    [{ constructor: 'text' }, 'an object'],
    [new (class {})(), 'an object'],
  ])('is shown in short: %#', (value, shown) => {
    expect(() => sequence(value as any)).toThrow(new RegExp(`but got ${shown}\\.$`));
  });
});

test('a generator that was never built prints its name', () => {
  const names = [required(), oneOf(1)].map((generator) => JSON.stringify(generator));
  expect(names).toEqual(['{"generator":"required()"}', '{"generator":"oneOf()"}']);
});

describe('errors', () => {
  test('a subclass knows only its own instances', () => {
    class Mine extends BuilderError {}
    const [mine, plain] = [new Mine('TOO_DEEP', 'mine'), new BuilderError('TOO_DEEP', 'plain')];
    expect([mine instanceof Mine, mine instanceof BuilderError, plain instanceof Mine]).toEqual([
      true,
      true,
      false,
    ]);
    expect(plain.path).toBe('');
  });

  test.each([0, 3])('a stack limit of %i is left as it was', (limit) => {
    const before = Error.stackTraceLimit;
    onTestFinished(() => void (Error.stackTraceLimit = before));
    Error.stackTraceLimit = limit;
    const { stack } = expectError(() => createBuilder({ a: required() }).build(), 'REQUIRED_UNSET', 'a');
    expect([Error.stackTraceLimit, stack.includes('\n')]).toEqual([limit, limit > 0]);
  });

  test('a check that throws what is no Error passes it on', () => {
    const check = () => {
      throw 'refused';
    };
    expect(() => createBuilder({}).validate(check).build()).toThrow('refused');
  });

  test('an issue beneath a primitive found nothing, and one in a lost entry of a Map names no value', () => {
    const refusing = (path) => ({ '~standard': { validate: () => ({ issues: [{ message: 'no', path }] }) } });
    const factory = createBuilder({ n: 1, byKey: new Map([[{}, 1]]) });
    const build = (path) => () => factory.validate(refusing(path)).build();
    expectError(build(['n', 'a', 'b']), 'VALIDATION_FAILED', 'n.a.b', 'no (found undefined)');
    expectError(build(['byKey', { key: {} }, 'a']), 'VALIDATION_FAILED', 'byKey.a', 'no\n');
  });
});

describe("an error's stack", () => {
  const deep = Array.from({ length: 30 }).reduce(
    (next) => createBuilder({ next }),
    createBuilder({ a: 1 }).with.a.b(1),
  ) as any;
  const saving = createBuilder({ a: createBuilder({}).onCreate(() => ({})) })
    .validate(() => false)
    .onCreate(() => {});

  test.each([
    [
      'a deep build',
      function mine() {
        deep.buildList(1);
      },
    ],
    [
      'a bad value',
      function mine() {
        createBuilder({}).with.a.b({ c: [createBuilder({}).with.x] });
      },
    ],
    [
      'create()',
      function mine() {
        return saving.create();
      },
    ],
    [
      'createList()',
      function mine() {
        return saving.createList(2);
      },
    ],
  ])("has the user's line under a limit of ten frames: %s", async (_, mine) => {
    const limit = Error.stackTraceLimit;
    Error.stackTraceLimit = 10;
    const error = await (async () => mine())().catch((thrown) => thrown);
    const limitAfter = Error.stackTraceLimit;
    Error.stackTraceLimit = limit;
    expect(error.stack.match(/at mine\d* .*errors\.test/g)).toHaveLength(1);
    expect([error.name, limitAfter]).toEqual(['BuilderError', 10]);
  });
});

const order = createBuilder<any>({ customer: { name: 'Ada' } }, { name: 'order' });

const untouched = { customer: { name: 'Ada' } };

describe('errors', () => {
  test.each([
    [() => createBuilder(Symbol() as any), 'a base that is an object'],
    [() => createBuilder(null as any), 'got null'],
    [() => createBuilder(Promise.resolve({})), 'Promise'],
    [() => createBuilder((() => undefined) as any).build(), 'return an object'],
    [() => createBuilder({}, { stict: true } as any), '"stict"'],
    [() => createBuilder({}, { clone: 'json' } as any), 'clone to be a function'],
    [() => createBuilder({}, 'name' as any), 'options in an object'],
    [() => mergeBuilders(order, {} as any), 'argument 2 is an object'],
    [() => mergeBuilders(order() as any, order), 'toFactory()'],
    [() => (mergeBuilders as any)(order), 'two factories'],
    [() => createBuilder(class {}), 'got a class'],
    [() => createBuilder({ ...order, id: 1 }), 'cannot be spread'],
    [() => createBuilder({ ...order(), id: 1 }), 'cannot be spread'],
    [() => createBuilder({ a: { ...sequence(), id: 1 } }), 'cannot be spread'],
    [() => [{}].map(order.build), 'called on its factory'],
    [() => order.buildList(-1), 'got -1'],
    [() => order.buildList(1.5), 'got 1.5'],
    [() => order.buildList(1, null as any), 'a function'],
    [() => order.build(5), 'an object of fields'],
    [() => patch(5), 'an object of fields'],
    [() => (order.with.a as any)(), 'takes one value'],
    [() => (order.with.a as any)(1, 2), 'takes one value'],
    [() => (order.without.a as any)(1), 'takes no argument'],
    [() => (order.without as any)(), 'Name the key'],
    [() => order.with(5), 'a whole object'],
    [() => createBuilder({ byId: new Map([[1, { id: sequence() }]]) }), 'byId: A Map or Set cannot hold'],
  ])('bad input %# names its cause', (action, cause) => {
    expectError(action, 'INVALID_ARGUMENT', undefined, cause);
  });

  test("give the factory's name and the path as it would be typed", () => {
    const builder = order.with.lines(append({}, {}, { 'unit-price': 1 })).with.lines[2]['unit-price'].x(1);
    const error = expectError(
      () => builder.build(),
      'NOT_AN_OBJECT',
      'lines[2]["unit-price"]',
      /^\[order\] lines\[2\]\["unit-price"\]: /,
    );
    expect(error).toBeInstanceOf(Error);
    expect(error.name).toBe('BuilderError');
    expect(new Error('x')).not.toBeInstanceOf(BuilderError);
  });

  test('of a bad write last until a later write replaces that place', () => {
    for (const builder of [order(), createBuilder<any>(order)()]) {
      builder.with.customer.name.first('A').with.other(1);
      expectError(() => builder.build(), 'NOT_AN_OBJECT', 'customer.name');
      expect(builder.with.customer.name('Bo').build()).toEqual({ customer: { name: 'Bo' }, other: 1 });
    }
    const shifted = order.with.list([1, {}]).with.list[0].x(1).without.list[0]().with.list[0](2);
    expectError(() => shifted.build(), 'NOT_AN_OBJECT', 'list[0]');
  });

  test("of the user's own pass through, and leave the builder usable", () => {
    const own = new RangeError('mine');
    let fails = true;
    const builder = order().with.customer((customer) => {
      customer.name = 'changed';
      if (fails) throw own;
      return customer;
    });
    for (let round = 0; round < 300; round++) expect(() => builder.build()).toThrow(own);
    fails = false;
    expect(builder.build().customer.name).toBe('changed');
    expect(order.build()).toStrictEqual(untouched);
  });
});

test.each(['transient', 'associations'])(
  "Fishery's %s is refused wherever it is left over",
  async (option) => {
    const [factory, leftover] = [createBuilder({ n: 1 }).onCreate(() => {}), { [option]: {} }];
    const calls = [
      () => factory({}, leftover),
      () => factory.build({}, leftover),
      () => factory().peek(undefined, leftover),
      () => factory.buildList(1, {}, leftover),
      () => factory.create({}, leftover),
      () => factory.createList(1, {}, leftover),
    ];
    for (const call of calls)
      await expectRejection((async () => call())(), 'INVALID_ARGUMENT', '', `no ${option} option`);
    expect([{ n: 2 }].map(factory).map((builder: any) => builder.build())).toEqual([{ n: 2 }]);
  },
);

test('a factory that was not built says so in JSON', () => {
  const user = createBuilder({ id: 1 }, { name: 'user' });
  expect([JSON.stringify(user), JSON.stringify({ user })]).toEqual([
    '"[Factory user: call build() to get a value]"',
    '{"user":"[Factory user: call build() to get a value]"}',
  ]);
});

test("an error's stack has the caller's line once, on a line of its own", () => {
  const failsToBuild = () => createBuilder({ n: required() }).build();
  const { stack } = expectError(failsToBuild, 'REQUIRED_UNSET', 'n');
  const frames = stack.split('\n').filter((line) => line.includes('failsToBuild'));
  expect(frames).toEqual([expect.stringMatching(/^ +at failsToBuild \([^()]*\)$/)]);
});

test('an error that deepwith wraps is the cause of its own', () => {
  const cause = new RangeError('too big');
  const clone = () => {
    throw cause;
  };
  expect(expectError(() => createBuilder({}, { clone }).build(), 'INVALID_ARGUMENT', '').cause).toBe(cause);
  const uncopyable = expectError(
    () => createBuilder({ map: new Proxy(new Map(), {}) }),
    'INVALID_ARGUMENT',
    'map',
  );
  expect(uncopyable.cause).toBeInstanceOf(TypeError);
});

describe('a count above ten million', () => {
  const item = createBuilder({ n: 1 }).onCreate((row) => row);

  test.each([10_000_001, 1.8e12, Infinity])('is refused at once: %d', async (count) => {
    for (const take of [(n) => item.buildList(n), (n) => listOf(item, n)])
      expectError(() => take(count), 'INVALID_ARGUMENT', '', '10,000,000 at most');
    await expectRejection(item.createList(count), 'INVALID_ARGUMENT', '', '10,000,000 at most');
  });

  test('is refused as the position that a list would grow to, and as the minimum of a schema', () => {
    const list = createBuilder({ all: listOf(item, 1) });
    expectError(() => list.with.all[10_000_000].n(2).build(), 'INVALID_INDEX', 'all[10000000]', '10,000,000');
    const schema = { type: 'array', items: { const: 1 }, minItems: 10_000_001 };
    expectError(() => fromSchema(schema).build(), 'UNSUPPORTED_SCHEMA', '', '10,000,000');
  });

  test("is taken as a string's length, which has a limit of its own", () => {
    expect(createBuilder(random.string(10_000_001)).build().length).toBe(10_000_001);
    expectError(() => random.string(100_000_001), 'INVALID_ARGUMENT', '', '100,000,000 at most');
  });

  test('is the first that is refused', () => {
    expect(createBuilder({ all: listOf(item, 10_000_000) }).build({ all: [] })).toEqual({ all: [] });
  });
});
