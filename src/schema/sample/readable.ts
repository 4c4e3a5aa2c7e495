// The leaves of `realistic: true`. Values from here end up in users' snapshots: no list and no draw may change.
import type { Draw } from '../../engine/core/random-stream.js';
import { dateBetween, drawInt, drawUuid } from '../../generators/random.js';
import { patternsOf, typeOf, type Branch } from '../read/keywords.js';

const WORDS =
  'amber birch cedar delta ember fjord garden harbor island juniper lantern meadow north orchard pebble quartz river summit timber valley willow'.split(
    ' ',
  );
const DOMAINS = ['example.com', 'example.org', 'example.net'];
const LAST_OF_THE_2020S = '2029-12-31T23:59:59Z';
const MAX_NUMBER = 1000;
const MAX_CENTS = 99;
/** The numbers in emails and URLs, and in those that have to be short. */
const MAX_SUFFIX = 9999;
const MAX_SHORT_SUFFIX = 99;
const LAST_HOST = 254;
const MAX_DAYS = 30;
const FEWEST_WORDS = 2;
/** Where each piece of `2024-05-17T09:30:00.000Z` ends. */
export const END_OF_DATE = 10;
const END_OF_MINUTES = 16;
const END_OF_SECONDS = 19;
/** The digits in a fraction of a second, the commonest first. */
const PRECISIONS = [3, 6, 9, 1, 2, 4, 5, 7, 8];
/** Base64 writes each group of three bytes as four letters. */
const BASE64 = { bytes: 3, letters: 4, fewestGroups: 4 };

/** The format that a field's name suggests, where the schema states none. */
const FORMAT_BY_NAME: [RegExp, string][] = [
  [/(^|_)e?mail(_address)?$/, 'email'],
  [/(^|_)(urls?|uri|href|link|website|homepage)$/, 'uri'],
  [/(^|_)(host|hostname|domain)$/, 'hostname'],
  [/(_at|timestamp)$/, 'date-time'],
  [/(^|_)date$/, 'date'],
  [/(^|_)[ug]uid$/, 'uuid'],
];

/** Values to try for a leaf, the most readable first. The caller takes the first that the schema allows. */
export function readableLeaves(branch: Branch, name: string, draw: Draw): unknown[] {
  const type = typeOf(branch);
  const seconds = /^unix-?time(stamp)?$/.test(branch.format ?? '')
    ? [Math.floor(+drawMoment(draw) / 1000)]
    : [];
  if (type === 'integer' || type === 'number') {
    const least = Math.ceil(Math.max(1, branch.minimum ?? 1, (branch.exclusiveMinimum ?? 0) + 1));
    const most = Math.min(least + MAX_NUMBER - 1, Math.floor(branch.maximum ?? Infinity));
    const whole = drawInt(draw, least, Math.max(least, most));
    const cents = drawInt(draw, 1, MAX_CENTS);
    return [
      ...seconds,
      ...(type === 'integer' ? [] : [Number(`${whole}.${cents}`), Number(`0.${cents}`)]),
      whole,
    ];
  }
  if (type !== 'string') return [];
  const words = name.replace(/([a-z])([A-Z])|-/g, '$1_$2').toLowerCase();
  const format = branch.format ?? FORMAT_BY_NAME.find(([pattern]) => pattern.test(words))?.[1];
  const encoded = /^base64(url)?$/i.test(branch.contentEncoding ?? '') ? encodedTexts(branch, draw) : [];
  const texts = textsOfFormat(format, draw);
  const others = [...seconds.map(String), ...numerals(format, draw)];
  return [...(branch.format ? texts : []), ...encoded, ...texts, ...others, ...plainTexts(branch, draw)];
}

const drawMoment = (draw: Draw): Date => dateBetween('date', undefined, LAST_OF_THE_2020S)(draw);

/** For a pattern that spells out a date and a time: one moment with each precision, with and without its zone. */
export function readableMoments(branch: Branch, draw: Draw): string[] {
  if (!patternsOf(branch).some((pattern) => /-.*T.*:/.test(pattern))) return [];
  const moment = drawMoment(draw).toISOString();
  const fractions = PRECISIONS.map((digits) => `${moment.slice(0, END_OF_SECONDS)}.${'0'.repeat(digits)}`);
  return [moment.slice(0, END_OF_SECONDS), ...fractions, moment.slice(0, END_OF_MINUTES)].flatMap((time) => [
    `${time}Z`,
    time,
    `${time}+00:00`,
  ]);
}

/** A number that JSON cannot hold exactly, and so carries as text. */
function numerals(format = '', draw: Draw): string[] {
  if (!/^(u?int(64|128)|decimal(128)?)$/.test(format)) return [];
  const whole = String(drawInt(draw, 1, MAX_NUMBER));
  return [...(format.includes('int') ? [] : [`${whole}.${drawInt(draw, 10, MAX_CENTS)}`]), whole, whole[0]!];
}

/** Whole groups of three bytes need no padding, so they are right for both kinds of base64. */
function encodedTexts({ minLength = 0, maxLength = Infinity }: Branch, draw: Draw): string[] {
  const { bytes, letters, fewestGroups } = BASE64;
  const groups = Math.min(
    Math.max(fewestGroups, Math.ceil(minLength / letters)),
    Math.floor(maxLength / letters),
  );
  return [btoa(plainTexts({ minLength: groups * bytes, maxLength: groups * bytes }, draw)[0]!)];
}

export function textsOfFormat(format: string | undefined, draw: Draw): string[] {
  const word = (): string => WORDS[drawInt(draw, 0, WORDS.length - 1)]!;
  const domain = (): string => DOMAINS[drawInt(draw, 0, DOMAINS.length - 1)]!;
  const moment = (): string => `${drawMoment(draw).toISOString().slice(0, END_OF_SECONDS)}Z`;
  switch (format) {
    case 'email':
    case 'idn-email':
      return [
        `${word()}.${word()}${drawInt(draw, 1, MAX_SUFFIX)}@${domain()}`,
        `${word()[0]}${drawInt(draw, 1, MAX_SHORT_SUFFIX)}@${domain()}`,
      ];
    case 'uri':
    case 'url':
    case 'iri':
    case 'uri-reference':
    case 'iri-reference':
    case 'uri-template':
      return [`https://${domain()}/${word()}/${drawInt(draw, 1, MAX_SUFFIX)}`, `https://${domain()}`];
    case 'hostname':
    case 'idn-hostname':
      return [`${word()}.${domain()}`, domain()];
    case 'ipv4':
      return [`192.0.2.${drawInt(draw, 1, LAST_HOST)}`];
    case 'ipv6':
      return [`2001:db8::${drawInt(draw, 1, 0xffff).toString(16)}`];
    case 'date-time':
    case 'iso-date-time':
    case 'timestamp':
      return [moment()];
    case 'date':
      return [moment().slice(0, END_OF_DATE)];
    case 'time':
    case 'iso-time':
      return [moment().slice(END_OF_DATE + 1), moment().slice(END_OF_DATE + 1, -1)];
    case 'duration':
      return [`P${drawInt(draw, 1, MAX_DAYS)}D`];
    case 'uuid':
      return [drawUuid(draw)];
    case 'byte':
    case 'base64':
      return [btoa(word())];
    case 'json-pointer':
      return [`/${word()}`];
    case 'json-pointer-uri-fragment':
      return [`#/${word()}`];
    case 'relative-json-pointer':
      return [`0/${word()}`];
    default:
      return [];
  }
}

function plainTexts({ minLength = 0, maxLength = Infinity }: Branch, draw: Draw): string[] {
  const words: string[] = [];
  for (let length = -1; words.length < FEWEST_WORDS || length < minLength; length += words.at(-1)!.length + 1)
    words.push(WORDS[drawInt(draw, 0, WORDS.length - 1)]!);
  const cut = (gap: string): string => words.join(gap).slice(0, maxLength).replace(/[ -]$/, 's');
  return [cut(' '), cut('-'), cut('')];
}
