import { createBuilder, createStrictBuilder, cycle, derive, listOf, mergeBuilders, oneOf } from 'deepwith';
import { optional, sequence, union } from 'deepwith';
import type { Builder, Factory, Input } from 'deepwith';
import { expectTypeOf } from 'expect-type';

interface User {
  name: string;
  role: 'admin' | 'member';
  address: { city: string; zip: string };
}
declare const user: Factory<User>;

// Lists take a patch, and what a callback or a trait returns is one.
user.buildList(2, { role: 'admin', address: { city: 'Oslo' } });
user.createList(2, { role: cycle('admin', 'member') });
user.buildList(2, (_, index) => ({ name: `u${index}`, role: 'admin' }));
user.buildList(2, (b, index) => (index ? b.with.name('a') : undefined));
user.buildList(2, (b) => {
  b.with.name('a');
});
declare const untyped: (builder: Builder<User>, index: number) => unknown;
user.buildList(2, untyped);
user.buildList(2, (_, index) => new Set().add(index));
// @ts-expect-error a misspelt key
user.buildList(2, { name: 'a', rol: 'admin' });
// @ts-expect-error a wrong value
user.buildList(2, () => ({ role: 'owner' }));
// @ts-expect-error a misspelt key
user.createList(2, () => ({ nmae: 'a' }));
// @ts-expect-error an uncalled path
user.buildList(2, (b) => b.with.role);
export const withTraits = user.traits({
  admin: () => ({ role: 'admin' }),
  named: (_, name: string) => ({ name }),
  other: () => user.with.role('member'),
  untyped,
});
withTraits.as.admin().as.named('Bo').as.other().as.untyped(1);
// @ts-expect-error a wrong value
user.traits({ owner: () => ({ role: 'owner' }) });
// @ts-expect-error an uncalled path
user.traits({ owner: (b) => b.with.role });
export const inGenericCode = <T extends { id: number }>(factory: Factory<T>, value: T) => {
  factory
    .traits({ same: (b) => b.with(value) })
    .onCreate((row) => row)
    .map((row) => row);
  return factory.buildList(2, (b) => b.patch(value));
};

// A base function reads what was given.
createBuilder<User>(({ overrides }) => {
  expectTypeOf(overrides.address?.city).toEqualTypeOf<string | undefined>();
  // @ts-expect-error it is read-only
  overrides.name = 'a';
  return { name: overrides.role ?? 'a', role: 'admin', address: { city: 'a', zip: '1' } };
});
createBuilder(({ overrides }) => ({ end: Number(overrides.start) + 1, start: 1 })).with.start(2);

// Primitive bases
expectTypeOf(createBuilder<string>('amd64').build('arm64')).toEqualTypeOf<string>();
expectTypeOf(createBuilder('amd64').build()).toEqualTypeOf<string>();
expectTypeOf(createBuilder(({ sequence }) => sequence * 2).buildList(2)).toEqualTypeOf<number[]>();
expectTypeOf(createBuilder(true).build()).toEqualTypeOf<boolean>();

// omit
export const hidden = createBuilder({ isAdmin: false, name: 'a' }).omit('isAdmin');
expectTypeOf(hidden.with.isAdmin(true).build()).toEqualTypeOf<
  Omit<{ isAdmin: boolean; name: string }, 'isAdmin'>
>();
export const merged = mergeBuilders(hidden().toFactory(), createBuilder({ n: 1 }));
expectTypeOf<keyof ReturnType<typeof merged.build>>().toEqualTypeOf<'name' | 'n'>();
expectTypeOf(mergeBuilders(merged, user).with.isAdmin(true).build()).not.toHaveProperty('isAdmin');
expectTypeOf(hidden.create()).resolves.not.toHaveProperty('isAdmin');
// @ts-expect-error no such key
hidden.omit('lost');

// Object literals keep their literal types where the field has them.
type Pay = { kind: 'cash'; tendered: number } | { kind: 'card'; last4: string };
const cash = createBuilder<Extract<Pay, { kind: 'cash' }>>({ kind: 'cash', tendered: 1 });
const sale = createBuilder<{ pay: Pay; all: Pay[] }>({
  pay: union(cash, { kind: 'card', last4: sequence(String) }),
  all: listOf(oneOf({ kind: 'cash', tendered: 1 }, { kind: 'card', last4: '1' }), 2),
});
sale.with
  .pay(cycle({ kind: 'cash', tendered: 1 }, { kind: 'card', last4: '1' }))
  .build({ pay: { kind: 'card' } });
createBuilder<Pay>(union(cash, { kind: 'card', last4: '1' })).with.last4('2');
expectTypeOf(
  createBuilder({ pay: union(cash, { gift: true }), pick: listOf(oneOf('a', 'b'), 1) }).build().pick,
).toEqualTypeOf<('a' | 'b')[]>();
expectTypeOf(createBuilder(union(cash, user)).build()).toEqualTypeOf<Extract<Pay, { kind: 'cash' }> | User>();
// @ts-expect-error no such member
sale.with.pay(oneOf({ kind: 'cheque' }));
// @ts-expect-error half a member
sale.with.pay(union(cash, { kind: 'card' }));

// A derive reads the whole fixture.
// @ts-expect-error this one asks for the item
createBuilder({ lines: listOf({ qty: 2, total: derive((l: { qty: number }) => l.qty * 10) }, 1) });
// @ts-expect-error so does this one
createBuilder(() => ({ in: optional({ qty: 2, deep: [derive((l: { qty: number }) => l.qty)] }) }));
// @ts-expect-error and this one for another type
createBuilder({ qty: '2', total: derive((all: { qty: number }) => all.qty * 10) });
createBuilder({ qty: 2, lines: listOf({ qty: 1, total: derive((all: { qty: number }) => all.qty) }, 1) });
createBuilder({ lines: listOf(createBuilder({ qty: 2, total: derive((l: { qty: number }) => l.qty) }), 1) });
export const toBeMerged = createBuilder({ in: { label: derive((all: { id: number }) => `${all.id}`) } });

// Under `declaration: true`, these can be named.
const entity = createBuilder({ id: sequence() });
export const withId = <T extends object>(factory: Factory<T>) => mergeBuilders(entity, factory);
export const inferredOf = <T extends object>(value: T) => createBuilder(value);
expectTypeOf(withId(user).build()).toEqualTypeOf<{ id: number } & User>();
export const strictStart = createStrictBuilder<User>();
export const strictOf = <T extends object>() => createStrictBuilder<T>();
export const constant = derive(() => 1);
export const saving = <T extends object>(factory: Factory<T>) => factory.onCreate((row) => row);

// What surrounds a call does not change what its callbacks are given.
const countOf = <T, Out, Saved>(factory: Factory<T, Out, unknown, Saved>) => factory.createList(1);
expectTypeOf(countOf(user.onCreate(async (row) => row.name))).resolves.toEqualTypeOf<string[]>();
export const annotated: Factory<User> = user.onCreate((row) => ({ ...row, name: row.name.trim() }));
declare const loose: Factory<any>;
loose.buildList(2, (b, index) => b.with.n(index.toFixed()));
user.buildList(2, { name: derive((self) => self.role) });
declare const name: Input<string>;
createBuilder({ name });
