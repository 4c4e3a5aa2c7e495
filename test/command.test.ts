// `npx deepwith compare`, as it is built.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { readFixture } from '../src/command/read-fixture.js';
import { root, scratch } from './support/compilers.js';

/** This folder has the project's packages, and the other has none. */
const folder = scratch('command');
const bare = mkdtempSync(join(tmpdir(), 'deepwith-'));
afterAll(() => rmSync(bare, { recursive: true }));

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
  expect(await readFixture(saved('a.json', contents))).toEqual([{ city: 'Tromsø 🏔' }]);
});

test.each([
  ['{\n"a": 1,\n}', /not valid JSON.*line 3/],
  ['', 'it is empty'],
  ['5', 'it holds a number'],
  [Buffer.from('{"a":"ø"}', 'latin1'), 'not valid UTF-8'],
])('a broken file names the cause: %j', async (contents, cause) => {
  await expect(readFixture(saved('broken.json', contents))).rejects.toThrow(cause);
});

function run(args, files = {}, cwd = folder) {
  for (const [name, contents] of Object.entries<any>(files)) writeFileSync(join(cwd, name), contents);
  return spawnSync(process.execPath, [join(root, 'dist/command.js'), ...args], { cwd, encoding: 'utf8' });
}

const BUILT_IN = ['builtin', 'lodash', 'structured', 'polyfill', 'json'];

test('prints a row for each strategy, fastest first, with what it lost', () => {
  const code = 'enum State { New }; export default { at: new Date(0) as Date, state: State.New };';
  const { status, stdout, stderr } = run(['compare', 'fixture.ts'], { 'fixture.ts': code });
  const rows = [...stdout.matchAll(/^(\S+) +([\d.]+) (ns|µs|ms) {2}(█+) +(loses nothing|1 loss)$/gm)];
  const times = rows.map(([, , time, unit]) => Number(time) * 1000 ** ['ns', 'µs', 'ms'].indexOf(unit));
  expect(rows.map(([, name]) => name).sort()).toEqual([...BUILT_IN, 'rfdc', 'klona', 'fast-copy'].sort());
  expect([times, rows.at(-1)[4].length]).toEqual([[...times].sort((a, b) => a - b), 20]);
  expect(stdout).toMatch(/^json .*\n {4}at: changed from an instance of Date/m);
  expect([status, stderr, stdout.includes('\x1b')]).toEqual([0, '', false]);
});

test('puts a strategy that throws last, and cuts a long list of losses', () => {
  const code =
    'export default { call() {}, gone: new Array(10).fill(undefined) }; setInterval(() => {}, 1000);';
  const { stdout } = run(['compare', 'a.mjs'], { 'a.mjs': code }, bare);
  expect(stdout).toContain('11 losses');
  expect(stdout).toContain('and 3 more, which --json lists');
  expect(stdout).toMatch(/\nstructured +fails\n {4}\(root\): threw DataCloneError.*\npolyfill +fails\n.*\n$/);
});

test.each([
  ['a.mjs', "import { createBuilder } from 'deepwith'; export default createBuilder({ at: new Date(0) });"],
  ['b.cjs', "module.exports = require('deepwith').createBuilder({}).with.at(new Date(0));"],
  ['c.cts', "import { createBuilder } from 'deepwith'; export default createBuilder({ at: new Date(0) });"],
])('builds the factory or the builder of %s', (file, code) => {
  const rows = JSON.parse(run(['compare', file, '--json'], { [file]: code }).stdout);
  expect(rows[4]).toEqual({
    name: 'json',
    nsPerClone: expect.any(Number),
    faithful: false,
    losses: [{ path: 'at', reason: expect.any(String) }],
  });
});

test('compares no package that the project lacks', () => {
  const { stdout } = run(['compare', '--json', 'a.json'], { 'a.json': '[1]' }, bare);
  expect(JSON.parse(stdout).map(({ name }) => name)).toEqual(BUILT_IN);
});

test('has help and a version', () => {
  expect(run(['--help']).stdout).toMatch(/^Usage: deepwith compare FILE[^]*20 MB/);
  expect(run(['--version']).stdout).toBe(
    `${JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).version}\n`,
  );
});

describe('bad input gets one line', () => {
  function expectRefusal({ status, stdout, stderr }, cause) {
    expect([status, stdout, stderr.split('\n')]).toEqual([1, '', [expect.stringContaining(cause), '']]);
  }

  test.each(
    [
      ['lost.json', undefined, 'there is no such file'],
      ['.', undefined, 'it is a folder'],
      ['lines.json', '{\n"a":\n\x1b no\n}', 'it is not valid JSON'],
      ['big.json', `[${' '.repeat(20e6)}]`, 'it is over the limit of 20 MB'],
      ['named.mjs', 'export const a = {};', 'it has no default export'],
      ['function.mjs', 'export default () => ({});', 'it holds a function'],
      ['throws.mjs', "throw new Error('no\\ndatabase');", 'no database'],
      ['wide.mjs', Buffer.from('export default {};', 'utf16le'), 'Node reads modules as UTF-8 only'],
      ['enum.ts', 'enum A { B }; export default { A };', 'Node cannot load it by itself'],
    ].map(([file, contents, cause]) => ({ file, contents, cause })),
  )('$file', ({ file, contents, cause }) => {
    expectRefusal(
      run(['compare', file], contents && { [String(file)]: contents }, bare),
      `Cannot use ${file}: ${cause}`,
    );
  });

  test('a factory that cannot build', () => {
    const code =
      "import { createBuilder, required } from 'deepwith'; export default createBuilder({ id: required() });";
    expectRefusal(
      run(['compare', 'unset.mjs'], { 'unset.mjs': code }),
      'Cannot use unset.mjs: id: This is required',
    );
  });

  test.each([
    [[], 'Name one file'],
    [['compare'], 'Name one file'],
    [['compare', 'a.json', 'b.json'], 'Name one file'],
    [['copy', 'a.json'], 'Name one file'],
    [['compare', 'a.json', '--jsn'], "Unknown option '--jsn'"],
  ])('the arguments %j', (args, cause) => expectRefusal(run(args), cause));
});
