import { append, listOf, mergeBuilders, oneOf, optional, perBuild, ref, replace } from 'deepwith';
import { required, resetBuilders, sequence, union, unique } from 'deepwith';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { expectError } from '../support/errors.js';
import { database, from, of } from '../support/fixtures.js';

beforeEach(() => resetBuilders());

describe('merging', () => {
  test('keeps a getter a getter, and a hidden field hidden', () => {
    const later = {
      n: 2,
      get twice() {
        return this.n * 2;
      },
    };
    Object.defineProperty(later, 'hidden', { value: 1 });
    const { box } = mergeBuilders(of({ box: { n: 1, twice: 0, hidden: 0 } }), of({ box: later }))
      .with.box.n(5)
      .build() as any;
    expect([box.twice, box.hidden, Object.keys(box)]).toEqual([10, 1, ['n', 'twice']]);
  });

  test('builds a factory that both sides hold once, and builders of it each by itself', () => {
    const hook = vi.fn();
    const child = of({ id: sequence(), a: 0, b: 0 }).afterBuild((value) => void hook(value));
    const merged = (first, second): any => mergeBuilders(of({ child: first }), of({ child: second })).build();
    expect(merged(child, child).child).toEqual({ id: 1, a: 0, b: 0 });
    expect(hook).toHaveBeenCalledTimes(1);
    expect(merged(child.with.extra(1), child).child).toMatchObject({ extra: 1 });
    expect(merged(child, child.with.b(1)).child).toMatchObject({ b: 1 });
    expect(merged(of({ other: 1 }), child).child).toMatchObject({ other: 1, a: 0 });
  });

  test.each([
    ['replace', replace({ b: 2 })],
    ['ref', ref({ b: 2 })],
  ])('does not look into %s()', (_, box) => {
    expect(mergeBuilders(of({ box: { a: 1 } }), of({ box })).build()).toEqual({ box: { b: 2 } });
  });

  test("lets the later side choose a union's member", () => {
    const pay = union({ kind: 'cash', tendered: 1 }, { kind: 'card', last4: '4242' });
    expect(mergeBuilders(of({ pay }), of({ pay: { kind: 'card' } })).build()).toEqual({
      pay: { kind: 'card', last4: '4242' },
    });
  });
});

describe('a write that fails', () => {
  const factory = of({ a: { b: 0, c: 1 }, b: 1, list: [0, {}] });
  const failing = () => factory.with.a.b.x(1);

  test('is mended by a later one that replaces its place, also in a nested factory', () => {
    expect(failing().with.a.b({ y: 1 }).build().a.b).toEqual({ y: 1 });
    expect(failing().with.a({ z: 1 }).build().a).toEqual({ z: 1 });
    const outer = of({ inner: perBuild(() => ({ b: 0 })) });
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

describe('a union of lists', () => {
  const [cat, dog] = [{ lives: 9 }, { bark: 'woof', tail: true }];

  test('goes by the first item for those that are yet to come', () => {
    const home = of({ pets: union(listOf(cat, 1), listOf(dog, 1)) });
    expect(home.with.pets[1].tail(false).build().pets).toEqual([dog, { ...dog, tail: false }]);
  });

  test('goes by the item of a list that is empty', () => {
    const home = of({ pets: union(listOf(cat, 0), listOf(dog, 0)) });
    expect(home.with.pets[0].tail(false).build().pets).toEqual([{ ...dog, tail: false }]);
  });

  test('goes by each place of a tuple', () => {
    const home = of({ pets: union([dog, cat], [cat, dog]) });
    expect(home.with.pets[1].tail(false).build().pets).toEqual([cat, { ...dog, tail: false }]);
  });
});

test.each([
  ['a choice', oneOf({ bark: 'woof' })],
  ['an optional field', optional({ bark: 'woof' })],
  ['a factory', of({ bark: 'woof' })],
  ['a builder', of({}).with.bark('woof')],
  ['a replacement', replace({ bark: 'woof' })],
])('a union looks into %s', (_, pet) => {
  const factory = of({ home: union({ pet: { lives: 9 }, is: 'first' }, { pet, is: 'second' }) });
  expect(factory.with.home.pet.bark('yap').build().home).toEqual({ pet: { bark: 'yap' }, is: 'second' });
});

describe('omit', () => {
  test('leaves the object that a map returned as it was', () => {
    const outside = { a: 1, b: 2 };
    expect(
      of({})
        .map(() => outside)
        .omit('b')
        .build(),
    ).toEqual({ a: 1 });
    expect(outside).toEqual({ a: 1, b: 2 });
  });

  test('keeps a cycle whole, and works on what a hook sealed', () => {
    const built = of({ a: 1, b: 2 })
      .afterBuild((value) => void (value.self = value))
      .omit('b')
      .build();
    expect([built.self === built, 'b' in built]).toEqual([true, false]);
    expect(
      of({ a: 1, b: 2 })
        .afterBuild((value) => void Object.seal(value))
        .omit('b')
        .build(),
    ).toEqual({ a: 1 });
  });
});

describe('the items of a hasMany', () => {
  const link = ({ id }) => ({ orderId: id });
  const orderOf = (line, save) => of({}).onCreate(save('order')).hasMany('lines', listOf(line, 2), link);

  test('are built once if nothing looks at them before their parent is saved', async () => {
    const { save } = database();
    const seen = [];
    const line = of({ orderId: required() })
      .afterBuild(({ orderId }) => void seen.push(orderId))
      .onCreate(save('line'));
    await orderOf(line, save).create();
    expect(seen).toEqual(['order1', 'order1']);
  });

  test('are shown to a total as parse gives them, and validated only when they have their key', async () => {
    const { save } = database();
    const schema = (validate) => ({ '~standard': { version: 1, vendor: 'test', validate } }) as any;
    const checked = [];
    const line = of({ orderId: required(), qty: '2' })
      .parse(schema((value) => ({ value: { ...value, qty: Number(value.qty) } })))
      .validate(schema((value) => (checked.push(value.orderId), { value })))
      .onCreate(save('line'));
    const order = orderOf(line, save).with.sum(from(({ lines }) => lines[0].qty + lines[1].qty));
    expect((await order.create()).sum).toBe(4);
    expect(checked).toEqual(['order1', 'order1']);
  });

  test('keep their unique values when they are built again', async () => {
    const { save } = database();
    let drawn = 0;
    const line = of({ code: unique(perBuild(() => ++drawn)) }).onCreate(save('line'));
    const order = await orderOf(line, save)
      .with.codes(from(({ lines }) => lines.map(({ code }) => code)))
      .create();
    expect([order.codes, order.lines.map(({ code }) => code), drawn]).toEqual([[1, 2], [1, 2], 2]);
  });

  test('cannot have an async link', () => {
    const order = of({}).hasMany('lines', listOf(of({}), 1), async () => ({}));
    expectError(
      () => order.build(),
      'ASYNC_CALLBACK',
      'lines',
      /The link of hasMany\(\).*Make it synchronous\./,
    );
  });
});

test('a derive that catches the stop for a row is told what it is, and runs again', async () => {
  const { save } = database();
  const caught = [];
  const user = of({}).onCreate(save('user'));
  const post = of({
    by: from((self) => {
      try {
        return self.users[0].id;
      } catch (error) {
        caught.push(error.message);
      }
    }),
    users: listOf(user, 1),
  });
  const saved = await post.with
    .users((users) => users)
    .toFactory()
    .onCreate(save('post'))
    .create();
  expect(saved.by).toBe('user1');
  expect(caught).toEqual([expect.stringMatching(/will run it again when a row is saved/)]);
});

test('an index of several digits is an index, and other digits are a key', () => {
  const { list, map } = of({ list: listOf({ n: 0 }, 1), map: {} })
    .with.list[120].n(1)
    .with.map['007'](1)
    .build();
  expect([list.length, list[120], map]).toEqual([121, { n: 1 }, { '007': 1 }]);
});

test('a sequence counts by list items, and not by keys that are numbers or by other fields of a list', () => {
  expect(of({ byId: { 7: { n: sequence() } } }).buildList(2)).toEqual([
    { byId: { 7: { n: 1 } } },
    { byId: { 7: { n: 2 } } },
  ]);
  const page = Object.assign([], { n: sequence() });
  expect(
    of({ page })
      .buildList(2)
      .map((built) => built.page.n),
  ).toEqual([1, 2]);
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
  expectError(() => write(of({ n: 1, list: [1] })()).build(), code, path, message);
});

test("a path tells Jest's printer that it is no DOM element, and the key can still be written", () => {
  const factory = of({ hasAttribute: 'no' });
  expect(factory.with.hasAttribute('is')).toBe(false);
  expect(factory.with.hasAttribute('yes').build()).toEqual({ hasAttribute: 'yes' });
  expect(of({ verb: 'was' }).with.verb('is').build()).toEqual({ verb: 'is' });
});

test('a saved row that a base function takes from its overrides is not saved again', async () => {
  const { save, log } = database();
  const user = of({ name: 'Ada' }).onCreate(save('user'));
  const saved = await user.create();
  const post = of(({ overrides }) => ({ author: user, editor: overrides.author })).onCreate(save('post'));
  expect(await post.create({ author: saved })).toEqual({ id: 'post1', author: saved, editor: saved });
  expect(log).toEqual(['user', 'post']);
});

test("a list in a patch replaces an earlier one in a base function's overrides too", () => {
  const factory = of(({ overrides }) => ({ tags: [], seen: overrides.tags }));
  expect(factory.with.tags(['a', 'b']).build({ tags: ['c'] }).seen).toEqual(['c']);
});

test('a small buffer keeps a field of its own', () => {
  const bytes = Object.assign(Uint8Array.of(1), { label: 'one' });
  expect(of({ bytes }).build().bytes.label).toBe('one');
});
