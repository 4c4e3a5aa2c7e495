import { fileURLToPath } from 'node:url';
import { duration, figure, table } from './format.js';
import { inTurns, median, node, progress } from './measure.js';

const WORKER = fileURLToPath(new URL('scale-worker.js', import.meta.url));
const PROCESSES = 5;

/** Time and memory at each size. */
function measure(workload, sizes) {
  const run = (size) => JSON.parse(node('--expose-gc', WORKER, workload, size));
  return inTurns(sizes, PROCESSES, run).map((runs) => ({
    ns: median(runs.map(({ ns }) => ns)),
    bytes: median(runs.map(({ bytes }) => bytes)),
  }));
}

const memory = (bytes) => (bytes < 1e6 ? `${figure(bytes / 1e3)} kB` : `${figure(bytes / 1e6)} MB`);

export function scaleTable() {
  const rows = [
    ['`buildList`, 100,000 → 1,000,000', 'list', 100_000],
    ['Fixture size, 1 → 10 payloads', 'size', 1],
    ['Writes, 100 → 1,000', 'writes', 100],
    ['Writes to new keys beneath a `union()`, 100 → 1,000', 'unionKeys', 100],
    ['Writes that each switch its member, 100 → 1,000', 'unionSwitches', 100],
    ['`unique` emails, 10,000 → 100,000', 'unique', 10_000],
    ['Rows of one `create()`, with a derived total, 1,000 → 10,000', 'rows', 1000],
    ['The same, with prices looked up by key and a reused tenant', 'lookups', 1000],
    ['The first, with a hook that copies each line, and a check of the keys', 'copies', 1000],
  ].map(([title, workload, size]) => {
    progress(title);
    const [small, large] = measure(workload, [size, size * 10]);
    return [
      title,
      `${duration(small.ns)} → ${duration(large.ns)}`,
      figure(large.ns / small.ns),
      `${memory(small.bytes)} → ${memory(large.bytes)}`,
      figure(large.bytes / small.bytes),
    ];
  });
  return table(['Ten times the work', 'Time', 'Ratio', 'Memory kept', 'Ratio'], rows);
}
