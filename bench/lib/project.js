// A user's project, outside the checkout, with the packed package, Fishery and two test runners installed.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { progress } from './measure.js';

const npm = (cwd, ...args) => execFileSync('npm', args, { cwd, stdio: 'pipe' });
const versionOf = (name) => JSON.parse(readFileSync(`node_modules/${name}/package.json`, 'utf8')).version;

let folder;

/** Its folder. It is made at the first call, and removed when the process ends. */
export function project() {
  if (folder) return folder;
  progress('Installing the packed package');
  folder = mkdtempSync(join(tmpdir(), 'deepwith-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  const { name, version } = JSON.parse(readFileSync('package.json', 'utf8'));
  npm('.', 'pack', '--pack-destination', folder);
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true }));
  const others = ['fishery', '@faker-js/faker', 'jest', 'vitest'].map(
    (other) => `${other}@${versionOf(other)}`,
  );
  npm(folder, 'install', '--no-audit', '--no-fund', `./${name}-${version}.tgz`, ...others);
  return folder;
}

/** Writes a file there, and gives its path. */
export function projectFile(name, text) {
  const path = join(project(), name);
  writeFileSync(path, text);
  return path;
}
