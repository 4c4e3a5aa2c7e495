import type { Timing } from '../clone/timing.js';

/** Of timings that are sorted fastest first, the groups whose spreads overlap, so that their order is unsure. */
export function tiesAmong<Timed extends Timing>(sorted: readonly Timed[]): Timed[][] {
  const groups: Timed[][] = [];
  sorted.forEach((timed, at) => {
    if (at === 0 || areApart(sorted.slice(0, at), sorted.slice(at))) groups.push([]);
    groups.at(-1)!.push(timed);
  });
  return groups.filter((group) => group.length > 1);
}

/** A wide spread can reach past its neighbour, so every timing on either side counts. */
function areApart(faster: readonly Timing[], slower: readonly Timing[]): boolean {
  const fasterAtWorst = Math.max(...faster.map(({ nanoseconds, spread }) => nanoseconds + spread));
  const slowerAtBest = Math.min(...slower.map(({ nanoseconds, spread }) => nanoseconds - spread));
  return fasterAtWorst < slowerAtBest;
}
