// npm run bench:clone                     compares the strategies on five kinds of fixture
// npm run bench:clone -- --write          also puts the tables in the docs
// npm run bench:clone -- my-fixture.json  compares them on a JSON file, or a module's default export
import { cloneStrategies, compareCloneStrategies } from 'deepwith/clone';
import { copy } from 'fast-copy';
import { klona } from 'klona/full';
import { resolve } from 'node:path';
import createRfdc from 'rfdc';
import { order, pullRequest } from './lib/fixtures.js';
import { duration, table } from './lib/format.js';
import { machine, progress } from './lib/measure.js';
import { publish } from './lib/publish.js';
import { readFixture } from './lib/read-fixture.js';

const STRATEGIES = { ...cloneStrategies, rfdc: createRfdc(), klona, 'fast-copy': copy };
const LOSSES_SHOWN = 12;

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

function compare(title, value) {
  const announcing = Object.entries(STRATEGIES).map(([name, clone]) => {
    let isAnnounced = false;
    const announce = (given) => {
      if (!isAnnounced) progress(`${title}: ${name}`);
      isAnnounced = true;
      return clone(given);
    };
    return [name, announce];
  });
  return compareCloneStrategies(value, Object.fromEntries(announcing));
}

async function compareOwn(file) {
  let value;
  try {
    // npm runs scripts in the project's root; the user's path is from where they typed it.
    value = await readFixture(resolve(process.env.INIT_CWD ?? '.', file));
  } catch (error) {
    console.error(`Cannot use ${file}: ${error?.message ?? error}`);
    process.exitCode = 1;
    return;
  }
  const rows = compare(file, value);
  console.log(
    table(
      ['Strategy', 'Time', 'Losses'],
      rows.map(({ name, nsPerClone, losses }) => [name, duration(nsPerClone), losses.length || 'none']),
    ),
  );
  for (const { name, losses } of rows.filter(({ faithful }) => !faithful)) {
    console.log(`\n${name}`);
    for (const { path, reason } of losses.slice(0, LOSSES_SHOWN))
      console.log(`  ${path || '(root)'}: ${reason}`);
    if (losses.length > LOSSES_SHOWN) console.log(`  and ${losses.length - LOSSES_SHOWN} more`);
  }
}

async function compareBuiltIn(shouldWrite) {
  const results = Object.entries(FIXTURES).map(([title, value]) => compare(title, value));
  const byStrategy = Object.keys(STRATEGIES).map((name, at) => [name, results.map((rows) => rows[at])]);
  const speed = table(
    ['Time per copy', ...Object.keys(FIXTURES)],
    byStrategy.map(([name, rows]) => [name, ...rows.map(({ nsPerClone }) => duration(nsPerClone))]),
  );
  const losses = byStrategy.map(([name, rows]) => {
    const fields = rows
      .flatMap((row) => row.losses)
      .map(({ path, reason }) => (path ? `\`${path}\`` : reason));
    return `- ${name}: ${[...new Set(fields)].join(', ') || 'nothing'}`;
  });
  const report = [
    speed,
    'What each one drops, changes or leaves shared:',
    losses.join('\n'),
    `Measured on ${machine}.`,
  ].join('\n\n');
  console.log(report);
  if (shouldWrite) await publish('docs/clone-strategies.md', { comparison: report });
}

const files = process.argv.slice(2).filter((argument) => argument !== '--write');
for (const file of files) await compareOwn(file);
if (!files.length) await compareBuiltIn(process.argv.includes('--write'));
