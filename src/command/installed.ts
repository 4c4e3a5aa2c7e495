// The packages that the user has installed, beside their file or where they ran the command.
import { createRequire } from 'node:module';
import { resolve } from 'node:path';

export function findInstalled(name: string, file: string): string | undefined {
  for (const from of [file, resolve('package.json')]) {
    try {
      return createRequire(from).resolve(name);
    } catch {
      // It is not installed there.
    }
  }
  return undefined;
}

export function loadInstalled<Exports>(name: string, file: string): Exports | undefined {
  const path = findInstalled(name, file);
  return path === undefined ? undefined : (createRequire(file)(path) as Exports);
}
