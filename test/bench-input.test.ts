import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readFixture } from '../bench/lib/read-fixture.js';
import { root, scratch } from './support/compilers.js';

const folder = scratch('bench-input');
const text = '{\r\n"city": "Tromsø 🏔"\r\n}';

function saved(name, contents) {
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

test.each(
  Object.entries({
    'UTF-8': text,
    'UTF-8 with a mark': `\ufeff${text}`,
    'UTF-16LE': Buffer.from(text, 'utf16le'),
    'UTF-16LE with a mark': Buffer.from(`\ufeff${text}`, 'utf16le'),
    'UTF-16BE': Buffer.from(text, 'utf16le').swap16(),
    'UTF-16BE with a mark': Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  }),
)('%s reads the same', async (_, contents) => {
  expect(await readFixture(saved('a.json', contents))).toEqual({ city: 'Tromsø 🏔' });
});

test.each([
  ['{\n"a": 1,\n}', /not valid JSON.*line 3/],
  ['', 'it is empty'],
  ['5', 'it holds a number'],
  [Buffer.from('{"a":"ø"}', 'latin1'), 'not valid UTF-8'],
])('a broken file names the cause: %j', async (contents, cause) => {
  await expect(readFixture(saved('broken.json', contents))).rejects.toThrow(cause);
});

test("the command compares a module's default export, shows progress, and reports a missing file", () => {
  saved('fixture.ts', 'export default { at: new Date(0) as Date };');
  const options = { cwd: root, env: { ...process.env, INIT_CWD: folder }, encoding: 'utf8' } as const;
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['bench/clone.js', 'fixture.ts', 'lost.json'],
    options,
  );
  expect(stdout).toContain('json\n  at: changed from an instance of Date');
  expect(stderr).toContain('fixture.ts: fast-copy');
  expect([status, stderr]).toEqual([
    1,
    expect.stringContaining('Cannot use lost.json: there is no such file'),
  ]);
});
