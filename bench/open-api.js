// npm run bench:openapi -- document.json   times defining a factory and building once, for each component
// With --write after the file, it also puts the table in the docs.
import { fromOpenApi } from 'deepwith/schema';
import { resolve } from 'node:path';
import { duration, figure, table } from './lib/format.js';
import { machine, median } from './lib/measure.js';
import { publish } from './lib/publish.js';
import { readFixture } from './lib/read-fixture.js';

const [file] = process.argv.slice(2);

async function timeComponents() {
  if (!file) throw new Error('Name one: npm run bench:openapi -- document.json');
  const document = await readFixture(resolve(process.env.INIT_CWD ?? '.', file));
  const names = Object.keys(document?.components?.schemas ?? {});
  if (names.length < 2) throw new Error('It needs at least two components.schemas to compare.');
  return names.map((name) => {
    const start = process.hrtime.bigint();
    fromOpenApi(document, name).build();
    return Number(process.hrtime.bigint() - start);
  });
}

const [first, ...rest] = await timeComponents().catch((error) => {
  console.error(`Cannot use ${file ?? 'an OpenAPI document'}: ${error.message}`);
  process.exit(1);
});
const sorted = rest.toSorted((a, b) => a - b);
const rows = [
  ['The first', first],
  [`The median of the other ${rest.length}`, median(rest)],
  ['Their 95th percentile', sorted[Math.floor(rest.length * 0.95)]],
  ['The slowest', sorted.at(-1)],
];
const report = table(
  ['Define and build', 'Time', 'Times the first'],
  rows.map(([name, ns]) => [name, duration(ns), figure(ns / first)]),
);
console.log(`${report}\n\nMeasured on ${machine}.`);
if (process.argv.includes('--write')) await publish('docs/performance.md', { openapi: report });
