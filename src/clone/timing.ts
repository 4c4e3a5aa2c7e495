// Times several actions so that their times can be compared.

export type Action = () => unknown;

/** Reads the time, in milliseconds. */
export type Clock = () => number;

export interface Timing {
  /** The time of one call: the median of the turns. */
  readonly nanoseconds: number;
  /** How far the turns lie to either side of that, in nanoseconds. */
  readonly spread: number;
}

export const UNTIMED: Timing = { nanoseconds: NaN, spread: NaN };

/** One stretch in which an action is called over and over. */
interface Turn {
  readonly calls: number;
  readonly milliseconds: number;
}

const TURN_MS = 5;
const WARM_UP_MS = 40;
const TURNS = 7;
/** An action that has used this much time is slow, and gets fewer turns. */
const SLOW_MS = 500;
const TURNS_IF_SLOW = 3;
const CLOCK_READINGS = 200_000;

/**
 * Warms every action up, and then times them. They take turns, so that a busy moment of the machine does not fall on
 * one alone. Nothing is timed for a missing action, or with a clock that stands still.
 */
export function timeInTurns(actions: readonly (Action | undefined)[], clock: Clock): Timing[] {
  if (!isRunning(clock)) return actions.map(() => UNTIMED);
  takeTurns(actions, clock, isWarm);
  return takeTurns(actions, clock, isMeasured).map(timingOf);
}

function isRunning(clock: Clock): boolean {
  const start = clock();
  for (let readings = 0; readings < CLOCK_READINGS; readings++) if (clock() !== start) return true;
  return false;
}

function isWarm(turns: readonly Turn[]): boolean {
  return millisecondsOf(turns) >= WARM_UP_MS;
}

function isMeasured(turns: readonly Turn[]): boolean {
  return turns.length >= (millisecondsOf(turns) >= SLOW_MS ? TURNS_IF_SLOW : TURNS);
}

function millisecondsOf(turns: readonly Turn[]): number {
  return turns.reduce((sum, { milliseconds }) => sum + milliseconds, 0);
}

/** Goes round the actions until each has had enough turns. */
function takeTurns(
  actions: readonly (Action | undefined)[],
  clock: Clock,
  areEnough: (turns: readonly Turn[]) => boolean,
): Turn[][] {
  const turnsByAction = actions.map((): Turn[] => []);
  let waiting = actions.flatMap((action, at) => (action ? [{ action, turns: turnsByAction[at]! }] : []));
  while (waiting.length) {
    for (const { action, turns } of waiting) turns.push(takeTurn(action, clock));
    waiting = waiting.filter(({ turns }) => !areEnough(turns));
  }
  return turnsByAction;
}

function takeTurn(action: Action, clock: Clock): Turn {
  const start = clock();
  let calls = 0;
  let milliseconds = 0;
  // Reading the clock can cost more than a call, so it is read only when the calls have doubled.
  for (let goal = 1; milliseconds < TURN_MS; goal *= 2) {
    for (; calls < goal; calls++) action();
    milliseconds = clock() - start;
  }
  return { calls, milliseconds };
}

function timingOf(turns: readonly Turn[]): Timing {
  if (!turns.length) return UNTIMED;
  const times = turns.map(({ calls, milliseconds }) => (milliseconds * 1e6) / calls).sort((a, b) => a - b);
  // One pause for garbage collection would otherwise decide the spread.
  const usual = times.length > TURNS_IF_SLOW ? times.slice(1, -1) : times;
  return { nanoseconds: Math.round(times[times.length >> 1]!), spread: (usual.at(-1)! - usual[0]!) / 2 };
}
