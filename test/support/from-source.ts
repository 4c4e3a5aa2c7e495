import { fileURLToPath } from 'node:url';

const source = (path: string): string => fileURLToPath(new URL(`../../src/${path}`, import.meta.url));

/** Makes the tests' imports of the package lead to its source. */
export const FROM_SOURCE = [
  { find: /^deepwith$/, replacement: source('index.ts') },
  { find: 'deepwith/faker/en', replacement: source('entries/faker-en.ts') },
  { find: /^deepwith\/(\w+)$/, replacement: source('entries/$1.ts') },
];
