import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig, type Options } from 'tsup';

type Plugin = NonNullable<Options['esbuildPlugins']>[number];

const entry = {
  index: 'src/index.ts',
  clone: 'src/entries/clone.ts',
  schema: 'src/entries/schema.ts',
  faker: 'src/entries/faker.ts',
  'faker-en': 'src/entries/faker-en.ts',
};

/**
 * The CommonJS files carry the code of these. The first two are ESM only. The third reads `structuredClone` as it
 * loads, which under Expo is a getter that loads the installed copy: that one would meet itself half loaded.
 */
const BUNDLED = ['lodash-es', 'json-schema-faker', '@ungap/structured-clone'];

// No shared chunks: the core has to be one file that imports nothing.
const common: Options = { entry, target: 'es2022', platform: 'neutral', splitting: false };

/**
 * Under Jest, each read of a global goes through the sandbox, so the CommonJS files read these once. `Date` and
 * `Promise` must stay out: fake timers and Zone replace them. The directive has to come first to count.
 */
const BOUND_GLOBALS = '"use strict";\nconst { Object, Array, Reflect, Symbol, Map, Set } = globalThis;';

const commonJsFaker: Plugin = {
  name: 'commonjs-faker',
  setup(build) {
    build.onResolve({ filter: /^\.\/(english-)?library\.js$/ }, ({ path, resolveDir }) => ({
      path: join(resolveDir, path.replace(/js$/, 'cjs')),
    }));
  },
};

function writeLicences(): void {
  const texts = BUNDLED.map((name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, 'utf8')}`);
  writeFileSync('dist/THIRD-PARTY-LICENSES.txt', texts.join('\n\n'));
}

/** One set of declarations serves both formats, so that `each` is the same symbol to the compiler in either. */
function writeEsmDeclarations(): void {
  for (const name of Object.keys(entry)) {
    const defaultExport = name === 'index' ? `export { createBuilder as default } from './index.cjs';\n` : '';
    writeFileSync(`dist/${name}.d.ts`, `export * from './${name}.cjs';\n${defaultExport}`);
  }
}

export default defineConfig([
  {
    ...common,
    entry: { command: 'src/command/main.ts' },
    format: 'esm',
    platform: 'node',
    removeNodeProtocol: false,
  },
  { ...common, format: 'esm', onSuccess: async () => writeEsmDeclarations() },
  {
    ...common,
    format: 'cjs',
    dts: true,
    banner: { js: BOUND_GLOBALS },
    noExternal: BUNDLED,
    esbuildPlugins: [commonJsFaker],
    onSuccess: async () => writeLicences(),
  },
]);
