import { defineConfig } from 'vitest/config';
import { FROM_SOURCE } from '../support/from-source.js';

export default defineConfig({
  resolve: { alias: FROM_SOURCE },
  // Loading the libraries anew for each file would take most of the time.
  test: {
    isolate: false,
    testTimeout: 120_000,
    include: ['test/behaviour/*.test.ts'],
    env: { MODEL_RUNS: '60' },
  },
});
