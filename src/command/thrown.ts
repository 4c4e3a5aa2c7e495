// Says what the user's code threw, and where.
import { spawnSync } from 'node:child_process';
import { dirname, isAbsolute, relative, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import { isObject } from '../values.js';

const OWN_FOLDER = dirname(fileURLToPath(import.meta.url));

/** `at name (FILE:LINE:COLUMN)` or `at FILE:LINE:COLUMN`. */
const FRAME = /^\s+at (?:.*? \((.+):(\d+):\d+\)|(?:async )?(.+):(\d+):\d+)$/gm;
/** The `FILE:LINE` that Node puts above a syntax error. */
const HEADING = /^(.+):(\d+)\n/;

interface Place {
  readonly path: string;
  readonly line: string;
}

export function messageOf(thrown: unknown): string {
  if (!isObject(thrown)) return String(thrown);
  if (typeof thrown.message !== 'string') return inspect(thrown);
  // A failed connection is an AggregateError with a code and no message.
  return thrown.message || String(thrown.code ?? thrown.name);
}

/** The message, with the file and the line if they are known. */
export function describeThrown(thrown: unknown): string {
  return withPlace(messageOf(thrown), stackOf(thrown));
}

/** The same for a JavaScript file that did not load. Node gives no place for a syntax error in an ES module. */
export function describeUnloaded(thrown: unknown, path: string): string {
  if (!(thrown instanceof SyntaxError) || placeIn(stackOf(thrown))) return describeThrown(thrown);
  return withPlace(thrown.message, syntaxReportOf(path));
}

/** What Node prints when it parses a module and all that it imports. The first import exits, so none of them runs. */
function syntaxReportOf(path: string): string {
  const script = `import 'data:text/javascript,process.exit()'; import ${JSON.stringify(pathToFileURL(path))};`;
  return spawnSync(process.execPath, ['--input-type=module', '--eval', script], { encoding: 'utf8' }).stderr;
}

export function withPlace(message: string, stack: string): string {
  const place = placeIn(stack);
  return place ? `${message} (${relative('', place.path)}:${place.line})` : message;
}

function stackOf(thrown: unknown): string {
  return isObject(thrown) && typeof thrown.stack === 'string' ? thrown.stack : '';
}

/** The innermost place that is in the user's own code. */
function placeIn(stack: string): Place | undefined {
  for (const match of [HEADING.exec(stack) ?? [], ...stack.matchAll(FRAME)]) {
    // The groups of the form that did not match are empty.
    const [file, line] = match.slice(1).filter(Boolean);
    if (!file || !line) continue;
    const path = file.startsWith('file:') ? fileURLToPath(file) : file;
    if (isUsersFile(path)) return { path, line };
  }
  return undefined;
}

function isUsersFile(path: string): boolean {
  return isAbsolute(path) && !path.split(sep).includes('node_modules') && dirname(path) !== OWN_FOLDER;
}
