// For Jest and Vitest: the shared checks with real and fake timers, and those that need their `expect`.
const checks = require('./checks.cjs');

module.exports = function register(modules, { describe, test, expect, beforeAll, afterAll }, mocker) {
  const { createBuilder } = modules.core;

  describe.each(['real', 'fake'])('with %s timers', (timers) => {
    beforeAll(() => void (timers === 'fake' && mocker.useFakeTimers()));
    afterAll(() => void mocker.useRealTimers());

    for (const [name, check] of checks({ ...modules, mock: mocker.fn() })) test(name, check, 60_000);

    test('a build is strictly equal to its base', () => {
      const base = {
        at: new Date(5),
        map: new Map([[1, [{}]]]),
        url: new URL('https://example.com/'),
        bytes: Buffer.from('a'),
        error: new Error('no'),
      };
      expect(createBuilder(base).buildList(100)).toStrictEqual(new Array(100).fill(base));
    });
  });

  test('a copy that structuredClone makes is faithful, or is said to be of another realm', () => {
    const { losses } = modules.clone.compareCloneStrategies({ all: [new Date(0)] })[2];
    expect(losses.filter(({ reason }) => !reason.includes('another realm'))).toEqual([]);
  });

  test('a path or a builder fails toEqual, and is printed readably', () => {
    const builder = createBuilder({ city: 'Oslo' })();
    expect(() => expect(builder.with.city).toEqual('Oslo')).toThrow('with.city');
    expect(() => expect(builder).toEqual({ city: 'Oslo' })).toThrow('call build()');
    expect(builder.build()).toStrictEqual({ city: 'Oslo' });
  });
};
