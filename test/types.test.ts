import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { pullRequest as recorded } from '../bench/lib/fixtures.js';
import { SUITES } from '../bench/lib/type-suite.js';
import { compile, COMPILERS, root, scratch } from './support/compilers.js';
import { errorsWithoutStrict } from './support/without-strict.js';
import { linesMarkedWrong, linesWithErrors } from './wrong-bases/lines.js';

const inProject = (path) => join(root, path);

describe.each(Object.entries(COMPILERS))('TypeScript %s', (_, compiler) => {
  test('accepts and refuses what the type tests say', () => {
    const config = {
      include: ['test/types', 'test/types-with-runners', 'examples'].map(inProject),
      exclude: [inProject('test/types/exact-*')],
    };
    expect(compile(compiler, scratch('types'), { ...config, compilerOptions: { types: ['node'] } })).toEqual({
      status: 0,
      output: '',
    });
  });

  test('does so under the strictest flags too', () => {
    const compilerOptions = { exactOptionalPropertyTypes: true, noUncheckedIndexedAccess: true };
    expect(
      compile(compiler, scratch('types'), { include: [inProject('test/types')], compilerOptions }),
    ).toEqual({ status: 0, output: '' });
  });

  test('does so with strict off, but for the lines that need it', () => {
    const config = {
      include: [inProject('test/types/*.test-d.ts')],
      exclude: [inProject('test/types/exact-*')],
    };
    const { output } = compile(compiler, scratch('types'), { ...config, compilerOptions: { strict: false } });
    expect(output).not.toBe('');
    expect(errorsWithoutStrict(output, root)).toEqual([]);
  });

  test('a suite of 40 function bases costs under 19,100 instantiations', () => {
    const folder = scratch('suite', { 'suite.ts': SUITES.deepwith });
    const config = { files: [join(folder, 'suite.ts')], compilerOptions: { extendedDiagnostics: true } };
    const { status, output } = compile(compiler, folder, config);
    expect(status).toBe(0);
    expect(Number(/Instantiations: +(\d+)/.exec(output)[1])).toBeLessThan(19_100);
  });

  test.each([
    ['deep writes on real APIs', 30_000, 'twenty-writes.ts'],
    ['lines on partial fixtures', 100_000, 'twenty-partials.ts'],
  ])('twenty %s cost under %i instantiations', (_, limit, file) => {
    const config = {
      files: [inProject(`test/types/${file}`)],
      compilerOptions: { extendedDiagnostics: true },
    };
    const { status, output } = compile(compiler, scratch('types'), config);
    expect(status).toBe(0);
    expect(Number(/Instantiations: +(\d+)/.exec(output)[1])).toBeLessThan(limit);
  });

  test('a recorded payload that is older than its type is a base for a partial factory', async () => {
    const header = `import type { PullRequestOpenedEvent as Opened } from '@octokit/webhooks-types';
      import { createBuilder, createPartialBuilder, type Part } from 'deepwith';
      import json from './opened.json' with { type: 'json' };`;
    const folder = scratch('recorded', {
      'opened.json': JSON.stringify(recorded),
      'whole.ts': `${header} createBuilder<Opened>(json as Opened);`,
      'part.ts': `${header}
        export const built: Opened = createPartialBuilder<Opened>(json as Part<Opened>).with.number(7).build();`,
    });
    const { output } = compile(compiler, folder, { compilerOptions: { resolveJsonModule: true } });
    expect(output.match(/^\S.*?error TS\d+/gm)).toEqual([expect.stringMatching(/whole\.ts.*TS2352/)]);
    const { built } = await import(join(folder, 'part.ts'));
    expect(built).toEqual({ ...recorded, number: 7 });
  });

  test('errors lead to the fix', () => {
    const mistakes = {
      'user().with.adress.city("a")': "Did you mean 'address'?",
      'user().with.address.name':
        "Property 'name' is protected and only accessible within class 'HasNoFieldName'",
      'user().with.onSave(() => {})': 'WrapTheFunctionInRefOrPassAMock',
      'user().with.name.build()': 'CallThisWithAValue',
      'createBuilder({ a: 1, b: derive((self) => self.a) })': 'NameTheFactorysTypeOrAnnotateThisParameter',
      'user().without.name()': 'ThisKeyIsRequiredAndCannotBeRemoved',
      'createStrictBuilder<User>()({ name: "a" })().build()': 'SetTheseKeysFirst<"address">',
      'createBuilder<User>(() => { return { name: "a" }; })': "Property 'address' is missing",
      'createBuilder<User>({ name: "a", address: { city: 1 } })':
        "Type 'number' is not assignable to type 'Input<string",
    };
    const header =
      "import { createBuilder, createStrictBuilder, derive, type Factory } from 'deepwith';" +
      'interface User { name: string; address: { city: string }; onSave?: () => void } declare const user: Factory<User>;';
    const { output } = compile(
      compiler,
      scratch('types', { 'a.ts': [header, ...Object.keys(mistakes)].join('\n') }),
    );
    const errors = output.trim().split(/\n(?=\S)/);
    expect(errors).toEqual(Object.values(mistakes).map((hint) => expect.stringContaining(hint)));
  });
});

describe.each(Object.entries(COMPILERS))('TypeScript %s, on a wrong base', (_, compiler) => {
  test('marks each wrong field on its own line, and no other', () => {
    const file = inProject('test/wrong-bases/wrong-bases.ts');
    const { output } = compile(compiler, scratch('types'), { files: [file] });
    expect(linesWithErrors(output)).toEqual(linesMarkedWrong(readFileSync(file, 'utf8')));
    expect(Math.max(...output.split(/\n(?=\S)/).map((error) => error.length))).toBeLessThan(700);
  });
});
