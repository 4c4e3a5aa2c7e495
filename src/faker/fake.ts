import type { LocaleDefinition } from '@faker-js/faker';
import { expectFunction, expectOptions } from '../errors.js';
import { generator } from '../generators/generator.js';
import type { Context } from '../model.js';
import type { Generated } from '../types/input.js';
import { hasOwn, isObject } from '../values.js';
import { intoThisRealm } from './realm.js';
import { allLocales, Faker } from './library.js';

type Locale = keyof typeof allLocales | LocaleDefinition;

/** The second argument of `fake`. */
export interface FakeOptions {
  /** A locale's name (`'de'`), its definition, or a list to try in order. English fills the gaps. Default: `'en'`. */
  locale?: Locale | readonly Locale[] | undefined;
}

/** What `faker.date.past()` and the like take for today, so that they do not follow the clock. */
const getToday = (): Date => new Date(Date.UTC(2025, 0, 1));

/** The random numbers of the `fake` that is running. */
let draw: (() => number) | undefined;

/** One instance for each list of locales: making one costs far more than using it. */
const fakers: { locales: LocaleDefinition[]; faker: Faker }[] = [];

/**
 * Faker's data, from deepwith's seed: the same on every run, and unmoved by other fields.
 *
 * @example { name: fake((faker) => faker.person.fullName(), { locale: 'de' }) }
 */
export function fake<Value>(make: (faker: Faker) => Value, options: FakeOptions = {}): Generated<Value> {
  const compute = expectFunction('fake()', make);
  expectOptions('fake()', options, {
    locale: ["one of Faker's locales, such as 'de' or 'nb_NO'", (locale) => [locale].flat().every(isLocale)],
  });
  const faker = fakerFor([options.locale ?? []].flat());
  const run = (context: Context): unknown => {
    const outer = draw;
    const outerToday = outer && faker.defaultRefDate();
    // Every factory shares this instance, so a date that a callback sets lasts for that call alone.
    faker.setDefaultRefDate(getToday);
    draw = context.random;
    try {
      return Faker instanceof Function ? compute(faker) : intoThisRealm(compute(faker));
    } finally {
      draw = outer;
      if (outerToday) faker.setDefaultRefDate(outerToday);
    }
  };
  return generator('fake', { kind: 'compute', compute: run }, [compute]);
}

function isLocale(locale: unknown): boolean {
  return typeof locale === 'string'
    ? hasOwn(allLocales, locale)
    : isObject(locale) && !(locale instanceof Faker);
}

function fakerFor(chosen: readonly Locale[]): Faker {
  const locales = [...chosen, 'en' as const, 'base' as const].map((locale) =>
    typeof locale === 'string' ? allLocales[locale] : locale,
  );
  const known = fakers.find(
    (made) =>
      made.locales.length === locales.length && made.locales.every((locale, at) => locale === locales[at]),
  );
  if (known) return known.faker;
  const faker = new Faker({
    locale: locales,
    randomizer: { next: () => (draw ?? Math.random)(), seed: () => {} },
  });
  fakers.push({ locales, faker });
  return faker;
}
