import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync } from 'node:fs';

export interface Tethered {
  pid: number;
  exited: Promise<void>;
  hasExited(): boolean;
  kill(): Promise<void>;
}

// The shell becomes the program, and leaves a watchdog on the pipe from this process. However this process ends, the
// kernel closes the pipe, and the watchdog kills the program's whole group, itself included.
const watchdog = 'exec 4<&0 </dev/null; (read -r _ <&4; kill -KILL 0) 3>&- & exec "$@" 4<&-';

/** Runs a program that never outlives this process. It has its own session, so the terminal's Ctrl-C misses it. */
export async function spawnTethered(
  command: string[],
  options: { env: NodeJS.ProcessEnv; logFile: string; inheritedFd: number },
): Promise<Tethered> {
  const log = openSync(options.logFile, 'w');
  const child = spawn('/bin/sh', ['-c', watchdog, 'ccforge-watchdog', ...command], {
    env: options.env,
    detached: true,
    stdio: ['pipe', log, log, options.inheritedFd],
  });
  closeSync(log);
  const exited = new Promise<void>((resolve) => child.once('exit', () => resolve()));
  await once(child, 'spawn');
  return {
    pid: child.pid as number,
    exited,
    hasExited: () => child.exitCode !== null || child.signalCode !== null,
    kill() {
      child.kill('SIGKILL');
      return exited;
    },
  };
}
