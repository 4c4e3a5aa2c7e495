// The timing and the ranking, on a given clock and given times.
import { describe, expect, test } from 'vitest';
import { timeInTurns } from '../../src/clone/timing.js';
import { report } from '../../src/command/report.js';

/** Times actions whose calls take what their functions say, in milliseconds. `log` has a name for each call. */
function timed(costs: Record<string, (call: number) => number>) {
  let now = 0;
  const log: string[] = [];
  const actions = Object.entries(costs).map(([name, costOf]) => {
    let calls = 0;
    return () => {
      log.push(name);
      now += costOf(calls++);
    };
  });
  // It has to be seen to move before any action has run.
  let readings = 0;
  const timings = timeInTurns(actions, () => (readings++ ? now : -1));
  return { timings, log: log.join('') };
}

describe('timing', () => {
  test('warms every action for as long, in turns, and then times them in turns', () => {
    const { log } = timed({ a: () => 10, b: () => 20 });
    expect(log).toBe('ababaa' + 'ab'.repeat(7));
  });

  test('leaves the warm-up out', () => {
    expect(timed({ a: (call) => (call < 2 ? 20 : 6) }).timings).toEqual([{ nanoseconds: 6e6, spread: 0 }]);
  });

  test('gives the time of one call of a quick action', () => {
    const { timings, log } = timed({ a: () => 1 / 64 });
    expect([timings, log.length]).toEqual([[{ nanoseconds: 15_625, spread: 0 }], 512 * (5 + 7)]);
  });

  test('gives the median, and half the range without the best and the worst turn', () => {
    const costs = [40, 12, 300, 10, 5, 14, 11, 13];
    expect(timed({ a: (call) => costs[call] }).timings).toEqual([{ nanoseconds: 12e6, spread: 2e6 }]);
  });

  test('repeats a slow action less often, and takes its spread from every turn', () => {
    const costs = [900, 1000, 800, 1200];
    const { timings, log } = timed({ a: () => 40, b: (call) => costs[call] });
    expect([log, timings[1]]).toEqual(['ab' + 'abababaaaa', { nanoseconds: 1e9, spread: 2e8 }]);
  });
});

test.each([
  ['100±5 200±5 300±5', undefined],
  ['100±5 108±5 300±5', 'a and b'],
  ['100±5 108±5 300±5 305±1', 'a and b, or c and d'],
  ['100±1 200±1 300±250', 'a, b and c'],
])('of the times %s, the report cannot rank %s', (times, unsure) => {
  const rows = times.split(' ').map((time, at) => {
    const [nanoseconds, spread] = time.split('±').map(Number);
    return { name: 'abcd'[at], losses: [], nanoseconds, spread };
  });
  const comparison = { source: { label: 'it', steps: [] }, valueCount: 1, rows, build: rows[0] };
  expect(/^The spreads are too wide to rank (.*)\.$/m.exec(report('a.json', comparison, false))?.[1]).toBe(
    unsure,
  );
});
