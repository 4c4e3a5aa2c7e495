import * as esm from 'deepwith';
import { fake } from 'deepwith/faker';
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { runInNewContext } from 'node:vm';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { root } from '../support/compilers.js';

const require = createRequire(import.meta.url);
const node = (...args) => execFileSync(process.execPath, args, { cwd: root, encoding: 'utf8' });

test('the core runs with no module loader and no Node API', () => {
  const module = { exports: {} as any };
  runInNewContext(readFileSync(join(root, 'dist/index.cjs'), 'utf8'), { module });
  const { createBuilder, random } = module.exports;
  expect(
    createBuilder({ a: random.int(1, 1) })
      .with.b.c(2)
      .build(),
  ).toEqual({ a: 1, b: { c: 2 } });
  expect(readFileSync(join(root, 'dist/index.js'), 'utf8')).not.toMatch(/^import |\bimport\(|\brequire\(/m);
});

test('values of both formats work together, and share one reset and one seed', () => {
  const cjs = require('deepwith');
  expect(cjs.createBuilder).not.toBe(esm.createBuilder);
  const line = cjs.createBuilder({
    id: esm.sequence(),
    qty: 1,
    twice: esm.derive((self: any) => self.qty * 2),
  });
  const schema = { type: 'object', required: ['n'], properties: { n: { const: 1 } } };
  const order = esm.mergeBuilders(
    esm.createBuilder<any>({ lines: cjs.listOf(line, 1), name: fake((faker) => faker.string.uuid()) }),
    require('deepwith/schema').fromSchema(schema),
  ) as any;
  const build = () => order.with.lines[cjs.each].qty(2).build();
  cjs.resetBuilders({ seed: 5, start: 10 });
  const first = build();
  expect(first).toEqual({ lines: [{ id: 10, qty: 2, twice: 4 }], name: expect.any(String), n: 1 });
  esm.resetBuilders({ seed: 5, start: 10 });
  expect(build()).toEqual(first);
  expect(() => line.buildList(-1)).toThrow(esm.BuilderError);
});

test('CommonJS needs no require() of an ES module', () => {
  const flag = process.allowedNodeEnvironmentFlags.has('--no-experimental-require-module')
    ? ['--no-experimental-require-module']
    : [];
  const script = `require('deepwith/schema'); console.log(require('deepwith/clone').cloneStrategies.lodash([1]))`;
  expect(node(...flag, '--input-type=commonjs', '-e', script)).toBe('[ 1 ]\n');
});

test('a reset keeps no factory alive', () => {
  const script = `
    const { createBuilder, sequence } = require('deepwith');
    const held = (() => { const base = () => ({ id: sequence() }); createBuilder(base).build(); return new WeakRef(base); })();
    setTimeout(() => { gc(); console.log(held.deref()); });`;
  expect(node('--expose-gc', '--input-type=commonjs', '-e', script)).toBe('undefined\n');
});

// Code that has not run yet has the largest frames.
test.each(['node', 'belongsTo(node)'])(
  'endless nesting is named before a fresh stack is full: %s',
  (next) => {
    const script = `
    const { belongsTo, createBuilder } = require('deepwith');
    const node = createBuilder(() => ({ next: ${next} })).onCreate(() => {});
    node.create().catch((error) => console.log(error.code));`;
    expect(node('--input-type=commonjs', '-e', script)).toBe('TOO_DEEP\n');
  },
);

test('the source has no import cycle, even of types', () => {
  const files = readdirSync(join(root, 'src'), { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.(ts|cjs)$/.test(name))
    .map((name) => join('src', name));
  const importsOf = (file) =>
    ts
      .preProcessFile(readFileSync(join(root, file), 'utf8'), true, true)
      .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
      .map(({ fileName }) => join(dirname(file), fileName.replace(/\.js$/, '.ts')));
  const onCycle = files.filter((file) => {
    const reached = new Set(importsOf(file));
    for (const other of reached) for (const next of importsOf(other)) reached.add(next);
    return reached.has(file);
  });
  expect(importsOf('src/index.ts').length).toBeGreaterThan(0);
  expect(onCycle).toEqual([]);
});

test('the main example prints what changed', () => {
  const output = node('--import', 'tsx', 'examples/pull-request.ts');
  expect(output).toContain('pull_request.head.repo.owner.login: "Codertocat" → "ada"');
  expect(output).toMatch(/The base is unchanged: \S*true/);
  expect(output).toMatch(/city: \S*'Oslo'\S*, zip: \S*'5003'/);
});
