import { createBuilder, mergeBuilders, patch, perBuild, ref, replace } from 'deepwith';
import { describe, expect, test } from 'vitest';
import { expectError } from '../../support/errors.js';

describe('an error as the whole patch', () => {
  const base = Object.assign(new Error('a', { cause: 'disk' }), {
    status: 500,
    body: { code: 1, hint: 'h' },
  });
  const failure = createBuilder<any>(base);
  const later = Object.assign(new TypeError('b'), { body: { code: 2 } });

  test.each([
    ['build()', () => failure.build(later)],
    ['patch() at a path', () => createBuilder<any>({ failure }).with.failure(patch(later)).build().failure],
  ])('gives its class, message and stack, and takes the rest from the base, in %s', (_, build) => {
    const built = build();
    expect(built).toBeInstanceOf(TypeError);
    expect([built.message, built.stack, built.cause]).toEqual(['b', later.stack, 'disk']);
    expect({ ...built }).toEqual({ status: 500, body: { code: 2, hint: 'h' } });
    expect(later).not.toHaveProperty('status');
  });

  test('replaces in replace(), in a setter, in a merge, or as a field of a patch', () => {
    const builds = [
      failure.build(replace(later)),
      failure.with(later).build(),
      mergeBuilders(failure, createBuilder(later)).build(),
      createBuilder<any>({ error: base }).build({ error: later }).error,
    ];
    expect(builds.map((built) => [built.message, built.status])).toEqual(new Array(4).fill(['b', undefined]));
  });

  test('is refused if it cannot be copied, and would lose a field', () => {
    expectError(() => failure.build(new DOMException('b')), 'SHARED_VALUE', 'status', 'replace()');
  });
});

describe('an object that is a key of a Map or a member of a Set', () => {
  const key = { id: 1 };

  test('is copied, unless ref() is around the whole collection', () => {
    const copied = createBuilder({ map: new Map([[key, 1]]), set: new Set([key]) }).build();
    expect([copied.map.get(key), copied.set.has(key)]).toEqual([undefined, false]);
    const kept = createBuilder({
      map: ref(new Map([[key, 1]])),
      set: perBuild(() => ref(new Set([key]))),
    }).build();
    expect([kept.map.get(key), kept.set.has(key)]).toEqual([1, true]);
  });

  test.each([new Map([[ref(key), 1]]), new Map([[1, ref(key)]]), new Set([ref(key)])])(
    'cannot be in a ref() of its own, and the error says where that goes',
    (all) => {
      expectError(
        () => createBuilder({ all }),
        'INVALID_ARGUMENT',
        'all',
        'ref() around the whole Map or Set',
      );
    },
  );
});
