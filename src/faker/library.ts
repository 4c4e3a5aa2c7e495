// The CommonJS build takes library.cjs in place of this file.
export { allLocales, Faker } from '@faker-js/faker';
