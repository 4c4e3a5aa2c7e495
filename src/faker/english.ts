import type { Faker, LocaleDefinition } from '@faker-js/faker';
import { expectOptions } from '../errors.js';
import type { Generated } from '../types/input.js';
import { faker as english } from './english-library.js';
import { isLocaleDefinition, seededFake } from './seeded.js';

/**
 * Faker's data in English, from deepwith's seed. The values are those of `deepwith/faker`, which takes several
 * times as long to load. `locale` takes definitions to try before English, but no names.
 *
 * @example { name: fake((faker) => faker.person.fullName()) }
 */
export function fake<Value>(
  make: (faker: Faker) => Value,
  options: { locale?: LocaleDefinition | readonly LocaleDefinition[] | undefined } = {},
): Generated<Value> {
  const FakerClass = english.constructor as typeof Faker;
  const isLocale = (locale: unknown): boolean => isLocaleDefinition(locale, FakerClass);
  expectOptions('fake()', options, {
    locale: [
      "a locale's definition (for a name, import fake from deepwith/faker)",
      (locale) => [locale].flat().every(isLocale),
    ],
  });
  return seededFake(make, FakerClass, [options.locale ?? [], english.rawDefinitions].flat());
}
