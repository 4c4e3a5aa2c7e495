#!/usr/bin/env node
import { createRequire } from 'node:module';
import { parseArgs } from 'node:util';
import { compareFile } from './compare-file.js';
import { MAX_MEGABYTES } from './read-fixture.js';
import { report } from './report.js';

const HELP = `Usage: deepwith compare FILE [--json]

Times each clone strategy on your own data, and lists what it loses.

FILE is JSON, or a module whose default export is a value, a factory or a builder.
It may be ${MAX_MEGABYTES} MB at most. TypeScript is loaded by Node, or by your project's tsx.
rfdc, klona and fast-copy are compared too, if your project has them.

  --json         Print the rows as JSON
  -h, --help     Print this help
  -v, --version  Print the version`;

const OPTIONS = {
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
    const rows = await compareFile(file, (name) => showProgress(`Timing ${name}…`));
    return options.json ? JSON.stringify(rows, null, 2) : report(rows, stdout.isTTY && stdout.hasColors());
  } catch (error) {
    throw new Error(`Cannot use ${file}: ${messageOf(error)}`, { cause: error });
  } finally {
    showProgress('');
  }
}

function showProgress(text: string): void {
  if (stderr.isTTY) stderr.write(`\r\x1b[K${text}`);
}

function messageOf(error: unknown): string {
  // A parser's message may quote several lines of the file, or bytes that a terminal would act on.
  return String((error as Error | null)?.message ?? error)
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();
}

/** Ends the process, since the user's module may have left a timer or a connection open. */
function finish(stream: NodeJS.WriteStream, text: string, status: number): void {
  // A reader such as `head` may close the pipe early.
  stream.on('error', () => process.exit(status));
  stream.write(`${text}\n`, () => process.exit(status));
}

run().then(
  (output) => finish(stdout, output, 0),
  (error: unknown) => finish(stderr, `deepwith: ${messageOf(error)}`, 1),
);
