import { append, BuilderError, createBuilder, mergeBuilders, patch, sequence } from 'deepwith';
import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import { expectError } from '../support/errors.js';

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

describe('errors', () => {
  test.each([
    [() => createBuilder(Symbol() as any), 'a base that is an object'],
    [() => createBuilder(null as any), 'got null'],
    [() => createBuilder(Promise.resolve({})), 'Promise'],
    [() => createBuilder((() => undefined) as any).build(), 'return an object'],
    [() => createBuilder({}, { stict: true } as any), '"stict"'],
    [() => createBuilder({}, { clone: 'json' } as any), 'clone to be a function'],
    [() => createBuilder({}, 'name' as any), 'options in an object'],
    [() => mergeBuilders(order, {} as any), 'argument 2 is an object'],
    [() => mergeBuilders(order() as any, order), 'toFactory()'],
    [() => (mergeBuilders as any)(order), 'two factories'],
    [() => createBuilder(class {}), 'got a class'],
    [() => createBuilder({ ...order, id: 1 }), 'cannot be spread'],
    [() => createBuilder({ ...order(), id: 1 }), 'cannot be spread'],
    [() => createBuilder({ a: { ...sequence(), id: 1 } }), 'cannot be spread'],
    [() => [{}].map(order.build), 'called on its factory'],
    [() => order.buildList(-1), 'got -1'],
    [() => order.buildList(1.5), 'got 1.5'],
    [() => order.buildList(1, null as any), 'a function'],
    [() => order.build(5), 'an object of fields'],
    [() => patch(5), 'an object of fields'],
    [() => (order.with.a as any)(), 'takes one value'],
    [() => (order.with.a as any)(1, 2), 'takes one value'],
    [() => (order.without.a as any)(1), 'takes no argument'],
    [() => (order.without as any)(), 'Name the key'],
    [() => order.with(5), 'a whole object'],
    [() => createBuilder({ byId: new Map([[1, { id: sequence() }]]) }), 'byId: A Map or Set cannot hold'],
  ])('bad input %# names its cause', (action, cause) => {
    expectError(action, 'INVALID_ARGUMENT', undefined, cause);
  });

  test("give the factory's name and the path as it would be typed", () => {
    const builder = order.with.lines(append({}, {}, { 'unit-price': 1 })).with.lines[2]['unit-price'].x(1);
    const error = expectError(
      () => builder.build(),
      'NOT_AN_OBJECT',
      'lines[2]["unit-price"]',
      /^\[order\] lines\[2\]\["unit-price"\]: /,
    );
    expect(error).toBeInstanceOf(Error);
    expect(error.name).toBe('BuilderError');
    expect(new Error('x')).not.toBeInstanceOf(BuilderError);
  });

  test('of a bad write last until a later write replaces that place', () => {
    for (const builder of [order(), createBuilder<any>(order)()]) {
      builder.with.customer.name.first('A').with.other(1);
      expectError(() => builder.build(), 'NOT_AN_OBJECT', 'customer.name');
      expect(builder.with.customer.name('Bo').build()).toEqual({ customer: { name: 'Bo' }, other: 1 });
    }
    const shifted = order.with.list([1, {}]).with.list[0].x(1).without.list[0]().with.list[0](2);
    expectError(() => shifted.build(), 'NOT_AN_OBJECT', 'list[0]');
  });

  test("of the user's own pass through, and leave the builder usable", () => {
    const own = new RangeError('mine');
    let fails = true;
    const builder = order().with.customer((customer) => {
      customer.name = 'changed';
      if (fails) throw own;
      return customer;
    });
    for (let round = 0; round < 300; round++) expect(() => builder.build()).toThrow(own);
    fails = false;
    expect(builder.build().customer.name).toBe('changed');
    expect(order.build()).toStrictEqual(untouched);
  });
});
