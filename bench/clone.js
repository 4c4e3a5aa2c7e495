// npm run bench:clone                     compares the strategies on five kinds of fixture
// npm run bench:clone -- --write          also puts the tables in the docs
import { compareCloneStrategies } from 'deepwith/clone';
import { copy } from 'fast-copy';
import { klona } from 'klona/full';
import createRfdc from 'rfdc';
import { order, pullRequest } from './lib/fixtures.js';
import { duration, table } from './lib/format.js';
import { machine, progress } from './lib/measure.js';
import { publish } from './lib/publish.js';

const OTHERS = { rfdc: createRfdc(), klona, 'fast-copy': copy };

class Money {
  cents = 100;
}

const FIXTURES = {
  small: order,
  large: pullRequest,
  deep: Array.from({ length: 200 }).reduce((next, _, depth) => ({ depth, next }), {}),
  wide: Object.fromEntries(Array.from({ length: 2000 }, (_, at) => [`key${at}`, at])),
  mixed: {
    date: new Date(0),
    regExp: /a/g,
    map: new Map([['a', { n: 1 }]]),
    set: new Set([1]),
    bytes: new Uint8Array([1, 2]),
    url: new URL('https://example.com/'),
    error: new Error('failed', { cause: { code: 1 } }),
    instance: new Money(),
    sparse: Object.assign(new Array(3), { 1: 1 }),
    none: undefined,
    nan: NaN,
    [Symbol('key')]: 1,
    get getter() {
      return 1;
    },
  },
};

const results = Object.entries(FIXTURES).map(([title, value]) => {
  progress(title);
  return compareCloneStrategies(value, OTHERS);
});
const byStrategy = results[0].map(({ name }, at) => [name, results.map((rows) => rows[at])]);
const speed = table(
  ['Time per copy', ...Object.keys(FIXTURES)],
  byStrategy.map(([name, rows]) => [name, ...rows.map(({ nsPerClone }) => duration(nsPerClone))]),
);
const losses = byStrategy.map(([name, rows]) => {
  const fields = rows.flatMap((row) => row.losses).map(({ path, reason }) => (path ? `\`${path}\`` : reason));
  return `- ${name}: ${[...new Set(fields)].join(', ') || 'nothing'}`;
});
const report = [
  speed,
  'What each one drops, changes or leaves shared:',
  losses.join('\n'),
  `Measured on ${machine}.`,
].join('\n\n');
console.log(report);
if (process.argv.includes('--write')) await publish('docs/clone-strategies.md', { comparison: report });
