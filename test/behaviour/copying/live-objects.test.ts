import { append, createBuilder, derive, listOf, patch, perBuild, replace } from 'deepwith';
import { Record, OrderedSet } from 'immutable';
import { makeAutoObservable, observable } from 'mobx';
import { cloneStrategies } from 'deepwith/clone';
import { enableMapSet, freeze } from 'immer';
import { EventEmitter } from 'node:events';
import { createRequire } from 'node:module';
import { BehaviorSubject, Subject } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { mock, mockDeep } from 'vitest-mock-extended';
import { computed, reactive, ref as vueRef } from 'vue';
import { expectError } from '../../support/errors.js';

const require = createRequire(import.meta.url);

describe.each([
  ['19', require('react'), require('react-dom/server')],
  ['18', require('react-18').React, require('react-18').server],
])('React %s', (version, React, { renderToStaticMarkup: render }) => {
  const { createElement: h, createContext, forwardRef, lazy, memo, useContext } = React;

  test('an element is shared wherever it stands, and never frozen further', () => {
    const icon = h('b', null, h('i'));
    const builds = [
      createBuilder({ icon }),
      createBuilder(() => ({ icon })),
      createBuilder({ icon: perBuild(() => icon) }),
      createBuilder({}).with.icon(icon),
      createBuilder({ icon }, { freeze: true }),
    ];
    expect(builds.map((factory) => factory.build().icon === icon)).not.toContain(false);
    createBuilder({}, { freeze: true })
      .afterBuild(() => ({ icon }))
      .build();
    expect([React.version.split('.')[0], render(h('p', null, icon)), Object.isFrozen(icon._store)]).toEqual([
      version,
      '<p><b><i></i></b></p>',
      false,
    ]);
  });

  test('a Provider keeps its context', () => {
    const Theme = createContext('light');
    const built = createBuilder({
      tree: h(
        Theme.Provider,
        { value: 'dark' },
        h(() => useContext(Theme)),
      ),
      Wrapper: Theme.Provider,
    }).build();
    expect(render(built.tree)).toBe('dark');
    expect(
      render(
        h(
          built.Wrapper,
          { value: 'blue' },
          h(() => useContext(Theme)),
        ),
      ),
    ).toBe('blue');
  });

  test('an element in a patch replaces the one that was there, and nothing is written beneath one', () => {
    const props = createBuilder({ children: h('a', { href: '/' }) });
    expect(render(props.build({ children: h('span') }).children)).toBe('<span></span>');
    expect(
      render(props.with.children((link) => React.cloneElement(link, { id: 'x' })).build().children),
    ).toBe('<a href="/" id="x"></a>');
    expectError(() => props.with.children.props.href('/x').build(), 'SHARED_VALUE', 'children');
  });

  test('a path that holds a memo, a forwardRef or a lazy stores a function', () => {
    const Plain = () => expect.unreachable();
    for (const Icon of [memo(Plain), forwardRef(Plain), lazy(Plain)])
      expect(createBuilder({ Icon }).with.Icon(Plain).build().Icon).toBe(Plain);
  });
});

test('data that only looks like an element is copied', () => {
  const value = { $$typeof: Symbol('mine'), _isMockObject: 'no', __v_raw: 1, on() {}, emit() {} };
  expect(createBuilder({}).with.value(value).build().value).not.toBe(value);
});

test('an auto-mock keeps its methods, wherever it stands', () => {
  const [repo, deep] = [mock<any>(), mockDeep<any>()];
  repo.find.mockReturnValue('found');
  const builds = [
    createBuilder({ repo, deep }).build(),
    createBuilder({ repo: { a: 1 } })
      .with.deep(deep)
      .build({ repo }),
    createBuilder({}).with.repo(repo).build({ deep }),
  ];
  for (const built of builds) {
    expect([built.repo === repo, built.deep === deep, built.repo.find(), built.repo.other()]).toEqual([
      true,
      true,
      'found',
      undefined,
    ]);
  }
  expect(createBuilder({}).with.users(deep.users).build().users).toBe(deep.users);
});

describe.each(
  Object.entries({
    'a Subject': () => new Subject(),
    'an Observable of another library': () =>
      new (class {
        subscribe() {}
        '@@observable'() {}
      })(),
    'an EventEmitter': () => new EventEmitter(),
    "MobX's store": () =>
      new (class {
        n = 1;
        constructor() {
          makeAutoObservable(this);
        }
      })(),
    "MobX's object": () => observable({ n: 1 }),
    "MobX's list": () => observable([1]),
    "MobX's map": () => observable.map({ n: 1 }),
    "MobX's box": () => observable.box(1),
    'a reactive object': () => reactive({ n: 1 }),
    'a reactive list': () => reactive([1]),
    "Vue's ref": () => vueRef(1),
    "Vue's computed": () => computed(() => 1),
  }),
)('%s', (_, make) => {
  test('keeps its identity when a test gives it', () => {
    const live = make();
    const factory = createBuilder(
      { a: { old: 1 }, list: [], same: derive((self) => self.a) },
      { freeze: true },
    );
    const builders = [
      factory.with.a(live),
      factory({ a: live }),
      factory.with(patch({ a: live })),
      factory({ a: replace(live) }),
      factory.with.a(() => live),
    ];
    for (const built of builders.map((builder) => builder.build()))
      expect([built.a === live, built.same === live]).toEqual([true, true]);
    const { list, b } = factory.with.list(append(live)).with.b({ in: live }).build();
    expect([list[0] === live, b.in === live, Object.isFrozen(live)]).toEqual([true, true, false]);
  });

  test('is copied in a base, and for a write beneath it', () => {
    const live = make();
    expect(
      [
        createBuilder({ live }),
        createBuilder(() => ({ live })),
        createBuilder({ all: listOf(live, 1) }).map(({ all }) => ({ live: all[0] })),
      ].map((f) => f.build().live === live),
    ).not.toContain(true);
    const given = () => createBuilder({}).with.a(live).with.b(live);
    for (const built of [
      given().with.a.mine(1).build(),
      given()
        .with.a((a) => Object.assign(a, { mine: 1 }))
        .build(),
    ])
      expect([built.a.mine, built.b === live, 'mine' in live]).toEqual([1, true, false]);
  });
});

test("the test's next() reaches a subscriber of the build", () => {
  const subject = new Subject();
  const seen = [];
  createBuilder({ user$: new BehaviorSubject('default') })
    .with.user$(subject)
    .build()
    .user$.subscribe((user) => seen.push(user));
  subject.next('Ada');
  expect(seen).toEqual(['Ada']);
});

test('an instance with only some of those methods is copied, and a reactive patch is merged', () => {
  for (const method of ['subscribe', 'pipe', 'on', 'emit']) {
    const value = new (class {
      [method]() {}
    })();
    expect(createBuilder({}).with.value(value).build().value).not.toBe(value);
  }
  expect(createBuilder({ a: 1 }).build(reactive({ b: 2 }))).toStrictEqual({ a: 1, b: 2 });
});

test('what cannot be copied is an error that suggests ref()', () => {
  const map = reactive(new Map());
  expect(createBuilder({}).with.map(map).build().map).toBe(map);
  expectError(() => createBuilder({ in: [{ map }] }), 'INVALID_ARGUMENT', 'in[0].map', 'ref()');
  expectError(
    () =>
      createBuilder(() => ({
        all: new Set([{ at: new Proxy(new URL('https://example.com'), { get: () => 1 }) }]),
      })).build(),
    'INVALID_ARGUMENT',
    'all',
    'ref()',
  );
  expectError(
    () => createBuilder({}).with.in.map(map).with.in.map.x(1).build(),
    'INVALID_ARGUMENT',
    'in.map',
    'ref()',
  );
  expectError(() => cloneStrategies.builtin(map), 'INVALID_ARGUMENT', '', 'ref()');
});

test('the copy of a Map or a Set that Immer froze is writable', () => {
  enableMapSet();
  const { map, set } = createBuilder(freeze({ map: new Map([['a', 1]]), set: new Set([1]) }, true)).build();
  map.set('b', 2).delete('a');
  set.clear();
  expect([map, set.add(2)]).toStrictEqual([new Map([['b', 2]]), new Set([2])]);
});

test('FormData is copied', () => {
  const form = new FormData();
  form.append('tag', 'a');
  form.append('tag', 'b');
  form.append('file', new File(['x'], 'x.txt'));
  const factory = createBuilder({ form });
  factory.build().form.delete('tag');
  const built = factory.build().form;
  expect([built.getAll('tag'), built.get('file').name, form.has('tag')]).toEqual([['a', 'b'], 'x.txt', true]);
});

test('a MobX store that a test gives sees later changes', () => {
  const store = observable({ count: 0 });
  const { given } = createBuilder({ given: null }).with.given(store).build();
  store.count++;
  expect(given.count).toBe(1);
});

test.each([
  ['a Set of twenty objects', OrderedSet(Array.from({ length: 20 }, (_, n) => ({ n })))],
  ['a Record', Record({ n: 1 })()],
])('%s of Immutable.js is always shared', (_, value) => {
  const built = [
    createBuilder({ value }).build(),
    createBuilder(() => ({ value })).build(),
    createBuilder({ value: {} }).build({ value }),
  ];
  expect(built.map((one) => one.value === value)).toEqual([true, true, true]);
  expectError(() => createBuilder({ value }).with.value.n(2).build(), 'SHARED_VALUE', 'value');
});

test('what has the form of a Firestore reference is shared, and what has half of it is not', () => {
  class Converter {
    withConverter() {}
  }
  const [half, whole] = [new Converter(), Object.assign(new Converter(), { firestore: {} })];
  const built = createBuilder({ half, whole }).build();
  expect([built.half === half, built.whole === whole]).toEqual([false, true]);
});
