// npm run test:mutation -- [folder] [every] [first]
// Mutates every twelfth line of src, or as the arguments say, and runs the behaviour tests on each mutant.
import { Stryker } from '@stryker-mutator/core';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const [folder = 'src', every = 12, first = 1] = process.argv.slice(2);

// The count runs on from file to file, so that short files are not all sampled at their imports.
let counted = 0;
const mutate = readdirSync(folder, { recursive: true })
  .filter((name) => name.endsWith('.ts'))
  .sort()
  .map((name) => join(folder, name))
  // The command's tests run the built file, which has no mutant in it.
  .filter((file) => !file.startsWith(join('src', 'command')))
  .flatMap((file) =>
    readFileSync(file, 'utf8')
      .split('\n')
      .flatMap((_, at) => (++counted % every === first % every ? `${file}:${at + 1}-${at + 1}` : [])),
  );

await new Stryker({
  mutate,
  testRunner: 'vitest',
  plugins: ['@stryker-mutator/vitest-runner'],
  vitest: { configFile: 'test/mutation/vitest.config.ts', related: false },
  ignorePatterns: ['.scratch', 'dist', 'docs', 'bench'],
  tempDirName: '.scratch/stryker',
  reporters: ['clear-text', 'json', 'progress-append-only'],
  jsonReporter: { fileName: '.scratch/mutation.json' },
  clearTextReporter: { reportTests: false, logTests: false },
  // Code that runs on loading needs a new process and all tests for each mutant, which doubles the time.
  ignoreStatic: true,
  concurrency: 2,
  thresholds: { high: 90, low: 85, break: 85 },
}).runMutationTest();
