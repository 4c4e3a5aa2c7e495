import { append, createBuilder, each, invalid, patch, ref, replace } from 'deepwith';
import type { Builder, Factory, IBuilder, Patch } from 'deepwith';
import { expectTypeOf } from 'expect-type';
import type { Order } from './shop.js';

declare const order: Factory<Order>;
declare function builderOf<T>(): Builder<T>;

// Writes return the builder, and builds return the type.
expectTypeOf(order().with.customer.address.city('Oslo').build()).toEqualTypeOf<Order>();
expectTypeOf(order.with.paid(Math.random() > 0.5).buildList(2)).toEqualTypeOf<Order[]>();
expectTypeOf<IBuilder<Order>>().toEqualTypeOf<Builder<Order>>();

// Optional and nullable objects, lists and records do not stop a path.
order().with.coupon.code('A').with.courier.address.zip('1').with.courier(null);
order().with.lines[0].qty(1).with.lines[99].qty(1).with.lines[each].qty(0);
order().with.headers.name('x').with.headers.length('1').with.headers.constructor('c');
order().with.headers['content-type']!('text/html');
order()
  .with.total((total) => total + 1)
  .with.lines((lines) => lines.slice(1));
order().with.customer.phone((phone) => {
  expectTypeOf(phone).toEqualTypeOf<string | undefined>();
  return phone ?? '1';
});
// @ts-expect-error a misspelt key
order().with.customer.adress.city('Oslo');
// @ts-expect-error a wrong value
order().with.customer.address.city(5);
// @ts-expect-error a wrong literal
order().with.state('LOST');
// @ts-expect-error undefined for a required field (needs strict)
order().with.customer.name(undefined);
// @ts-expect-error no value
order().with.customer.name();
// @ts-expect-error a wrong value in a record
order().with.headers.name(5);
// @ts-expect-error part of an object
order().with.customer.address({ city: 'Oslo' });
// @ts-expect-error an updater of the wrong type
order().with.total((total) => String(total));
// @ts-expect-error a path for a value
order().with.customer.name(order().with.customer.address.city);
order().with.total(invalid('ten'));

// without
order().without.coupon().without.customer.phone().without.lines[0]().without.headers.name();
order().without.courier.phone().without.headers['accept']!();
// @ts-expect-error a required key
order().without.customer.name();
// @ts-expect-error nullable is not optional
order().without.courier();

// Patches
order({ customer: { address: { city: 'Oslo' } } }).patch({ headers: replace({ a: 'b' }) });
order()
  .with.customer(patch({ address: { zip: '1' } }))
  .with.coupon(patch({ percent: 5 }));
order().with.lines(append({ id: 1, orderId: 1, qty: 1, total: 1 }));
order.build({ state: 'SHIPPED', lines: append({ id: 1, orderId: 1, qty: 1, total: 1 }) });
const stored = patch({ name: 'Grace' });
order().with.customer(stored);
// @ts-expect-error a misspelt key beside a good one
order().with.customer(patch({ name: 'Grace', fone: '1' }));
// @ts-expect-error a misspelt key, deep down
order.build({ customer: { address: { city: 'Oslo', zap: '1' } } });
// @ts-expect-error list items are whole
order.build({ lines: [{ qty: 1 }] });
// @ts-expect-error part of an item
order().with.lines(append({ qty: 1 }));
// @ts-expect-error not a list
order().with.customer(append(1));
// @ts-expect-error replace takes the whole value
order.build({ customer: { address: replace({ city: 'Oslo' }) } });

// Readonly fields, tuples, classes and recursive types
builderOf<{ readonly a: readonly { readonly b: number }[] }>().with.a[0].b(1);
const tuple = builderOf<{ pair: [string, { n: number }, boolean?]; rest: [string, ...number[]] }>();
tuple.with.pair[0]('a')
  .with.pair[1].n(1)
  .with.pair(['a', { n: 1 }])
  .with.rest[5](1)
  .without.pair[2]();
// @ts-expect-error the wrong type for this position
tuple.with.pair[0](1);
// @ts-expect-error past the end (needs strict)
tuple.with.pair[3](1);
// @ts-expect-error too short
tuple.with.pair(['a']);
// @ts-expect-error a tuple keeps its length
tuple.without.pair[0]();
class Account {
  private secret = 1;
  owner = { name: 'Ada' };
  reveal() {
    return this.secret;
  }
}
expectTypeOf(createBuilder(new Account()).with.owner.name('Grace').build()).toEqualTypeOf<Account>();
interface Tree {
  value: number;
  children: Tree[];
  parent?: Tree;
}
builderOf<Tree>().with.children[0].parent.children[1].parent.parent.parent.children[2].children[3].value(1);
type Json = string | number | null | Json[] | { [key: string]: Json };
type Chain = [number, Chain | null];
createBuilder<{ json: Json; chain: Chain }>({ json: { a: [1, { b: null }] }, chain: [1, [2, null]] })
  .with.json[0][0]('x')
  .with.chain[1][1][0](3);

// Unions offer the keys of all members, at the root too.
type Payment = { kind: 'card'; number: string } | { kind: 'bank'; iban: string };
builderOf<Payment>().with.kind('bank').with.iban('NO1').with.number('4');
builderOf<{ payment: Payment | string }>().with.payment.iban('NO1').with.payment('cash');
// @ts-expect-error in no member
builderOf<Payment>().with.kind('cash');

// Leaves
enum Colour {
  Red,
}
type Id = string & { readonly brand: 'Id' };
interface Leaves {
  at: Date;
  map: Map<string, number>;
  set: ReadonlySet<string>;
  url: URL;
  bytes: Uint8Array;
  id: Id;
  open: 'a' | (string & {});
  colour: Colour;
  unknown: unknown;
  any: any;
}
declare const leaves: Leaves;
const leaf = createBuilder<Leaves>(leaves);
leaf(leaves).with.at(new Date()).with.open('other').with.colour(Colour.Red).with.id(leaves.id);
leaf()
  .with.unknown(leaves.unknown)
  .with.unknown((current) => [current])
  .with.any(1);
leaf().with.any.a.name[0].c(1);
leaf().without.any.a.b();
expectTypeOf(leaf().with.any({}).build()).toEqualTypeOf<Leaves>();
// @ts-expect-error a Date is a leaf
leaf().with.at.getTime(() => 1);
// @ts-expect-error a Map is a leaf
leaf().with.map.size(1);
// @ts-expect-error a Set is a leaf
leaf().with.set.size(1);
// @ts-expect-error a URL is a leaf
leaf().with.url.host('a');
// @ts-expect-error a brand is a leaf
leaf().with.id.brand('Id');
// @ts-expect-error not branded
leaf().with.id('plain');
// @ts-expect-error unknown is a leaf
leaf().with.unknown.a(1);

// Functions
interface Form {
  onSave: (id: number) => void;
  onCancel?: () => void;
  options?: { onClose: () => void };
}
declare const mock: (() => void) & { mock: { calls: [][] } };
builderOf<Form>().with.onSave((id) => expectTypeOf(id).toEqualTypeOf<number>());
builderOf<Form>()
  .with.onCancel(mock)
  .with.onCancel(ref(() => {}))
  .with.options.onClose(mock);
builderOf<Form>().build({ onCancel: () => {} });
// @ts-expect-error would be taken for an updater
builderOf<Form>().with.onCancel(() => {});
// @ts-expect-error its parent may be absent
builderOf<Form>().with.options.onClose(() => {});

// Inferred types widen.
const inferred = createBuilder({ n: 1, flag: true, tags: ['a'] });
expectTypeOf(inferred.with.n(2).build()).toEqualTypeOf<{ n: number; flag: boolean; tags: string[] }>();
const annotated: Factory<{ kind: 'a' | 'b' }> = createBuilder({ kind: 'a' });
annotated.with.kind('b');
// @ts-expect-error no base (needs strict)
createBuilder(null);
// @ts-expect-error an unknown option
createBuilder({ n: 1 }, { stict: true });

// Any T is a base, a setter's argument and a patch, also in generic code.
export function generic<T extends object>(value: T): T {
  createBuilder<{ held: T }>({ held: value }).with.held(value).build({ held: value });
  return createBuilder<T>(value)(value).patch(value).with(value).build(value);
}
export function unconstrained<T>(value: T): { held: T } {
  return createBuilder<{ held: T }>({ held: value }).with.held(createBuilder<T>(value).build()).build();
}
export function constrained<T extends { id: string }>(builder: Builder<T>, id: T['id']): T {
  return builder.with.id(id).build();
}
export function inferredGeneric<T extends object>(value: T): T {
  return createBuilder(value).build();
}
export function withPatch<T>(factory: Factory<T>, changes: Patch<T>): T[] {
  return factory.buildList(2, () => changes);
}

// A field may have the name of a function's member. Without such a field, the name is no step.
builderOf<{
  name: string;
  length: number;
  tool?: { call: string; arguments?: string[]; toString(): string };
}>()
  .with.name('a')
  .with.length(1)
  .with.tool.call('a')
  .with.tool.arguments[0]('a')
  .without.tool.arguments();
export function named<T extends { name: string }>(builder: Builder<T>, name: T['name']): T {
  return builder.with.name(name).build();
}
export const setCity: (city: string) => unknown = order().with.customer.address.city;
// @ts-expect-error an address has no such field
order().with.customer.address.bind(null);
// @ts-expect-error nor has a list
export const count: unknown = order().with.lines.length;
