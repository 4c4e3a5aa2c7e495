import { createBuilder, each, listOf, perBuild, ref, resetBuilders, sequence } from 'deepwith';
import { transformSync } from 'esbuild';
import { JSDOM } from 'jsdom';
import { runInNewContext } from 'node:vm';
import ts from 'typescript';
import { beforeEach, describe, expect, test } from 'vitest';
import { expectError } from '../../support/errors.js';

beforeEach(() => resetBuilders());

const copyOf = (value) => createBuilder<any>({ value }).build().value;

const evaluate = (code) => runInNewContext(`${code}; new Subject()`);

describe('values are copied exactly', () => {
  class Tags extends Set {
    label = 'tags';
  }
  class Stack extends Array {}
  class Day extends Date {}
  class Bytes extends Uint8Array {}
  class HttpError extends Error {
    status = 404;
  }
  const sparse = Object.assign(new Array(4), { 1: 'b', extra: 1 });

  test.each(
    Object.entries({
      plain: { b: 1, a: -0, nan: NaN, big: 1n, none: undefined, [Symbol('s')]: { c: 1 } },
      bare: Object.assign(Object.create(null), { a: {} }),
      sparse,
      date: new Date(5),
      invalidDate: new Date(NaN),
      regExp: Object.assign(/a/gu, { lastIndex: 2 }),
      map: new Map<unknown, unknown>([
        [{ k: 1 }, { v: 1 }],
        ['list', [1, [2]]],
      ]),
      set: new Set([{ a: 1 }, 2, [3]]),
      error: Object.assign(new TypeError('no', { cause: { why: 1 } }), { code: 'E' }),
      aggregate: new AggregateError([new Error('a')], 'many'),
      arrayBuffer: new Uint8Array([1, 2]).buffer,
      floats: new Float64Array([1.5, -0]),
      view: new DataView(new Uint8Array([1, 2, 3]).buffer, 1),
      buffer: Buffer.from('abc'),
      largeBuffer: Buffer.alloc(10_000, 7),
      url: new URL('https://example.com/a?b=1#c'),
      params: new URLSearchParams('a=1&a=2'),
      headers: new Headers({ a: '1' }),
      subclasses: [new Tags([1]), Stack.from([1]), new Day(5), new Bytes([1]), new HttpError('gone')],
    }),
  )('%s', (_, value) => {
    const copy = copyOf(value);
    expect(copy).toStrictEqual(value);
    expect(copy).not.toBe(value);
    expect(Object.getPrototypeOf(copy)).toBe(Object.getPrototypeOf(value));
    expect(Reflect.ownKeys(copy)).toEqual(Reflect.ownKeys(value));
  });

  test('built-ins work, and are independent of the base and of other builds', () => {
    const make = () => ({
      date: new Date(5),
      map: new Map([['a', { n: 1 }]]),
      set: new Set([1]),
      bytes: Buffer.from([1]),
      url: new URL('https://example.com/?a=1'),
      params: new URLSearchParams('a=1'),
      headers: new Headers({ a: '1' }),
      error: new Error('no', { cause: { n: 1 } }),
    });
    const base = make();
    const factory = createBuilder<any>(base);
    const first = factory.build();
    first.date.setTime(9);
    first.map.get('a').n = 9;
    first.set.add(9);
    first.bytes[0] = 9;
    first.url.searchParams.set('a', '9');
    first.params.set('a', '9');
    first.headers.set('a', '9');
    first.error.cause.n = 9;
    expect(first.url.href).toBe('https://example.com/?a=9');
    expect(first.error.stack).toBe(base.error.stack);
    for (const { date, map, set, bytes, url, params, headers, error } of [base, factory.build()]) {
      const state = [
        +date,
        map.get('a').n,
        set.size,
        bytes[0],
        url.search,
        params.get('a'),
        headers.get('a'),
        error.cause.n,
      ];
      expect(state).toEqual([5, 1, 1, 1, '?a=1', '1', '1', 1]);
    }
  });

  test('getters, setters and hidden fields keep working', () => {
    class Person {
      first = 'Ada';
      constructor() {
        Object.defineProperty(this, 'secret', { value: { n: 1 } });
      }
      get shout() {
        return this.first.toUpperCase();
      }
      set shout(name) {
        this.first = name.toLowerCase();
      }
    }
    const literal = {
      n: 1,
      get twice() {
        return this.n * 2;
      },
    };
    const base = { person: new Person(), literal };
    const built = createBuilder<any>(base)
      .with.person.shout('BO')
      .with.person.secret.n(2)
      .with.literal.n(4)
      .build();
    expect([built.person.first, built.person.shout, built.person.secret.n, built.literal.twice]).toEqual([
      'bo',
      'BO',
      2,
      8,
    ]);
    expect(Object.keys(built.person)).toEqual(['first']);
    expect((base.person as any).secret.n).toBe(1);
  });

  test('frozen input gives a writable copy', () => {
    class Point {
      x = 1;
    }
    const copy = copyOf(Object.freeze({ list: Object.freeze([1]), point: Object.freeze(new Point()) }));
    copy.list.push(2);
    copy.point.x = 2;
    delete copy.point.x;
    copy.more = 1;
    expect(copy).toEqual({ list: [1, 2], point: {}, more: 1 });
  });

  test('values from another realm are copied, merged and keep their realm', () => {
    const foreign = runInNewContext(
      '({ a: { x: 1 }, list: [{}], date: new Date(5), map: new Map([[1, {}]]), error: new Error("e") })',
    );
    const copy = copyOf(foreign);
    expect(copy).toStrictEqual(foreign);
    for (const key of Object.keys(foreign)) {
      expect(copy[key]).not.toBe(foreign[key]);
      expect(Object.getPrototypeOf(copy[key])).toBe(Object.getPrototypeOf(foreign[key]));
    }
    expect([copy.date.getTime(), copy.map.size]).toEqual([5, 1]);
    expect(createBuilder<any>({ a: { y: 2 } }).build(foreign).a).toEqual({ x: 1, y: 2 });
  });
});

describe('what cannot be copied is shared', () => {
  const source = 'class Subject { #n = 1; read() { return this.#n; } }';
  const lowered = ts.transpile(source, { target: ts.ScriptTarget.ES2020 });

  test.each(
    Object.entries({
      native: source,
      inherited: `${source.replace('Subject', 'Base')}; class Subject extends Base {}`,
      method: 'class Subject { #one() { return 1; } read() { return this.#one(); } }',
      afterQuoteInRegExp: `class Subject { q = /['"]/; #n = 1; read() { return \`\${this.#n}\` * 1; } s = 'x' }`,
      ofMap: 'class Subject extends Map { #n = 1; read() { return this.#n; } }',
      brand: 'class Subject { #brand; read() { return +(#brand in this); } }',
      typescript: lowered,
      esbuild: transformSync(source, { target: 'es2020' }).code,
      weakMap:
        'const state = new WeakMap(); class Subject { constructor() { state.set(this, 1); } read() { return state.get(this); } }',
    }),
  )('hidden state: %s', (_, code) => {
    const value = evaluate(code);
    expect(copyOf(value)).toBe(value);
    expect(copyOf(value).read()).toBe(1);
  });

  test.each([
    `class Subject { colour = '#fff'; other = "a.#fff"; }`,
    'class Subject { colour = `${true ? `#fff` : ""}`; }',
    'class Subject { /* this.#n */ n = 1; // #n\n }',
    'class Subject { test = (text) => /^.#fff$/.test(text); }',
    'class Subject { static #count = 0; id = Subject.#count++; }',
    'class Subject { constructor() { this.all = new Set(); this.all.add(this); } }',
  ])('no hidden state: %s', (code) => {
    const value = evaluate(code);
    expect(copyOf(value)).not.toBe(value);
  });

  test.each(
    Object.entries({
      function: () => {},
      promise: Promise.resolve(1),
      weakMap: new WeakMap(),
      weakRef: new WeakRef({}),
      element: new JSDOM('<p>').window.document.querySelector('p'),
      controller: new AbortController(),
      blob: new Blob(['a']),
      format: new Intl.NumberFormat(),
    }),
  )('%s, and a write beneath it names the remedy', (_, value) => {
    const factory = createBuilder<any>({ value });
    expect(factory.build().value).toBe(value);
    expectError(() => factory.with.value.x(1).build(), 'SHARED_VALUE', 'value', 'whole new value');
    expect('x' in value).toBe(false);
  });

  test('a patch does not reach into a shared value', () => {
    expectError(
      () => createBuilder<any>({ a: evaluate(source) }).build({ a: { x: 1 } }),
      'SHARED_VALUE',
      'a',
      'replace()',
    );
  });
});

describe('graphs', () => {
  const family = () => {
    const parent: any = { name: 'p', children: [] };
    parent.children.push({ name: 'a', parent }, { name: 'b', parent });
    return parent;
  };
  const diamonds = (levels, bottom: any = { n: 1 }) =>
    Array.from({ length: levels }).reduce((next) => ({ l: next, r: next }), bottom);
  const nested = (levels) => Array.from({ length: levels }).reduce((next) => ({ next }), {});

  test('a write to an object on a cycle is seen through every reference', () => {
    const built = createBuilder<any>(family())
      .with.children[0].parent.name('q')
      .with.children[each].age(1)
      .build();
    expect(built.name).toBe('q');
    expect(built.children[1].parent).toBe(built);
    expect(built.children[0].parent.children[1].age).toBe(1);
  });

  test('cycles survive generators, updaters, patches and collections', () => {
    const base = Object.assign(family(), { id: sequence() });
    base.index = new Map([[base.children[0], base]]);
    const built = createBuilder<any>(base)
      .with.children[1]((child) => ({ ...child, name: 'c' }))
      .build({ name: 'q' });
    expect([built.id, built.name, built.children[1].name]).toEqual([1, 'q', 'c']);
    expect(built.children[1].parent).toBe(built);
    expect(built.index.get(built.children[0])).toBe(built);
    const patched = createBuilder<any>({ extra: 1 }).build(family());
    expect(patched.children[0].parent).toBe(patched);
    expect(patched.extra).toBe(1);
    expect(createBuilder<any>(family()).build(family())).toStrictEqual(family());
  });

  test('a write to an object in two places changes one', () => {
    const address = { zip: '1', geo: { lat: 0 }, tags: ['a'] };
    const factory = createBuilder<any>({ ship: address, bill: address });
    const builders = [
      factory.with.ship.zip('9'),
      factory.with.ship.geo.lat(9),
      factory({ ship: { geo: { lat: 9 } } }),
      factory.without.ship.tags[0](),
      factory.with.ship((ship) => ((ship.geo.lat = 9), ship)),
    ];
    for (const { ship, bill } of builders.map((builder) => builder.build())) {
      expect(bill).toEqual(address);
      expect(ship).not.toEqual(address);
    }
    const patched = createBuilder<any>({ a: {}, b: {} })({ a: address, b: address })
      .with.a.geo.lat(9)
      .build();
    expect(patched.b).toEqual(address);
  });

  test('an object in two places gets its generators run for each', () => {
    const part = { id: perBuild(({ next }) => next('id')) };
    const wrapper = { part };
    expect(createBuilder({ a: wrapper, b: wrapper }).build()).toEqual({
      a: { part: { id: 1 } },
      b: { part: { id: 2 } },
    });
    expectError(() => createBuilder(diamonds(60, part)), 'TOO_DEEP', undefined, 'repeat too often');
  });

  test('a chain of shared objects is not unfolded', () => {
    const built = createBuilder<any>(diamonds(200), { freeze: true }).with.l.l.x(1).build(diamonds(200));
    expect([built.l.l.x, built.l.r.x, built.r.l.x]).toEqual([1, undefined, undefined]);
    expect(built.r.r.l).toBe(built.r.r.r);
  });

  test('a dense graph is not taken for a deep one', () => {
    const nodes = Array.from({ length: 700 }, (_, id) => ({ id, peers: [] as unknown[] }));
    for (const node of nodes) node.peers.push(...nodes);
    const built = createBuilder<any>({ first: nodes[0] }).with.first.peers[5].id(sequence()).build();
    expect(built.first.peers[699].peers[5].id).toBe(6);
    expect(nodes[5].id).toBe(5);
  });

  test('nesting works to 1,000 levels, and then is an error with the path', () => {
    expect(JSON.stringify(createBuilder(nested(999)).build(nested(999)))).toBe(JSON.stringify(nested(999)));
    const error = expectError(() => createBuilder(nested(100_000)), 'TOO_DEEP', undefined, /^next\.next/);
    expect(error.message.length).toBeLessThan(400);
    const chain = Array.from({ length: 900 }).reduce((next) => createBuilder({ next }), createBuilder({}));
    expect(JSON.stringify((chain as any).build())).toBe(JSON.stringify(nested(900)));
  });

  test('factories that nest each other without end are an error', () => {
    const a = createBuilder<any>({ b: perBuild(() => b) });
    const b = createBuilder<any>(() => ({ all: listOf(a, 2) }));
    expectError(() => a.build(), 'TOO_DEEP', undefined, /^b\.all\[0\]\.b/);
    const eager = createBuilder<any>({ self: perBuild(() => eager.build()) });
    expectError(() => eager.build(), 'TOO_DEEP');
    const inner = createBuilder({ self: perBuild(() => buried.build()) });
    const buried: any = Array.from({ length: 20 }).reduce((next) => createBuilder({ next }), inner);
    expectError(() => buried.build(), 'TOO_DEEP');
    const itself = perBuild(() => itself);
    expectError(() => createBuilder({ itself }).build(), 'TOO_DEEP', 'itself');
  });
});

test('freeze deep-freezes each result, leaving shared values alone', () => {
  const [shared, promise] = [{ n: 1 }, Promise.resolve()];
  const base = {
    list: [{}],
    map: new Map([[1, {}]]),
    bytes: new Uint8Array(1),
    pattern: /a/g,
    shared: ref(shared),
    promise,
  };
  const built = createBuilder<any>(base, { freeze: true }).with.extra({}).build();
  expect([built, built.list, built.list[0], built.map.get(1), built.extra].every(Object.isFrozen)).toBe(true);
  expect([shared, promise, base.list].some(Object.isFrozen)).toBe(false);
  expect(built.pattern.test('a')).toBe(true);
});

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

describe('nothing internal is left in a result', () => {
  test('of a class instance that a cyclic object with a generator patches', () => {
    class Node {
      name = 'n';
    }
    const ring: any = { id: sequence(), via: {} };
    ring.self = ring.via.back = ring;
    const { node } = createBuilder({ node: new Node() }).build({ node: ring });
    expect([node instanceof Node, node.name, node.id]).toEqual([true, 'n', 1]);
    expect([node.self === node, node.via.back === node]).toEqual([true, true]);
  });

  test('of a generator that is written to a built-in, or through a setter', () => {
    class Box {
      set plain(value) {
        this['stored'] = [value];
      }
      set doubled(value) {
        this['stored'] = value * 2;
      }
    }
    const factory = createBuilder({ at: new Date(0), url: new URL('https://example.com'), box: new Box() });
    const { at, box } = factory.with.at.n(sequence()).with.box.plain(sequence()).build();
    expect([at.n, box.stored]).toEqual([1, [1]]);
    expectError(
      () => factory.with.box.doubled(sequence()).build(),
      'INVALID_ARGUMENT',
      'box.doubled',
      'has a setter',
    );
    expectError(
      () => factory.build({ box: { doubled: sequence() } }),
      'INVALID_ARGUMENT',
      'box.doubled',
      'has a setter',
    );
    expectError(
      () => factory.with.url.pathname(sequence(String)).build(),
      'INVALID_ARGUMENT',
      'url.pathname',
      'perBuild()',
    );
  });

  test('validate is given a copy', () => {
    const built = createBuilder({ in: { n: 1 } })
      .validate((value) => void value.in.n++)
      .build();
    expect(built).toEqual({ in: { n: 1 } });
  });
});
