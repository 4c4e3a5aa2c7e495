import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { canonical, valueOf } from './reference.js';
import { play, scenarios } from './scenarios.js';

const settings = { seed: 20_261_219, numRuns: Number(process.env.MODEL_RUNS ?? 250) };

const asSet = (rows) => rows.map(canonical).sort();

/** Only an updater that changes items may be refused, and the error has to name it. */
async function outcome({ mayConflict }, action) {
  try {
    return await action();
  } catch (error) {
    fc.pre(!(mayConflict && error.code === 'UPDATER_CONFLICT' && /with\..*\(…\)/.test(error.message)));
    throw error;
  }
}

function expectOnlyData(value) {
  if (typeof value !== 'object' || value === null)
    return expect(['function', 'symbol']).not.toContain(typeof value);
  expect([Object.prototype, Array.prototype]).toContain(Object.getPrototypeOf(value));
  expect(Object.getOwnPropertySymbols(value)).toEqual([]);
  const fields = Object.values(Object.getOwnPropertyDescriptors(value));
  expect(fields.filter(({ writable }) => !writable)).toEqual([]);
  for (const field of fields) expectOnlyData(field.value);
}

describe.each([
  ['nested factories', false],
  ['with belongsTo and hasMany', true],
])('%s', (_, withRows) => {
  const holds = (check) => fc.assert(fc.asyncProperty(scenarios(withRows), fc.context(), check), settings);

  test('build() gives what the reference gives, as plain data, and saves nothing', () =>
    holds(async (scenario, context) => {
      const game = play(scenario);
      context.log(game.log.join('; '));
      const built = await outcome(game, () => game.builder.build());
      expect(built).toStrictEqual(valueOf(game.tree));
      expectOnlyData(built);
      expect(game.saved).toEqual([]);
    }));

  test.each(withRows ? [false, true] : [false])(
    'create() saves each row once, as the result has it (async: %s)',
    (awaits) =>
      holds(async (scenario, context) => {
        const game = play(scenario, { awaits });
        context.log(game.log.join('; '));
        const created = await outcome(game, () =>
          (withRows ? game.builder.using('tx') : game.builder).create(),
        );
        const rows = [];
        expect(created).toStrictEqual(valueOf(game.tree, rows));
        expect(asSet(game.saved.map(({ row }) => row))).toEqual(asSet(rows));
        expect(new Set(game.saved.map(({ context }) => context))).toEqual(
          new Set([withRows ? 'tx' : undefined]),
        );
        expectOnlyData(created);
      }),
  );

  test('the order of keys changes no value and no set of rows', () =>
    holds(async (scenario) => {
      const [forward, backward] = [play(scenario), play(scenario, { order: (keys) => keys.reverse() })];
      const run = (game) => outcome(game, async () => [game.builder.build(), await game.builder.create()]);
      expect(await run(backward)).toStrictEqual(await run(forward));
      expect(asSet(backward.saved)).toEqual(asSet(forward.saved));
    }));
});
