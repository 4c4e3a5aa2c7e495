// Which value of a file the command takes, and how it builds it.
import { describe, expect, test } from 'vitest';
import { compare, deepwith, expectMeasured, expectRefusal } from '../support/packed.js';

const ORDER = '{ at: new Date(0) }';

describe.concurrent('with no --export, the command takes', () => {
  test.each([
    [
      'the default export',
      'a.mjs',
      `export const other = {}; export default ${ORDER};`,
      'the default export',
    ],
    ['the only object', 'a.mjs', `export const ID = 1, order = ${ORDER};`, 'the export order'],
    ['an object beside a class', 'a.mjs', `export class A {} export const a = ${ORDER};`, 'the export a'],
    ['module.exports', 'a.cjs', `module.exports = ${ORDER};`, 'module.exports'],
    [
      'a compiled default',
      'a.js',
      `exports.__esModule = true; exports.default = ${ORDER};`,
      'the default export',
    ],
    ['a compiled export', 'a.js', `exports.__esModule = true; exports.order = ${ORDER};`, 'the export order'],
  ])('%s', async (_, file, code, label) => {
    expectMeasured(await compare(file, code), `Measured ${label} of ${file}, as it stands: 1 value.`);
  });

  test('all of module.exports, if any of it is data', async () => {
    const result = await compare('a.cjs', `exports.order = ${ORDER};`);
    expectMeasured(result, 'Measured module.exports of a.cjs, as it stands: 2 values.', 'order.at');
  });

  test('an empty default export', async () => {
    const { stdout } = await compare('a.mjs', 'export default {};');
    expect(stdout).toMatch(/^Measured the default export of a.mjs, as it stands: 0 values\.\n/);
  });
});

describe.concurrent('--export takes', () => {
  test.each([
    ['a.mjs', `export const order = ${ORDER}; export default { order: {} };`, 'the export order'],
    ['a.mjs', `export default { order: ${ORDER}, user: {} };`, 'the key order of the default export'],
    ['a.cjs', `exports.user = {}; exports.order = ${ORDER};`, 'the key order of module.exports'],
  ])('%s: %s', async (file, code, label) => {
    const result = await compare(file, code, ['--export', 'order']);
    expectMeasured(result, `Measured ${label} of ${file}, as it stands: 1 value.`);
  });

  test('a key of a JSON file', async () => {
    const { stdout } = await compare('a.json', '{ "id": 1, "lines": [1, 2, 3] }', ['--export=lines']);
    expect(stdout).toMatch(/^Measured the key lines of the JSON of a.json, as it stands: 3 values\.\n/);
  });

  test('a method, which gets its object as this', async () => {
    const code = 'export default { date: () => new Date(0), order() { return { at: this.date() }; } };';
    expectMeasured(
      await compare('a.mjs', code, ['--export', 'order']),
      'Measured the key order of the default export of a.mjs, called with no arguments: 1 value.',
    );
  });

  test('a default export of functions, by the name default', async () => {
    const { stdout } = await compare('a.mjs', 'export default { onSave() {} };', ['--export', 'default']);
    expect(stdout).toMatch(/^Measured the default export of a.mjs, as it stands: 1 value\.\n/);
  });
});

describe.concurrent('the names and the command to run are listed', () => {
  test.each([
    [
      'my orders.mjs',
      'export const ID = 1, order = {}, user = () => ({});',
      [],
      "it has several exports. Choose from order, user, as in: npx deepwith compare 'my orders.mjs' --export order",
    ],
    [
      'a.mjs',
      "import { createBuilder } from 'deepwith'; export default { a: createBuilder({})(), b() {}, c: { build() {} } };",
      [],
      'the default export holds only factories and functions. Choose from a, b, c, as in: npx deepwith compare a.mjs --export a',
    ],
    [
      'a.cjs',
      'exports.$order = () => ({});',
      [],
      "module.exports holds only factories and functions. Choose from $order, as in: npx deepwith compare a.cjs --export '$order'",
    ],
    [
      'a.mjs',
      'export const order = {}; export default { id: 1, user: {} };',
      ['--export', 'toString'],
      'it has no export or key named toString. Choose from order, user, as in: npx deepwith compare a.mjs --export order',
    ],
    [
      'a.json',
      '[1]',
      ['--export', 'order'],
      'it has no export or key named order, and has no fixture to choose by name',
    ],
    ['a.cjs', 'module.exports = { Order: class {}, make() {} };', [], 'Choose from make, as in'],
    [
      'a.mjs',
      'export default class {}; export const a = {};',
      [],
      'the default export is no fixture. Choose from a,',
    ],
  ])('%s: %s', async (file, code, args, cause) => expectRefusal(await compare(file, code, args), cause));

  test('up to thirty names', async () => {
    const code = Array.from({ length: 32 }, (_, at) => `export const a${at + 10} = {};`).join('\n');
    expectRefusal(await compare('a.mjs', code), 'a38, a39 and 2 more, as in');
  });
});

describe.concurrent('the value is', () => {
  const CALLED = 'called with no arguments';
  const BUILT = 'built with its build()';
  const packages = ['fishery', 'factory.ts', '@jackfranklin/test-data-bot'];

  test.each([
    ['a function', `(...given) => (given.length ? {} : ${ORDER})`, CALLED],
    ['an async function', `async () => (${ORDER})`, `${CALLED}, then awaited`],
    ['a promise', `Promise.resolve(${ORDER})`, 'awaited'],
    ["another library's promise", `{ then: (resolve) => resolve(${ORDER}), catch() {} }`, 'awaited'],
    ['a Fishery factory', `require('fishery').Factory.define(() => (${ORDER}))`, BUILT],
    ['a factory of factory.ts', `require('factory.ts').Sync.makeFactory(${ORDER})`, BUILT],
    ['an async one', `require('factory.ts').Async.makeFactory(${ORDER})`, `${BUILT}, then awaited`],
    ["test-data-bot's builder", `require('@jackfranklin/test-data-bot').build({ fields: ${ORDER} })`, CALLED],
    ['a class with a static build', `class { static build() { return ${ORDER}; } }`, BUILT],
    [
      'a returned builder',
      `() => new (class { #a = ${ORDER}; build() { return this.#a; } })()`,
      `${CALLED}, then ${BUILT}`,
    ],
    ['a factory of ours', `require('deepwith').createBuilder(${ORDER})`, 'built with peek()'],
    [
      'a returned one',
      `() => require('deepwith').createBuilder(${ORDER})`,
      `${CALLED}, then built with peek()`,
    ],
  ])('built from %s', async (_, value, how) => {
    const result = await compare('a.cjs', `exports.__esModule = true; exports.order = ${value};`, [], {
      packages,
    });
    expectMeasured(result, `Measured the export order of a.cjs, ${how}: 1 value.`);
  });

  test.each([
    ['a.mjs', "import { createBuilder } from 'deepwith'; export default createBuilder({ at: new Date(0) });"],
    ['b.cjs', "module.exports = require('deepwith').createBuilder({}).with.at(new Date(0));"],
    ['c.cts', "import { createBuilder } from 'deepwith'; export default createBuilder({ at: new Date(0) });"],
  ])('built from the factory or the builder of %s', async (file, code) => {
    const rows = JSON.parse((await compare(file, code, ['--json'], { packages: ['tsx'] })).stdout);
    expect(rows[4]).toEqual({
      name: 'json',
      nsPerClone: expect.any(Number),
      faithful: false,
      losses: [{ path: 'at', reason: expect.any(String) }],
    });
  });

  test('built from our factory with no counter moved', async () => {
    const code = `
      import { createBuilder, sequence } from 'deepwith';
      export const order = createBuilder({ id: sequence() });
      process.on('exit', () => console.error('next id: ' + order.build().id));`;
    expect((await compare('a.mjs', code)).stderr).toBe('next id: 1\n');
  });

  test.each([
    ['a then method', '{ id: 1, then() {} }', 'as it stands: 2 values'],
    [
      'a build method that gives no object',
      '{ id: 1, build() {} }',
      'left as it is, since its build() gave no object: 2 values',
    ],
    ['a field named build', '{ build: 42 }', 'as it stands: 1 value'],
    [
      'any key, as a mock has',
      'new Proxy({ id: 1 }, { get: (it, key) => it[key] ?? (() => {}) })',
      'as it stands: 1 value',
    ],
    ['a build method once it is built', '{ build: () => ({ id: 1, build() {} }) }', `${BUILT}: 2 values`],
    [
      'no fields, from our factory',
      "require('deepwith').createBuilder('text')",
      'built with peek(): 0 values',
    ],
  ])('taken as data if it has %s', async (_, value, how) => {
    const { stdout } = await compare('a.cjs', `module.exports = ${value};`);
    expect(stdout.split('\n')[0]).toBe(`Measured module.exports of a.cjs, ${how}.`);
  });
});

describe.concurrent('TypeScript', () => {
  const packages = ['tsx'];
  const PROJECTS = [{ type: 'module' }, { type: 'commonjs' }];
  const measured = (file) => `Measured the export order of ${file}, as it stands: 1 value.`;
  const aliasTo = (folder) => JSON.stringify({ compilerOptions: { paths: { '@/*': [`./${folder}/*`] } } });
  const FILE = 'packages/shop/test/order.ts';
  const inMonorepo = (files, env?) => {
    const fixture = "import { at } from '@/at'; export const order = { at };";
    const date = 'export const at: Date = new Date(0);';
    return deepwith(
      ['compare', FILE],
      { [FILE]: fixture, 'packages/shop/src/at.ts': date, ...files },
      { packages, env },
    );
  };

  test.each(PROJECTS)('may export types beside one value, as $type', async (project) => {
    const code = `export interface Order { at: Date } export type Id = 1; export const order: Order = ${ORDER};`;
    const files = { 'package.json': JSON.stringify(project), 'a.ts': code };
    expectMeasured(await deepwith(['compare', 'a.ts'], files, { packages }), measured('a.ts'));
  });

  test.each(PROJECTS)('with types alone exports nothing, as $type', async (project) => {
    const files = { 'package.json': JSON.stringify(project), 'a.ts': 'export type Id = 1;' };
    expectRefusal(await deepwith(['compare', 'a.ts'], files, { packages }), 'it exports nothing');
  });

  test.each(PROJECTS)("takes the aliases of the file's own tsconfig, as $type", async (project) => {
    const result = await inMonorepo({
      'tsconfig.json': aliasTo('elsewhere'),
      'elsewhere/at.ts': 'export const at = 0;',
      'packages/shop/package.json': JSON.stringify(project),
      'packages/shop/tsconfig.json': aliasTo('src'),
    });
    expectMeasured(result, measured(FILE));
  });

  test.each([
    ['lacks them', '{}'],
    ['cannot be read', '{ "extends": "not-installed/tsconfig.json" }'],
  ])("takes the working folder's aliases if its own tsconfig %s", async (_, own) => {
    const files = { 'tsconfig.json': aliasTo('packages/shop/src'), 'packages/shop/tsconfig.json': own };
    expectMeasured(await inMonorepo(files), measured(FILE));
  });

  test('does without its own tsconfig if that cannot be read, and the working folder has none', async () => {
    const files = {
      [FILE]: `export const order = ${ORDER};`,
      'packages/shop/tsconfig.json': '{ "extends": "not-installed/tsconfig.json" }',
    };
    expectMeasured(await deepwith(['compare', FILE], files, { packages }), measured(FILE));
  });

  test('names TSX_TSCONFIG_PATH for aliases in another file, and that works', async () => {
    const files = { 'packages/shop/tsconfig.json': '{}', 'packages/shop/tsconfig.app.json': aliasTo('src') };
    expectRefusal(await inMonorepo(files), 'set TSX_TSCONFIG_PATH');
    const env = { TSX_TSCONFIG_PATH: 'packages/shop/tsconfig.app.json' };
    expectMeasured(await inMonorepo(files, env), measured(FILE));
  });
});
