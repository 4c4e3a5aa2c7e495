// A test file as a suite runs it: a fresh process loads the library, defines its factories and builds each a few times.
import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { webhooks } from './fixtures.js';
import { inTurns, median, node } from './measure.js';

export const FACTORIES = 48;
const PROCESSES = 31;
const FOLDER = '.scratch/bench';

const payloads = webhooks
  .map(({ examples }) => examples.find(({ sender, repository }) => sender && repository?.owner))
  .filter(Boolean)
  .slice(0, FACTORIES);
assert.equal(payloads.length, FACTORIES);

const LIBRARIES = {
  deepwith: {
    load: "const { createBuilder } = require('deepwith');",
    factoryOf: 'createBuilder',
    define: 'createBuilder(payload)',
    build:
      "factory().with.action('done').with.sender.login('ada').with.repository.owner.login('org').build()",
  },
  Fishery: {
    load: "const { Factory } = require('fishery');",
    factoryOf: 'Factory.define',
    define: 'Factory.define(() => payload)',
    build:
      "factory.build({ action: 'done', sender: { login: 'ada' }, repository: { owner: { login: 'org' } } })",
  },
};

/** Nanoseconds for each library's whole file, from reading it to its last build. The payloads are parsed before. */
function fileTimes(payloads, codeOf) {
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(`${FOLDER}/payloads.json`, JSON.stringify(payloads));
  const names = Object.keys(LIBRARIES);
  for (const [name, library] of Object.entries(LIBRARIES))
    writeFileSync(`${FOLDER}/${name}.cjs`, `${library.load}\nmodule.exports = ${codeOf(library)};`);
  // An empty module goes first, so that neither library pays for starting Node's loader.
  const script = (name) => `require('./bench/lib/empty.cjs');
    const payloads = require('./${FOLDER}/payloads.json');
    const start = process.hrtime.bigint();
    const built = require('./${FOLDER}/${name}.cjs')(payloads);
    const ns = Number(process.hrtime.bigint() - start);
    console.log(JSON.stringify({ ns, built }));`;
  const runs = inTurns(names, PROCESSES, (name) =>
    JSON.parse(node('--input-type=commonjs', '-e', script(name))),
  );
  assert.deepEqual(runs[0][0].built, runs[1][0].built);
  return Object.fromEntries(names.map((name, at) => [name, median(runs[at].map(({ ns }) => ns))]));
}

export const suiteTimes = (builds) =>
  fileTimes(
    payloads,
    ({ define, build }) => `(payloads) => payloads.map((payload) => ${define}).map((factory) => {
      let built;
      for (let done = 0; done < ${builds}; done++) built = ${build};
      return built;
    })`,
  );

/** One factory as it comes over from Fishery: a function for its base, and a patch at each build. */
export const portedTimes = ({ define, overrides }, builds) =>
  fileTimes(
    [],
    ({ factoryOf }) => `() => {
      const [factory, overrides] = [${factoryOf}(${define}), ${overrides}];
      let built;
      for (let done = 0; done < ${builds}; done++) built = factory.build(overrides());
      return built;
    }`,
  );
