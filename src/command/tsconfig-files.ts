// Which tsconfig.json tsx reads. Left alone, it takes the one nearest to where the command runs.
import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

/** A module did not load, and another tsconfig.json might load it. */
export class TsconfigError extends Error {}

export function isTypeScript(file: string): boolean {
  return /\.([cm]?ts|[jt]sx)$/i.test(file);
}

/**
 * The values of `TSX_TSCONFIG_PATH` to try. The file's own tsconfig.json comes first. That of the working folder
 * follows, since a monorepo may keep its aliases at the root alone.
 */
export function tsconfigsFor(file: string): (string | undefined)[] {
  const usersChoice = process.env.TSX_TSCONFIG_PATH;
  if (usersChoice || !isTypeScript(file)) return [usersChoice];
  const own = nearestTsconfig(dirname(resolve(file)));
  const ofWorkingFolder = nearestTsconfig(process.cwd());
  return own === undefined || own === ofWorkingFolder ? [ofWorkingFolder] : [own, ofWorkingFolder];
}

function nearestTsconfig(folder: string): string | undefined {
  const path = join(folder, 'tsconfig.json');
  if (existsSync(path)) return path;
  return dirname(folder) === folder ? undefined : nearestTsconfig(dirname(folder));
}
