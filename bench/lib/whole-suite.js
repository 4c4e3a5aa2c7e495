// A whole suite under a real test runner, from the command's start to its end.
import { mkdirSync } from 'node:fs';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { inTurns, median } from './measure.js';
import { project, projectFile } from './project.js';

export const SUITE = { files: 40, factories: 30, builds: 45 };
const ROUNDS = 7;

const LIBRARIES = {
  deepwith: { name: 'createBuilder', from: 'deepwith', define: 'createBuilder' },
  Fishery: { name: 'Factory', from: 'fishery', define: 'Factory.define' },
};

/** Each runner gets the module format that it loads with no settings. */
const RUNNERS = {
  Jest: {
    extension: 'js',
    load: (name, from) => `const { ${name} } = require('${from}');`,
    args: ['jest/bin/jest.js'],
  },
  Vitest: {
    extension: 'mjs',
    load: (name, from) => `import { ${name} } from '${from}';`,
    args: ['vitest/vitest.mjs', 'run', '--globals'],
  },
};

const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));

const base = (n) => `({ sequence }) => ({
  id: sequence, name: 'Model ${n}', email: \`user\${sequence}@example.com\`, state: 'new', score: null, tags: ['a', 'b'],
  address: { city: 'Bergen', zip: '5003', geo: { lat: 60, lng${n}: 5 } },
})`;

const testOf = (n) => `test('build ${n}', () => {
  const built = model${n % SUITE.factories}.build({ state: 'open', address: { city: 'Oslo' } });
  expect([built.state, built.address.city, built.address.zip]).toEqual(['open', 'Oslo', '5003']);
});`;

/** Writes the test files, and gives their folder. */
function writeSuite(runner, { name, from, define }) {
  const { extension, load } = RUNNERS[runner];
  const folder = `${runner}-on-${from}`;
  const factories = times(SUITE.factories, (n) => `const model${n} = ${define}(${base(n)});`);
  const code = [load(name, from), ...factories, ...times(SUITE.builds, testOf)].join('\n');
  mkdirSync(join(project(), folder));
  times(SUITE.files, (n) => projectFile(`${folder}/${n}.test.${extension}`, code));
  return folder;
}

/** Nanoseconds for each library. */
export function wholeSuiteTimes(runner) {
  const [script, ...args] = RUNNERS[runner].args;
  const time = (folder) => {
    const start = process.hrtime.bigint();
    execFileSync(process.execPath, [`node_modules/${script}`, ...args, folder], {
      cwd: project(),
      stdio: 'pipe',
    });
    return Number(process.hrtime.bigint() - start);
  };
  const folders = Object.values(LIBRARIES).map((library) => writeSuite(runner, library));
  // The first run fills the runner's cache, as any earlier run of a suite has.
  folders.forEach(time);
  const runs = inTurns(folders, ROUNDS, time);
  return Object.fromEntries(Object.keys(LIBRARIES).map((name, at) => [name, median(runs[at])]));
}
