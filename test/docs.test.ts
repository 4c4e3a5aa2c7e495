import { resetBuilders } from 'deepwith';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { brokenLinks } from './everywhere/links.js';
import { compile, COMPILERS, root, scratch } from './support/compilers.js';
import { ERROR_CODES } from './support/errors.js';

const manual = readdirSync(join(root, 'docs')).filter((file) => file.endsWith('.md'));
const pages = ['README.md', ...manual.map((file) => `docs/${file}`)];
const read = (page) => readFileSync(join(root, page), 'utf8');
const found = (page, pattern) => [...read(page).matchAll(pattern)].map((match) => match[1]);

/** A page's `ts` blocks, and the cells of its tables that hold an `expect`, in their order. */
const codeOf = (page) =>
  [...read(page).matchAll(/^```ts\n([^]*?)^```|\| `([^`\n]*\bexpect\([^`\n]*)` +\|$/gm)]
    .map(([, block, cell]) => block ?? `${cell};`)
    .join('\n');

const examples = Object.fromEntries(
  pages.map((page) => [`${basename(page, '.md')}.ts`, codeOf(page)]).filter(([, code]) => code),
);
const folder = scratch('docs', examples);

test.each(Object.entries(COMPILERS))('the examples type-check with TypeScript %s', (_, compiler) => {
  expect(compile(compiler, folder)).toEqual({ status: 0, output: '' });
});

test.each(Object.keys(examples))('the examples of %s do what they say', async (file) => {
  expect.hasAssertions();
  resetBuilders();
  await import(join(folder, file));
});

test('the README lists every page', () => {
  expect(manual.filter((file) => !read('README.md').includes(`(docs/${file})`))).toEqual([]);
});

test('every link leads to a file and a heading that the installed package has', () => {
  const { files } = JSON.parse(read('package.json'));
  const isPacked = (file) => file === 'README.md' || files.includes(file.split(/[\\/]/)[0]);
  expect(brokenLinks(root, isPacked)).toEqual([]);
});

test('every error code has its row', () => {
  expect(found('docs/errors.md', /^\| `([A-Z_]+)`/gm)).toEqual(ERROR_CODES);
});
