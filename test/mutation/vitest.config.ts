import { mergeConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';
import fromSource from '../from-source.config.js';

const SLOW = /schemas|open-api|ways-of-copying|model|random|properties|shortcuts/;

/** A mutant's run ends at its first failure, so the quick files go first. */
class QuickFirst extends BaseSequencer {
  async sort(files) {
    return [...files].sort((a, b) => +SLOW.test(a.moduleId) - +SLOW.test(b.moduleId));
  }
}

export default mergeConfig(fromSource, {
  test: { sequence: { sequencer: QuickFirst }, env: { MODEL_RUNS: process.env.MODEL_RUNS ?? '60' } },
});
