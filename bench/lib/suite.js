// A test file as a suite runs it: a fresh process loads the library, defines 48 factories and builds each a few times.
import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { webhooks } from './fixtures.js';
import { inTurns, median, node } from './measure.js';

export const FACTORIES = 48;
const PROCESSES = 21;
const FOLDER = '.scratch/bench';

const payloads = webhooks
  .map(({ examples }) => examples.find(({ sender, repository }) => sender && repository?.owner))
  .filter(Boolean)
  .slice(0, FACTORIES);
assert.equal(payloads.length, FACTORIES);

const LIBRARIES = {
  deepwith: {
    load: "const { createBuilder } = require('deepwith');",
    define: 'createBuilder(payload)',
    build:
      "factory().with.action('done').with.sender.login('ada').with.repository.owner.login('org').build()",
  },
  Fishery: {
    load: "const { Factory } = require('fishery');",
    define: 'Factory.define(() => payload)',
    build:
      "factory.build({ action: 'done', sender: { login: 'ada' }, repository: { owner: { login: 'org' } } })",
  },
};

/** Nanoseconds for each library's whole file, from reading it to its last build. The payloads are parsed before. */
export function suiteTimes(builds) {
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(`${FOLDER}/payloads.json`, JSON.stringify(payloads));
  const names = Object.keys(LIBRARIES);
  for (const [name, { load, define, build }] of Object.entries(LIBRARIES)) {
    const code = `${load}
      module.exports = (payloads) => payloads.map((payload) => ${define}).map((factory) => {
        let built;
        for (let done = 0; done < ${builds}; done++) built = ${build};
        return built;
      });`;
    writeFileSync(`${FOLDER}/${name}.cjs`, code);
  }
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
