import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';

export function run(cwd, command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd,
    encoding: 'utf8',
    timeout: 600_000,
  });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')}\n${error ?? ''}${stdout}${stderr}`);
}

const NETWORK_FAULT =
  /npm error network|\b(ECONN\w+|E\w*TIME(D?OUT)|EAI_AGAIN|EPIPE|EINTEGRITY|ERR_SOCKET_\w+|E429|E50[0234])\b/;
const PAUSES_IN_SECONDS = [5, 20, 60];

/** npm gives up on an answer that breaks off midway, which says nothing about the package under test. */
export function install(folder, packages) {
  for (const pause of [...PAUSES_IN_SECONDS, undefined]) {
    try {
      return run(folder, 'npm', 'install', '--no-audit', '--no-fund', ...packages);
    } catch (error) {
      const fault = NETWORK_FAULT.exec(error.message)?.[0];
      if (!fault || !pause) throw error;
      console.log(`An install failed (${fault}). Trying again in ${pause} s.`);
      rmSync(join(folder, 'node_modules'), { recursive: true, force: true });
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause * 1000);
    }
  }
}
