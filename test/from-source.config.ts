// The tests that need no build: `deepwith` leads to the source.
import { defineConfig } from 'vitest/config';
import { FROM_SOURCE } from './support/from-source.js';

export default defineConfig({
  resolve: { alias: FROM_SOURCE },
  test: {
    include: ['test/{behaviour,model,unit}/**/*.test.ts'],
    // Loading the libraries anew for each file would take most of the time.
    isolate: false,
    maxWorkers: '100%',
    testTimeout: 120_000,
    coverage: {
      include: ['src/**/*.ts'],
      // The command's tests run it in a process of its own.
      exclude: ['src/command/**'],
      reporter: ['text', 'html', 'json'],
      reportsDirectory: '.scratch/coverage',
      skipFull: true,
    },
  },
});
