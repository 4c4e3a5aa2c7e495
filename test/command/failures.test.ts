// Files that give no value. Each gets one line, with the cause.
import { once } from 'node:events';
import { describe, expect, test } from 'vitest';
import { compare, deepwith, expectMeasured, expectRefusal, resultOf, start } from '../support/packed.js';

test.concurrent.each(
  [
    ['lost.json', undefined, 'there is no such file'],
    ['.', undefined, 'it is a folder'],
    ['lines.json', '{\n"a":\n\x1b no\n}', 'it is not valid JSON'],
    ['big.json', `[${' '.repeat(20e6)}]`, 'it is over the limit of 20 MB'],
    ['throws.mjs', "throw new Error('no\\ndatabase');", 'no database'],
    ['wide.mjs', Buffer.from('export default {};', 'utf16le'), 'Node reads modules as UTF-8 only'],
    ['enum.ts', 'enum A { B }; export default { A };', 'Node cannot load it by itself'],
    ['empty.mjs', 'const order = {};', 'it exports nothing'],
    ['empty.cjs', 'const order = {};', 'it exports nothing'],
    ['number.mjs', 'export const ID = 1;', 'it holds a number as the export ID'],
    ['class.mjs', 'export class Order {}', 'the export Order is a class; export an instance'],
    ['void.mjs', 'export function seed() {}', 'the export seed gave undefined when called with no arguments'],
    [
      'unset.mjs',
      "import { createBuilder, required } from 'deepwith'; export default createBuilder({ id: required() });",
      'id: This is required',
    ],
  ].map(([file, contents, cause]) => ({ file: String(file), contents, cause })),
)('$file is refused', async ({ file, contents, cause }) => {
  expectRefusal(
    await deepwith(['compare', file], contents && { [file]: contents }),
    `Cannot use ${file}: ${cause}`,
  );
});

describe.concurrent('a throw has its file and line', () => {
  const TYPESCRIPT = "interface A {\n  a: 1;\n}\n\nthrow new Error('no database');\nexport {};";

  test.each([
    ['a.mjs', "\nthrow new Error('no database');", 'no database (a.mjs:2)'],
    ['my (old) tests/a.cjs', "\nthrow new Error('no database');", 'no database (my (old) tests/a.cjs:2)'],
    ['my (old) tests/a.mjs', "\nthrow new Error('no database');", 'no database (my (old) tests/a.mjs:2)'],
    ['a.mts', TYPESCRIPT, 'no database (a.mts:5)'],
    ['a.ts', TYPESCRIPT, 'no database (a.ts:5)'],
    ['syntax.mjs', 'export default {\n  a: 1\n  b: 2 };', '(syntax.mjs:3)'],
    ['syntax.cjs', 'module.exports = {\n  a: 1\n  b: 2 };', '(syntax.cjs:3)'],
    ['syntax.ts', 'export default {\n  a: 1\n  b: 2 };', 'syntax.ts:3'],
    ['library.mjs', "import { listOf } from 'deepwith';\nlistOf({}, -1);", 'but got -1. (library.mjs:2)'],
    [
      'timer.mjs',
      "await new Promise(() =>\nsetTimeout(() => { throw new Error('late'); }));",
      'late (timer.mjs:2)',
    ],
    ['getter.mjs', "export default { get build() {\nthrow new Error('unset'); } };", 'unset (getter.mjs:2)'],
    [
      'derive.mjs',
      "import { createBuilder, derive } from 'deepwith';\nexport default createBuilder({ a: derive((it) => it.b.c) });",
      "(reading 'c') (derive.mjs:2)",
    ],
    ['code.mjs', "throw Object.assign(new Error(), { code: 'ECONNREFUSED' });", 'ECONNREFUSED (code.mjs:1)'],
  ])('%s', async (file, code, cause) =>
    expectRefusal(await compare(file, code, [], { packages: ['tsx'] }), cause),
  );

  test.each([
    ["\n\nthrow new Error('no database');", 'Cannot use a.mjs: no database (lib/db.mjs:3)'],
    ['export default {\n  a: 1\n  b: 2 };', '(lib/db.mjs:3)'],
  ])('in a module that the file imports: %j', async (code, cause) => {
    const files = { 'a.mjs': "import './lib/db.mjs';", 'lib/db.mjs': code };
    expectRefusal(await deepwith(['compare', 'a.mjs'], files), cause);
  });

  test.each([
    ['(user) =>\nuser.id', 'the export order threw when called with no arguments'],
    [
      '({ build: (user) =>\nuser.id })',
      'the build() of the export order threw when called with no arguments',
    ],
    ['async (user) =>\nuser.id', 'the promise of the export order was rejected'],
  ])('in a function that needs arguments: %j', async (value, cause) => {
    const result = await compare('a.mjs', `export const order = ${value};`);
    expectRefusal(result, `${cause}: Cannot read properties of undefined (reading 'id') (a.mjs:2); `);
    expectRefusal(result, 'export a function that passes them');
  });

  test('beneath many frames of a library', async () => {
    const files = {
      'a.cjs': "\nrequire('deep')(20);",
      'node_modules/deep/index.js':
        "module.exports = function down(n) { if (n) down(n - 1); throw new Error('bottom'); };",
    };
    expectRefusal(await deepwith(['compare', 'a.cjs'], files), 'bottom (a.cjs:2)');
  });

  test('unless it is no Error', async () => {
    expectRefusal(await compare('a.mjs', 'throw { status: 500 };'), 'Cannot use a.mjs: { status: 500 }');
  });
});

describe.concurrent('a module that ends the process', () => {
  test.each([
    ['\nprocess.exit(0);', 'it called process.exit(0) (a.mjs:2)'],
    ['export default () =>\n\nprocess.exit(3);', 'it called process.exit(3) (a.mjs:3)'],
    ["process.kill(process.pid, 'SIGKILL');", 'the process that ran it ended with SIGKILL'],
  ])('is refused: %j', async (code, cause) => expectRefusal(await compare('a.mjs', code), cause));

  test.each([
    'process.exitCode = 2;',
    'setTimeout(() => process.exit(2));',
    "process.send?.({ kind: 'ready' });",
    "Promise.reject(new Error('no database'));",
    "await new Promise((resolve) => { process.on('uncaughtException', resolve); setTimeout(() => { throw 1; }); });",
  ])('is not one that only does %s', async (code) => {
    const result = await compare('a.mjs', `${code} export default { at: new Date(0) };`);
    expectMeasured(result, 'Measured the default export of a.mjs, as it stands: 1 value.');
  });
});

describe.concurrent('an await', () => {
  test.each([
    ['a.mjs', 'await new Promise(() => {}); export default {};', 'a top-level await never settles'],
    ['a.mts', 'await new Promise(() => {}); export default {};', 'a top-level await never settles'],
    [
      'b.mjs',
      'export default () => new Promise(() => {});',
      'the promise of the default export never settles',
    ],
    ['commonjs.ts', 'export default await Promise.resolve({});', 'give that file the extension .mts'],
  ])('that cannot settle is named: %s', async (file, code, cause) => {
    expectRefusal(await compare(file, code, [], { packages: ['tsx'] }), cause);
  });

  test('with an open handle gets a notice, and is still waited for', async () => {
    const code = `
      await new Promise((resolve) => process.stdin.once('data', resolve));
      export default { at: new Date(0) };`;
    const command = start(['compare', 'a.mjs'], { 'a.mjs': code });
    const [notice] = await once(command.stderr, 'data');
    expect(String(notice)).toBe(
      'deepwith: Still waiting for a.mjs. An await in it may never settle. Press Ctrl+C to stop.\n',
    );
    command.stdin.write('go');
    expectMeasured(await resultOf(command), 'Measured the default export of a.mjs, as it stands: 1 value.');
  });

  test('with an open handle ends when the command is stopped', async () => {
    const code = "console.log('started'); setInterval(() => {}, 1000); await new Promise(() => {});";
    const command = start(['compare', 'a.mjs'], { 'a.mjs': code });
    await once(command.stderr, 'data');
    command.kill('SIGTERM');
    // The streams close only when the module's process has ended too.
    await resultOf(command);
    expect(command.signalCode).toBe('SIGTERM');
  });
});
