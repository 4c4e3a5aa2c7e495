// npm run bench            prints the tables
// npm run bench -- --write also puts them, and the chart, in the docs
import { writeFileSync } from 'node:fs';
import { chart } from './lib/chart.js';
import {
  assertSameResults,
  contestantsFor,
  definingContestantsFor,
  livingContestants,
  showOtherShapes,
  WORK,
} from './lib/contestants.js';
import { countValues } from './lib/fixtures.js';
import { coreBytes, loadTimes, typeCheckCost } from './lib/footprint.js';
import { against, duration, figure, table } from './lib/format.js';
import { machine, progress, race } from './lib/measure.js';
import { publish } from './lib/publish.js';
import { scaleTable } from './lib/scale.js';

const MAX_CORE_BYTES = 12_000;

progress(`${showOtherShapes()} other shapes have gone through every contestant`);

const results = [];
for (const [name, work] of [
  ['Order', WORK.order],
  ['Pull request', WORK.pullRequest],
]) {
  const title = `${name}, ${countValues(work.base)} values`;
  const [building, defining] = [contestantsFor(work), definingContestantsFor(work)];
  for (const contestants of [building, defining])
    assertSameResults(contestants, work.assign(structuredClone(work.base)));
  results.push({
    title,
    building: await race(title, building),
    defining: await race(`${title}, defining`, defining),
  });
}
const livingWork = livingContestants();
assertSameResults(livingWork);
const living = await race('Generators', livingWork);

const ROWS = [
  ['Fishery', 'building', 'Fishery', [5, 25]],
  ['test-data-bot', 'building', 'test-data-bot', [1.2, 15]],
  ['factory.ts', 'building', 'factory.ts', []],
  ['rfdc, then assignment', 'building', 'rfdc', [undefined, 5]],
  ['a hand-written literal, then assignment', 'building', 'literal', [undefined, 1]],
  ['Fishery, defining a factory and building once', 'defining', 'Fishery', [0.67, 0.67]],
];

function ratio(times, peer, target) {
  const faster = times[peer] / times.deepwith;
  return target ? `${figure(faster)} (${against(`target ${target}`, faster >= target)})` : figure(faster);
}

const speedTable = (withTargets) =>
  table(
    ['Times faster than', ...results.map(({ title }) => title)],
    ROWS.map(([label, work, peer, targets]) => [
      label,
      ...results.map((result, at) => ratio(result[work], peer, withTargets && targets[at])),
    ]),
  );

progress('Loading and type-checking');
const loads = ['import', 'require'].map((how) => {
  const [ours, fishery] = loadTimes(how, ['deepwith', 'fishery']);
  return [
    `\`${how}\` of the core`,
    `${duration(ours)}, ${figure(ours / fishery)} times Fishery's`,
    against("Fishery's", ours <= fishery),
  ];
});
const bytes = coreBytes();
const typeChecks = ['typescript', 'typescript-7']
  .map(typeCheckCost)
  .map(({ version, instantiations, ns }) => [
    `Twenty deep writes, ${version}`,
    `${figure(instantiations)} instantiations, ${duration(ns)}`,
    against('30,000', instantiations < 30_000),
  ]);

const sections = {
  machine: `Measured on ${machine}.`,
  speed: speedTable(true),
  living: `deepwith takes ${duration(living.deepwith)} and is ${ratio(living, 'Fishery', 1)} times faster than Fishery.`,
  footprint: table(
    ['Cost', 'Measured', 'At most'],
    [
      ...loads,
      [
        'The core, minified and gzipped',
        `${figure(bytes / 1e3)} kB`,
        against('12 kB', bytes <= MAX_CORE_BYTES),
      ],
      ...typeChecks,
    ],
  ),
  scale: scaleTable(),
};
const times = table(
  ['Time per build', ...results.map(({ title }) => title)],
  Object.keys(results[0].building).map((name) => [
    name,
    ...results.map(({ building }) => duration(building[name])),
  ]),
);
console.log(
  [
    sections.machine,
    times,
    sections.speed,
    `With generators, ${sections.living}`,
    sections.footprint,
    sections.scale,
  ].join('\n\n'),
);

if (process.argv.includes('--write')) {
  writeFileSync(
    'docs/performance.svg',
    chart(results.map(({ title, building }) => [`${title}: time per build, shorter is faster`, building])),
  );
  await publish('docs/performance.md', sections);
  await publish('README.md', { speed: speedTable(false) });
}
