import { resolve } from 'node:path';
import { buildExport } from './build-export.js';
import { chooseExport } from './choose-export.js';
import { readExports } from './read-exports.js';

/** Where a value came from, in words. */
export interface Source {
  /** `the export makeOrder` */
  readonly label: string;
  /** What was done to get the value from it: `called with no arguments`, `awaited`. */
  readonly steps: readonly string[];
}

/** The value that a file holds or builds. Each error's message is a cause that can follow the file's name. */
export async function readFixture(
  file: string,
  exportName?: string,
): Promise<[value: unknown, source: Source]> {
  const exports = await readExports(resolve(file));
  const chosen = chooseExport(exports, file, exportName);
  const { value, steps } = await buildExport(chosen);
  return [value, { label: chosen.label, steps }];
}
