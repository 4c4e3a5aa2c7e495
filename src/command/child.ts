// The process that runs the user's module. It tells the command what happened, and prints nothing itself.
import { compareFile, type Comparison, type Request } from './compare-file.js';
import { describeThrown, withPlace } from './thrown.js';
import { TsconfigError } from './tsconfig-files.js';

/** The environment variable that holds the request, as JSON. Only the child has it. */
export const REQUEST_VARIABLE = 'DEEPWITH_COMPARE_REQUEST';

export type Outcome =
  | { readonly kind: 'compared'; readonly comparison: Comparison }
  | { readonly kind: 'failed'; readonly problem: string; readonly mayBeTsconfig?: boolean };

export type Message = { readonly kind: 'loaded' } | Outcome;

/** Enough to get past a library's frames, to the user's line. */
const STACK_FRAMES = 50;

export function runChild(request: Request): void {
  const sendToParent = process.send!.bind(process);
  const send = (message: Message, onSent = (): void => {}): void => void sendToParent(message, onSent);
  const exit = process.exit.bind(process);
  // The user's module must not take this for a worker of its own, or hand the request on to another process.
  delete process.send;
  delete process.env[REQUEST_VARIABLE];
  Error.stackTraceLimit = STACK_FRAMES;

  const onEarlyExit = (code: number): void => send({ kind: 'failed', problem: describeExit(code) });

  /** Ends the process, since the module may have left a timer or a connection open. */
  const finish = (outcome: Outcome): void => {
    process.off('exit', onEarlyExit);
    send(outcome, () => exit());
  };

  process.on('exit', onEarlyExit);
  process.on('uncaughtException', (error) => {
    const isHandledByModule = process.listenerCount('uncaughtException') > 1;
    if (!isHandledByModule) finish({ kind: 'failed', problem: describeThrown(error) });
  });
  compareFile(request, () => send({ kind: 'loaded' })).then(
    (comparison) => finish({ kind: 'compared', comparison }),
    (error: unknown) =>
      finish({
        kind: 'failed',
        problem: describeThrown(error),
        mayBeTsconfig: error instanceof TsconfigError,
      }),
  );
}

/** Node calls its exit listeners from within `process.exit`, so the stack still has the caller. */
function describeExit(code: number): string {
  const call = withPlace(`it called process.exit(${code})`, new Error().stack ?? '');
  return `${call}; move the fixture to a module that does not end the process`;
}
