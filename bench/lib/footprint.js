// What it costs to load deepwith and to type-check code that uses it.
import { transformSync } from 'esbuild';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { inTurns, median, node } from './measure.js';

const PROCESSES = 31;

/** Nanoseconds to load each package in a fresh process. `how` is `import` or `require`. */
export function loadTimes(how, names) {
  const script = (name) => {
    // An empty module goes first, so that neither package pays for starting Node's loader.
    const load = (what) => (how === 'import' ? `await import('${what}')` : `require('${what}')`);
    // The clock is read before `process.stdout`, whose first use takes milliseconds.
    return `${load(`./bench/lib/empty.${how === 'import' ? 'js' : 'cjs'}`)};
      const start = process.hrtime.bigint(); ${load(name)};
      const ns = process.hrtime.bigint() - start;
      process.stdout.write(String(ns));`;
  };
  const type = `--input-type=${how === 'import' ? 'module' : 'commonjs'}`;
  return inTurns(names, PROCESSES, (name) => Number(node(type, '-e', script(name)))).map(median);
}

export function coreBytes() {
  const { code } = transformSync(readFileSync('dist/index.js', 'utf8'), { minify: true });
  return gzipSync(code, { level: 9 }).length;
}

export function typeCheckCost(compiler) {
  const tsc = `node_modules/${compiler}/bin/tsc`;
  const output = node(tsc, '-p', 'bench/tsconfig.json', '--extendedDiagnostics');
  return {
    version: node(tsc, '--version').replace('Version', 'TypeScript').trim(),
    instantiations: Number(/Instantiations: +(\d+)/.exec(output)[1]),
    ns: Number(/Check time: +([\d.]+)s/.exec(output)[1]) * 1e9,
  };
}
