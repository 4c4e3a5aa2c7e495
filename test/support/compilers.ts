import { spawnSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

export const COMPILERS = { '5.9': 'typescript', '7': 'typescript-7' };

/** A fresh folder inside the project, where `deepwith` resolves to the built package. */
export function scratch(name: string, files: Record<string, string> = {}): string {
  const folder = join(root, '.scratch', name);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, file), text);
  return folder;
}

export function compile(
  compiler: string,
  folder: string,
  config: { compilerOptions?: object; [key: string]: unknown } = {},
) {
  const defaults = {
    strict: true,
    target: 'es2022',
    module: 'nodenext',
    noEmit: true,
    skipLibCheck: true,
    types: [],
  };
  const compilerOptions = { ...defaults, ...config.compilerOptions };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ ...config, compilerOptions }));
  const tsc = join(root, 'node_modules', compiler, 'bin/tsc');
  const { status, stdout } = spawnSync(process.execPath, [tsc, '-p', folder, '--pretty', 'false'], {
    encoding: 'utf8',
  });
  return { status, output: stdout };
}
