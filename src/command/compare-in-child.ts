// Runs the comparison in a process of its own, whose stdout is our stderr. Replacing `process.stdout.write` would
// miss a logger that writes to the descriptor, and any program that the user's module starts.
import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { REQUEST_VARIABLE, type Message, type Outcome } from './child.js';
import type { Comparison, Request } from './compare-file.js';
import { tsconfigsFor } from './tsconfig-files.js';

export interface Progress {
  /** The file has not given its value yet. It may be slow or stuck, and nothing tells which. */
  onLongWait(): void;
  onLoaded(): void;
}

const LONG_WAIT_MS = 5000;
const STDERR = 2;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** An error's message is a cause that can follow the file's name. */
export async function compareInChild(request: Request, progress: Progress): Promise<Comparison> {
  let firstProblem: string | undefined;
  for (const tsconfig of tsconfigsFor(request.file)) {
    const outcome = await outcomeOf(startChild(request, tsconfig), progress);
    if (outcome.kind === 'compared') return outcome.comparison;
    if (!outcome.mayBeTsconfig) throw new Error(outcome.problem);
    firstProblem ??= outcome.problem;
  }
  throw new Error(firstProblem);
}

function startChild(request: Request, tsconfig: string | undefined): ChildProcess {
  // The command is built into one file, so this is its entry point.
  const child = fork(fileURLToPath(import.meta.url), process.argv.slice(2), {
    env: { ...process.env, [REQUEST_VARIABLE]: JSON.stringify(request), TSX_TSCONFIG_PATH: tsconfig },
    stdio: ['inherit', STDERR, STDERR, 'ipc'],
    // JSON has no NaN.
    serialization: 'advanced',
  });
  endTogether(child);
  return child;
}

/** A signal that ends the command must not leave the child running. */
function endTogether(child: ChildProcess): void {
  const endBoth = (signal: NodeJS.Signals): void => {
    child.kill('SIGKILL');
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) {
    process.once(signal, endBoth);
    child.once('exit', () => process.off(signal, endBoth));
  }
}

async function outcomeOf(child: ChildProcess, progress: Progress): Promise<Outcome> {
  let outcome: Outcome | undefined;
  const longWait = setTimeout(progress.onLongWait, LONG_WAIT_MS);
  child.on('message', (message: Message) => {
    clearTimeout(longWait);
    if (message.kind === 'loaded') progress.onLoaded();
    else outcome ??= message;
  });
  const [code, signal] = (await once(child, 'close')) as [number | null, string | null];
  clearTimeout(longWait);
  return (
    outcome ?? { kind: 'failed', problem: `the process that ran it ended with ${signal ?? `code ${code}`}` }
  );
}
