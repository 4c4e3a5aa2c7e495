import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { duration, figure, table } from './format.js';
import { median, progress } from './measure.js';

const WORKER = fileURLToPath(new URL('scale-worker.js', import.meta.url));
const PROCESSES = 5;

function measure(workload, size) {
  const runs = Array.from({ length: PROCESSES }, () =>
    JSON.parse(execFileSync(process.execPath, ['--expose-gc', WORKER, workload, size], { encoding: 'utf8' })),
  );
  return { ns: median(runs.map(({ ns }) => ns)), bytes: median(runs.map(({ bytes }) => bytes)) };
}

const memory = (bytes) => (bytes < 1e6 ? `${figure(bytes / 1e3)} kB` : `${figure(bytes / 1e6)} MB`);

export function scaleTable() {
  const rows = [
    ['`buildList`, 100,000 → 1,000,000', 'list', 100_000],
    ['Fixture size, 1 → 10 payloads', 'size', 1],
    ['Writes, 100 → 1,000', 'writes', 100],
  ].map(([title, workload, size]) => {
    progress(title);
    const [small, large] = [measure(workload, size), measure(workload, size * 10)];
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
