// `import * as json`, as each runner and compiler makes it.
import { createBuilder } from 'deepwith';
import { transformSync } from 'esbuild';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { root, scratch } from '../support/compilers.js';

const ACCOUNT = { tags: ['a'], address: { city: 'Oslo' } };

const checks = (from: string) => `
  import assert from 'node:assert';
  import { createBuilder, mergeBuilders, perBuild } from 'deepwith';
  import * as json from ${from};

  function check() {
    const same = (a, b) => assert.strictEqual(JSON.stringify(a), JSON.stringify(b));
    const old = createBuilder({ address: { city: 'Bergen', zip: '5003' } });
    const builds = [
      createBuilder(json).build(),
      createBuilder(() => json).build(),
      createBuilder({ json }).build().json,
      createBuilder({ json: perBuild(() => json) }).build().json,
      old.with.json(json).build().json,
      old.with.json(() => json).build().json,
      old.build(json),
    ];
    for (const built of builds) {
      built.tags.push('b');
      same([built.tags, json.tags], [['a', 'b'], ['a']]);
      same([String(built), '__esModule' in { ...built }], ['[object Object]', false]);
    }
    same(createBuilder(json).with.address.city('Bodø').build().address, { city: 'Bodø' });
    for (const merged of [old.build(json), mergeBuilders(old, createBuilder(json)).build()])
      same(merged.address, { city: 'Oslo', zip: '5003' });
    console.log('checked');
  }
  globalThis.test ? globalThis.test('a namespace', check) : check();
`;

const MODULE = `const account = ${JSON.stringify(ACCOUNT)}; export const { tags, address } = account;`;
const toCommonJs = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022, esModuleInterop: true };
const tsc = (code: string) => ts.transpile(code, toCommonJs);
const esbuild = (code: string) => transformSync(code, { format: 'cjs' }).code;
const JEST = [join(root, 'node_modules/jest/bin/jest.js'), '--config', 'jest.json', '--no-cache'];

test.each([
  [
    'Vitest',
    { 'a.test.js': checks("'./account.json'"), 'b.test.js': checks("'./account.mjs'") },
    [join(root, 'node_modules/vitest/vitest.mjs'), 'run', '--config', 'vitest.config.mjs'],
  ],
  [
    "Jest, on tsc's output",
    {
      'a.test.cjs': tsc(checks("'./account.json'")),
      'b.test.cjs': tsc(checks("'./index.cjs'")),
      'index.cjs': tsc("export * from './account.json';"),
    },
    JEST,
  ],
  ["Node, on esbuild's output for JSON", { 'a.cjs': esbuild(checks("'./account.json'")) }, ['a.cjs']],
  [
    "Node, on esbuild's output for a module",
    { 'a.cjs': esbuild(checks("'./b.cjs'")), 'b.cjs': esbuild(MODULE) },
    ['a.cjs'],
  ],
  ['Node, as an ES module', { 'a.mjs': checks("'./account.mjs'") }, ['a.mjs']],
])('a namespace is plain data under %s', (_, files, args) => {
  expectChecked(files, args);
});

const CONFIG = 'export default { port: 80 }; export const name = "shop";';

test("a copy of a compiled module can stand in for it under Jest's mock", () => {
  const mock = `jest.mock('./config.cjs', () =>
    require('deepwith').createBuilder(jest.requireActual('./config.cjs')).with.default.port(8080).build());`;
  const use = `import settings, { name } from './config.cjs';
    test('a mocked module', () => {
      expect([settings, name]).toEqual([{ port: 8080 }, 'shop']);
      console.log('checked');
    });`;
  expectChecked({ 'config.cjs': tsc(CONFIG), 'a.test.cjs': mock + tsc(use) }, JEST);
});

test.each([tsc, esbuild])('a copy of a compiled module keeps its mark, which is no key', (compile) => {
  const module = { exports: {} };
  new Function('module', 'exports', compile(CONFIG))(module, module.exports);
  const config = createBuilder<any>(module.exports);
  for (const built of [
    config.build(),
    config.with.default.port(1).build(),
    createBuilder(config.build()).build(),
  ])
    expect([built.__esModule, Object.keys(built).sort()]).toEqual([true, ['default', 'name']]);
});

function expectChecked(files, args) {
  const cwd = scratch('namespaces', {
    'account.json': JSON.stringify(ACCOUNT),
    'account.mjs': MODULE,
    'vitest.config.mjs': 'export default { test: { globals: true } };',
    'jest.json': JSON.stringify({ transform: {}, testRegex: 'test.cjs$' }),
    ...files,
  });
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
  expect([status, stdout + stderr]).toEqual([0, expect.stringContaining('checked')]);
}
