// Runs the manual's recipe for a shared back end in a real Playwright run. No test opens a page, so it needs no browser.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { root, scratch } from '../support/compilers.js';

const page = readFileSync(join(root, 'docs/random-values.md'), 'utf8');
const recipe = /^```js\n(\/\/ seeded-test\.js[^]*?)^```/m.exec(page)[1];

const signUps = [];
const server = createServer(async (request, response) => {
  signUps.push(JSON.parse(await text(request)));
  response.end();
});
beforeAll(() => new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve)));
afterAll(() => void server.close());

/** Two files of two tests each, on two workers. One test fails once, and is tried again. */
async function run(source: string) {
  const file = `
    import { createBuilder, derive, random } from 'deepwith';
    import { test } from '${source}';
    const user = createBuilder({ id: random.uuid(), email: derive(({ id }) => id + '@example.com') }, { name: 'user' });
    for (const title of ['first', 'second'])
      test(title, async ({}, { parallelIndex, retry }) => {
        const body = JSON.stringify({ email: user.build().email, parallelIndex });
        await fetch('http://127.0.0.1:${(server.address() as any).port}', { method: 'POST', body });
        if (title === 'second' && !retry) throw new Error('flaky');
      });`;
  const cwd = scratch('playwright', {
    'playwright.config.js': 'export default { workers: 2, retries: 1, outputDir: "results" };',
    'seeded-test.js': recipe,
    'a.spec.js': file,
    'b.spec.js': file,
  });
  const cli = join(root, 'node_modules/@playwright/test/cli.js');
  await promisify(execFile)(process.execPath, [cli, 'test'], { cwd, env: { PATH: process.env.PATH } });
  return signUps.splice(0);
}

const distinct = (rows, key) => new Set(rows.map((row) => row[key])).size;

test('with a seed from its id, each try of each test has its own email', async () => {
  const seeded = await run('./seeded-test.js');
  expect([seeded.length, distinct(seeded, 'email'), distinct(seeded, 'parallelIndex')]).toEqual([6, 6, 2]);
  expect(distinct(await run('@playwright/test'), 'email')).toBe(2);
});
