import { defineConfig, type Plugin } from 'vitest/config';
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

export default defineConfig({
  test: {
    testTimeout: 120_000,
    projects: [
      // `deepwith` resolves to the built package through its own exports.
      { extends: true, test: { name: 'package', include: ['test/**/*.test.ts', 'examples/**/*.test.ts'] } },
      {
        extends: true,
        plugins: [alwaysHot],
        resolve: { alias: FROM_SOURCE },
        test: { name: 'compiled', include: ['test/behaviour/*.test.ts'] },
      },
    ],
  },
});
