import { createBuilder } from 'deepwith';
import { de } from '@faker-js/faker';
import { faker as ownEnglish } from '@faker-js/faker/locale/en';
import { fake } from 'deepwith/faker';
import { fake as fakeInEnglish } from 'deepwith/faker/en';
import { expect, test } from 'vitest';
import { expectError } from '../../support/errors.js';

const make = (faker) => [
  faker.person.fullName(),
  faker.location.state(),
  faker.date.past(),
  faker.system.mimeType(),
];

const valuesOf = (value) => createBuilder({ value }, { name: 'user' }).buildList(20);

test('deepwith/faker/en gives the values of deepwith/faker', () => {
  expect(valuesOf(fakeInEnglish(make))).toEqual(valuesOf(fake(make)));
  expect(valuesOf(fakeInEnglish(make, { locale: de }))).toEqual(valuesOf(fake(make, { locale: 'de' })));
  expect(valuesOf(fakeInEnglish(make, { locale: [de] }))).not.toEqual(valuesOf(fake(make)));
});

test('it takes no locale by name', () => {
  for (const locale of ['de', [de, 'fr'], ownEnglish] as any)
    expectError(
      () => fakeInEnglish(make, { locale }),
      'INVALID_ARGUMENT',
      '',
      'import fake from deepwith/faker',
    );
});
