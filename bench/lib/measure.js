import { do_not_optimize, measure } from 'mitata';
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';

const ROUNDS = 5;

export const machine = `Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model.trim()}`;

/** The median, and the bounds of the middle half. */
export function quartiles(numbers) {
  const sorted = [...numbers].sort((a, b) => a - b);
  const [low, median, high] = [0.25, 0.5, 0.75].map((share) => sorted[Math.floor(sorted.length * share)]);
  return { low, median, high };
}

export const median = (numbers) => quartiles(numbers).median;

export const node = (...args) =>
  execFileSync(process.execPath, args, { encoding: 'utf8', maxBuffer: 2 ** 26 });

/** Each item's results over some rounds. Items take turns, so a slow spell of the machine hits them all. */
export function inTurns(items, rounds, run) {
  const results = Array.from({ length: rounds }, () => items.map((item) => run(item)));
  return items.map((_, at) => results.map((round) => round[at]));
}

export function progress(text) {
  console.error(`… ${text}`);
}

/** Nanoseconds per call, by name. Contestants take turns, so a slow spell of the machine hits them all. */
export async function race(title, contestants) {
  progress(title);
  const samples = Object.entries(contestants).map(([name, run]) => ({ name, run, times: [] }));
  for (let round = 0; round < ROUNDS; round++) {
    for (const { run, times } of samples) {
      const { avg } = await measure(() => do_not_optimize(run()), { min_cpu_time: 150e6 });
      times.push(avg);
    }
  }
  return Object.fromEntries(samples.map(({ name, times }) => [name, median(times)]));
}
