import {
  append,
  createBuilder,
  createStrictBuilder,
  cycle,
  derive,
  each,
  listOf,
  mergeBuilders,
} from 'deepwith';
import { nullable, oneOf, optional, perBuild, random, ref, required, sequence } from 'deepwith';
import type { Builder, IBuilder } from 'deepwith';
import { expectTypeOf } from 'expect-type';
import type { Address, Customer, Line, Order } from './shop.js';

const address = createBuilder<Address>({ city: oneOf('Oslo', 'Bergen'), zip: random.string() });
const customer = createBuilder<Customer>({
  id: sequence(),
  name: required(),
  phone: optional('1'),
  address: address(),
});
const line = createBuilder<Line>((context) => ({
  id: context.sequence,
  orderId: 0,
  qty: 1,
  total: derive((self) => self.qty * 10),
}));

// With an explicit T, derive's argument is inferred, at any depth.
export const order = createBuilder<Order>({
  id: sequence(),
  state: cycle('NEW', 'SHIPPED'),
  paid: random.boolean(),
  customer,
  lines: derive((self) => listOf(line().with.orderId(self.id), 2)),
  total: derive((self) => {
    expectTypeOf(self).toEqualTypeOf<Order>();
    return self.lines.length;
  }),
  coupon: optional({ code: derive((self) => `C${self.id}`), percent: perBuild(({ index }) => index) }),
  courier: nullable(customer),
  headers: { id: derive((self) => String(self.id)) },
})
  .traits({
    shippedTo: (b, city: string) => b.with.state('SHIPPED').with.customer.address.city(city),
    free: (b) => b.with.lines[each].total(0),
    bulk: (b, qty = 10) => b.with.lines(append(line().with.qty(qty))),
  })
  .traits({ local: (b) => b.as.shippedTo('Oslo') });

order().with.state(derive((self) => (self.paid ? 'SHIPPED' : 'NEW')));
order().with.state(sequence((n) => (n % 2 ? 'NEW' : 'SHIPPED')));
order().with.lines(listOf({ id: sequence(), orderId: derive((self) => self.id), qty: 1, total: 1 }, 2));
order()
  .with.lines((lines) => [...lines, line])
  .with.lines([line, line()]);
order.build({ total: derive((self) => self.id), customer });
// @ts-expect-error a generator of the wrong type
order().with.total(random.uuid());
// @ts-expect-error a builder of the wrong type
order().with.customer(address);
// @ts-expect-error a choice outside the union
order().with.state(oneOf('NEW', 'LOST'));
// @ts-expect-error a required field cannot be optional (needs strict)
order().with.customer(optional(customer));
// @ts-expect-error nor null (needs strict)
order().with.customer(nullable(customer));
// @ts-expect-error not a list
order().with.total(listOf(1, 2));
// @ts-expect-error a misspelt key in the defaults
order().with.coupon(optional({ code: 'A', percent: 1, precent: 1 }));
// @ts-expect-error a misspelt key in a derive
order().with.total(derive((self) => self.totl));
// @ts-expect-error a missing key
createBuilder<Address>({ city: 'Oslo' });

// Traits
expectTypeOf(order.as.local().as.bulk().as.bulk(3).with.id(1).as.free().build()).toEqualTypeOf<Order>();
// @ts-expect-error no such trait
order().as.lost();
// @ts-expect-error a wrong argument
order().as.shippedTo(5);
// @ts-expect-error a wrong argument where there is a default
order().as.bulk('many');
export const plain: IBuilder<Order> = order();
export const helper = (builder: Builder<Order>) => builder.with.paid(true);
helper(order().as.free());

// Without an explicit T, generators infer to their values.
export const inferred = createBuilder({
  id: sequence(),
  email: sequence((n) => `u${n}@example.com`),
  plan: oneOf('free', 'pro'),
  at: random.date(),
  lines: listOf(line, 2),
  tags: listOf({ n: sequence() }, 1),
  note: optional({ text: 'a' }),
  boss: nullable(customer),
  nested: { home: address(), log: ref(console.log), token: required<string>() },
  double: derive((self: { id: number }) => self.id * 2),
});
expectTypeOf(inferred.build()).toEqualTypeOf<{
  id: number;
  email: string;
  plan: 'free' | 'pro';
  at: Date;
  lines: Line[];
  tags: { n: number }[];
  note?: { text: string };
  boss: Customer | null;
  nested: { home: Address; log: typeof console.log; token: string };
  double: number;
}>();
expectTypeOf(createBuilder(({ next }) => ({ id: next('id') })).build()).toEqualTypeOf<{ id: number }>();

// map and create
class Label {
  constructor(readonly text: string) {}
}
export const label = address.map(({ city }) => new Label(city));
expectTypeOf(label.with.zip('1').build()).toEqualTypeOf<Label>();
expectTypeOf(createBuilder({ label }).with.label.text('a').build()).toEqualTypeOf<{ label: Label }>();
export const saved = address
  .onCreate(async (value) => ({ ...value, id: 1 }))
  .afterCreate((row) => void row.id);
expectTypeOf(saved.with.zip('1').create()).resolves.toEqualTypeOf<{
  id: number;
  city: string;
  zip: string;
}>();
expectTypeOf(address.onCreate(async () => {}).createList(2)).resolves.toEqualTypeOf<Address[]>();
order.afterBuild((built) => built.lines.push(line.build()));
// @ts-expect-error a replacement of another type
order.afterBuild(() => ({ id: 1 }));

// Merging
export const details = createBuilder({ mobile: '07' }).traits({ silent: (b) => b.with.mobile('') });
export const merged = mergeBuilders(order, details);
expectTypeOf(merged.as.silent().as.shippedTo('Oslo').build()).toEqualTypeOf<Order & { mobile: string }>();
// @ts-expect-error trait arguments survive the merge
merged.as.shippedTo(5);
export const clash = mergeBuilders(
  createBuilder({ id: 'a', a: { x: 1 }, list: [1] }),
  createBuilder({ id: 1, a: { y: 1 }, list: ['a'] }),
  createBuilder<{ id?: boolean; z: 1 }>({ z: 1 }),
);
expectTypeOf(clash.build().a).toEqualTypeOf<{ x: number } & { y: number }>();
expectTypeOf(clash.build().list).toEqualTypeOf<string[]>();
expectTypeOf(clash.build().id).toEqualTypeOf<number | boolean>();
clash.with.a.x(1).with.a.y(2).with.id(3);
type Details = { mobile: string };
interface Combined extends Customer, Details {}
expectTypeOf(mergeBuilders<Customer, Details, Combined>(customer, details).build()).toEqualTypeOf<Combined>();
expectTypeOf(mergeBuilders(label, details).build()).toEqualTypeOf<Address & Details>();
// @ts-expect-error a builder is no factory
mergeBuilders(customer(), details);

// Strict builders
export const strict = createStrictBuilder<Customer>()({ id: sequence() });
expectTypeOf(strict().with.name('Ada').with.address(address).build()).toEqualTypeOf<Customer>();
strict({ name: 'Ada' }).with.address(address).buildList(2);
strict.with.name('Ada').build({ address });
createStrictBuilder<Address>()({ city: 'Oslo', zip: derive((self) => self.city) }).build();
createStrictBuilder<Address>()().with.city('Oslo').with.zip('1').build();
// @ts-expect-error address is unset
strict().with.name('Ada').build();
// @ts-expect-error one field is not the whole address
strict().with.name('Ada').with.address.city('Oslo').build();
// @ts-expect-error name is unset
strict.build({ address });
// @ts-expect-error an unknown key
createStrictBuilder<Address>()({ city: 'Oslo', zap: '1' });
