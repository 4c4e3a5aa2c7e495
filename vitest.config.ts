import { defineConfig, type Plugin, type TestProjectInlineConfiguration } from 'vitest/config';
import { FROM_SOURCE } from './test/support/from-source.js';

/** Makes every fixture take the generated-code path from its first build. */
const alwaysHot: Plugin = {
  name: 'always-hot',
  enforce: 'pre',
  transform(code, id) {
    if (!id.endsWith('src/copy/replicate.ts')) return undefined;
    const hot = code.replace(/const HOT_AFTER = \d+/, 'const HOT_AFTER = 0');
    if (hot === code) throw new Error('HOT_AFTER has moved, so the compiled path would go untested.');
    return hot;
  },
};

const compiled = (name: string, ...include: string[]): TestProjectInlineConfiguration => ({
  extends: true,
  plugins: [alwaysHot],
  resolve: { alias: FROM_SOURCE },
  test: { name, include, isolate: false },
});

const SCHEMAS = 'test/behaviour/{schemas,open-api}/*.test.ts';

/** `deepwith` resolves to the built package through its own exports. The wide set runs the projects named `wide`. */
export default defineConfig({
  test: {
    testTimeout: 120_000,
    // The default leaves a core idle, which on a machine with two is half of them.
    maxWorkers: '100%',
    projects: [
      {
        extends: true,
        test: {
          name: 'package',
          include: ['{test,examples}/**/*.test.ts'],
          exclude: ['test/wide/**', '**/node_modules/**'],
        },
      },
      compiled('compiled', 'test/behaviour/!(schemas|open-api)/*.test.ts'),
      { extends: true, test: { name: 'wide', include: ['test/wide/*.test.ts'] } },
      compiled('wide, compiled', SCHEMAS, 'test/model/*.test.ts'),
      {
        extends: true,
        resolve: { alias: [{ find: /^zod(?=$|\/)/, replacement: 'zod-4.2' }] },
        test: { name: 'wide, Zod 4.2', include: [SCHEMAS] },
      },
    ],
  },
});
