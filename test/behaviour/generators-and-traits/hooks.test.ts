import { createBuilder, derive, mergeBuilders, resetBuilders } from 'deepwith';
import { beforeEach, describe, expect, test } from 'vitest';
import * as z from 'zod';
import { expectError } from '../../support/errors.js';

beforeEach(() => resetBuilders());

describe('hooks', () => {
  class Money {
    constructor(public cents) {}
  }

  test('run in order: writes, derive, afterBuild, the chain, freeze', () => {
    const log = [];
    const note = (name) => (value) => (log.push(Object.isFrozen(value) ? 'frozen' : name), value);
    const factory = createBuilder({ a: derive(() => log.push('derive')) }, { freeze: true })
      .map(note('map'))
      .validate(note('validate'))
      .afterBuild(note('factory hook'))
      .parse(note('parse'));
    const built = factory().afterBuild(note('builder hook')).with.b(note('write')).build();
    expect(log.slice(1)).toEqual(['derive', 'factory hook', 'builder hook', 'map', 'validate', 'parse']);
    expect(Object.isFrozen(built)).toBe(true);
  });

  test('afterBuild edits, or replaces by returning an object', () => {
    expect(
      createBuilder({ tags: [] })
        .afterBuild((value) => value.tags.push('a'))
        .build(),
    ).toEqual({ tags: ['a'] });
    expect(
      createBuilder({ a: 1 })
        .afterBuild(() => ({ b: 2 }))
        .build(),
    ).toEqual({ b: 2 });
  });

  test('writes reach a nested factory before its hooks', () => {
    const user = createBuilder({ name: 'Ada' }).afterBuild(
      (value) => (value.shout = value.name.toUpperCase()),
    );
    expect(createBuilder({ user }).with.user.name('Bo').build().user.shout).toBe('BO');
    expect(createBuilder({ user }).build({ user: { name: 'Cy' } }).user.shout).toBe('CY');
  });

  test('writes beneath a nested mapped factory apply to its output', () => {
    const price = createBuilder({ euros: 2 }).map(({ euros }) => Object.freeze(new Money(euros * 100)));
    expect(price.with.euros(3).build()).toStrictEqual(new Money(300));
    const item = createBuilder({ price, qty: 4 });
    expect(item.with.price.cents((cents) => cents + 1).build().price).toStrictEqual(new Money(201));
    expect(item.with.price.cents(derive((self) => self.qty)).build().price).toStrictEqual(new Money(4));
  });
});

describe('omit', () => {
  test('leaves the object that a map returned as it was', () => {
    const outside = { a: 1, b: 2 };
    expect(
      createBuilder({})
        .map(() => outside)
        .omit('b')
        .build(),
    ).toEqual({ a: 1 });
    expect(outside).toEqual({ a: 1, b: 2 });
  });

  test('keeps a cycle whole, and works on what a hook sealed', () => {
    const built = createBuilder({ a: 1, b: 2 })
      .afterBuild((value) => void (value.self = value))
      .omit('b')
      .build();
    expect([built.self === built, 'b' in built]).toEqual([true, false]);
    expect(
      createBuilder({ a: 1, b: 2 })
        .afterBuild((value) => void Object.seal(value))
        .omit('b')
        .build(),
    ).toEqual({ a: 1 });
  });
});

describe('omit', () => {
  const user = createBuilder({
    isAdmin: false,
    role: derive(({ isAdmin }) => (isAdmin ? 'admin' : 'member')),
  })
    .afterBuild((value) => void (value.seen = value.isAdmin))
    .omit('isAdmin');
  const admin = { role: 'admin', seen: true };

  test('leaves a key out, which writes, derives and afterBuild still have', () => {
    expect(user.with.isAdmin(true).build()).toStrictEqual(admin);
    expect(user.afterBuild((value) => void (value.late = value.isAdmin)).build()).toStrictEqual({
      role: 'member',
      seen: false,
      late: false,
    });
    expect(createBuilder({ user }).build({ user: { isAdmin: true } })).toStrictEqual({ user: admin });
  });

  test('is kept by mergeBuilders', () => {
    expect(
      mergeBuilders(
        user.map(() => 0),
        createBuilder({ n: 1 }),
      ).build({ isAdmin: true }),
    ).toStrictEqual({ ...admin, n: 1 });
  });

  test('takes its place in the chain, and changes nothing that is not its own', async () => {
    const outside = { a: 1, b: 2, 0: 3 };
    expect([
      createBuilder({})
        .map(() => outside)
        .omit('a', '0')
        .build(),
      outside.a,
    ]).toEqual([{ b: 2 }, 1]);
    expect(
      await user
        .validate(z.strictObject({ role: z.string(), seen: z.boolean() }))
        .onCreate((row) => Object.keys(row))
        .create(),
    ).toEqual(['role', 'seen']);
    expect(createBuilder({ a: 1, b: 2 }).afterBuild(Object.freeze).omit('a').build()).toEqual({ b: 2 });
    expectError(() => user.omit(['a']), 'INVALID_ARGUMENT', '', 'top-level key');
  });
});

test('omit takes an integer and a symbol for a key', () => {
  const secret = Symbol('secret');
  expect(
    createBuilder({ 1: 'one', [secret]: 2, kept: 3 })
      .omit(1, secret)
      .build(),
  ).toStrictEqual({ kept: 3 });
});
