// Values from here end up in users' snapshots: the defaults and the arithmetic may not change.
import type { Draw } from '../engine/core/random-stream.js';
import { raise, refuseArgument } from '../errors.js';
import type { Generated } from '../types/input.js';
import { tagOf } from '../values.js';
import { generator } from './generator.js';

type Moment = Date | string | number;

const TEN_YEARS = 3653 * 86_400_000;
const START_OF_2020 = 1_577_836_800_000;
/** Above the limit on a count, since a test of an upload limit may want some tens of megabytes. */
const MAX_LENGTH = 100_000_000;
const LETTERS_PER_PIECE = 10_000;
const HEX_DIGITS = '0123456789abcdef';
const ALPHABET = 'abcdefghijklmnopqrstuvwxyz0123456789';

/** Seeded random values: the same on every run and machine. Bounds are inclusive. */
export const random = {
  /** Lower-case letters and digits. Default length: 12. At most 100,000,000. */
  string(length = 12): Generated<string> {
    if (length > MAX_LENGTH) refuseArgument('random.string()', 'a length of 100,000,000 at most', length);
    if (!Number.isSafeInteger(length) || length < 0)
      refuseArgument('random.string()', 'a whole length', length);
    return drawn('string', [length], (draw) => drawString(draw, length));
  },

  /** A whole number. Default: 0 to 1,000,000. */
  int(min?: number, max?: number): Generated<number> {
    const [low, high] = bounds('int', [min, max], 0, 1_000_000, (bound) =>
      Number.isSafeInteger(bound) ? bound : refuseArgument('random.int()', 'whole numbers', bound),
    );
    return drawn('int', [low, high], (draw) => drawInt(draw, low, high));
  },

  /** A number with a fraction. Default: 0 to 1. */
  number(min?: number, max?: number): Generated<number> {
    const [low, high] = bounds('number', [min, max], 0, 1, (bound) =>
      Number.isFinite(bound) ? bound : refuseArgument('random.number()', 'finite numbers', bound),
    );
    return drawn('number', [low, high], (draw) => {
      const share = draw();
      return Math.min(high, Math.max(low, low * (1 - share) + high * share));
    });
  },

  /** `true` or `false`, equally often. */
  boolean(): Generated<boolean> {
    return drawn('boolean', [], (draw) => draw() < 0.5);
  },

  /** A Date. Default: from the start of 2020 to the start of 2030, in UTC, whatever the clock says. */
  date(from?: Moment, to?: Moment): Generated<Date> {
    return drawn('date', [String(from), String(to)], dateBetween('date', from, to));
  },

  /** Like `date`, as text: `2024-05-17T09:30:00.000Z`. */
  isoDate(from?: Moment, to?: Moment): Generated<string> {
    const drawDate = dateBetween('isoDate', from, to);
    return drawn('isoDate', [String(from), String(to)], (draw) => drawDate(draw).toISOString());
  },

  /** A version 4 UUID. */
  uuid(): Generated<string> {
    return drawn('uuid', [], drawUuid);
  },
};

/** It is made in pieces, since an array of all its letters would take many times the memory. */
function drawString(draw: Draw, length: number): string {
  let text = '';
  while (text.length < length) {
    const piece = { length: Math.min(LETTERS_PER_PIECE, length - text.length) };
    text += Array.from(piece, () => ALPHABET[drawInt(draw, 0, 35)]).join('');
  }
  return text;
}

export function drawInt(draw: Draw, min: number, max: number): number {
  return Math.min(max, min + Math.floor(draw() * (max - min + 1)));
}

export function drawUuid(draw: Draw): string {
  const bits = (count: number): number => Math.floor(draw() * count);
  const a = bits(0x1_0000_0000);
  const b = bits(0x1_0000);
  const c = 0x4000 + bits(0x1000);
  const d = 0x8000 + bits(4) * 0x1000 + bits(0x1000);
  const e = bits(0x1_0000_0000_0000);
  return `${hex(a >>> 16)}${hex(a | 0)}-${hex(b)}-${hex(c)}-${hex(d)}-${hex((e / 0x1_0000_0000) | 0)}${hex(e >>> 16)}${hex(e | 0)}`;
}

/** The last four hexadecimal digits of a number. `toString(16)` takes several times as long. */
function hex(whole: number): string {
  const digit = (shift: number): number => HEX_DIGITS.charCodeAt((whole >> shift) & 15);
  return String.fromCharCode(digit(12), digit(8), digit(4), digit(0));
}

export function dateBetween(
  name: string,
  from: Moment | undefined,
  to: Moment | undefined,
): (draw: Draw) => Date {
  const [low, high] = bounds(name, [from, to], START_OF_2020, TEN_YEARS, (bound) => {
    const time = ['Date', 'String', 'Number'].includes(tagOf(bound)) ? new Date(bound).getTime() : NaN;
    return Number.isNaN(time) ? refuseArgument(`random.${name}()`, 'valid dates', bound) : time;
  });
  return (draw) => new Date(drawInt(draw, low, high));
}

function drawn<Value>(name: string, given: unknown[], make: (draw: Draw) => Value): Generated<Value> {
  return generator(`random.${name}`, { kind: 'compute', compute: (context) => make(context.random) }, given);
}

/** Fills in missing bounds. If the given one lies beyond the default range, that range moves to meet it. */
function bounds<Bound>(
  name: string,
  given: [Bound | undefined, Bound | undefined],
  start: number,
  width: number,
  toNumber: (bound: Bound) => number,
): [number, number] {
  const [min, max] = given.map((bound) => (bound === undefined ? undefined : toNumber(bound)));
  const low = min ?? (max !== undefined && max < start ? max - width : start);
  const high = max ?? (low < start + width ? start + width : low + width);
  if (low > high) {
    raise(
      'INVALID_ARGUMENT',
      `random.${name}() got a min (${String(given[0])}) above its max (${String(given[1])}). Swap them.`,
    );
  }
  return [low, high];
}
