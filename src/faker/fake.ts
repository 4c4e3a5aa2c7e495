import type { LocaleDefinition } from '@faker-js/faker';
import { expectOptions } from '../errors.js';
import type { Generated } from '../types/input.js';
import { hasOwn } from '../values.js';
import { allFakers, allLocales, Faker } from './library.js';
import { isLocaleDefinition, seededFake } from './seeded.js';

type Locale = keyof typeof allLocales | LocaleDefinition;

/** The second argument of `fake`. */
export interface FakeOptions {
  /** A locale's name (`'de'`), its definition, or a list to try in order. English fills the gaps. Default: `'en'`. */
  locale?: Locale | readonly Locale[] | undefined;
}

/**
 * Faker's data, from deepwith's seed: the same on every run, and unmoved by other fields. This entry point
 * loads every locale; `deepwith/faker/en` loads English alone.
 *
 * @example { name: fake((faker) => faker.person.fullName(), { locale: 'de' }) }
 */
export function fake<Value>(make: (faker: Faker) => Value, options: FakeOptions = {}): Generated<Value> {
  const isLocale = (locale: unknown): boolean =>
    typeof locale === 'string' ? hasOwn(allLocales, locale) : isLocaleDefinition(locale, Faker);
  expectOptions('fake()', options, {
    locale: ["one of Faker's locales, such as 'de' or 'nb_NO'", (locale) => [locale].flat().every(isLocale)],
  });
  const { locale = [] } = options;
  // Faker's own instance has the chain: `fr_CA`, and then `fr`.
  const chain = typeof locale === 'string' ? allFakers[locale].rawDefinitions : locale;
  const locales = [chain, 'en' as const, 'base' as const].flat();
  return seededFake(
    make,
    Faker,
    locales.map((one) => (typeof one === 'string' ? allLocales[one] : one)),
  );
}
