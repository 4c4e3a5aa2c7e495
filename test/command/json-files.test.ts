import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readFixture } from '../../src/command/read-fixture.js';
import { scratch } from '../support/compilers.js';

const folder = scratch('command');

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
  const [value] = await readFixture(saved('a.json', contents));
  expect(value).toEqual({ city: 'Tromsø 🏔' });
});

test.each([
  ['{\n"a": 1,\n}', /not valid JSON.*line 3/],
  ['', 'it is empty'],
  ['5', 'it holds a number'],
  [Buffer.from('{"a":"ø"}', 'latin1'), 'not valid UTF-8'],
])('a broken file names the cause: %j', async (contents, cause) => {
  await expect(readFixture(saved('broken.json', contents))).rejects.toThrow(cause);
});
