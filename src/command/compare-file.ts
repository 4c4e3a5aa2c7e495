import { resolve } from 'node:path';
import { compareInTurn, type CloneComparison } from '../clone/compare.js';
import type { CloneStrategy } from '../types/options.js';
import { loadInstalled } from './installed.js';
import { readFixture } from './read-fixture.js';

/** Compares the built-in strategies and the installed ones on a file's value. */
export async function compareFile(file: string, onStart: (name: string) => void): Promise<CloneComparison[]> {
  const path = resolve(file);
  const [value] = await readFixture(path);
  return compareInTurn(value, installedStrategies(path), onStart);
}

function installedStrategies(path: string): Record<string, CloneStrategy> {
  const fastCopy = loadInstalled<{ copy?: CloneStrategy; default?: CloneStrategy }>('fast-copy', path);
  const strategies = {
    rfdc: loadInstalled<() => CloneStrategy>('rfdc', path)?.(),
    klona: loadInstalled<{ klona: CloneStrategy }>('klona/full', path)?.klona,
    // Before version 4, it was the default export.
    'fast-copy': fastCopy?.copy ?? fastCopy?.default,
  };
  return Object.fromEntries(
    Object.entries(strategies).flatMap(([name, clone]) => (clone ? [[name, clone]] : [])),
  );
}
