#!/usr/bin/env node
import { createRequire } from 'node:module';
import { parseArgs } from 'node:util';
import { REQUEST_VARIABLE, runChild } from './child.js';
import type { Request } from './compare-file.js';
import { compareInChild, type Progress } from './compare-in-child.js';
import { printable, printableMessage } from './printable.js';
import { MAX_MEGABYTES } from './read-exports.js';
import { report, reportAsJson } from './report.js';
import { messageOf } from './thrown.js';

const HELP = `Usage: deepwith compare FILE [--export NAME] [--json]

Times each clone strategy on your own data, and lists what it loses.

FILE is JSON or a module, of ${MAX_MEGABYTES} MB at most. Its default export is taken, or else its only one.
A function is called, a factory or a builder is built, and a promise is awaited.
TypeScript is loaded by your project's tsx, or else by Node.
rfdc, klona and fast-copy are compared too, if your project has them.

  --export NAME  Take this export, or this key of the default one
  --json         Print the rows as JSON
  -h, --help     Print this help
  -v, --version  Print the version`;

const OPTIONS = {
  export: { type: 'string' },
  json: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

const { stdout, stderr } = process;

/** What to print. An error's message is for the user. */
async function run(): Promise<string> {
  const { values: options, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  const [command, file, ...others] = positionals;
  if (options.help) return HELP;
  if (options.version)
    return (createRequire(import.meta.url)('../package.json') as { version: string }).version;
  if (command !== 'compare' || file === undefined || others.length)
    throw new Error('Name one file to compare, as in "deepwith compare fixture.json". See --help.');
  try {
    const comparison = await compareInChild({ file, exportName: options.export }, progressOf(file));
    return options.json
      ? reportAsJson(comparison)
      : report(file, comparison, stdout.isTTY && stdout.hasColors());
  } catch (error) {
    throw new Error(`Cannot use ${file}: ${messageOf(error)}`, { cause: error });
  } finally {
    showProgress('');
  }
}

function progressOf(file: string): Progress {
  const hint = 'An await in it may never settle. Press Ctrl+C to stop.';
  return {
    onLongWait: () => stderr.write(`deepwith: Still waiting for ${printable(file)}. ${hint}\n`),
    onLoaded: () => showProgress('Timing the strategies…'),
  };
}

function showProgress(text: string): void {
  if (stderr.isTTY) stderr.write(`\r\x1b[K${text}`);
}

function finish(stream: NodeJS.WriteStream, text: string, status: number): void {
  // A reader such as `head` may close the pipe early.
  stream.on('error', () => process.exit(status));
  stream.write(`${text}\n`, () => process.exit(status));
}

const request = process.env[REQUEST_VARIABLE];
if (request) {
  runChild(JSON.parse(request) as Request);
} else {
  run().then(
    (output) => finish(stdout, output, 0),
    (error: unknown) => finish(stderr, `deepwith: ${printableMessage(messageOf(error))}`, 1),
  );
}
