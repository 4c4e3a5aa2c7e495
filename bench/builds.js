// npm run bench            prints the tables
// npm run bench -- --write also puts them, and the chart, in the docs
import { writeFileSync } from 'node:fs';
import { chart } from './lib/chart.js';
import {
  assertSameResults,
  contestantsFor,
  definingContestantsFor,
  livingContestants,
} from './lib/contestants.js';
import { PORTED, portedContestants, randomContestants, showOtherShapes, WORK } from './lib/contestants.js';
import { countValues } from './lib/fixtures.js';
import { loadingTable, typesTable } from './lib/footprint.js';
import { duration, figure, table } from './lib/format.js';
import { machine, progress, race } from './lib/measure.js';
import { publish } from './lib/publish.js';
import { scaleTable } from './lib/scale.js';
import { FACTORIES, portedTimes, suiteTimes } from './lib/suite.js';
import { SUITE, wholeSuiteTimes } from './lib/whole-suite.js';

/** Each row is a shape of use, with deepwith's time and Fishery's. */
const uses = ['Jest', 'Vitest'].map((runner) => {
  const title = `A whole suite of ${SUITE.files} files, under ${runner}`;
  progress(title);
  return [title, wholeSuiteTimes(runner)];
});

for (const builds of [1, 10, 100]) {
  const title = `A test file: load, define ${FACTORIES} factories, ${builds} build${builds > 1 ? 's' : ''} of each`;
  progress(title);
  uses.push([title, suiteTimes(builds)]);
}

const ported = `A test file: load, function base of ${countValues(PORTED.small.define({}))} values and a patch, 300 builds`;
progress(ported);
uses.push([ported, portedTimes(PORTED.small, 300)]);

progress(`${showOtherShapes()} other shapes have gone through every contestant`);

const hot = [];
for (const [name, work] of [
  ['order', WORK.order],
  ['pull request', WORK.pullRequest],
]) {
  const title = `${name} of ${countValues(work.base)} values`;
  const [building, defining] = [contestantsFor(work), definingContestantsFor(work)];
  for (const contestants of [building, defining])
    assertSameResults(contestants, work.assign(structuredClone(work.base)));
  hot.push({
    title,
    building: await race(title, building),
    defining: await race(`${title}, defining`, defining),
  });
}

for (const [title, contestants] of [
  [
    `Hot loop: function base and a patch, ${countValues(PORTED.small.define({}))} values`,
    portedContestants(PORTED.small),
  ],
  [`Hot loop: function base and a patch, ${hot[1].title}`, portedContestants(PORTED.large)],
  ['Hot loop: a sequence, nested factories and a derive', livingContestants()],
]) {
  assertSameResults(contestants);
  uses.push([title, await race(title, contestants)]);
}
uses.push([
  'Hot loop: four random values, against Fishery with Faker',
  await race('Random values', randomContestants()),
]);
uses.push(...hot.map(({ title, building }) => [`Hot loop: static base, ${title}`, building]));

const IN_README = /^A whole suite|^Hot loop: (function base and a patch, \d|static base, order)/;
const faster = (times, peer = 'Fishery') => figure(times[peer] / times.deepwith);
const PEERS = [
  ['test-data-bot', 'building', 'test-data-bot'],
  ['factory.ts', 'building', 'factory.ts'],
  ['rfdc, then assignment', 'building', 'rfdc'],
  ['a hand-written literal, then assignment', 'building', 'literal'],
  ['Fishery, defining a factory and building once', 'defining', 'Fishery'],
];

progress('Loading and type-checking');
const sections = {
  machine: `Measured on ${machine}.`,
  speed: table(
    ['Shape of use', 'deepwith', 'Fishery', 'Times faster'],
    uses.map(([title, times]) => [title, duration(times.deepwith), duration(times.Fishery), faster(times)]),
  ),
  peers: table(
    ['Times faster than', ...hot.map(({ title }) => `The ${title}`)],
    PEERS.map(([label, work, peer]) => [label, ...hot.map((result) => faster(result[work], peer))]),
  ),
  loading: loadingTable(),
  types: typesTable(),
  scale: scaleTable(),
};
console.log(Object.values(sections).join('\n\n'));

if (process.argv.includes('--write')) {
  const panels = hot.map(({ title, building }) => [
    `Hot loop, ${title}: time per build, shorter is faster`,
    building,
  ]);
  writeFileSync('docs/performance.svg', chart(panels));
  await publish('docs/performance.md', sections);
  const speed = table(
    ['Shape of use', 'Times faster than Fishery'],
    uses.filter(([title]) => IN_README.test(title)).map(([title, times]) => [title, faster(times)]),
  );
  await publish('README.md', { speed });
}
