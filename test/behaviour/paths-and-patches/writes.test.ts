import createDefault, {
  append,
  createBuilder,
  createStrictBuilder,
  cycle,
  derive,
  each,
  listOf,
  patch,
  perBuild,
  ref,
  replace,
  required,
  resetBuilders,
  sequence,
} from 'deepwith';
import jasmineCore from 'jasmine-core';
import { mock } from 'node:test';
import sinon from 'sinon';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { expectError } from '../../support/errors.js';

beforeEach(() => resetBuilders());

const base = () => ({
  id: 1,
  customer: { name: 'Ada', address: { city: 'Bergen', zip: '5003' } },
  lines: [{ qty: 1 }, { qty: 2 }],
});

const order = createBuilder<any>(base());

const empty = createBuilder<any>({});

describe('with', () => {
  test('replaces what is at a path and nothing else', () => {
    expect(order().with.customer.address.city('Oslo').with.lines[1].qty(5).build()).toStrictEqual({
      id: 1,
      customer: { name: 'Ada', address: { city: 'Oslo', zip: '5003' } },
      lines: [{ qty: 1 }, { qty: 5 }],
    });
    expect(order.build()).toStrictEqual(base());
  });

  test('returns the same builder, which keeps its writes', () => {
    const builder = order();
    expect(builder.with.id(2)).toBe(builder);
    expect([builder.build().id, builder.build().id]).toEqual([2, 2]);
  });

  test('applies writes in order', () => {
    expect(empty.with.a.x(1).with.a({ y: 2 }).with.a.z(3).build()).toStrictEqual({ a: { y: 2, z: 3 } });
  });

  test.each([0, '', false, null, undefined, NaN, -0])('stores %s as given', (value) => {
    expect(order.with.id(value).build()).toStrictEqual({ ...base(), id: value });
    expect(order.build({ id: value })).toStrictEqual({ ...base(), id: value });
    expect(empty.with.a.b(value).build()).toStrictEqual({ a: { b: value } });
  });

  test('captures the base and each value when it is passed', () => {
    const given = { a: { x: 1 } };
    const factory = createBuilder<any>(given);
    const builder = factory().with.b(given.a).patch({ c: given.a }).with.list(append(given.a));
    given.a.x = 9;
    expect(builder.build()).toEqual({ a: { x: 1 }, b: { x: 1 }, c: { x: 1 }, list: [{ x: 1 }] });
  });

  test("never changes the caller's object", () => {
    const given = { x: 1 };
    expect(empty.with.a(given).with.a.x(2).build().a).toEqual({ x: 2 });
    empty.with
      .a(() => given)
      .with.a.x(3)
      .build();
    empty({ a: given }).with.a.x(4).build();
    expect(given).toEqual({ x: 1 });
  });

  test('runs an updater at each build, on a private copy', () => {
    const updater = vi.fn((lines) => (lines.push({ qty: 3 }), lines));
    const builder = order().with.lines((lines) => updater(lines));
    expect(updater).not.toHaveBeenCalled();
    expect(builder.buildList(2).map(({ lines }) => lines.length)).toEqual([3, 3]);
    expect(updater).toHaveBeenCalledTimes(2);
  });

  test('writes to every item, each with its own copy', () => {
    const { lines } = order.with.lines[each]
      .qty((qty) => qty * 10)
      .with.lines[each].meta({})
      .build();
    expect(lines).toEqual([
      { qty: 10, meta: {} },
      { qty: 20, meta: {} },
    ]);
    expect(lines[0].meta).not.toBe(lines[1].meta);
    expect(empty.with.a.list[each].x(1).build()).toStrictEqual({});
    expectError(() => order.with.customer[each](1).build(), 'NOT_A_LIST', 'customer');
  });

  test('appends, creating a missing list', () => {
    expect(
      order.with
        .lines(append({ qty: 3 }))
        .with.lines[2].qty(4)
        .build().lines,
    ).toEqual([{ qty: 1 }, { qty: 2 }, { qty: 4 }]);
    expect(empty.with.a.tags(append('x', 'y')).build()).toEqual({ a: { tags: ['x', 'y'] } });
    expect(order.build({ lines: append({ qty: 3 }) }).lines).toHaveLength(3);
    expectError(() => order.with.id(append(1)).build(), 'NOT_A_LIST', 'id');
  });

  test('works on the root, and on a root that is a list', () => {
    expect(
      order
        .with({ a: 1 })
        .with((all) => ({ ...all, b: 2 }))
        .build(),
    ).toEqual({ a: 1, b: 2 });
    expect(createBuilder([1, 2]).with[1](5).build()).toEqual([1, 5]);
  });
});

describe('without', () => {
  test('removes a key, an entry or an item', () => {
    const built = order.without.customer.address.zip().without.lines[0]().build();
    expect('zip' in built.customer.address).toBe(false);
    expect(built.lines).toEqual([{ qty: 2 }]);
    expect(order.without.lines[each].qty().build().lines).toStrictEqual([{}, {}]);
    expect(order.without.lines[each]().build().lines).toStrictEqual([]);
  });

  test('does nothing where there is nothing', () => {
    expect(order.without.a.b.c().without.lines[7]().without.lines[7].qty().build()).toStrictEqual(base());
  });
});

describe('patches', () => {
  test('merge plain objects, at a path or at the root', () => {
    const expected = { name: 'Ada', address: { city: 'Oslo', zip: '5003' } };
    const changes = { address: { city: 'Oslo' } };
    expect(order.with.customer(patch(changes)).build().customer).toEqual(expected);
    expect(order().patch({ customer: changes }).build().customer).toEqual(expected);
    expect(order({ customer: changes }).build().customer).toEqual(expected);
    expect(order.build({ customer: { address: patch({ city: 'Oslo' }) } }).customer).toEqual(expected);
    expect(order.build({ customer: Object.assign(Object.create(null), changes) }).customer).toEqual(expected);
  });

  test('replace with arrays, instances, undefined and replace()', () => {
    class Guest {
      guest = true;
    }
    expect(order.build({ lines: [{}] }).lines).toEqual([{}]);
    expect(order.build({ customer: new Guest() }).customer).toStrictEqual(new Guest());
    expect(order.build({ customer: undefined })).toStrictEqual({ ...base(), customer: undefined });
    expect(order.build({ customer: replace({ name: 'G' }) }).customer).toEqual({ name: 'G' });
  });

  test('merge into a class instance, and count symbol keys', () => {
    class Point {
      x = 1;
      y = 2;
    }
    const key = Symbol('key');
    const built = createBuilder<any>({ at: new Point(), [key]: { a: 1 } }).build({
      at: { y: 5 },
      [key]: { b: 2 },
    });
    expect(built.at).toStrictEqual(Object.assign(new Point(), { y: 5 }));
    expect(built[key]).toEqual({ a: 1, b: 2 });
  });

  test('given to build() are for that build alone', () => {
    const builder = order();
    expect([builder.build({ id: 2 }).id, builder.build().id]).toEqual([2, 1]);
  });
});

describe('builders and factories', () => {
  test('createBuilder is the default export', () => expect(createDefault).toBe(createBuilder));

  test('buildList edits a fork for each item', () => {
    const builder = order().with.id(7);
    const list = builder.buildList(3, (item, index) => void (index === 1 && item.with.id(0)));
    expect(list.map(({ id }) => id)).toEqual([7, 0, 7]);
    expect(builder.build().id).toBe(7);
    expect(order.buildList(0)).toEqual([]);
  });

  test('fork and toFactory are independent of their builder', () => {
    const builder = empty().with.a(1);
    const [fork, factory] = [builder.fork().with.b(2), builder.toFactory()];
    builder.with.c(3);
    factory().with.d(4);
    expect([builder.build(), fork.build(), factory.build()]).toEqual([
      { a: 1, c: 3 },
      { a: 1, b: 2 },
      { a: 1 },
    ]);
  });

  test('each use of a factory starts a new builder, also through a stored path', () => {
    const { lines } = order.with;
    lines[0].qty(9);
    expect(lines[1].qty(8).build().lines).toEqual([{ qty: 1 }, { qty: 8 }]);
  });

  test('stored paths of two builders keep apart', () => {
    const [first, second] = [empty().with.a, empty().with.a];
    expect([first(1).build(), second(2).build()]).toEqual([{ a: 1 }, { a: 2 }]);
  });

  test('a builder or a factory stands wherever a value may', () => {
    const tag = createBuilder({ n: 1 });
    const builder = tag().with.n(2);
    const factory = createBuilder<any>({ a: tag, list: [builder] })
      .with.b(builder)
      .with.c(() => [tag])
      .patch({ d: { e: tag } })
      .toFactory();
    builder.with.n(3);
    expect(factory.with.a.n(5).build()).toStrictEqual({
      a: { n: 5 },
      list: [{ n: 2 }],
      b: { n: 2 },
      c: [{ n: 1 }],
      d: { e: { n: 1 } },
    });
    expect(createBuilder(tag).with.n(4).build()).toEqual({ n: 4 });
  });

  test('a strict builder builds from its defaults and its writes', () => {
    expect(createStrictBuilder<any>()({ a: 1 }).with.b(2).build()).toEqual({ a: 1, b: 2 });
    expect(createStrictBuilder<any>()()().with.b(2).build()).toEqual({ b: 2 });
  });
});

describe('functions', () => {
  const handler = () => 'called';

  test('are values in a base and in a patch', () => {
    expect(createBuilder<any>({ a: handler }).build({ b: handler })).toEqual({ a: handler, b: handler });
  });

  test('are stored where a function is, be it a method or behind ref()', () => {
    class Service {
      run() {}
    }
    const factory = createBuilder<any>({ a: () => 1, b: ref(() => 1), service: new Service() });
    const built = factory.with.a(handler).with.b(handler).with.service.run(handler).build();
    expect([built.a, built.b, built.service.run]).toEqual([handler, handler, handler]);
    expect(Service.prototype.run).not.toBe(handler);
  });

  test.each([
    ['Vitest', vi.fn(), (fn) => fn.mock.calls.length],
    ['Sinon', sinon.stub(), (fn) => fn.callCount],
    ['Jasmine', jasmineCore.jasmine.createSpy(), (fn) => fn.calls.count()],
    ['node:test', mock.fn(), (fn) => fn.mock.callCount()],
  ])('a mock of %s is stored, never called', (_, fn, calls) => {
    expect(empty.with.onSave(fn).build().onSave).toBe(fn);
    expect(calls(fn)).toBe(0);
  });

  test('a class is stored, since it cannot be an updater', () => {
    class Model {}
    expect(empty.with.model(Model).build().model).toBe(Model);
  });

  test('ref() stores anything as it is', () => {
    const shared = { n: 1 };
    const builder = empty.with.a.fn(ref(handler)).with.a.shared(ref(shared)).with.factory(ref(order));
    const built = builder.with.a((a) => ({ ...a })).build();
    expect(built.a.fn).toBe(handler);
    expect(built.a.shared).toBe(shared);
    expect(built.factory).toBe(order);
    expectError(() => builder.with.a.shared.n(2).build(), 'SHARED_VALUE', 'a.shared');
    expect(shared.n).toBe(1);
  });
});

describe('missing parents', () => {
  test('are created: an array for index 0, else an object', () => {
    expect(empty.with.a(null).with.a.b[0].c(1).build()).toStrictEqual({ a: { b: [{ c: 1 }] } });
  });

  test('are an error under strict, also in a nested factory and in a patch', () => {
    const strict = createBuilder<any>({ a: null, loose: empty }, { strict: true });
    expectError(() => strict.with.a.b(1).build(), 'MISSING_PARENT', 'a', 'optional()');
    expectError(() => strict.with.loose.a.b(1).build(), 'MISSING_PARENT', 'loose.a');
    expectError(() => createBuilder({ strict }).with.strict.a.b(1).build(), 'MISSING_PARENT', 'strict.a');
    expectError(() => strict.build({ a: { b: 1 } }), 'MISSING_PARENT', 'a', 'replace()');
    expect(
      strict.with
        .b(1)
        .with.list(append(1))
        .build({ a: replace({ b: 1 }) }),
    ).toEqual({ a: { b: 1 }, loose: {}, b: 1, list: [1] });
  });

  test('a primitive, a hole and an unknown kind of parent are always errors', () => {
    expectError(() => order.with.customer.name.first('A').build(), 'NOT_AN_OBJECT', 'customer.name', '"Ada"');
    expectError(() => order.with.lines[3].qty(1).build(), 'INVALID_INDEX', 'lines[3]', 'has 2 items');
    expectError(() => order.with.lines[-1](1).build(), 'INVALID_INDEX', 'lines["-1"]');
    expectError(() => order.with.lines.length(5).build(), 'INVALID_INDEX', 'lines.length');
    expectError(() => order.with.byId[7].name('A').build(), 'AMBIGUOUS_PARENT', 'byId');
    expect(order.with.lines[2].qty(3).with.byId({}).with.byId[7]('A').build()).toMatchObject({
      lines: { length: 3 },
      byId: { 7: 'A' },
    });
  });
});

describe('no key is reserved', () => {
  const keys = [
    'name',
    'length',
    'call',
    'apply',
    'then',
    'with',
    'build',
    'constructor',
    'toString',
    'valueOf',
    'toJSON',
  ];
  const more = [
    'prototype',
    '__proto__',
    'content-type',
    '',
    '007',
    Symbol('own'),
    Symbol.iterator,
    Symbol.toStringTag,
  ];

  test.each([...keys, ...more])('%s', (key) => {
    const builder = empty().with.a[key]('x').with[key].b(1);
    const built = builder.build();
    expect(Object.getOwnPropertyDescriptor(built.a, key)?.value).toBe('x');
    expect(Object.getOwnPropertyDescriptor(built, key)?.value).toEqual({ b: 1 });
    expect(Object.getPrototypeOf(built)).toBe(Object.prototype);
    expect(Reflect.ownKeys(builder.without.a[key]().build().a)).toEqual([]);
  });

  test('no path or patch reaches a prototype', () => {
    class Model {}
    const factory = createBuilder<any>({ a: {}, list: [], model: new Model() });
    factory.with.a.constructor.prototype.hit(1).with.a.__proto__.hit(1).with.list.__proto__.hit(1).build();
    factory.with.list.constructor.prototype.hit(1).with.model.__proto__.hit(1).build();
    const hostile = JSON.parse('{"__proto__":{"hit":1},"constructor":{"prototype":{"hit":1}}}');
    expect(Object.keys(factory.build({ a: hostile }).a)).toEqual(['__proto__', 'constructor']);
    factory.build({ model: hostile });
    expectError(
      () => factory.with.model.constructor.prototype.hit(1).build(),
      'SHARED_VALUE',
      'model.constructor',
    );
    for (const value of [{}, [], new Model()]) expect('hit' in value).toBe(false);
  });

  test('no write reaches an object that a prototype or a getter hands out', () => {
    const defaults = { theme: { dark: false } };
    const heir = Object.create(defaults);
    const viewer = {
      get theme() {
        return defaults.theme;
      },
    };
    const built = createBuilder<any>({ heir, viewer })
      .with.heir.theme.dark(true)
      .with.viewer.theme.dark(true)
      .build();
    expect([built.heir.theme.dark, built.viewer.theme.dark, defaults.theme.dark]).toEqual([
      true,
      true,
      false,
    ]);
  });
});

describe('a write that fails', () => {
  const factory = createBuilder({ a: { b: 0, c: 1 }, b: 1, list: [0, {}] });
  const failing = () => factory.with.a.b.x(1);

  test('is mended by a later one that replaces its place, also in a nested factory', () => {
    expect(failing().with.a.b({ y: 1 }).build().a.b).toEqual({ y: 1 });
    expect(failing().with.a({ z: 1 }).build().a).toEqual({ z: 1 });
    const outer = createBuilder({ inner: perBuild(() => ({ b: 0 })) });
    expect(outer.with.inner.b.x(1).with.inner.b(2).build()).toEqual({ inner: { b: 2 } });
  });

  test.each([
    ['beside it', failing().with.a.c(2)],
    ['at the same key elsewhere', failing().with.b(2)],
    ['that only reads it', failing().with.a((a) => a)],
    ['after the items have moved', factory.with.list[0].x(1).without.list[0]().with.list[0]({})],
  ])('is not mended by one %s', (_, builder) => {
    expectError(() => builder.build(), 'NOT_AN_OBJECT', undefined);
  });
});

test('an index of several digits is an index, and other digits are a key', () => {
  const { list, map } = createBuilder({ list: listOf({ n: 0 }, 1), map: {} })
    .with.list[120].n(1)
    .with.map['007'](1)
    .build();
  expect([list.length, list[120], map]).toEqual([121, { n: 1 }, { '007': 1 }]);
});

test.each([
  [
    'NOT_A_LIST',
    'n',
    /Cannot append to 1\. Set this field to a list first/,
    (builder) => builder.patch({ n: append(1) }),
  ],
  [
    'INVALID_INDEX',
    undefined,
    /whole number up to 1\. To add items/,
    (builder) => builder.with.list.length(5),
  ],
])('%s gives the remedy: %s %s', (code, path, message, write) => {
  expectError(() => write(createBuilder({ n: 1, list: [1] })()).build(), code, path, message);
});

const chain = (length, end = {}) => Array.from({ length }).reduce((next) => ({ next }), end);

test('a path may have 1,000 steps', () => {
  const write = (steps) =>
    Array.from({ length: steps }).reduce((path: any) => path.next, createBuilder({}).with) as any;
  expect(JSON.stringify(write(1000)(1).build())).toBe(JSON.stringify(chain(1000, 1)));
  expectError(() => write(1001)(1), 'TOO_DEEP', undefined, 'over 1,000 levels');
});

test('a merge that goes on for over 1,000 levels is stopped', () => {
  const ring: any = {};
  ring.next = ring;
  const deep = Array.from({ length: 600 }).reduce((path: any) => path.next, createBuilder(ring).with) as any;
  expectError(() => deep(patch(chain(600))).build(), 'TOO_DEEP', undefined, 'replace()');
});

test('a setter does not run the getter that it takes the place of', () => {
  const base = {
    get total() {
      return expect.unreachable();
    },
  };
  expect(createBuilder(base).with.total(1).build()).toEqual({ total: 1 });
});

test('a failed write is mended only by a later one to its own place', () => {
  const builder = createBuilder({ a: 1, b: 1 }).with.b(2).with.a.x(1).with.b(3);
  expectError(() => builder.build(), 'NOT_AN_OBJECT', 'a');
  expect(builder.with.a(2).build()).toEqual({ a: 2, b: 3 });
});

test('a list that is shared refuses append', () => {
  expectError(
    () =>
      createBuilder({ all: ref([1]) })
        .with.all(append(2))
        .build(),
    'SHARED_VALUE',
    'all',
  );
});

test('buildList and createList take a patch, of which each item gets its own copy', async () => {
  const user = createBuilder({ id: sequence(), in: { a: 1 } }).onCreate((value) => value);
  const builder = user();
  const list = builder.buildList(2, { in: { b: [2] } });
  expect(list).toEqual([1, 2].map((id) => ({ id, in: { a: 1, b: [2] } })));
  expect(list[0].in.b).not.toBe(list[1].in.b);
  expect(await builder.createList(1, { id: 9 })).toEqual([{ id: 9, in: { a: 1 } }]);
  expect(builder.buildList(1, createBuilder({ other: 1 }))).toEqual([{ other: 1 }]);
  expectError(() => user.buildList(1, 5), 'INVALID_ARGUMENT', '', 'an object of fields');
});

describe('a class instance as the whole patch', () => {
  class Dto {
    name = 'Bo';
    get initial() {
      return this.name[0];
    }
  }
  const base = { id: 1, name: 'Ada', initial: 'A', label: derive(({ name }) => `${name}!`) };
  const expected = Object.assign(new Dto(), { id: 1, label: 'Bo!' });

  test.each([
    ['build()', () => createBuilder(base).build(new Dto())],
    ['a call of the factory', () => createBuilder(() => base)(new Dto()).build()],
    ['a list', () => createBuilder(createBuilder(base)).buildList(1, new Dto())[0]],
    [
      'patch() at a path',
      () =>
        createBuilder({ a: createBuilder(base) })
          .with.a(patch(new Dto()))
          .build().a,
    ],
    ['patch() in a patch', () => createBuilder({ a: createBuilder(base) }).build({ a: patch(new Dto()) }).a],
  ])('keeps the defaults that it lacks, in %s', (_, build) => {
    const built = build();
    expect([built, built.initial]).toStrictEqual([expected, 'B']);
  });

  test('still replaces as a field of a patch, and in replace()', () => {
    const mapped = createBuilder({ a: createBuilder({ b: required() }).map(({ b }) => ({ b })) });
    const built = [
      createBuilder({ a: base }).build({ a: new Dto() }).a,
      createBuilder(base).build(replace(new Dto())),
      mapped.build({ a: { b: new Dto() } }).a.b,
    ];
    expect(built).toStrictEqual([new Dto(), new Dto(), new Dto()]);
  });

  test('is an error if it cannot be copied and would lose a default', () => {
    class Private {
      #name = 'Bo';
      get name() {
        return this.#name;
      }
    }
    const given = new Private();
    expectError(() => createBuilder({ name: '', id: 1 }).build(given), 'SHARED_VALUE', 'id', 'replace()');
    expect(createBuilder({ name: '' }).build(given)).toBe(given);
  });
});

describe('a list that is the whole fixture', () => {
  const counted = createBuilder(({ overrides }) => listOf(7, overrides.n ?? 1)).omit('n');

  test.each([
    createBuilder([1, 2]),
    createBuilder(() => [1, 2]),
    createBuilder(createBuilder(() => [1, 2])),
    createBuilder(listOf(cycle(1, 2), 2)),
  ])('stays under an empty patch, and refuses a key: %#', (factory) => {
    expect([
      factory.build({}),
      createBuilder({ factory }).build({ factory: {} }).factory,
      factory.build([3]),
    ]).toStrictEqual([[1, 2], [1, 2], [3]]);
    expectError(() => factory.build({ n: 2 }), 'INVALID_ARGUMENT', 'n', 'omit()');
    expectError(
      () => createBuilder({ factory }).build({ factory: { n: 2 } }),
      'INVALID_ARGUMENT',
      'factory.n',
    );
  });

  test('takes the keys that it omits as settings', () => {
    const built = [
      counted.build({ n: 2 }),
      counted.with.n(2).build(),
      createBuilder(counted).build({ n: 2 }),
      createBuilder({ counted }).build({ counted: { n: 2 } }).counted,
    ];
    expect(built).toStrictEqual(Array(4).fill([7, 7]));
  });

  test('differs from a list in a field, which a patch replaces', () => {
    expect(createBuilder({ a: [1], b: listOf(1, 1) }).build({ a: {}, b: { n: 1 } })).toEqual({
      a: {},
      b: { n: 1 },
    });
  });
});

describe("a write to a list's length", () => {
  const list = createBuilder({ items: ['a', 'b'] });

  test('cuts the list', () => {
    expect([0, 1, 2].map((length) => list.with.items.length(length).build().items)).toEqual([
      [],
      ['a'],
      ['a', 'b'],
    ]);
  });

  test.each([
    ['a negative number', (items) => items.length(-1)],
    ['a fraction', (items) => items.length(1.5)],
    ['a text', (items) => items.length('1')],
    ['an updater', (items) => items.length(() => 1)],
  ])('refuses %s', (_, write) => {
    expectError(() => write(list.with.items).build(), 'INVALID_INDEX', 'items.length');
  });
});

test('a function that only counts its calls is an updater, and no mock', () => {
  const double = Object.assign((n) => n * 2, { calls: [] });
  expect(createBuilder({ n: 2 }).with.n(double).build()).toEqual({ n: 4 });
});
