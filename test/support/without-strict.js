import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';

/** The errors in what `tsc` printed in `folder`, but for those on a line that says it needs `strict`. */
export function errorsWithoutStrict(output, folder) {
  return output.split(/\n(?=\S)/).filter((error) => {
    const [, file, line] = /^(\S+)\((\d+),\d+\)/.exec(error) ?? [];
    if (!file) return error.trim() !== '';
    return !readFileSync(resolve(folder, file), 'utf8').split('\n')[line - 1].endsWith('(needs strict)');
  });
}
