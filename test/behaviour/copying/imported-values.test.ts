// Values that come from a module or from a date library.
import dayjs from 'dayjs';
import duration from 'dayjs/plugin/duration.js';
import timezone from 'dayjs/plugin/timezone.js';
import utc from 'dayjs/plugin/utc.js';
import { createBuilder, cycle, derive, listOf, perBuild, unique } from 'deepwith';
import { fromOpenApi, fromSchema } from 'deepwith/schema';
import { DateTime, Duration, Interval } from 'luxon';
import moment from 'moment-timezone';
import { describe, expect, test } from 'vitest';
import * as pets from '../../../examples/pets/openapi.json';
import { expectError } from '../../support/errors.js';
import * as schema from './account.schema.json';

for (const plugin of [duration, utc, timezone]) dayjs.extend(plugin);

/** Each makes a value, and uses one in a way that fills its library's caches. */
const DATES: Record<string, [make: () => any, use: (value: any) => unknown]> = {
  Moment: [() => moment.utc('2024-03-05'), (at) => moment(at.format('LL'), 'LL').format('llll')],
  "Moment's duration": [() => moment.duration(2, 'days'), (span) => [span.humanize(), moment().format('ll')]],
  'Moment in a time zone': [
    () => moment.tz('2024-03-05', 'Europe/Oslo'),
    (at) => moment(at.format('ddd'), 'ddd'),
  ],
  'Day.js': [() => dayjs('2024-03-05').tz('Europe/Oslo'), (at) => at.add(1, 'day').format('MMMM')],
  "Day.js's duration": [() => dayjs.duration(2, 'days'), (span) => span.format('DD')],
  Luxon: [
    () => DateTime.fromISO('2024-03-05', { zone: 'Europe/Oslo', locale: 'nb' }),
    (at) => [at.plus({ days: 1 }).monthLong, at.plus({ days: 1 }).toFormat('dd MMMM')],
  ],
  "Luxon's duration": [() => Duration.fromObject({ days: 2 }), (span) => span.plus(1).toFormat('dd')],
  "Luxon's interval": [
    () => Interval.fromISO('2024-03-05/2024-03-07'),
    (span) => span.start.plus(1).toFormat('dd MMMM'),
  ],
};

describe.each(Object.entries(DATES))('%s', (_, [make, use]) => {
  test('equals its copy, whatever was formatted since', () => {
    const at = make();
    const factory = createBuilder({ at });
    use(at);
    expect(factory.build().at).toStrictEqual(at);
    expect(factory.build().at).not.toBe(at);
    expect(JSON.stringify(use(factory.build().at))).toBe(JSON.stringify(use(at)));
  });
});

/** Each makes a new object for a day of March 2024. */
const DAYS: Record<string, (day: number) => any> = {
  Luxon: (day) => DateTime.utc(2024, 3, day),
  'Luxon at an offset': (day) =>
    DateTime.fromISO(`2024-03-0${day}T12:00+02:00`, { setZone: true, locale: 'nb' }),
  "Luxon's duration": (days) => Duration.fromObject({ days }),
  Moment: (day) => moment.utc([2024, 2, day]),
  'Moment in a time zone': (day) => moment.tz([2024, 2, day], 'Europe/Oslo'),
  'Day.js': (day) => dayjs.utc(`2024-03-0${day}`),
};

describe.each(Object.entries(DAYS))('equal values of %s', (_, on) => {
  const days = () => cycle(on(1), on(2), on(3));
  const timesOf = (builds) => builds.map(({ at }) => at.valueOf());

  test('keep a cycle turning, wherever it is made anew', () => {
    const event = createBuilder<any>({}).traits({ dated: (b) => b.with.at(days()) });
    const expected = [1, 2, 3].map((day) => on(day).valueOf());
    expect(timesOf([1, 2, 3].map(() => event.as.dated().build()))).toEqual(expected);
    expect(timesOf(createBuilder(() => ({ at: days() })).buildList(3))).toEqual(expected);
    expect(timesOf(event.buildList(3, (b) => b.with.at(days())))).toEqual(expected);
  });

  test('are one value to unique()', () => {
    const event = createBuilder({ at: unique(perBuild(() => on(1))) });
    expectError(() => event.buildList(2), 'POOL_EXHAUSTED', 'at');
  });

  test('give a hook no reason to run again', () => {
    let runs = 0;
    const item = createBuilder({ n: 0, at: derive(() => on(1)) }).afterBuild(() => void runs++);
    createBuilder({ items: listOf(item, 1) })
      .with.items((all) => all)
      .with.items[0].n(0)
      .build();
    expect(runs).toBe(1);
  });
});

test('a Luxon date is the same value after its weekday is read', () => {
  const days = [1, 2, 3].map((day) => ({ at: DateTime.utc(2024, 3, day), more: { n: 1 } }));
  const event = createBuilder(() => cycle(...days));
  const dayAfterReading = ({ at }) => at.weekday + at.localWeekday && event.build().at.day;
  expect(days.map(dayAfterReading)).toEqual([1, 2, 3]);
});

test('Luxon dates that differ only in their locale or zone are not equal', () => {
  const at = () => DateTime.utc(2024, 3, 5);
  const variants = () => [at(), at().setLocale('nb'), at().setZone('Europe/London'), at().setZone('Etc/GMT')];
  const event = createBuilder({ at: unique(perBuild(({ next }) => variants()[next('n') % 4])) });
  expect(new Set(event.buildList(4).map(({ at }) => `${at.locale} ${at.zoneName}`)).size).toBe(4);
});

test("a copy of a Moment has the library's own locale and zone, which freeze leaves alone", () => {
  const at: any = moment.tz('2024-03-05', 'Europe/Oslo');
  const factory = createBuilder({ at });
  factory.build().at.add(1, 'day');
  const frozen = createBuilder({ at }, { freeze: true }).build().at;
  expect([frozen._locale === at._locale, frozen._z === at._z, Object.isFrozen(at._locale)]).toEqual([
    true,
    true,
    false,
  ]);
  expect(factory.build().at.format('YYYY-MM-DD z')).toBe('2024-03-05 CET');
});

test('an imported schema or document is read through its namespace', () => {
  expect(fromSchema(schema).build()).toEqual({ plan: 'free' });
  const petOf = (document) => fromOpenApi(document, 'Pet', {}, { name: 'pet' }).build();
  expect(petOf(pets)).toEqual(petOf(pets.default));
});

test('a getter beside a field named default stays a getter', () => {
  const base = {
    default: { size: 1 },
    get size() {
      return this.default.size;
    },
  };
  const built = createBuilder(base).with.default.size(2).build();
  built.default.size = 3;
  expect(built.size).toBe(3);
});
