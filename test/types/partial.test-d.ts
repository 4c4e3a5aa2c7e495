// Each factory is exported, since the wide checks emit this file's declarations.
import { append, createBuilder, createPartialBuilder, derive, each, invalid, listOf } from 'deepwith';
import { mergeBuilders, oneOf, optional, patch, ref, sequence } from 'deepwith';
import type { Factory, Merged, Part, Patch } from 'deepwith';
import { expectTypeOf } from 'expect-type';

export declare class Money {
  private cents: number;
  currency: string;
  valueOf(): number;
  format(): string;
}
export interface Line {
  sku: string;
  qty: number;
}
export interface Account {
  id: number;
  plan: 'free' | 'pro';
  opened: Date;
  flags: Set<string>;
  address: { city: string; geo: { lat: number; lng: number } };
  boss: Account | null;
  lines: Line[];
  history: readonly Line[];
  bySku: Record<string, Line>;
  pair: [string, Line];
  pay: { kind: 'cash'; tendered: number } | { kind: 'card'; last4: string };
  balance: Money;
  key: { bytes: number[]; toString(): string };
  page: { length: number; next: string };
  extra: unknown;
  greet(name: string): string;
}
declare const money: Money;
declare const whole: Account;

export const empty = createPartialBuilder<Account>();
export const account = createPartialBuilder<Account>(
  {
    id: sequence(),
    plan: oneOf('free', 'pro'),
    address: { geo: { lat: 1 } },
    boss: { boss: { id: 1 } },
    lines: [{ qty: 1 }],
    history: listOf({ sku: 'tea' }, 2),
    bySku: { tea: { qty: 1 } },
    pair: ['a', { qty: 1 }],
    pay: { kind: 'card' },
    balance: { currency: 'NOK' },
    page: optional({ next: '2' }),
    greet: (name) => name.trim(),
  },
  { name: 'account' },
);
createPartialBuilder<Account>(whole);
createPartialBuilder<Account>({ balance: money, boss: account, key: { toString: () => 'a' } });
createPartialBuilder<Account>(({ sequence: id, overrides }) => ({
  id,
  address: { city: overrides.address?.city ?? '' },
}));
export const named: Factory<Part<Account>, Account> = account;

// What comes out is whole.
expectTypeOf(account.build()).toEqualTypeOf<Account>();
expectTypeOf(account.with.id(1).buildList(2)).toEqualTypeOf<Account[]>();
expectTypeOf(account.create()).toEqualTypeOf<Promise<Account>>();
export const mapped = account.map((built) => expectTypeOf(built).toEqualTypeOf<Account>());
export const checked = account.validate((built) => built.address.geo.lat > 0);
export const saved = account.onCreate((built) => ({ id: built.id, city: built.address.city }));
export const nested = createBuilder({ account, all: listOf(account, 2) });
expectTypeOf(nested.build()).toEqualTypeOf<{ account: Account; all: Account[] }>();
createBuilder<{ account: Account }>({ account }).with.account(account.with.id(2));

// What goes in, and what is read on the way, is in part.
export const builder = account({ address: { city: 'Oslo' } })
  .with.address({ geo: {} })
  .with.address(patch({ geo: { lng: 2 } }))
  .with.lines([{ sku: 'pot' }])
  .with.lines(append({ qty: 2 }))
  .with.lines[each]({ qty: 3 })
  .with.lines[0].sku('a')
  .with.pair[1]({ sku: 'a' })
  .with.boss.boss.address.geo.lat(1)
  .with.balance(money)
  .with.greet(ref(() => 'hi'))
  .without.id()
  .without.address.geo.lat();
account.build({ lines: [{ qty: 1 }], history: [{}], bySku: { a: { sku: 'a' } } });
account.afterBuild((built) => void (built.lines = [...(built.lines ?? []), { qty: 1 }]));
export const withTraits = account.traits({
  local: (b, city: string) => b.with.address({ city }),
  busy: () => ({ lines: [{ qty: 9 }] }),
});
export const withLines = saved.hasMany('more', listOf(account, 2), ({ id }) => ({ id }));
createPartialBuilder<Account>({ id: derive((self) => self.lines?.[0]?.qty ?? 0) });
// @ts-expect-error a derive may find no lines (needs strict)
createPartialBuilder<Account>({ id: derive((self) => self.lines.length) });
// @ts-expect-error nor may an updater (needs strict)
account.with.lines((lines) => lines.slice(1));
// @ts-expect-error nor a hook (needs strict)
account.afterBuild((built) => void built.address?.geo?.lat.toFixed());
// @ts-expect-error a bare function would be taken for an updater
account.with.greet(() => 'hi');

// A misspelt key
// @ts-expect-error at the top
createPartialBuilder<Account>({ id: 1, adress: {} });
// @ts-expect-error deep down
createPartialBuilder<Account>({ address: { geo: { lat: 1, lgn: 2 } } });
// @ts-expect-error in an item
createPartialBuilder<Account>({ lines: [{ sku: 'a', qyt: 1 }] });
// @ts-expect-error in the item of listOf
createPartialBuilder<Account>({ lines: listOf({ sku: 'a', qyt: 1 }, 2) });
// @ts-expect-error in an entry
createPartialBuilder<Account>({ bySku: { a: { sku: 'a', qyt: 1 } } });
// @ts-expect-error in a tuple
createPartialBuilder<Account>({ pair: ['a', { sku: 'a', qyt: 1 }] });
// @ts-expect-error in a patch
account.build({ boss: { lines: [{ sku: 'a', qyt: 1 }] } });
// @ts-expect-error in a setter
account.with.lines([{ sku: 'a', qyt: 1 }]);
// @ts-expect-error in a path
account.with.address.geo.lgn(1);

// A wrong leaf
// @ts-expect-error at the top
createPartialBuilder<Account>({ plan: 'gold' });
// @ts-expect-error in an item
createPartialBuilder<Account>({ boss: { lines: [{ qty: '1' }] } });
// @ts-expect-error in a patch
account.build({ address: { geo: { lat: '1' } } });
// @ts-expect-error in a tuple's position
account.with.pair([{ qty: 1 }, 'a']);
// @ts-expect-error of another member
account.build({ pay: { kind: 'cash', last4: '1' } });
// @ts-expect-error a Date stays whole
createPartialBuilder<Account>({ opened: {} });
// @ts-expect-error and so does a Set
account.build({ flags: { size: 1 } });

// Something else for an object
// @ts-expect-error a string
createPartialBuilder<Account>({ address: 'Oslo' });
// @ts-expect-error for an item
createPartialBuilder<Account>({ lines: ['tea'] });
// @ts-expect-error for an entry
createPartialBuilder<Account>({ bySku: { a: 'tea' } });
// @ts-expect-error for a record
createPartialBuilder<Account>({ bySku: 'tea' });
// @ts-expect-error for a list
createPartialBuilder<Account>({ lines: 'tea' });
// @ts-expect-error for one with a toString
createPartialBuilder<Account>({ key: 'abc' });
// @ts-expect-error for one with a length
createPartialBuilder<Account>({ boss: { page: 'abc' } });
// @ts-expect-error in a patch
account.build({ page: 'abc' });
// @ts-expect-error in a setter
account.with.key('abc');
// @ts-expect-error a number for one with a valueOf
createPartialBuilder<Account>({ balance: 5 });
// @ts-expect-error a list
account.with.address([1]);
// @ts-expect-error an updater's result
account.with.address(() => 5);
// @ts-expect-error the type has to be named
createPartialBuilder({ id: 1 });

// Recursive lists and tuples end.
export type Json = string | number | Json[] | { [key: string]: Json };
export type Sum = number | ['+', Sum, Sum];
export const recursive = createPartialBuilder<{ json: Json; sum: Sum }>({
  json: [{ a: [1] }],
  sum: ['+', 1, ['+', 2, 3]],
});
export const list = createPartialBuilder<Line[]>([{ qty: 1 }]);
expectTypeOf(list.with[0].sku('a').build()).toEqualTypeOf<Line[]>();

// A merge, on either side
export interface Session {
  user: { name: string; role: string };
}
const session = createBuilder<Session>({ user: { name: 'Ada', role: 'admin' } });
export const first = mergeBuilders(withTraits, session);
export const last = mergeBuilders(session, mapped);
export const again = mergeBuilders(first, createBuilder({ n: 1 }), createPartialBuilder<{ line: Line }>());
expectTypeOf(first.as.local('Oslo').build()).toEqualTypeOf<Account & Session>();
expectTypeOf(last.build()).toEqualTypeOf<Session & Account>();
expectTypeOf(again.build()).toEqualTypeOf<Account & Session & { n: number } & { line: Line }>();
first.with.address({ geo: {} }).with.user.name('Bo').without.id();
last.build({ lines: [{ qty: 1 }], user: { name: 'Bo' } });
again.with
  .line({ qty: 1 })
  .with.lines([{}])
  .afterBuild((built) => void built.user.name.trim());
// @ts-expect-error the whole factory's fields are still set whole
first.with.user({ name: 'Bo' });
// @ts-expect-error also after another merge
again.with.user({ name: 'Bo' });
// @ts-expect-error and cannot be removed
last.without.user();
// @ts-expect-error a misspelt key
last.build({ lines: [{ qyt: 1 }] });
export const overlapping = mergeBuilders(account, createBuilder({ address: { zip: '1' } })).omit('extra');
expectTypeOf(overlapping.with.address({ city: 'a' }).build().address).toExtend<
  Account['address'] & { zip: string }
>();
expectTypeOf(mergeBuilders(withLines, session).build().more).toEqualTypeOf<Account[]>();

// Generic helpers
export const some = <T>(base: Part<T>): T => createPartialBuilder<T>(base).build();
export const two = <T>(factory: Factory<Part<T>, T>, changes: Patch<Part<T>>): T[] => [
  factory.build(),
  factory.build(changes),
];
export const both = <A, B>(a: Factory<A>, b: Factory<B>): Merged<A, B> => mergeBuilders(a, b).build();
some<Account>({ address: { city: 'Oslo' } });

// invalid() with no argument fits any field of any factory.
session.with.user.name(invalid()).build({ user: { role: invalid() } });
