// npm run bench            prints the tables
// npm run bench -- --write also puts them, and the chart, in the docs
import { writeFileSync } from 'node:fs';
import { chart } from './lib/chart.js';
import {
  assertSameResults,
  contestantsFor,
  definingContestantsFor,
  livingContestants,
  orderContestants,
} from './lib/contestants.js';
import { PORTED, portedContestants, randomContestants, showOtherShapes, WORK } from './lib/contestants.js';
import { countValues } from './lib/fixtures.js';
import { loadingTable, typesTable } from './lib/footprint.js';
import { duration, figure, table } from './lib/format.js';
import { machine, progress, race } from './lib/measure.js';
import { publish } from './lib/publish.js';
import { scaleTable } from './lib/scale.js';
import { FACTORIES, portedTimes, suiteTimes } from './lib/suite.js';
import { costsUnder } from './lib/under-runner.js';

const withSpread = ({ low, median, high }) =>
  `${(median / 1e6).toFixed(1)} ms (${(low / 1e6).toFixed(1)} to ${(high / 1e6).toFixed(1)})`;
const runners = table(
  ['Cost in one test file', 'deepwith', 'Fishery'],
  ['Jest', 'Vitest'].map((runner) => {
    progress(`A suite under ${runner}`);
    const costs = costsUnder(runner);
    return [`Under ${runner}`, withSpread(costs.deepwith), withSpread(costs.Fishery)];
  }),
);

/** In these two lists, each row is a shape of use, with deepwith's time and Fishery's. */
const [fresh, loops] = [[], []];

for (const builds of [1, 10, 100]) {
  const title = `Load, define ${FACTORIES} factories, ${builds} build${builds > 1 ? 's' : ''} of each`;
  progress(title);
  fresh.push([title, suiteTimes(builds)]);
}

const small = `${countValues(PORTED.small.define({}))} values`;
const ported = `Load, define one function base of ${small}, 300 builds with a patch`;
progress(ported);
fresh.push([ported, portedTimes(PORTED.small, 300)]);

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

const [order, pullRequest] = hot.map(({ title }) => title);
for (const [title, contestants] of [
  [
    `Usual: ${order}, one \`sequence()\`, \`build({…})\``,
    orderContestants({ hasSequence: true, isPatch: true }),
  ],
  [`Ported from Fishery: function base of ${small}, \`build({…})\``, portedContestants(PORTED.small)],
  [`Ported from Fishery: function base, ${pullRequest}, \`build({…})\``, portedContestants(PORTED.large)],
  ['Nested factories, a `sequence()` and a `derive()`, paths', livingContestants()],
  [`No generator: ${order}, \`build({…})\``, orderContestants({ hasSequence: false, isPatch: true })],
  [`Paths: ${order}, one \`sequence()\``, orderContestants({ hasSequence: true, isPatch: false })],
]) {
  assertSameResults(contestants);
  loops.push([title, await race(title, contestants)]);
}
loops.push([
  'Four random values, against Fishery with Faker',
  await race('Random values', randomContestants()),
]);
loops.push(...hot.map(({ title, building }) => [`Best case: ${title}, no generator, paths`, building]));

const IN_README = /^Usual|^Ported from Fishery: function base of|^Paths|^Best case: order/;
const faster = (times, peer = 'Fishery') => figure(times[peer] / times.deepwith);
const againstFishery = (heading, rows) =>
  table(
    [heading, 'deepwith', 'Fishery', 'Times faster'],
    rows.map(([title, times]) => [title, duration(times.deepwith), duration(times.Fishery), faster(times)]),
  );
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
  runners,
  fresh: againstFishery('In a fresh process', fresh),
  speed: againstFishery('In a hot loop', loops),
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
    `Best case, ${title}: time per build, shorter is faster`,
    building,
  ]);
  writeFileSync('docs/performance.svg', chart(panels));
  await publish('docs/performance.md', sections);
  const speed = againstFishery(
    'In a hot loop',
    loops.filter(([title]) => IN_README.test(title)),
  );
  await publish('README.md', { runners, speed });
}
