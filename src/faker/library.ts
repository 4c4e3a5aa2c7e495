// The CommonJS build takes library.cjs in place of this file.
export { allFakers, allLocales, Faker } from '@faker-js/faker';
