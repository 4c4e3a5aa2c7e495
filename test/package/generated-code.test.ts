import { createBuilder } from 'deepwith';
import { execFileSync } from 'node:child_process';
import { afterEach, expect, test, vi } from 'vitest';
import { root } from '../support/compilers.js';

afterEach(() => vi.unstubAllGlobals());

function watchSources(): string[] {
  const sources = [];
  const construct = (Real, args) => (sources.push(args.at(-1)), new Real(...args));
  vi.stubGlobal('Function', new Proxy(Function, { construct }));
  return sources;
}

test('code is generated only for a factory that has proved hot', () => {
  const sources = watchSources();
  const factory = createBuilder({ a: 1 });
  factory.buildList(10);
  expect(sources).toHaveLength(0);
  factory.buildList(500);
  expect(sources).toHaveLength(1);
});

test('values never enter the code, and keys only escaped', () => {
  const sources = watchSources();
  const keys = [
    '__proto__',
    '"}; throw 1; //',
    "'",
    '`${1}`',
    '\\',
    '\n',
    '\u2028',
    '\u2029',
    '\ud800',
    '</script>',
    '0',
  ];
  const base = Object.fromEntries(keys.map((key) => [key, { text: 'SECRET', n: 424242 }]));
  const hot = createBuilder(base).buildList(200).at(-1);
  expect(hot).toStrictEqual(base);
  expect(Object.getPrototypeOf(hot)).toBe(Object.prototype);
  expect(sources).toHaveLength(1);
  expect(sources[0]).not.toMatch(/SECRET|424242|\u2028|\u2029/);
});

test.each([
  ['many objects', () => Array.from({ length: 10_000 }, (_, id) => ({ id, tags: [id] }))],
  ['more than is worth compiling', () => Array.from({ length: 60_000 }, (_, id) => ({ id }))],
  ['one long list', () => Array.from({ length: 200_000 }, (_, id) => id)],
  ['one wide object', () => Object.fromEntries(Array.from({ length: 5000 }, (_, id) => [`key${id}`, [id]]))],
  ['a deep one', () => Array.from({ length: 990 }).reduce((next) => ({ next }), {})],
])('a very large fixture does not overflow the compiler: %s', (_, make) => {
  const factory = createBuilder(make() as object);
  for (let builds = 0; builds < 70; builds++) factory.build();
  expect(JSON.stringify(factory.build()) === JSON.stringify(make())).toBe(true);
});

test('everything works where code generation is forbidden', () => {
  const script = `
    const { createBuilder, sequence } = require('deepwith');
    console.log(JSON.stringify(createBuilder({ id: sequence(), a: { b: 1 } }).with.a.b(2).buildList(500)[499]));`;
  const args = ['--disallow-code-generation-from-strings', '--input-type=commonjs', '-e', script];
  expect(execFileSync(process.execPath, args, { cwd: root, encoding: 'utf8' })).toBe(
    '{"id":500,"a":{"b":2}}\n',
  );
});
