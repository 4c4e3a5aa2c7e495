// Values with no parts. Strings and numbers come from json-schema-faker.
import { generateSync, type JsonSchema } from 'json-schema-faker';
import { randomStream, type Draw } from '../../engine/core/random-stream.js';
import { dateBetween, drawInt, drawUuid } from '../../generators/random.js';
import { entryOf, tagOf } from '../../values.js';
import { hasFormat } from '../read/ajv.js';
import { matches, patternsOf, typeOf, type Branch } from '../read/keywords.js';
import { spellOut } from './patterns.js';
import { END_OF_DATE, textsOfFormat } from './readable.js';

/** How far numbers go where a schema leaves them open. */
const SPAN = 1000;
const STRING_TRIES = 20;
const FORMAT_TRIES = 4;
/** json-schema-faker is given up on for a branch when this many rounds of its tries all fail. */
const PROBES = 25;
/** How long a text with a format or a pattern may be, where a schema allows far more. */
const ROOMY_LENGTH = 200;
/** A free text is at least this long if it may be, and up to this much longer. */
const SHORTEST_TEXT = 4;
const TEXT_SPAN = 12;
/** The largest seed that json-schema-faker takes. */
const MAX_SEED = 2 ** 31 - 1;
/** Bounds this far apart are those of a number type, and not of the field. */
const WIDE_RANGE = 2 ** 31;
/** A value near a hint is off by up to half the spread, times a power of ten up to this one. */
const NEAR_SPREAD = 4;
const NEAR_MAX_POWER = 3;
/** A date near a hint is off by days in this share of draws, and else by minutes. */
const DAYS_SHARE = 0.8;
const [MINUTE, DAY] = [60_000, 86_400_000];

/** With `isExact`, it uses all that it knows from the first try. Without, seeded values stay as they always were. */
export function sampleLeaf(branch: Branch, draw: Draw, isExact: boolean): unknown {
  if (branch.enum) return branch.enum[drawInt(draw, 0, branch.enum.length - 1)];
  const { least, most } = branch;
  switch (typeOf(branch)) {
    case 'null':
      return null;
    case 'undefined':
      return undefined;
    case 'boolean':
      return draw() < 0.5;
    case 'map':
      return new Map();
    case 'set':
      return new Set();
    case 'file':
      return new File(['x'.repeat(branch.minLength ?? Math.min(1, branch.maxLength ?? 1))], 'file', {
        type: branch.contentMediaType ?? '',
        lastModified: 0,
      });
    case 'date':
      return dateBetween('date', least && Number(least), most && Number(most))(draw);
    case 'bigint':
      return sampleBigint(branch, draw);
    case 'integer':
    case 'number':
      return sampleNumber(branch, draw);
    default:
      return sampleString(branch, draw, isExact || isBeyondFaker(branch));
  }
}

function generate(schema: object, draw: Draw): unknown {
  const given = Object.fromEntries(Object.entries(schema).filter(([, value]) => value !== undefined));
  try {
    return generateSync(given as JsonSchema, { seed: drawInt(draw, 1, MAX_SEED) });
  } catch {
    // A default may yet take this field's place. If none does, the schema refuses it and names the path.
    return undefined;
  }
}

function sampleBigint({ least, most }: Branch, draw: Draw): bigint {
  const span = BigInt(SPAN);
  const low = least ? BigInt(least) : most && BigInt(most) < 0n ? BigInt(most) - span : 0n;
  const width = most && BigInt(most) - low < span ? BigInt(most) - low : span;
  return low + BigInt(drawInt(draw, 0, Number(width)));
}

function sampleNumber(branch: Branch, draw: Draw): unknown {
  const { multipleOf, exclusiveMinimum = -Infinity, exclusiveMaximum = Infinity } = branch;
  const type = typeOf(branch);
  const low = Math.max(
    branch.minimum ?? -Infinity,
    type === 'integer' ? Math.floor(exclusiveMinimum) + 1 : exclusiveMinimum,
  );
  const high = Math.min(
    branch.maximum ?? Infinity,
    type === 'integer' ? Math.ceil(exclusiveMaximum) - 1 : exclusiveMaximum,
  );
  // Libraries state the limits of the number type as bounds; values near zero make better fixtures.
  const span = SPAN * Math.max(1, multipleOf ?? 1);
  const isWide = high - low >= WIDE_RANGE;
  const minimum = !isWide ? low : high <= 0 ? high - span : Math.max(low, 0);
  const maximum = isWide ? Math.min(high, minimum + Math.max(span, minimum)) : high;
  return generate({ type, minimum, maximum, multipleOf }, draw);
}

/** A value that equals one of the hints, or lies near it. */
export function leafNear(hints: readonly unknown[], draw: Draw): unknown {
  const hint = hints[drawInt(draw, 0, hints.length - 1)];
  const offset = Math.round((draw() - 0.5) * NEAR_SPREAD * 10 ** drawInt(draw, 0, NEAR_MAX_POWER));
  const shifted = (time: number): Date => new Date(time + offset * (draw() < DAYS_SHARE ? DAY : MINUTE));
  if (typeof hint === 'number') return hint + offset;
  if (typeof hint === 'bigint') return hint + BigInt(offset);
  if (tagOf(hint) === 'Date') return shifted(Number(hint));
  const time = typeof hint === 'string' && /^\d{4}-\d\d-\d\d(T|$)/.test(hint) ? Date.parse(hint) : NaN;
  return Number.isNaN(time)
    ? hint
    : shifted(time)
        .toISOString()
        .slice(0, (hint as string).length > END_OF_DATE ? undefined : END_OF_DATE);
}

export function fitsText(branch: Branch, text: unknown): text is string {
  const { minLength = 0, maxLength = Infinity } = branch;
  if (typeof text !== 'string' || text.length < minLength || text.length > maxLength) return false;
  return patternsOf(branch).every((pattern) => matches(pattern, text));
}

const beyondFaker = new WeakMap<Branch, boolean>();

/** Whether chance ever gives what is wanted. It is asked with a seed of its own. */
export function isEverDrawn(attempt: (draw: Draw) => boolean): boolean {
  const draw = randomStream('probe');
  return Array.from({ length: PROBES }).some(() => attempt(draw));
}

/** Whether json-schema-faker by itself never makes this text. */
function isBeyondFaker(branch: Branch): boolean {
  const { format, pattern } = branch;
  if (!format && pattern === undefined) return false;
  return entryOf(beyondFaker, branch, () => {
    const isMade = (text: unknown): boolean =>
      fitsText(branch, text) && (!format || pattern !== undefined || hasFormat(text, format));
    return !isEverDrawn((draw) => isMade(sampleString(branch, draw, false)));
  });
}

function sampleString(branch: Branch, draw: Draw, isExact: boolean): unknown {
  const { format, minLength } = branch;
  const own = isExact ? textsOfFormat(format, draw).find((text) => fitsText(branch, text)) : undefined;
  if (own) return own;
  const maxLength =
    isExact && branch.maxLength
      ? Math.min(branch.maxLength, (minLength ?? 0) + ROOMY_LENGTH)
      : branch.maxLength;
  const patterns = isExact ? patternsOf(branch).map(spellOut) : patternsOf(branch);
  let text: unknown;
  for (
    let tries = 0;
    tries < STRING_TRIES && !(fitsText(branch, text) && (!isExact || text || maxLength === 0));
    tries++
  ) {
    // A format reads better than a pattern that describes the same thing, so it gets the first tries.
    if (format && (!patterns.length || tries < FORMAT_TRIES)) {
      // json-schema-faker's seed has 32 bits, too few for ids that must not repeat.
      text =
        format === 'uuid' ? drawUuid(draw) : generate({ type: 'string', format, minLength, maxLength }, draw);
    } else if (patterns.length) {
      text = textOfPatterns(patterns, branch, draw, tries);
    } else {
      const shortest = Math.max(minLength ?? 0, Math.min(SHORTEST_TEXT, maxLength ?? Infinity));
      text = generate(
        {
          type: 'string',
          minLength: shortest,
          maxLength: Math.min(maxLength ?? Infinity, shortest + TEXT_SPAN),
        },
        draw,
      );
    }
  }
  return text;
}

/** json-schema-faker follows one pattern, and repeats a part of it a few times at most. This makes up for both. */
function textOfPatterns(
  patterns: string[],
  { minLength = 0, maxLength }: Branch,
  draw: Draw,
  tries: number,
): string {
  const rank = (pattern: string): number => +pattern.endsWith('$') - +pattern.startsWith('^');
  const ordered = [...patterns].sort((a, b) => rank(a) - rank(b));
  // Either one piece for each pattern, as for a prefix and a suffix, or one pattern in the hope of the rest.
  const used = tries % 2 ? [ordered[drawInt(draw, 0, ordered.length - 1)]] : ordered;
  const limits = used.length > 1 ? {} : { maxLength };
  const text = used.map((pattern) => generate({ type: 'string', pattern, ...limits }, draw)).join('');
  const at = drawInt(draw, 0, Math.max(0, text.length - 1));
  return text.slice(0, at) + (text[at] ?? 'a').repeat(Math.max(0, minLength - text.length)) + text.slice(at);
}
