// Rare inputs and limits, each with its right value.
import {
  append,
  belongsTo,
  BuilderError,
  createStrictBuilder,
  each,
  listOf,
  mergeBuilders,
  oneOf,
  optional,
  patch,
  perBuild,
  random,
  ref,
  required,
  resetBuilders,
  sequence,
  union,
  unique,
} from 'deepwith';
import { cloneStrategies, compareCloneStrategies } from 'deepwith/clone';
import { fake } from 'deepwith/faker/en';
import { fromOpenApi, fromSchema } from 'deepwith/schema';
import { JSDOM } from 'jsdom';
import { runInNewContext } from 'node:vm';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { intoThisRealm } from '../../src/faker/realm.js';
import { expectError, expectRejection } from '../support/errors.js';
import { database, from, of } from '../support/fixtures.js';
import { object } from '../support/schemas.js';

const chain = (length, end = {}) => Array.from({ length }).reduce((next) => ({ next }), end);
const copyOf = (value) => of({ value }).build().value;

describe('a wrong argument', () => {
  test.each([
    [() => of({}).traits(5), 'traits() needs an object of functions'],
    [() => of(({ next }) => ({ n: next(1) })).build(), 'next() needs the name of a counter'],
    [() => compareCloneStrategies({}, [] as any), 'extra strategies by name'],
    [() => compareCloneStrategies({}, null as any), 'extra strategies by name'],
    [() => random.date(true as any), 'valid dates'],
    [() => unique(optional({}) as any), 'a generator that draws values'],
    [() => resetBuilders({ seed: NaN }), 'seed to be a number or a string'],
    [() => of({}, { name: 1 }), 'name to be a string'],
    [() => of({}, { freeze: 'yes' }), 'freeze to be true or false'],
    [() => of({}).createList(-1), 'createList() needs a count'],
    [() => of({}).createList(1, null), 'createList() needs overrides'],
    [() => of({}).afterBuild(1), 'afterBuild() needs a function'],
    [() => of({})().afterCreate(1), 'afterCreate() needs a function'],
    [() => of({}).onCreate(1), 'onCreate() needs a function'],
    [() => of({}).map(1), 'map() needs a function'],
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
    const { stack } = expectError(() => of({ a: required() }).build(), 'REQUIRED_UNSET', 'a');
    expect([Error.stackTraceLimit, stack.includes('\n')]).toEqual([limit, limit > 0]);
  });

  test('a check that throws what is no Error passes it on', () => {
    const check = () => {
      throw 'refused';
    };
    expect(() => of({}).validate(check).build()).toThrow('refused');
  });

  test('an issue beneath a primitive found nothing, and one in a lost entry of a Map names no value', () => {
    const refusing = (path) => ({ '~standard': { validate: () => ({ issues: [{ message: 'no', path }] }) } });
    const factory = of({ n: 1, byKey: new Map([[{}, 1]]) });
    const build = (path) => () => factory.validate(refusing(path)).build();
    expectError(build(['n', 'a', 'b']), 'VALIDATION_FAILED', 'n.a.b', 'no (found undefined)');
    expectError(build(['byKey', { key: {} }, 'a']), 'VALIDATION_FAILED', 'byKey.a', 'no\n');
  });
});

describe('limits', () => {
  test('a path may have 1,000 steps', () => {
    const write = (steps) =>
      Array.from({ length: steps }).reduce((path: any) => path.next, of({}).with) as any;
    expect(JSON.stringify(write(1000)(1).build())).toBe(JSON.stringify(chain(1000, 1)));
    expectError(() => write(1001)(1), 'TOO_DEEP', undefined, 'over 1,000 levels');
  });

  test('a merge that goes on for over 1,000 levels is stopped', () => {
    const ring: any = {};
    ring.next = ring;
    const deep = Array.from({ length: 600 }).reduce((path: any) => path.next, of(ring).with) as any;
    expectError(() => deep(patch(chain(600))).build(), 'TOO_DEEP', undefined, 'replace()');
  });

  test('a schema may not have over 200 references within each other', () => {
    const links = (length) =>
      Object.fromEntries(
        Array.from({ length }, (_, at) => [
          at,
          at + 1 < length ? { $ref: `#/components/schemas/${at + 1}` } : { const: 1 },
        ]),
      );
    const document = { components: { schemas: links(230) } };
    const build = (name) => () => fromOpenApi(document, name).build();
    expectError(build('0'), 'UNSUPPORTED_SCHEMA', '', 'over 200 references');
    // What was under way then must not be remembered as impossible.
    expect(build('100')()).toBe(1);
  });
});

describe('copies', () => {
  test('a regular expression goes on from where it was', () => {
    expect(copyOf(Object.assign(/a/g, { lastIndex: 2 })).lastIndex).toBe(2);
  });

  test('an error from before classes keeps its prototype and its fields', () => {
    const old = Object.assign(Object.create(Error.prototype), { detail: { n: 1 } });
    const copy = copyOf(old);
    expect([copy instanceof Error, Reflect.ownKeys(copy), copy.detail === old.detail]).toEqual([
      true,
      ['detail'],
      false,
    ]);
  });

  test('a class with the look of a DOM node is shared, and one with half of it is not', () => {
    class Half {
      get nodeType() {
        return 1;
      }
    }
    class Whole extends Half {
      cloneNode() {}
    }
    const [half, whole] = [new Half(), new Whole()];
    expect([copyOf(half) === half, copyOf(whole) === whole]).toEqual([false, true]);
  });

  test('the fields of a buffer are kept, unless it is a large one of a built-in class', () => {
    class Mine extends Uint8Array {}
    const tagged = (bytes) => copyOf(Object.assign(bytes, { tag: 1 })).tag;
    const buffers = [new Uint8Array(4096), new Mine(4097), new Uint8Array(4097), Buffer.alloc(4097)];
    expect(buffers.map(tagged)).toEqual([1, 1, undefined, undefined]);
  });

  test('a primitive passes through each strategy', () => {
    for (const clone of Object.values(cloneStrategies))
      expect([clone(1), clone(undefined)]).toEqual([1, undefined]);
  });

  test('a strategy is not given a generator, and one in an object that it drops is left out', () => {
    const clone = vi.fn(({ id }) => ({ id }));
    const factory = of({ id: 0, dropped: { n: sequence() } }, { clone });
    expect(factory.with.id(sequence()).build()).toEqual({ id: 1 });
    expect(clone).toHaveBeenCalledOnce();
  });

  test('a saved row that went through a strategy is still that row', async () => {
    const { save, log } = database();
    const user = of({ name: 'Ada', age: 1 }).onCreate(save('user'));
    const buyer = await user.create();
    await of({ buyer: user }, { clone: cloneStrategies.json }).onCreate(save('order')).create({ buyer });
    expect(log).toEqual(['user', 'order']);
  });

  test("a strategy that loses an error's stack is told so", () => {
    const blank = (error) => Object.assign(new Error(error.message), { stack: 'other' });
    const { losses } = compareCloneStrategies(new Error('a'), { blank } as any).at(-1)!;
    expect(losses.map(({ path }) => path)).toEqual(['stack']);
  });

  test("what Faker made in another realm gets this one's prototypes", () => {
    const foreign = runInNewContext('({ all: [new Date(5), new Map(), 1], bare: Object.create(null) })');
    const id = sequence();
    const copy: any = intoThisRealm(Object.assign(foreign, { id }));
    const prototypes = [copy, copy.all, copy.all[0], copy.all[1], copy.bare].map(Object.getPrototypeOf);
    const expected = [
      Object.prototype,
      Array.prototype,
      Date.prototype,
      Object.getPrototypeOf(foreign.all[1]),
      null,
    ];
    expect(prototypes.map((prototype, at) => prototype === expected[at])).toEqual(Array(5).fill(true));
    expect([copy.id === id, foreign instanceof Object]).toEqual([true, false]);
  });
});

describe('writes', () => {
  test('a setter does not run the getter that it takes the place of', () => {
    const base = {
      get total() {
        return expect.unreachable();
      },
    };
    expect(of(base).with.total(1).build()).toEqual({ total: 1 });
  });

  test('a failed write is mended only by a later one to its own place', () => {
    const builder = of({ a: 1, b: 1 }).with.b(2).with.a.x(1).with.b(3);
    expectError(() => builder.build(), 'NOT_AN_OBJECT', 'a');
    expect(builder.with.a(2).build()).toEqual({ a: 2, b: 3 });
  });

  test('overrides leave out a deep key that was removed and never set', () => {
    const factory = of(({ overrides }) => ({ a: { b: { c: 1 } }, seen: overrides }));
    expect(factory.without.a.b.c().build()).toEqual({ a: { b: {} }, seen: {} });
  });

  test('an item that an updater changes keeps its earlier writes, applied once', () => {
    const order = of({ lines: listOf(of({ tags: [], n: 0 }), 1), other: 0 });
    const builder = order.with.lines[0]
      .tags(append('a'))
      .with.lines(([line]) => [{ ...line, n: 1 }, { n: 2 }]);
    expect(builder.with.lines[1].n(3).build().lines).toEqual([{ tags: ['a'], n: 1 }, { n: 3 }]);
  });

  test('a list that is shared refuses append', () => {
    expectError(
      () =>
        of({ all: ref([1]) })
          .with.all(append(2))
          .build(),
      'SHARED_VALUE',
      'all',
    );
  });

  test('a merged object takes the place of one that cannot be copied', () => {
    const { body } = new JSDOM().window.document;
    expect(mergeBuilders(of({ at: body }), of({ at: { n: 1 } })).build()).toEqual({ at: { n: 1 } });
  });

  test('an optional item of a list is undefined until it is written beneath', () => {
    const factory = of({ all: listOf(optional({ a: 1, b: 2 }), 2) });
    expect(factory.with.all[1].a(3).build().all).toStrictEqual([undefined, { a: 3, b: 2 }]);
  });

  test("a patch of each item, and of one, waits for a factory's output", () => {
    const cart = of({ all: [{ n: 1 }, { n: 2 }] }).map(({ all }) => ({
      all: all.map(({ n }) => ({ n, m: n })),
    }));
    const built = of({ cart })
      .with.cart.all[each](patch({ n: 0 }))
      .with.cart.all[1](patch({ m: 5 }))
      .build();
    expect(built.cart.all).toEqual([
      { n: 0, m: 1 },
      { n: 0, m: 5 },
    ]);
  });

  test('each cannot reach a saved row through map', async () => {
    const line = of({ n: 1 }).onCreate(database().save('line'));
    const order = of({ lines: [line] }).map(({ lines }) => ({ all: lines }));
    const creating = of({ order })
      .onCreate((value) => value)
      .with.order.all[each].n(2)
      .create();
    await expectRejection(creating, 'UPDATER_CONFLICT', 'order.all[0]');
  });

  test('a unique list is new as a whole', () => {
    const all = of({ pair: unique(listOf(oneOf(0, 1), 2)) }).buildList(4);
    expect(all.map(({ pair }) => pair.join('')).sort()).toEqual(['00', '01', '10', '11']);
  });

  test('a unique value beneath an updater belongs to its factory, and is free again after a reset', () => {
    const builder = of({ all: listOf({ n: unique(random.int(1, 2)) }, 1) }).with.all((all) => all);
    const draw = () =>
      builder
        .buildList(2)
        .map(({ all }) => all[0].n)
        .sort();
    expect(draw()).toEqual([1, 2]);
    expectError(draw, 'POOL_EXHAUSTED', 'all[0].n');
    resetBuilders();
    expect(draw()).toEqual([1, 2]);
  });

  test('a patch that waits in an item that an updater keeps is applied once, with its generators', () => {
    const line = of({ at: { a: 0, b: 0 }, sum: from(({ at }) => at.a + at.b) });
    const built = of({ lines: listOf(line, 2) })
      .with.lines[0](patch({ at: { a: perBuild(() => 3) } }))
      .with.lines((lines) => lines.reverse())
      .with.lines[1].at.b(4)
      .build();
    expect(built.lines[1]).toEqual({ at: { a: 3, b: 4 }, sum: 7 });
  });

  test('an item with a cycle is kept through an updater', () => {
    const item = of({
      n: 1,
      twice: from(({ n }) => n * 2),
      ring: perBuild(() => ((ring: any) => (ring.self = ring))({})),
    });
    const [first] = of({ all: listOf(item, 1) })
      .with.all((all) => all)
      .with.all[0].n(4)
      .build().all;
    expect([first.twice, first.ring.self === first.ring]).toEqual([8, true]);
  });
});

describe('union', () => {
  test('an empty list in a member may hold any item', () => {
    const factory = of(union({ all: { n: 1 }, of: 1 }, { all: [], of: 2 }));
    expect(factory.with.all[0].x(1).build()).toEqual({ all: [{ x: 1 }], of: 2 });
  });

  test('of two fields that could be the tag, the first counts', () => {
    const factory = of(union({ a: 'x', b: 'x', n: 1 }, { a: 'y', b: 'y', n: 2 }));
    expect([factory.build({ a: 'y', b: 'x' }).n, factory.build({ a: 'x', b: 'y' }).n]).toEqual([2, 1]);
  });

  test('a patch with a cycle chooses too', () => {
    const given: any = { b: 5 };
    given.self = given;
    const { at } = of({ at: union({ a: 1 }, { b: 1, c: 1, self: null }) }).build({ at: given });
    expect([at.b, at.c, at.self === at]).toEqual([5, 1, true]);
  });
});

describe('rows', () => {
  test('a factory whose whole value is a key saves the parent, and then itself', async () => {
    const { save, log } = database();
    const key = of(belongsTo(of({}).onCreate(save('user')))).onCreate((id) => void log.push(id));
    expect([await key.create(), log]).toEqual(['user1', ['user', 'user1']]);
  });

  test('a saved row with no keys is said to have none', async () => {
    const line = of({ orderId: belongsTo(of({}).onCreate(() => ({}))) }).onCreate((row) => row);
    await expectRejection(line.create(), 'MISSING_KEY', 'orderId', 'has: no keys');
  });

  test('onCreate may give a primitive', async () => {
    const user = of({}).onCreate(() => 7);
    expect(
      await of({ userId: belongsTo(user, (id: any) => id), user })
        .onCreate((row) => row)
        .create(),
    ).toEqual({ userId: 7, user: 7 });
  });

  test('a hook that drops a hasMany list leaves no item to save', async () => {
    const { save, log } = database();
    const order = of({})
      .onCreate(save('order'))
      .hasMany('lines', listOf(of({}).onCreate(save('line')), 2), ({ id }) => ({ orderId: id }))
      .afterBuild(() => ({}));
    expect(order.build()).toEqual({});
    expect([await order.create(), log]).toEqual([{ id: 'order1' }, ['order']]);
  });

  test('an item that only wraps a factory that saves is saved', async () => {
    const { save, log } = database();
    const line = of({}).onCreate(save('line'));
    const order = of({}).onCreate(save('order'));
    await order.hasMany('lines', [of(line), of(of(line))], ({ id }) => ({ orderId: id })).create();
    expect(log).toEqual(['order', 'line', 'line']);
    await expectRejection(
      order.hasMany('lines', [of(of({}))], () => ({})).create(),
      'NO_ON_CREATE',
      'lines[0]',
    );
  });
});

describe('schemas', () => {
  const standard = (more) => ({ '~standard': { version: 1, ...more } }) as any;

  test('one that only describes itself is checked by Ajv', () => {
    const schema = standard({ jsonSchema: { input: () => object({ n: { const: 1 } }) } });
    expect(fromSchema(schema).build()).toEqual({ n: 1 });
    expectError(() => fromSchema(schema).build({ n: 2 }), 'VALIDATION_FAILED', 'n');
  });

  test('one that cannot describe itself gives the cause', () => {
    const input = ({ target }) => {
      throw new Error(`no ${target}`);
    };
    expectError(
      () => fromSchema(standard({ jsonSchema: { input } })),
      'UNSUPPORTED_SCHEMA',
      '',
      'no draft-2020-12',
    );
  });

  test('a refusal with no issues is a refusal of the whole', () => {
    const validate = ({ n }) => (n === 3 ? { value: { n } } : { issues: [] });
    const schema = standard({ validate, jsonSchema: { input: () => object({ n: { enum: [1, 2, 3] } }) } });
    expect(fromSchema(schema).buildList(5)).toEqual(Array(5).fill({ n: 3 }));
  });

  test('a pointer through what is missing, or is no object, is refused', () => {
    for (const $ref of ['#/type/length', 'lost.json#/a'])
      expectError(() => fromSchema(object({ a: { $ref } })), 'UNSUPPORTED_SCHEMA', '', 'not part of it');
  });

  test('a document with no schemas has no near names', () => {
    expectError(
      () => fromOpenApi({ components: { schemas: {} } }, 'Pet'),
      'INVALID_ARGUMENT',
      '',
      'are: none',
    );
  });

  test('a reference may lead to true or false, and from a URN to a name', () => {
    const $defs = { any: true, none: false, named: { $id: 'named.json', const: 1 } };
    const field = {
      anyOf: [{ $ref: '#/$defs/none' }, { allOf: [{ $ref: '#/$defs/any' }, { $ref: 'named.json' }] }],
    };
    expect(fromSchema(object({ field }, { $id: 'urn:shop:root', $defs })).build()).toEqual({ field: 1 });
  });
});
