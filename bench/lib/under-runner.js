// What a library costs in one test file of a suite, under a real test runner: loading it, defining the factories, and
// the builds. The clock runs inside the file, since a whole suite's time is nearly all the runner's own.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inTurns, quartiles } from './measure.js';
import { project, projectFile } from './project.js';

const SUITE = { files: 40, factories: 30, builds: 45 };
const ROUNDS = 5;

const LIBRARIES = {
  deepwith: { name: 'createBuilder', from: 'deepwith', define: 'createBuilder' },
  Fishery: { name: 'Factory', from: 'fishery', define: 'Factory.define' },
};

/** Each runner gets the module format that it loads with no settings. */
const RUNNERS = {
  Jest: {
    extension: 'js',
    load: (from) => `require('${from}')`,
    args: ['jest/bin/jest.js'],
  },
  Vitest: {
    extension: 'mjs',
    load: (from) => `await import('${from}')`,
    args: ['vitest/vitest.mjs', 'run', '--globals'],
  },
};

const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));

const base = (n) => `({ sequence }) => ({
  id: sequence, name: 'Model ${n}', email: \`user\${sequence}@example.com\`, state: 'new', score: null, tags: ['a', 'b'],
  address: { city: 'Bergen', zip: '5003', geo: { lat: 60, lng${n}: 5 } },
})`;

const testOf = (n) => `test('build ${n}', () => {
  const start = now();
  const built = model${n % SUITE.factories}.build({ state: 'open', address: { city: 'Oslo' } });
  spent += now() - start;
  expect([built.state, built.address.city, built.address.zip]).toEqual(['open', 'Oslo', '5003']);
});`;

const fileOf = ({ load }, { name, from, define }) => `
  const { appendFileSync } = ${load('node:fs')};
  const now = process.hrtime.bigint;
  const start = now();
  const { ${name} } = ${load(from)};
  ${times(SUITE.factories, (n) => `const model${n} = ${define}(${base(n)});`).join('\n')}
  let spent = now() - start;
  ${times(SUITE.builds, testOf).join('\n')}
  afterAll(() => appendFileSync('spent.txt', spent + '\\n'));`;

/** Writes the test files, and gives their folder. */
function writeSuite(runner, library) {
  const folder = `${runner}-on-${library.from}-suite`;
  const code = fileOf(RUNNERS[runner], library);
  mkdirSync(join(project(), folder));
  times(SUITE.files, (n) => projectFile(`${folder}/${n}.test.${RUNNERS[runner].extension}`, code));
  return folder;
}

/** For each library, the quartiles of the nanoseconds that it costs in a file. */
export function costsUnder(runner) {
  const [script, ...args] = RUNNERS[runner].args;
  const runSuite = (folder) => {
    const log = projectFile('spent.txt', '');
    execFileSync(process.execPath, [`node_modules/${script}`, ...args, folder], {
      cwd: project(),
      stdio: 'pipe',
    });
    const costs = readFileSync(log, 'utf8').trim().split('\n').map(Number);
    assert.equal(costs.length, SUITE.files);
    return costs;
  };
  const folders = Object.values(LIBRARIES).map((library) => writeSuite(runner, library));
  // The first run fills the runner's cache, as any earlier run of a suite has.
  folders.forEach(runSuite);
  const runs = inTurns(folders, ROUNDS, runSuite);
  return Object.fromEntries(Object.keys(LIBRARIES).map((name, at) => [name, quartiles(runs[at].flat())]));
}
