import { createBuilder, resetBuilders } from 'deepwith';
import { inspect } from 'node:util';
import { beforeEach, describe, expect, test } from 'vitest';
import { expectError } from '../../support/errors.js';

beforeEach(() => resetBuilders());

test("a path tells Jest's printer that it is no DOM element, and the key can still be written", () => {
  const factory = createBuilder({ hasAttribute: 'no' });
  expect(factory.with.hasAttribute('is')).toBe(false);
  expect(factory.with.hasAttribute('yes').build()).toEqual({ hasAttribute: 'yes' });
  expect(createBuilder({ verb: 'was' }).with.verb('is').build()).toEqual({ verb: 'is' });
});

const order = createBuilder<any>({ customer: { name: 'Ada' } }, { name: 'order' });

const untouched = { customer: { name: 'Ada' } };

describe('a path that is not called', () => {
  test('rejects when awaited', async () => {
    const builder = order();
    await expect(async () => await builder.with.customer.name).rejects.toMatchObject({
      code: 'UNCALLED_PATH',
      path: 'customer.name',
    });
    await expect(async () => await builder.without.customer).rejects.toMatchObject({ code: 'UNCALLED_PATH' });
    expect(builder.build()).toStrictEqual(untouched);
  });

  test('gives a label as text, in the console and in a failed toEqual', () => {
    const builder = order();
    const path = builder.with.customer.name;
    for (const text of [
      String(path),
      `${path}`,
      path + '',
      path.toString(),
      inspect(path),
      inspect({ path }),
    ]) {
      expect(text).toContain('with.customer.name');
    }
    expect(() => expect(path).toEqual('Ada')).toThrow('with.customer.name');
    expect(builder.build()).toStrictEqual(untouched);
  });

  test('is an error in JSON, when spread and when assigned to', () => {
    const builder = order();
    expectError(() => JSON.stringify(builder.with.customer), 'UNCALLED_PATH', 'customer');
    expectError(() => JSON.stringify({ a: builder.with.customer }), 'UNCALLED_PATH', 'customer');
    expectError(() => [...builder.with.customer], 'UNCALLED_PATH', 'customer');
    expectError(() => (builder.with.customer.name = 'G'), 'UNCALLED_PATH', 'customer.name', 'Call it');
    expectError(
      () => builder.with.customer.name.build(),
      'UNCALLED_PATH',
      undefined,
      'call with.customer.name(',
    );
    expect(builder.build()).toStrictEqual(untouched);
  });

  test('is an error as a value', () => {
    const builder = order();
    const path = builder.with.customer.name;
    expectError(() => builder.with.a(path), 'UNCALLED_PATH', 'a', 'with.customer.name');
    expectError(() => builder.patch({ a: [path] }), 'UNCALLED_PATH', 'a[0]');
    expectError(() => createBuilder({ path }), 'UNCALLED_PATH', 'path');
    expectError(() => order.with.a(() => path).build(), 'UNCALLED_PATH', 'a');
    expect(builder.build()).toStrictEqual(untouched);
  });
});

describe('a builder that is not built', () => {
  test('is itself when awaited', async () => {
    const builder = order();
    expect(await builder).toBe(builder);
    expect(await order).toBe(order);
  });

  test('prints its writes and the remedy', () => {
    const builder = order().with.customer.name('G').without.note();
    const label = '[Builder order with.customer.name, without.note: call build() to get the value]';
    expect([inspect(builder), String(builder), JSON.parse(JSON.stringify(builder))]).toEqual([
      label,
      label,
      label,
    ]);
    expect(() => expect(builder).toEqual(untouched)).toThrow('call build()');
    expect(inspect(order)).toBe('[Factory order: call build() to get a value]');
  });
});
