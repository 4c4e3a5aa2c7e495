// The checks with every entry point, bundled for a browser.
import { buildSync } from 'esbuild';
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { promisify } from 'node:util';
import webpack from 'webpack';

const ENTRIES = ['index', 'clone', 'schema', 'faker', 'faker-en'];

/** `modules` loads the entry points, and `extension` is that of the files which it has to get. */
async function byWebpack(modules, extension) {
  const stats = await promisify(webpack)({
    mode: 'none',
    target: 'web',
    entry: './plain-runner.mjs',
    resolve: { alias: { [resolve('modules.mjs')]: resolve(modules) } },
    output: { path: resolve('bundled'), filename: `${extension}.js` },
  });
  assert.ok(!stats.hasErrors() && !stats.hasWarnings(), stats.toString('errors-warnings'));
  const files = [...stats.compilation.fileDependencies].filter((file) =>
    /deepwith.dist.[\w-]+\.c?js$/.test(file),
  );
  assert.deepEqual(
    files.sort(),
    ENTRIES.map((name) => resolve(`node_modules/deepwith/dist/${name}.${extension}`)).sort(),
  );
  return readFileSync(`bundled/${extension}.js`, 'utf8');
}

/** Each bundle's code, by its name. */
export async function bundleAll() {
  const options = { entryPoints: ['plain-runner.mjs'], bundle: true, format: 'esm', write: false };
  return {
    esbuild: buildSync(options).outputFiles[0].text,
    'webpack-esm': await byWebpack('modules.mjs', 'js'),
    'webpack-commonjs': await byWebpack('modules.cjs', 'cjs'),
  };
}
