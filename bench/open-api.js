// npm run bench:openapi -- document.json   times defining a factory and building once, for each component and body
// With --write after the file, it also puts the table in the docs.
import { fromOpenApi } from 'deepwith/schema';
import { resolve } from 'node:path';
import { tsImport } from 'tsx/esm/api';
import { duration, figure, table } from './lib/format.js';
import { machine, median } from './lib/measure.js';
import { publish } from './lib/publish.js';

const { readFixture } = await tsImport('../src/command/read-fixture.ts', import.meta.url);

const [file] = process.argv.slice(2);

/** The names of all the bodies that an operation states in place or refers to. */
function bodiesOf({ paths, components }) {
  const hasSchema = (body) => {
    const [, , kind, name] = String(body?.$ref).split('/');
    const { content, schema } = components?.[kind]?.[name] ?? body ?? {};
    return !!schema || Object.values(content ?? {}).some((media) => media?.schema);
  };
  return Object.entries(paths ?? {}).flatMap(([path, item]) =>
    Object.entries(item ?? {}).flatMap(([method, operation]) =>
      Object.entries({ request: operation?.requestBody, ...operation?.responses })
        .filter(([, body]) => hasSchema(body))
        .map(([status]) => `${method} ${path} ${status}`),
    ),
  );
}

async function timeAll() {
  if (!file) throw new Error('Name one: npm run bench:openapi -- document.json');
  const [document] = await readFixture(resolve(process.env.INIT_CWD ?? '.', file));
  const names = {
    Components: Object.keys(document?.components?.schemas ?? {}),
    Bodies: bodiesOf(document ?? {}),
  };
  const kinds = Object.entries(names).filter(([, all]) => all.length > 1);
  if (!kinds.length) throw new Error('It needs at least two components.schemas, or two bodies, to compare.');
  return kinds.map(([kind, all]) => [
    kind,
    all.map((name) => {
      const start = process.hrtime.bigint();
      fromOpenApi(document, name).build();
      return Number(process.hrtime.bigint() - start);
    }),
  ]);
}

const times = await timeAll().catch((error) => {
  console.error(`Cannot use ${file ?? 'an OpenAPI document'}: ${error.message}`);
  process.exit(1);
});
const report = table(
  [
    'Define and build',
    'The first',
    'The median of the others',
    'As a share of the first',
    'Their 95th percentile',
    'The slowest',
  ],
  times.map(([kind, [first, ...rest]]) => {
    const sorted = rest.toSorted((a, b) => a - b);
    const slow = [sorted[Math.floor(rest.length * 0.95)], sorted.at(-1)].map(duration);
    return [
      `${kind} (${rest.length + 1})`,
      duration(first),
      duration(median(rest)),
      figure(median(rest) / first),
      ...slow,
    ];
  }),
);
console.log(`${report}\n\nMeasured on ${machine}.`);
if (process.argv.includes('--write')) await publish('docs/performance.md', { openapi: report });
