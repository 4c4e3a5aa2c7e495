// What the command prints.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { root } from '../support/compilers.js';
import { compare, expectRefusal } from '../support/packed.js';

const BUILT_IN = ['builtin', 'lodash', 'structured', 'polyfill', 'json'];
const OTHERS = ['rfdc', 'klona', 'fast-copy'];

const lastLineOf = ({ stdout }) => stdout.trimEnd().split('\n').at(-1);

describe.concurrent('the table', () => {
  test('has what was measured, the rows, what is unsure, and the time of a build', async () => {
    const { stdout } = await compare('order.mjs', 'export const order = { id: 1, at: new Date(0) };');
    expect(stdout).toBe(`Measured the export order of order.mjs, as it stands: 2 values.

builtin        5 ms ±0%    ████████████████████  loses nothing
lodash         5 ms ±0%    ████████████████████  loses nothing
structured     5 ms ±0%    ████████████████████  loses nothing
polyfill       5 ms ±0%    ████████████████████  loses nothing
json           5 ms ±0%    ████████████████████  1 loss
    at: changed from an instance of Date to "1970-01-01T00:00:00.000Z"

The spreads are too wide to rank builtin, lodash, structured, polyfill and json.
With this value as its base, build() takes 5 ms. That needs no clone option.
`);
  });

  test('has a row for each strategy, fastest first, with what it lost', async () => {
    const code = 'enum State { New }; export default { at: new Date(0) as Date, state: State.New };';
    const options = { packages: ['tsx', ...OTHERS], realClock: true };
    const { status, stdout, stderr } = await compare('fixture.ts', code, [], options);
    const rows = [...stdout.matchAll(/^(\S+) +([\d.]+) (ns|µs|ms) ±\d+% +(█+) +(loses nothing|1 loss)$/gm)];
    const times = rows.map(([, , time, unit]) => Number(time) * 1000 ** ['ns', 'µs', 'ms'].indexOf(unit));
    expect(rows.map(([, name]) => name).sort()).toEqual([...BUILT_IN, ...OTHERS].sort());
    expect([times, rows.at(-1)[4].length]).toEqual([[...times].sort((a, b) => a - b), 20]);
    expect(stdout).toMatch(/^json .*\n {4}at: changed from an instance of Date/m);
    expect([status, stderr, stdout.includes('\x1b')]).toEqual([0, '', false]);
  });

  test('puts a strategy that throws last, and cuts a long list of losses', async () => {
    const code =
      'export default { call() {}, gone: new Array(10).fill(undefined) }; setInterval(() => {}, 1000);';
    const { stdout } = await compare('a.mjs', code);
    expect(stdout).toContain('11 losses');
    expect(stdout).toContain('and 3 more, which --json lists');
    expect(stdout).toMatch(
      /\nstructured +fails\n {4}\(root\): threw DataCloneError.*\npolyfill +fails\n.*\n\n/,
    );
  });

  test("shows a row's own spread, and leaves a row that stands apart out of the unsure ones", async () => {
    // Only json calls this. Its turns take 90, 100 and 110 ms, over and over.
    const code = `
      let calls = 0;
      class Order { toJSON() { globalThis.now += [85, 95, 105][calls++ % 3]; return {}; } }
      export default new Order();`;
    const { stdout } = await compare('a.mjs', code);
    expect(stdout).toMatch(/^polyfill +5 ms ±0% +█ .*\n.*\njson +100 ms ±10% +█{20} /m);
    expect(stdout).toContain('The spreads are too wide to rank builtin, lodash, structured and polyfill.\n');
  });

  test('counts the fields, items and entries at every depth, and those of a repeated object once', async () => {
    const code = `
      const twin = { a: 1 };
      const order = { lines: [twin, twin], map: new Map([['k', [1]]]), set: new Set([1, 2]), bytes: Buffer.alloc(9) };
      order.self = order;
      export default order;`;
    expect((await compare('a.mjs', code)).stdout).toMatch(/^Measured .*: 12 values\.\n/);
  });

  test('is timed even if the module installs fake timers', async () => {
    const code = "require('sinon').useFakeTimers(); module.exports = { id: 1 };";
    const { status, stdout } = await compare('a.cjs', code, [], { packages: ['sinon'] });
    expect([status, stdout]).toEqual([0, expect.stringMatching(/^builtin +5 ms/m)]);
  });

  test.each(['README.md', 'docs/clone-strategies.md'])('is that of %s, but for the figures', async (name) => {
    const page = readFileSync(join(root, name), 'utf8');
    const [, code, file, shown] =
      /```ts\n([^`]*)```\s*```console\n\$ npx deepwith compare (\S+)\n([^]*?)```/.exec(page);
    const withoutFigures = (text) =>
      text
        .replace(/^The spreads .*\n/m, '')
        .replace(/ +[\d.]+ [nµm]s( ±\d+% +█+ +)?/g, ' ')
        .split('\n')
        .sort();
    const { stdout } = await compare(file, code, [], { packages: ['tsx', 'rfdc'] });
    expect(withoutFigures(stdout)).toEqual(withoutFigures(shown));
  });
});

describe.concurrent('the last line', () => {
  test('times a real build', async () => {
    const code = `
      import { perBuild } from 'deepwith';
      export default { id: perBuild(() => (globalThis.now += 1995)) };`;
    expect(lastLineOf(await compare('a.mjs', code))).toBe(
      'With this value as its base, build() takes 2 s. That needs no clone option.',
    );
  });

  test.each([
    ['{ id: required() }', 'id: This is required'],
    ["{ id: perBuild(() => { if (++calls > 3) throw new Error('no more'); }) }", 'no more'],
    ['createBuilder({}).map(() => null)', 'createBuilder() needs a base'],
  ])('says so if the value is no base, and the table stands: %s', async (value, cause) => {
    const code = `import { createBuilder, perBuild, required } from 'deepwith'; let calls = 0; export default ${value};`;
    const result = await compare('a.mjs', code);
    expect([result.status, result.stdout]).toEqual([0, expect.stringMatching(/^builtin +5 ms/m)]);
    expect(lastLineOf(result)).toContain(`With this value as its base, build() fails: ${cause}`);
  });
});

describe.concurrent('--json', () => {
  test('compares no package that the project lacks', async () => {
    const { stdout } = await compare('a.json', '[1]', ['--json']);
    expect(JSON.parse(stdout).map(({ name }) => name)).toEqual(BUILT_IN);
  });

  test('has four fields in a row, and no time for a strategy that threw', async () => {
    const rows = JSON.parse((await compare('a.mjs', 'export default { n: 1n };', ['--json'])).stdout);
    expect([rows[0], rows[4]]).toEqual([
      { name: 'builtin', nsPerClone: 5e6, faithful: true, losses: [] },
      { name: 'json', nsPerClone: null, faithful: false, losses: [{ path: '', reason: expect.any(String) }] },
    ]);
  });

  test('is alone on stdout, and all that the module prints is on stderr', async () => {
    const code = `
      import { execFileSync } from 'node:child_process';
      import { writeSync } from 'node:fs';
      console.log('log');
      process.stdout.write('stream\\n');
      writeSync(1, 'descriptor\\n');
      execFileSync(process.execPath, ['-p', '"program"'], { stdio: 'inherit' });
      process.on('exit', () => console.log('exit'));
      export default () => {
        console.log('build');
        return new Promise((resolve) => setTimeout(() => { console.log('timer'); resolve({}); }));
      };`;
    const { status, stdout, stderr } = await compare('a.mjs', code, ['--json']);
    expect([status, JSON.parse(stdout).length]).toEqual([0, 5]);
    expect(stderr).toBe('log\nstream\ndescriptor\nprogram\nbuild\ntimer\nexit\n');
  });
});

describe.concurrent("text from the user's file is printed as text", () => {
  // An escape code, its one-character form, and a mark that reverses what follows.
  const controls = '\x1b[2J\x9b\u202e';
  const written = '\\u001b[2J\\u009b\\u202e';
  const literal = JSON.stringify(controls);
  const fixture = `
    const text = ${literal};
    const Named = { [text]: class {} }[text];
    const order = { [Symbol(text)]: 1, [text]: undefined, instance: new Named(), at: { toJSON: () => text } };
    export { order as ${literal} };`;

  test('in a symbol, a key, a class name, a value and an export name', async () => {
    const { stdout } = await compare('a.mjs', fixture);
    expect(stdout).toContain(`Measured the export ${written} of a.mjs`);
    expect(stdout).toContain(`[Symbol(${written})]: dropped`);
    expect(stdout).toContain(`["${written}"]: dropped`);
    expect(stdout).toContain(`an instance of ${written} became an object`);
    expect(stdout).toContain(`at: changed from an object to "${written}"`);
    expect(stdout).not.toMatch(/[^\n\P{Cc}]|\u202e/u);
  });

  test('in JSON, which still parses to the same text', async () => {
    const { stdout } = await compare('a.mjs', fixture, ['--json']);
    expect(stdout).not.toMatch(/[^\n\P{Cc}]|\u202e/u);
    expect(JSON.parse(stdout)[4].losses).toContainEqual({ path: `[Symbol(${controls})]`, reason: 'dropped' });
  });

  test('in what a strategy or a build throws', async () => {
    const code = `
      import { perBuild } from 'deepwith';
      const fail = () => { throw new Error(${literal}); };
      export default { id: perBuild(fail), toJSON: fail };`;
    const { stdout } = await compare('a.mjs', code);
    expect(stdout).toContain(`(root): threw Error: ${written}\n`);
    expect(stdout).toContain(`build() fails: ${written}\n`);
  });

  test.each([
    [`throw new Error(${literal});`, `${written} (a.mjs:1)`],
    [`const a = {}; export { a, a as ${literal} };`, `Choose from ${written}, a`],
  ])('in a refusal: %#', async (code, cause) => expectRefusal(await compare('a.mjs', code), cause));
});
