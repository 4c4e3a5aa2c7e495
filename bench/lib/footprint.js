// What it costs to load deepwith and to type-check code that uses it.
import { transformSync } from 'esbuild';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { duration, figure, table } from './format.js';
import { inTurns, median, node } from './measure.js';
import { projectFile } from './project.js';
import { SUITES, UNION_PATH } from './type-suite.js';

const PROCESSES = 31;

/** Nanoseconds to load each package in a fresh process. `how` is `import` or `require`. */
function loadTimes(how, names) {
  const extension = how === 'import' ? 'mjs' : 'cjs';
  const load = (what) => (how === 'import' ? `await import('${what}')` : `require('${what}')`);
  // The clock is read before `process.stdout`, whose first use takes milliseconds.
  const scripts = names.map((name, at) =>
    projectFile(
      `load-${at}.${extension}`,
      `const start = process.hrtime.bigint(); ${load(name)};
      const ns = process.hrtime.bigint() - start;
      process.stdout.write(String(ns));`,
    ),
  );
  return inTurns(scripts, PROCESSES, (script) => Number(node(script))).map(median);
}

function coreBytes() {
  const { code } = transformSync(readFileSync('dist/index.js', 'utf8'), { minify: true });
  return gzipSync(code, { level: 9 }).length;
}

export function loadingTable() {
  const pairs = [
    ['deepwith', 'fishery'],
    ['deepwith/faker/en', '@faker-js/faker/locale/en'],
    ['deepwith/faker', '@faker-js/faker/locale/en'],
  ];
  const rows = pairs.map(([ours, theirs]) => [
    `\`${ours}\``,
    `\`${theirs}\``,
    ...['import', 'require'].map((how) => {
      const [own, other] = loadTimes(how, [ours, theirs]);
      return `${duration(own)}, ${figure(own / other)} times as long`;
    }),
  ]);
  const size = `The core is ${figure(coreBytes() / 1e3)} kB, minified and gzipped.`;
  return `${table(['Loading', 'Against', '`import`', '`require`'], rows)}\n\n${size}`;
}

const tscOf = (compiler) => `node_modules/${compiler}/bin/tsc`;

function instantiations(compiler, code) {
  const folder = '.scratch/bench-types';
  const compilerOptions = {
    strict: true,
    target: 'es2022',
    module: 'nodenext',
    noEmit: true,
    skipLibCheck: true,
    types: [],
  };
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${folder}/tsconfig.json`, JSON.stringify({ compilerOptions }));
  writeFileSync(`${folder}/case.ts`, code);
  return Number(
    /Instantiations: +(\d+)/.exec(node(tscOf(compiler), '-p', folder, '--extendedDiagnostics'))[1],
  );
}

export function typesTable() {
  const compilers = ['typescript', 'typescript-7'];
  const cases = [
    ['A ported suite of 40 factories', SUITES.deepwith],
    ['The same suite on Fishery', SUITES.Fishery],
    ["One path through the union of all GitHub's events", UNION_PATH],
    ['Twenty deep writes', readFileSync('test/types/twenty-writes.ts', 'utf8')],
    ['Twenty lines on partial fixtures', readFileSync('test/types/twenty-partials.ts', 'utf8')],
  ];
  return table(
    [
      'Instantiations',
      ...compilers.map((compiler) =>
        node(tscOf(compiler), '--version').replace('Version', 'TypeScript').trim(),
      ),
    ],
    cases.map(([title, code]) => [
      title,
      ...compilers.map((compiler) => figure(instantiations(compiler, code))),
    ]),
  );
}
