// The CommonJS build takes english-library.cjs in place of this file.
export { faker } from '@faker-js/faker/locale/en';
