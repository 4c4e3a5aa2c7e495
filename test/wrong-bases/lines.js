export const linesWithErrors = (output) =>
  [...output.matchAll(/^\S+\((\d+),\d+\): error/gm)].map(([, line]) => +line);

export const linesMarkedWrong = (code) =>
  code.split('\n').flatMap((line, at) => (line.endsWith('// wrong') ? at + 1 : []));
