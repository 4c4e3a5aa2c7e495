import { Ajv } from 'ajv';
import { type } from 'arktype';
import { createBuilder, invalid, listOf } from 'deepwith';
import t from 'tcomb';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { expectError } from '../../support/errors.js';

const user = createBuilder({
  age: 30,
  accounts: [
    { kind: 'card', last4: '1234' },
    { kind: 'bank', iban: 'NO1' },
  ],
  extra: 1,
});

const Card = t.struct({ kind: t.enums.of(['card']), last4: t.String }, 'Card');

const Bank = t.struct({ kind: t.enums.of(['bank']), iban: t.String }, 'Bank');

const Account = Object.assign(t.union([Card, Bank], 'Account'), {
  dispatch: ({ kind }) => (kind === 'card' ? Card : Bank),
});

const TcombUser = t.struct(
  {
    age: t.refinement(t.Number, (age) => age >= 18, 'Adult'),
    nick: t.maybe(t.String),
    accounts: t.list(Account),
  },
  'User',
);

const standards = {
  zod: z.object({
    age: z.number().min(18),
    nick: z.string().optional(),
    accounts: z.array(
      z.discriminatedUnion('kind', [
        z.object({ kind: z.literal('card'), last4: z.string() }),
        z.object({ kind: z.literal('bank'), iban: z.string() }),
      ]),
    ),
  }),
  valibot: v.object({
    age: v.pipe(v.number(), v.minValue(18)),
    nick: v.optional(v.string()),
    accounts: v.array(
      v.variant('kind', [
        v.object({ kind: v.literal('card'), last4: v.string() }),
        v.object({ kind: v.literal('bank'), iban: v.string() }),
      ]),
    ),
  }),
  arktype: type({
    age: 'number >= 18',
    'nick?': 'string',
    accounts: type({ kind: '"card"', last4: 'string' }).or({ kind: '"bank"', iban: 'string' }).array(),
  }),
};

describe.each(Object.entries({ ...standards, tcomb: TcombUser }))('validate with %s', (_, schema: any) => {
  const checked = user.validate(schema);

  test('returns the build unchanged, unknown keys and all', () => {
    const built = checked.with.nick('A').build();
    expect(built).toStrictEqual({ ...user.build(), nick: 'A' });
    expect(Object.isFrozen(built.accounts)).toBe(false);
  });

  test('names the path and the value found', () => {
    expectError(() => checked.with.age(17).build(), 'VALIDATION_FAILED', 'age', '(found 17)');
    expectError(
      () => checked.with.accounts[1].iban(5).build(),
      'VALIDATION_FAILED',
      'accounts[1].iban',
      '(found 5)',
    );
    expectError(
      () => createBuilder({ checked }).with.checked.nick(5).build(),
      'VALIDATION_FAILED',
      'checked.nick',
    );
  });

  test('is skipped by the build that holds invalid()', () => {
    const builder = checked.with.age(invalid('x'));
    expect(builder.build().age).toBe('x');
    expectError(() => builder.build({ age: 17 }), 'VALIDATION_FAILED', 'age');
  });
});

test.each(Object.entries(standards))('%s: the error lists every issue', (_, schema) => {
  const { message } = expectError(
    () => user.validate(schema).build({ age: 1, nick: 2 }),
    'VALIDATION_FAILED',
    undefined,
  );
  expect(message).toMatch(/\n {2}age: .*\(found 1\)/);
  expect(message).toMatch(/\n {2}nick: .*\(found 2\)/);
});

test.each([
  ['zod', z.object({ port: z.coerce.number(), at: z.string().transform((text) => new Date(text)) })],
  [
    'valibot',
    v.object({
      port: v.pipe(v.string(), v.transform(Number)),
      at: v.pipe(
        v.string(),
        v.transform((text) => new Date(text)),
      ),
    }),
  ],
  ['arktype', type({ port: 'string.numeric.parse', at: type('string').pipe((text) => new Date(text)) })],
])('parse with %s gives the output', (_, schema: any) => {
  const config = createBuilder({ port: '1', at: '1970-01-01' }).parse(schema);
  expect(config.with.port('5432').build()).toEqual({ port: 5432, at: new Date(0) });
  expect(config.with.port(invalid(null)).build()).toEqual({ port: null, at: '1970-01-01' });
  expect(createBuilder({ config }).with.config.at(new Date(5)).build().config).toEqual({
    port: 1,
    at: new Date(5),
  });
});

test('parse with tcomb gives its struct', () => {
  const built: any = user.parse(TcombUser).build();
  expect([TcombUser.is(built), Bank.is(built.accounts[1])]).toEqual([true, true]);
});

test('invalid() in a child spares its parents, but not its siblings', () => {
  const team = createBuilder({ users: listOf(user.validate(standards.zod), 2) }).validate(
    z.object({ users: z.array(standards.zod) }),
  );
  const builder = team.with.users[0].age(invalid('x'));
  expect(builder.build().users[0].age).toBe('x');
  expectError(() => builder.with.users[1].age(1).build(), 'VALIDATION_FAILED', 'users[1].age');
});

test('a frozen, validated class instance through map and freeze', () => {
  class Member {
    #secret = 1;
    constructor(public data) {}
    read = () => this.#secret;
  }
  const member = createBuilder(user, { freeze: true })
    .validate(standards.zod)
    .map((data) => new Member(data));
  const built = member.build();
  expect([
    built instanceof Member,
    built.read(),
    Object.isFrozen(built),
    Object.isFrozen(built.data.accounts[0]),
  ]).toEqual([true, 1, true, true]);
  expectError(() => member.with.age(1).build(), 'VALIDATION_FAILED', 'age');
});

test('an async schema works in create(), and is an error in build()', async () => {
  const factory = user
    .validate(z.object({ age: z.number().refine(async (age) => age > 18) }))
    .onCreate((value) => value);
  expect((await factory.create()).age).toBe(30);
  await expect(factory.create({ age: 1 })).rejects.toMatchObject({ code: 'VALIDATION_FAILED', path: 'age' });
  expectError(() => factory.build({ age: 1 }), 'ASYNC_CALLBACK', '', 'create()');
});

test("an issue needs no path, a function's own error passes through, and false is a failure", () => {
  const pathless = { '~standard': { vendor: 'test', validate: () => ({ issues: [{ message: 'No' }] }) } };
  expectError(() => user.validate(pathless).build(), 'VALIDATION_FAILED', '', '(root): No');
  const own = new Error('mine');
  const refuse = () => {
    throw own;
  };
  expect(() => user.validate(refuse).build()).toThrow(own);
  expectError(() => user.validate(() => false).build(), 'VALIDATION_FAILED', '', 'returned false');
  expectError(
    () => user.validate({ type: 'object' } as any),
    'INVALID_ARGUMENT',
    '',
    'a Standard Schema or a function',
  );
});

test("a compiled Ajv schema's errors are given by path", () => {
  const line = { type: 'object', required: ['sku'], properties: { 'a/b': { type: 'integer' } } };
  const check = new Ajv({ allErrors: true }).compile({
    type: 'object',
    properties: { lines: { type: 'array', items: line } },
  });
  const order = createBuilder({ lines: [{ sku: 'a' }] }).validate(check);
  expectError(
    () => order.with.lines([{ 'a/b': 'x' }]).build(),
    'VALIDATION_FAILED',
    'lines[0].sku',
    'lines[0]["a/b"]: must be integer (found "x")',
  );
  expect(order.build()).toEqual({ lines: [{ sku: 'a' }] });
});

test('a check may say that it is not ok, or leave errors without a path or a message', () => {
  expect(() => user.validate(() => ({ ok: false })).build()).toThrow('The check returned a failure');
  const check = Object.assign(() => false, { errors: [{}] });
  expect(() => user.validate(check).build()).toThrow('(root): is invalid');
});
