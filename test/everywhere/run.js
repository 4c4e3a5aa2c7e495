// Installs the packed package in scratch projects outside the checkout, and runs the shared checks in each
// runtime, test runner and compiler. An argument runs only the checks whose name contains it.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { errorsWithoutStrict } from '../support/without-strict.js';
import { linesMarkedWrong, linesWithErrors } from '../wrong-bases/lines.js';
import { install, run } from './commands.js';
import { brokenLinks } from './links.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
const { name, version, devDependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const workspace = mkdtempSync(join(tmpdir(), 'deepwith-'));
const tarball = join(workspace, `${name}-${version}.tgz`);

const asTested = (...names) => names.map((dependency) => `${dependency}@${devDependencies[dependency]}`);
const SCHEMA_TYPES = ['valibot', '@valibot/to-json-schema', 'arktype', '@standard-schema/spec'];
const API_TYPES = [
  '@octokit/webhooks-types',
  '@types/aws-lambda',
  '@types/express',
  '@types/react',
  'stripe',
];
const LIBRARIES = ['@golevelup/ts-vitest', 'ts-mockito', 'class-validator'];

/** What each scratch project installs. */
const PROJECTS = {
  runners: [
    tarball,
    'jest@30',
    'jest-environment-jsdom@30',
    'playwright-core',
    'webpack@5',
    ...asTested('vitest', 'tsx', 'esbuild', 'zod', '@faker-js/faker'),
  ],
  faker9: [tarball, '@faker-js/faker@9', ...asTested('zod')],
  jest29: [tarball, 'jest@29', 'jest-environment-jsdom@29', ...asTested('zod', '@faker-js/faker')],
  runtimes: [tarball, 'bun', 'deno', 'node', ...asTested('zod', '@faker-js/faker')],
  types: [
    tarball,
    'typescript-5.4@npm:typescript@5.4',
    'typescript-5.9@npm:typescript@5.9',
    'typescript-7@npm:typescript@7',
    ...asTested(
      'vitest',
      'zod',
      '@faker-js/faker',
      '@types/node',
      'expect-type',
      ...SCHEMA_TYPES,
      ...API_TYPES,
    ),
  ],
  // It is 400 MB, so it is no dev dependency.
  openapi: [tarball, '@octokit/openapi@24.0.0', 'ajv', 'ajv-formats'],
  stores: [
    tarball,
    // MikroORM wants all its packages in one version.
    '@mikro-orm/core@6.6.16',
    '@mikro-orm/libsql@6.6.16',
    '@google-cloud/firestore@7',
    '@firebase/app',
    '@firebase/firestore@4',
  ],
  libraries: [
    tarball,
    'jest@30',
    '@golevelup/ts-jest@3',
    'jest-mock-extended@4',
    'typescript@5.9',
    ...asTested('vitest', 'vitest-mock-extended', 'sinon', 'zod', ...LIBRARIES),
  ],
  // The last Expo that runs on Node 20. Its preset's peers disagree about React's version.
  expo: [
    tarball,
    '--legacy-peer-deps',
    'expo@54',
    'jest-expo@54',
    'jest@29',
    'react@19.1',
    'react-native@0.81',
  ],
  git: [`git+${pathToFileURL(root)}`],
};

const installed = new Set();
function project(kind) {
  const folder = join(workspace, kind);
  if (!installed.has(kind)) {
    cpSync(join(root, 'test/everywhere/project'), folder, { recursive: true });
    // These three put their binary in place with an install script.
    const manifest = { private: true, allowScripts: { bun: true, deno: true, node: true } };
    writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));
    install(folder, PROJECTS[kind]);
    installed.add(kind);
  }
  return folder;
}

const tool =
  (kind, bin, ...args) =>
  () =>
    run(project(kind), join(project(kind), 'node_modules/.bin', bin), ...args);
const node =
  (kind, ...args) =>
  () =>
    run(project(kind), process.execPath, ...args);

/** The type tests, with declarations emitted, as ES modules or as CommonJS. */
const types = (compiler, moduleResolution, type) => () => {
  const folder = join(project('types'), `${compiler}-${moduleResolution}-${type}`);
  cpSync(join(root, 'test/types'), folder, { recursive: true });
  const module = moduleResolution === 'bundler' ? 'esnext' : moduleResolution;
  const compilerOptions = {
    strict: true,
    target: 'es2022',
    module,
    moduleResolution,
    types: [],
    skipLibCheck: true,
    declaration: true,
    outDir: 'out',
  };
  // Some of the schema libraries are ESM only.
  const exclude = ['out', 'exact-*', ...(type === 'commonjs' ? ['schemas.*'] : [])];
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ type }));
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, exclude }));
  const tsc = `../node_modules/typescript-${compiler}/bin/tsc`;
  run(folder, process.execPath, tsc);
  // By itself, this file cannot lean on another's import of the core.
  writeFileSync(
    join(folder, 'tsconfig.json'),
    JSON.stringify({ compilerOptions, files: ['schema-only.test-d.ts'] }),
  );
  run(folder, process.execPath, tsc);
};

/** Runs a compiler that may find errors, and gives what it printed. */
function errorsOf(compiler, ...args) {
  const flags = ['--noEmit', '--skipLibCheck', '--module', 'nodenext', '--pretty', 'false'];
  const tsc = `node_modules/typescript-${compiler}/bin/tsc`;
  return spawnSync(process.execPath, [tsc, ...flags, ...args], { cwd: project('types'), encoding: 'utf8' })
    .stdout;
}

const withoutStrict = (compiler) => () => {
  const folder = join(project('types'), 'without-strict');
  cpSync(join(root, 'test/types'), folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ type: 'module' }));
  const files = readdirSync(folder).filter((file) => /^(?!exact-).*\.test-d\.ts$/.test(file));
  const output = errorsOf(compiler, '--strict', 'false', ...files.map((file) => join(folder, file)));
  assert.notEqual(output, '');
  assert.deepEqual(errorsWithoutStrict(output, project('types')), []);
};

/** The README's code, compiled and run as in a new project. */
const readme = (strict) => () => {
  const blocks = readFileSync(join(root, 'README.md'), 'utf8').matchAll(/^```ts\n([^]*?)^```/gm);
  const code = [...blocks].map(([, block]) => block).join('\n');
  const folder = project('types');
  writeFileSync(join(folder, 'readme.mts'), code);
  const flags = ['--strict', strict, '--skipLibCheck', '--module', 'nodenext'];
  run(folder, process.execPath, 'node_modules/typescript-5.9/bin/tsc', ...flags, 'readme.mts');
  run(folder, process.execPath, 'readme.mjs');
};

/** A handler's test, with no cast, compiled and run. */
const handler = (compiler) => () => {
  const flags = ['--strict', '--skipLibCheck', '--module', 'nodenext', '--types', 'node'];
  node('types', `node_modules/typescript-${compiler}/bin/tsc`, ...flags, 'handler.mts')();
  node('types', '--test', 'handler.mjs')();
};

/** Each wrong field of a base has to be marked on its own line. */
const wrongBases = (compiler) => () => {
  const file = join(project('types'), 'wrong-bases.mts');
  cpSync(join(root, 'test/wrong-bases/wrong-bases.ts'), file);
  const output = errorsOf(compiler, '--strict', file);
  assert.deepEqual(linesWithErrors(output), linesMarkedWrong(readFileSync(file, 'utf8')), output);
};

/** The core's own declarations, checked in full, with neither DOM nor Node types. */
const declarations = (compiler) => {
  const flags = [
    '--noEmit',
    '--typeRoots',
    'none',
    '--strict',
    '--lib',
    'es2022',
    '--module',
    'nodenext',
    '--target',
    'es2022',
  ];
  return node(
    'types',
    `node_modules/typescript-${compiler}/bin/tsc`,
    ...flags,
    'node_modules/deepwith/dist/index.d.ts',
  );
};

/** Zod 4.2 itself takes more keys for optional, such as one of `z.undefined()`, so these pinned values differ there. */
const BUT_FOR_ZOD_CHANGES = '^(?!zod: collections|zod/mini: others|zod/mini: wrappers invalid)';

const CHECKS = {
  publint: () => run(root, 'npx', 'publint', 'run', tarball, '--strict'),
  arethetypeswrong: () => run(root, 'npx', 'attw', tarball),
  'installed from git, without Faker': node(
    'git',
    '-e',
    "for (const entry of ['', '/clone', '/schema']) require(`deepwith${entry}`); import('deepwith')",
  ),
  "every component and body of GitHub's OpenAPI description": node('openapi', 'github-openapi.mjs'),
  "the manual's set-up files, and GitHub's webhook schemas": () =>
    run(root, 'npx', 'vitest', 'run', '--project', 'wide'),
  'the schemas and the model, compiled': () =>
    run(root, 'npx', 'vitest', 'run', '--project', 'wide, compiled'),
  'the schemas on Zod 4.2': () =>
    run(root, 'npx', 'vitest', 'run', '--project', 'wide, Zod 4.2', '-t', BUT_FOR_ZOD_CHANGES),
  'MikroORM on SQLite': node('stores', '--test', 'mikro-orm.mjs'),
  Firestore: node('stores', '--test', 'firestore.mjs'),
  "the manual's links, as installed": () =>
    assert.deepEqual(brokenLinks(join(project('faker9'), 'node_modules', name)), []),
  "TypeScript, the README's example with strict on": readme('true'),
  "TypeScript, the README's example with strict off": readme('false'),
  'the command, on JSON and on TypeScript': () => {
    for (const file of ['package.json', 'fixture.mts']) tool('runners', 'deepwith', 'compare', file)();
  },
  'the command, on TypeScript that the newest Node loads': tool(
    'runtimes',
    'node',
    'node_modules/.bin/deepwith',
    'compare',
    'fixture.mts',
  ),
  'node:test': node('runners', '--test', 'node-runner.mjs'),
  'Node, eval forbidden': node('runners', '--disallow-code-generation-from-strings', 'plain-runner.mjs'),
  Vitest: tool('runners', 'vitest', 'run', 'vitest.spec'),
  'Vitest, jsdom': tool('runners', 'vitest', 'run', 'vitest.spec', '--environment=jsdom'),
  'Jest 30': tool('runners', 'jest', 'jest.test'),
  'Jest 30, jsdom': tool('runners', 'jest', 'jest.test', '--env=jsdom'),
  'Jest 29': tool('jest29', 'jest', 'jest.test'),
  'Jest 29, jsdom': tool('jest29', 'jest', 'jest.test', '--env=jsdom'),
  'Faker 9': node('faker9', '--test', 'node-runner.mjs'),
  "other libraries' objects, under Vitest": () => {
    const folder = project('libraries');
    for (const path of ['test/behaviour/library-objects', 'test/support/errors.ts'])
      cpSync(join(root, path), join(folder, path), { recursive: true });
    tool('libraries', 'vitest', 'run', 'library-objects')();
  },
  "other libraries' mocks, under Jest": tool('libraries', 'jest', 'jest-mocks.test'),
  "Expo's Jest preset": tool('expo', 'jest', '--config', 'expo.config.json'),
  'Chromium, with and without eval, and bundled by webpack as CommonJS and as ESM': node(
    'runners',
    'chromium.mjs',
  ),
  Bun: tool('runtimes', 'bun', 'plain-runner.mjs'),
  Deno: tool('runtimes', 'deno', 'run', '--allow-read', '--allow-env', 'plain-runner.mjs'),
  'newest Node': tool('runtimes', 'node', '--test', 'node-runner.mjs'),
};
for (const compiler of ['5.4', '5.9', '7']) {
  CHECKS[`TypeScript ${compiler}, bundler`] = types(compiler, 'bundler', 'module');
  CHECKS[`TypeScript ${compiler}, nodenext`] = types(compiler, 'nodenext', 'module');
  CHECKS[`TypeScript ${compiler}, nodenext as CommonJS`] = types(compiler, 'nodenext', 'commonjs');
  CHECKS[`TypeScript ${compiler}, strict off`] = withoutStrict(compiler);
  CHECKS[`TypeScript ${compiler}, errors on the right line`] = wrongBases(compiler);
  CHECKS[`TypeScript ${compiler}, a partial Request`] = handler(compiler);
  CHECKS[`TypeScript ${compiler}, declarations`] = declarations(compiler);
}

const chosen = Object.entries(CHECKS).filter(([title]) => title.includes(process.argv[2] ?? ''));
let failed = 0;
try {
  run(root, 'npm', 'pack', '--pack-destination', workspace);
  for (const [title, check] of chosen) {
    try {
      check();
      console.log(`ok    ${title}`);
    } catch (error) {
      failed++;
      console.log(`FAIL  ${title}\n${error.message}`);
    }
  }
} finally {
  rmSync(workspace, { recursive: true, force: true });
}
console.log(`${chosen.length - failed} passed, ${failed} failed`);
process.exitCode = failed || !chosen.length ? 1 : 0;
