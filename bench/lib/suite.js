// A test file as a suite runs it: a fresh process loads the library, defines its factories and builds each a few times.
import assert from 'node:assert/strict';
import { webhooks } from './fixtures.js';
import { inTurns, median, node } from './measure.js';
import { projectFile } from './project.js';

export const FACTORIES = 48;
const PROCESSES = 31;

const payloads = webhooks
  .map(({ examples }) => examples.find(({ sender, repository }) => sender && repository?.owner))
  .filter(Boolean)
  .slice(0, FACTORIES);
assert.equal(payloads.length, FACTORIES);

const LIBRARIES = {
  deepwith: {
    load: "const { createBuilder } = require('deepwith');",
    factoryOf: 'createBuilder',
    define: (literal) => `createBuilder(${literal})`,
    build:
      "factory().with.action('done').with.sender.login('ada').with.repository.owner.login('org').build()",
  },
  Fishery: {
    load: "const { Factory } = require('fishery');",
    factoryOf: 'Factory.define',
    define: (literal) => `Factory.define(() => (${literal}))`,
    build:
      "factory.build({ action: 'done', sender: { login: 'ada' }, repository: { owner: { login: 'org' } } })",
  },
};

/** Nanoseconds for each library's whole file, from reading it to its last build. */
function fileTimes(codeOf) {
  const names = Object.keys(LIBRARIES);
  const scripts = Object.entries(LIBRARIES).map(([name, library]) => {
    projectFile(`${name}.test.cjs`, `${library.load}\nmodule.exports = ${codeOf(library)};`);
    return projectFile(
      `${name}.run.cjs`,
      `const start = process.hrtime.bigint();
      const built = require('./${name}.test.cjs');
      const ns = Number(process.hrtime.bigint() - start);
      console.log(JSON.stringify({ ns, built }));`,
    );
  });
  const runs = inTurns(scripts, PROCESSES, (script) => JSON.parse(node(script)));
  assert.deepEqual(runs[0][0].built, runs[1][0].built);
  return Object.fromEntries(names.map((name, at) => [name, median(runs[at].map(({ ns }) => ns))]));
}

export const suiteTimes = (builds) =>
  fileTimes(
    ({
      define,
      build,
    }) => `[${payloads.map((payload) => define(JSON.stringify(payload, null, 2)))}].map((factory) => {
      let built;
      for (let done = 0; done < ${builds}; done++) built = ${build};
      return built;
    })`,
  );

/** One factory as it comes over from Fishery: a function for its base, and a patch at each build. */
export const portedTimes = ({ define, overrides }, builds) =>
  fileTimes(
    ({ factoryOf }) => `(() => {
      const [factory, overrides] = [${factoryOf}(${define}), ${overrides}];
      let built;
      for (let done = 0; done < ${builds}; done++) built = factory.build(overrides());
      return built;
    })()`,
  );
