// Makes Faker draw from deepwith's seed.
import type { Faker, LocaleDefinition } from '@faker-js/faker';
import { expectFunction } from '../errors.js';
import { generator } from '../generators/generator.js';
import type { Context } from '../model.js';
import type { Generated } from '../types/input.js';
import { isObject } from '../values.js';
import { intoThisRealm } from './realm.js';

/** What `faker.date.past()` and the like take for today, so that they do not follow the clock. */
const getToday = (): Date => new Date(Date.UTC(2025, 0, 1));

/** The random numbers of the `fake` that is running. */
let draw: (() => number) | undefined;

/** One instance for each list of locales: making one costs far more than using it. */
const fakers: { locales: readonly LocaleDefinition[]; faker: Faker }[] = [];

export function isLocaleDefinition(locale: unknown, FakerClass: typeof Faker): boolean {
  return isObject(locale) && !(locale instanceof FakerClass);
}

export function seededFake<Value>(
  make: unknown,
  FakerClass: typeof Faker,
  locales: readonly LocaleDefinition[],
): Generated<Value> {
  const compute = expectFunction('fake()', make);
  const faker = fakerFor(FakerClass, locales);
  const isInThisRealm = FakerClass instanceof Function;
  const run = (context: Context): unknown => {
    const outer = draw;
    const outerToday = outer && faker.defaultRefDate();
    // Every factory shares this instance, so a date that a callback sets lasts for that call alone.
    faker.setDefaultRefDate(getToday);
    draw = context.random;
    try {
      return isInThisRealm ? compute(faker) : intoThisRealm(compute(faker));
    } finally {
      draw = outer;
      if (outerToday) faker.setDefaultRefDate(outerToday);
    }
  };
  return generator('fake', { kind: 'compute', compute: run }, [compute]);
}

function fakerFor(FakerClass: typeof Faker, locales: readonly LocaleDefinition[]): Faker {
  const known = fakers.find(
    (made) =>
      made.locales.length === locales.length && made.locales.every((locale, at) => locale === locales[at]),
  );
  if (known) return known.faker;
  const randomizer = { next: () => (draw ?? Math.random)(), seed: () => {} };
  const faker = new FakerClass({ locale: [...locales], randomizer });
  fakers.push({ locales, faker });
  return faker;
}
