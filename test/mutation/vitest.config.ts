import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';
import { FROM_SOURCE } from '../support/from-source.js';

const SLOW = /schemas|open-api|ways-of-copying|model|random|properties|shortcuts/;

/** A mutant's run ends at its first failure, so the quick files go first. */
class QuickFirst extends BaseSequencer {
  async sort(files) {
    return [...files].sort((a, b) => +SLOW.test(a.moduleId) - +SLOW.test(b.moduleId));
  }
}

export default defineConfig({
  resolve: { alias: FROM_SOURCE },
  // Loading the libraries anew for each file would take most of the time.
  test: {
    isolate: false,
    sequence: { sequencer: QuickFirst },
    testTimeout: 120_000,
    include: ['test/{behaviour,model,unit}/**/*.test.ts'],
    env: { MODEL_RUNS: process.env.MODEL_RUNS ?? '60' },
  },
});
