import { createBuilder, createPartialBuilder, derive, invalid, mergeBuilders, sequence } from 'deepwith';
import { types } from 'node:util';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { expectError } from '../../support/errors.js';

describe('a partial factory', () => {
  test('builds what was given and nothing else, as plain data', () => {
    const built = createPartialBuilder<any>({ params: { id: '1' } })
      .with.headers.authorization('x')
      .with.Records[0].body('y')
      .build();
    expect(built).toStrictEqual({
      params: { id: '1' },
      headers: { authorization: 'x' },
      Records: [{ body: 'y' }],
    });
    expect([types.isProxy(built), built.socket]).toEqual([false, undefined]);
  });

  test('starts from a new empty object if it has no base', () => {
    const factory = createPartialBuilder<any>();
    factory.build().a = 1;
    expect(factory.build()).toStrictEqual({});
  });

  test('takes generators, a base function and options', () => {
    const factory = createPartialBuilder<any>(
      () => ({ id: sequence(), twice: derive(({ id }: any) => id * 2) }),
      {
        freeze: true,
      },
    );
    const builds = factory.buildList(2);
    expect([builds[1], Object.isFrozen(builds[1])]).toEqual([{ id: 2, twice: 4 }, true]);
    const strict = createPartialBuilder<any>(undefined, { strict: true, name: 'request' });
    expectError(() => strict.with.a.b(1).build(), 'MISSING_PARENT', 'a', '[request]');
  });

  test('merges on either side', () => {
    const [part, whole] = [
      createPartialBuilder<any>({ at: { a: 1 } }),
      createBuilder({ at: { a: 2, b: 2 } }),
    ];
    expect(mergeBuilders(part, whole).build()).toEqual({ at: { a: 2, b: 2 } });
    expect(mergeBuilders(whole, part).build()).toEqual({ at: { a: 1, b: 2 } });
  });

  test('names itself when its base is wrong', () => {
    expectError(
      () => createPartialBuilder<any>(null),
      'INVALID_ARGUMENT',
      '',
      'createPartialBuilder() needs a base',
    );
  });
});

describe('invalid() with no argument', () => {
  const User = z.object({ name: z.string(), address: z.object({ city: z.string(), zip: z.string() }) });
  const base = { name: 'Ada', address: { city: 'Oslo', zip: '0150' } };
  const user = createBuilder(base).validate(User).parse(User);

  test('removes the key in a setter or a patch, and skips the checks', () => {
    expect(user.with.name(invalid()).build()).toStrictEqual({ address: base.address });
    expect(user.build({ address: { zip: invalid() } })).toStrictEqual({
      name: 'Ada',
      address: { city: 'Oslo' },
    });
    expect(
      createBuilder({ user: createBuilder(base).validate(User) })
        .with.user.name(invalid())
        .build(),
    ).toStrictEqual({
      user: { address: base.address },
    });
  });

  test('is no value among the overrides', () => {
    const echo = createBuilder<any>(({ overrides }) => ({ name: 'Ada', given: Object.keys(overrides) }));
    expect(echo.build({ name: invalid(), age: 1 })).toStrictEqual({ given: ['age'], age: 1 });
  });

  test('gives way to a later write', () => {
    expect(user.with.name(invalid()).with.name('Bo').build().name).toBe('Bo');
    expect(user.with.address(invalid()).with.address.city('Bodø').build().address).toStrictEqual({
      city: 'Bodø',
    });
  });

  test('differs from invalid(undefined), which keeps the key', () => {
    expect(user.with.name(invalid(undefined)).build()).toStrictEqual({ ...base, name: undefined });
  });
});
