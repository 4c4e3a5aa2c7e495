import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../support/compilers.js';
import { deepwith, expectRefusal } from '../support/packed.js';

test.concurrent('the command has help and a version', async () => {
  const help = (await deepwith(['--help'])).stdout;
  expect(help).toMatch(/^Usage: deepwith compare FILE[^]*20 MB/);
  expect(help).toMatch(/^ {2}--export NAME /m);
  expect((await deepwith(['--version'])).stdout).toBe(
    `${JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).version}\n`,
  );
});

test.concurrent('a flag may come before the file', async () => {
  const { stdout } = await deepwith(['compare', '--json', 'a.json'], { 'a.json': '[1]' });
  expect(JSON.parse(stdout)).toHaveLength(5);
});

test.concurrent.each([
  [[], 'Name one file'],
  [['compare'], 'Name one file'],
  [['compare', 'a.json', 'b.json'], 'Name one file'],
  [['copy', 'a.json'], 'Name one file'],
  [['compare', 'a.json', '--jsn'], "Unknown option '--jsn'"],
  [['compare', 'a.json', '--export'], "Option '--export <value>' argument missing"],
])('the arguments %j are refused in one line', async (args, cause) =>
  expectRefusal(await deepwith(args), cause),
);
