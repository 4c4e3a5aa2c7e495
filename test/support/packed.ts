// Projects outside the checkout that have the packed package, for the tests of the command.
import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, expect, vi } from 'vitest';
import { run } from '../everywhere/commands.js';
import { root } from './compilers.js';

export type Files = Record<string, string | Buffer>;

export interface Result {
  status: number | null;
  stdout: string;
  stderr: string;
}

interface Options {
  /** Development dependencies of the checkout that the project has too. */
  packages?: string[];
  env?: Record<string, string>;
  realClock?: boolean;
}

/** Each reading is 5 ms after the last, so a turn is one call, and a run is quick. A fixture may add to `now`. */
const GIVEN_CLOCK = 'data:text/javascript,globalThis.now = 0; performance.now = () => (globalThis.now += 5);';

// A run is a process or two, and more of them at once are no faster.
vi.setConfig({ maxConcurrency: 2 });

const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const workspace = mkdtempSync(join(tmpdir(), 'deepwith-'));
const installed = join(workspace, 'node_modules', manifest.name);
afterAll(() => rmSync(workspace, { recursive: true }));
install();

/** Every project is a folder in the workspace, and finds the package in the workspace's `node_modules`. */
function install(): void {
  // Some versions of npm run `prepare` in spite of --ignore-scripts, which would delete dist under other tests.
  const copy = join(workspace, 'without-scripts');
  for (const name of manifest.files) cpSync(join(root, name), join(copy, name), { recursive: true });
  writeFileSync(join(copy, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
  run(copy, 'npm', 'pack', '--offline', '--no-update-notifier');

  mkdirSync(installed, { recursive: true });
  const tarball = join(copy, `${manifest.name}-${manifest.version}.tgz`);
  run(installed, 'tar', '-xzf', tarball, '--strip-components=1');
  link(Object.keys(manifest.dependencies), workspace);
}

function link(packages: string[], folder: string): void {
  for (const name of packages) {
    const path = join(folder, 'node_modules', name);
    mkdirSync(dirname(path), { recursive: true });
    symlinkSync(join(root, 'node_modules', name), path, 'junction');
  }
}

/** Starts the command in a new project that has these files. */
export function start(
  args: string[],
  files: Files = {},
  options: Options = {},
): ChildProcessWithoutNullStreams {
  const cwd = mkdtempSync(join(workspace, 'project-'));
  link(options.packages ?? [], cwd);
  for (const [name, contents] of Object.entries({ 'package.json': '{}', ...files })) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), contents);
  }
  const clock = options.realClock ? [] : ['--import', GIVEN_CLOCK];
  const command = join(installed, manifest.bin.deepwith);
  return spawn(process.execPath, [...clock, command, ...args], {
    cwd,
    env: { ...process.env, ...options.env },
  });
}

export async function resultOf(child: ChildProcessWithoutNullStreams): Promise<Result> {
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  const [status] = await once(child, 'close');
  // A busy machine can make any run slow enough for this notice.
  return { status, ...output, stderr: output.stderr.replace(/^deepwith: Still waiting.*\n/m, '') };
}

export function deepwith(args: string[], files?: Files, options?: Options): Promise<Result> {
  return resultOf(start(args, files, options));
}

/** Runs `deepwith compare` on a project's only file. */
export function compare(file: string, contents: string | Buffer, args: string[] = [], options?: Options) {
  return deepwith(['compare', file, ...args], { [file]: contents }, options);
}

/** The first line, and the path at which `json` lost a Date, which shows what was really copied. */
export function expectMeasured({ status, stdout, stderr }: Result, firstLine: string, datePath = 'at'): void {
  const lostDate = /^json .*\n {4}(.*): changed from an instance of Date/m.exec(stdout)?.[1];
  expect([status, stderr, stdout.split('\n')[0], lostDate]).toEqual([0, '', firstLine, datePath]);
}

export function expectRefusal({ status, stdout, stderr }: Result, cause: string): void {
  expect([status, stdout, stderr.split('\n')]).toEqual([1, '', [expect.stringContaining(cause), '']]);
}
