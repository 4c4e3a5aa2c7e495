import {
  createBuilder,
  cycle,
  derive,
  each,
  listOf,
  mergeBuilders,
  nullable,
  oneOf,
  optional,
  patch,
  perBuild,
  replace,
  required,
  resetBuilders,
  sequence,
  union,
} from 'deepwith';
import { fromSchema } from 'deepwith/schema';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import * as z from 'zod';
import { expectError } from '../../support/errors.js';
import { database } from '../../support/database.js';

beforeEach(() => resetBuilders());

test("lets the later side choose a union's member", () => {
  const pay = union({ kind: 'cash', tendered: 1 }, { kind: 'card', last4: '4242' });
  expect(mergeBuilders(createBuilder({ pay }), createBuilder({ pay: { kind: 'card' } })).build()).toEqual({
    pay: { kind: 'card', last4: '4242' },
  });
});

describe('a union of lists', () => {
  const [cat, dog] = [{ lives: 9 }, { bark: 'woof', tail: true }];

  test('goes by the first item for those that are yet to come', () => {
    const home = createBuilder({ pets: union(listOf(cat, 1), listOf(dog, 1)) });
    expect(home.with.pets[1].tail(false).build().pets).toEqual([dog, { ...dog, tail: false }]);
  });

  test('goes by the item of a list that is empty', () => {
    const home = createBuilder({ pets: union(listOf(cat, 0), listOf(dog, 0)) });
    expect(home.with.pets[0].tail(false).build().pets).toEqual([{ ...dog, tail: false }]);
  });

  test('goes by each place of a tuple', () => {
    const home = createBuilder({ pets: union([dog, cat], [cat, dog]) });
    expect(home.with.pets[1].tail(false).build().pets).toEqual([cat, { ...dog, tail: false }]);
  });
});

test.each([
  ['a choice', oneOf({ bark: 'woof' })],
  ['an optional field', optional({ bark: 'woof' })],
  ['a factory', createBuilder({ bark: 'woof' })],
  ['a builder', createBuilder({}).with.bark('woof')],
  ['a replacement', replace({ bark: 'woof' })],
])('a union looks into %s', (_, pet) => {
  const factory = createBuilder({ home: union({ pet: { lives: 9 }, is: 'first' }, { pet, is: 'second' }) });
  expect(factory.with.home.pet.bark('yap').build().home).toEqual({ pet: { bark: 'yap' }, is: 'second' });
});

describe('union', () => {
  test('an empty list in a member may hold any item', () => {
    const factory = createBuilder(union({ all: { n: 1 }, of: 1 }, { all: [], of: 2 }));
    expect(factory.with.all[0].x(1).build()).toEqual({ all: [{ x: 1 }], of: 2 });
  });

  test('of two fields that could be the tag, the first counts', () => {
    const factory = createBuilder(union({ a: 'x', b: 'x', n: 1 }, { a: 'y', b: 'y', n: 2 }));
    expect([factory.build({ a: 'y', b: 'x' }).n, factory.build({ a: 'x', b: 'y' }).n]).toEqual([2, 1]);
  });

  test('a patch with a cycle chooses too', () => {
    const given: any = { b: 5 };
    given.self = given;
    const { at } = createBuilder({ at: union({ a: 1 }, { b: 1, c: 1, self: null }) }).build({ at: given });
    expect([at.b, at.c, at.self === at]).toEqual([5, 1, true]);
  });
});

describe('union', () => {
  const cash = { amount: 0, currency: 'NOK', kind: 'cash', tendered: 100 };
  const card = { amount: 10, currency: 'EUR', kind: 'card', last4: '4242' };
  const forms = Object.entries({
    values: (member) => member,
    factories: (member) => createBuilder(member),
    'function bases': (member) => createBuilder(() => member),
    builders: ({ kind, ...rest }) => createBuilder(createBuilder({ ...rest, kind: '' })).with.kind(kind),
    generators: (member) => replace(union(member)),
  });

  describe.each(forms)('of %s', (_, form) => {
    const pay = union(form(cash), form(card));
    const sale = createBuilder({ pay });

    test.each([
      ['nothing', {}, cash],
      ['a key of both', { amount: 5 }, cash],
      ['a tag', { kind: 'card', last4: '1' }, card],
      ['a key of one', { last4: '1' }, card],
      ['a key, against a mere default', { last4: '1', currency: 'NOK', amount: 0 }, card],
      ['a tag, against keys', { kind: 'card', tendered: 1, amount: 0, currency: 'NOK' }, card],
      ['a default, where nothing else tells', { currency: 'EUR' }, card],
    ])('goes by %s', (_, written, member) => {
      const bySetters = Object.entries(written).reduce(
        (builder, [key, value]) => builder.with.pay[key](value),
        sale(),
      );
      const expected = { ...member, ...written };
      expect([
        sale.build({ pay: written }).pay,
        bySetters.build().pay,
        createBuilder(pay).build(written),
      ]).toStrictEqual([expected, expected, expected]);
    });
  });

  test('goes by the whole path and the type of the value', () => {
    const event = createBuilder(
      union(
        { data: { name: 'a', all: [{ id: 1 }], at: null } },
        { data: { amount: 1, name: 1, all: listOf({ sku: 's' }, 0), at: 1 } },
      ),
    );
    const isSecond = (builder) => 'amount' in builder.build().data;
    const first = [
      event.with.data.name('b'),
      event.with.data.all[1].id(2),
      event.with.data.at(5),
      event.with.data.name(null),
    ];
    const second = [
      event.with.data.amount((n) => n + 1),
      event.with.data.name(2),
      event.with.data.all[0].sku('t'),
      event.with.data.all[each].sku('t'),
    ];
    expect([first.map(isSecond), second.map(isSecond)]).toEqual([
      new Array(4).fill(false),
      new Array(4).fill(true),
    ]);
  });

  test.each([
    ['deep', (tag) => ({ id: `id${tag}`, meta: { type: `t${tag}` } }), { meta: { type: 't1' } }],
    ['a boolean', (tag) => ({ n: tag, ok: !!tag }), { ok: true }],
    ['text', (tag) => ({ ok: !!tag, op: `o${tag}` }), { op: 'o1' }],
    ['a number', (tag) => ({ code: tag }), { code: 1 }],
    ['one of several', (tag) => ({ kind: oneOf(`a${tag}`, `b${tag}`) }), { kind: 'b1' }],
  ])('finds a tag that is %s', (_, member, tag) => {
    expect(
      createBuilder(union({ ...member(0), first: 0 }, { ...member(1), second: 1 })).build({
        ...tag,
        first: 1,
      }),
    ).toHaveProperty('second');
  });

  test('sees optional fields, schema factories, and members that are no objects', () => {
    const maybe = createBuilder({
      a: union(null, 'text', { x: 1 }, { y: optional({ z: 1 }), w: nullable({ v: 1 }) }),
    });
    expect([maybe.build().a, maybe.with.a.y.z(2).build().a, maybe.with.a.w.v(2).build().a]).toEqual([
      null,
      { y: { z: 2 }, w: null },
      { w: { v: 2 } },
    ]);
    const [a, b] = ['a', 'b'].map((kind) =>
      fromSchema(z.object({ kind: z.literal(kind), [kind]: z.literal(1) })),
    );
    expect(createBuilder(union(a, b)).with.kind('b').build()).toEqual({ kind: 'b', b: 1 });
    expectError(() => (union as any)(), 'INVALID_ARGUMENT', '', 'at least one');
  });

  test('runs nothing of the members that it leaves, and moves no counter', async () => {
    const { save, log } = database();
    const ran = vi.fn();
    const first = createBuilder({
      kind: 'a',
      id: sequence(),
      x: perBuild(ran),
      y: required(),
      turn: cycle(1, 2),
    })
      .afterBuild(ran)
      .onCreate(save('a'));
    const second = createBuilder(({ next }) => ({ kind: 'b', id: next('id') })).onCreate(save('b'));
    const broken = createBuilder(() => expect.unreachable());
    const created = await createBuilder({ pay: union(first, second, broken), n: sequence() })
      .onCreate(() => {})
      .create({ pay: { kind: 'b' } });
    expect([created, log, ran.mock.calls]).toEqual([{ pay: { kind: 'b', id: 'b1' }, n: 1 }, ['b'], []]);
    expect([first.build({ y: 0 }).id, second.build().id]).toEqual([1, 2]);
  });
});

describe('a tag that is worked out', () => {
  const [created, deleted] = [
    { type: 'created', n: 0, by: 'a' },
    { type: 'deleted', n: 0, reason: 'r' },
  ];

  describe.each([
    ['values', union(created, deleted)],
    [
      'factories',
      union(
        createBuilder(created),
        createBuilder(() => deleted),
      ),
    ],
  ])('picks among %s', (_, either) => {
    test.each([
      ['cycle', cycle('created', 'deleted')],
      ['sequence', sequence((n) => (n % 2 ? 'created' : 'deleted'))],
      ['perBuild', perBuild(({ index }) => (index ? 'deleted' : 'created'))],
      ['a derive that returns a cycle', derive(() => cycle('created', 'deleted'))],
    ])('by %s', (_, type) => {
      expect(createBuilder(either).buildList(2, { type })).toEqual([created, deleted]);
      expect(createBuilder({ either }).with.either.type(type).buildList(2)).toEqual([
        { either: created },
        { either: deleted },
      ]);
    });

    test('by oneOf, with the value that it has in any other field', () => {
      const type = oneOf('created', 'deleted');
      const plain = createBuilder({}, { name: 'event' }).buildList(20, { type });
      expect(createBuilder(either, { name: 'event' }).buildList(20, { type })).toEqual(
        plain.map((one) => (one.type === 'created' ? created : deleted)),
      );
    });

    test('by a derive that reads the other fields, or those around', () => {
      const type = derive(({ n }) => (n > 1 ? 'deleted' : 'created'));
      expect(createBuilder(either).buildList(2, { type, n: cycle(1, 2) })).toEqual([
        { ...created, n: 1 },
        { ...deleted, n: 2 },
      ]);
      expect(
        createBuilder({ either, n: derive(() => 2) })
          .with.either.type(type)
          .build().either,
      ).toEqual(deleted);
    });

    test('by an updater, unless a later write overrides that', () => {
      let calls = 0;
      const flip = (type) => (calls++, type === 'created' ? 'deleted' : 'created');
      expect([createBuilder(either).with.type(flip).build(), calls]).toEqual([deleted, 1]);
      expect(createBuilder(either).with.type('deleted').with.type(flip).build()).toEqual(created);
      expect(createBuilder(either).with.type(flip).with.type('created').build()).toEqual(created);
    });
  });

  test('saves only the member that it picks, and asks nothing of the others', async () => {
    const { save, log } = database();
    const first = createBuilder({ ...created, id: sequence(), must: required() }).onCreate(save('created'));
    const parent = createBuilder({
      event: union(first, createBuilder(deleted).onCreate(save('deleted'))),
    }).onCreate(() => {});
    await parent.with.event.type(derive(async ({ event }) => (event.n ? 'created' : 'deleted'))).create();
    expect([log, first.build({ must: 1 }).id]).toEqual([['deleted'], 1]);
  });
});

test('a write to each item of a list picks the member whose items have that field', () => {
  const basket = createBuilder(union({ items: [{ sku: 'a' }] }, { items: [{ weight: 1, unit: 'kg' }] }));
  expect(basket.with.items[each].weight(2).build()).toEqual({ items: [{ weight: 2, unit: 'kg' }] });
});

describe('a later write that picks another member', () => {
  const cash = { kind: 'cash', amount: 1, tendered: 100, more: { till: 1 } };
  const card = { kind: 'card', amount: 1, last4: '4242', bank: { name: 'a' }, more: { pin: false } };
  const byCard = { kind: 'card', amount: 5, last4: '9', bank: { name: 'b' }, more: { pin: true } };
  const expected = { ...cash, amount: 5 };

  describe.each([
    ['values', union(cash, card)],
    ['factories', union(createBuilder(cash), createBuilder(card))],
  ])('among %s', (_, pay) => {
    const sale = createBuilder({ pay }, { strict: true });

    test.each([
      [
        'a trait',
        sale
          .traits({ card: () => ({ pay: byCard }) })
          .as.card()
          .toFactory(),
      ],
      ['a patch', sale({ pay: byCard }).toFactory()],
      ['patch()', sale.with.pay(patch(byCard)).toFactory()],
      [
        'paths',
        sale.with.pay
          .last4('9')
          .with.pay.amount(5)
          .with.pay.bank.name('b')
          .with.pay.more.pin(true)
          .toFactory(),
      ],
      [
        'an updater',
        sale({ pay: byCard })
          .with.pay.last4((digits) => digits.trim())
          .toFactory(),
      ],
      [
        'a patch at a path',
        sale.with.pay
          .amount(5)
          .with.pay.more(patch({ pin: true }))
          .toFactory(),
      ],
      ['a merge', mergeBuilders(sale, createBuilder({ pay: byCard }))],
    ])("drops the old member's own keys from %s, and keeps those of both", (_, carded) => {
      expect(carded.build().pay).toMatchObject({ kind: 'card', amount: 5, more: { pin: true } });
      expect(carded.build({ pay: { kind: 'cash' } }).pay).toStrictEqual(expected);
      expect(
        createBuilder({ carded })
          .with.carded.pay.kind(perBuild(() => 'cash'))
          .build().carded.pay,
      ).toStrictEqual(expected);
    });

    test('drops them for good', () => {
      const back = sale({ pay: byCard }).with.pay.kind('cash').with.pay.kind('card');
      expect(back.build().pay).toStrictEqual({ ...card, amount: 5 });
    });

    test('keeps a key that neither has', () => {
      expect(
        sale({ pay: { ...byCard, note: 'a' } })
          .with.pay.kind('cash')
          .build().pay,
      ).toStrictEqual({ ...expected, note: 'a' });
    });

    test('leaves nothing of an earlier variant in a merge', () => {
      expect(mergeBuilders(sale({ pay: byCard }).toFactory(), sale).build().pay).toStrictEqual(cash);
    });
  });

  test('goes by its keys where there is no tag', () => {
    const contact = createBuilder(union({ email: 'a', at: 1 }, { phone: '1', at: 1 }));
    expect(contact.with.email('b').with.phone('2').build()).toEqual({ phone: '2', at: 1 });
    expect(contact.with.phone('2').with.email('b').build()).toEqual({ email: 'b', at: 1 });
    expect(contact.with.email('b').with.at(2).build()).toEqual({ email: 'b', at: 2 });
  });
});

test("a write beneath the old member's key is dropped, also to a field that its defaults lack", () => {
  const sale = createBuilder(union({ kind: 'cash' }, { kind: 'card', bank: { name: 'a' } }));
  expect(sale.with.bank.code('1').with.kind('cash').build()).toEqual({ kind: 'cash' });
});

test('a member whose field is worked out may hold anything there', () => {
  const event = createBuilder(union({ n: 1 }, { n: 2, data: perBuild(() => ({ a: 1 })) }));
  expect(event.with.data.b(2).build()).toEqual({ n: 2, data: { a: 1, b: 2 } });
});

test('a write before the tag is dropped unless each member has a default for its key, as the manual says', () => {
  const saleWith = (card) =>
    createBuilder<any>({ pay: union({ kind: 'cash', note: '' }, { kind: 'card', ...card }) });
  const noted = { kind: 'card', note: 'Hi' };
  expect(saleWith({}).with.pay.note('Hi').with.pay.kind('card').build().pay).toEqual({ kind: 'card' });
  expect(saleWith({}).with.pay.kind('card').with.pay.note('Hi').build().pay).toEqual(noted);
  expect(saleWith({ note: undefined }).with.pay.note('Hi').with.pay.kind('card').build().pay).toEqual(noted);
});
