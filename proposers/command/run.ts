import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { maxReplyBytes } from '../../candidates/apply.ts';

export interface Invocation {
  argv: string[];
  cwd: string;
  env: NodeJS.ProcessEnv;
  input: string;
  signal: AbortSignal;
  /** Its standard output is no reply, so it may write any amount. */
  keepsOnlyEnd?: boolean;
}

export interface Output {
  stdout: string;
  /** It wrote more than a reply may hold, and was ended there. */
  overflowed: boolean;
  /** Only the end. */
  stderr: string;
  exitCode: number | null;
  killedBy: string | null;
}

const maxStderrLength = 64_000;
const keptEndBytes = 16_000;
// The watchdog kills the command's whole group once pipe 3 closes, which the kernel sees to if this process is killed.
const watchdog = '(read -r _ <&3; kill -KILL 0) >/dev/null 2>&1 & exec "$@" 3<&-';

/** Runs a command to its end or to `signal`, and leaves none of its processes behind. */
export async function runCommand({ argv, cwd, env, input, signal, keepsOnlyEnd }: Invocation): Promise<Output> {
  signal.throwIfAborted();
  const child = spawn('/bin/sh', ['-c', watchdog, 'sh', ...argv], {
    ...{ cwd, env, detached: true },
    stdio: ['pipe', 'pipe', 'pipe', 'pipe'],
  });
  const killGroup = (): void => void child.stdio[3]?.destroy();
  // A process that has left the group may hold the other pipes open.
  const abandon = (): void => child.stdio.forEach((pipe) => pipe?.destroy());
  const chunks: Buffer[] = [];
  let [bytes, stderr] = [0, ''];
  child.stdout.on('data', (chunk: Buffer) => {
    chunks.push(chunk);
    if (keepsOnlyEnd) chunks.push(Buffer.concat(chunks.splice(0)).subarray(-keptEndBytes));
    else if ((bytes += chunk.length) > maxReplyBytes) abandon();
  });
  child.stderr.setEncoding('utf8').on('data', (text: string) => (stderr = (stderr + text).slice(-maxStderrLength)));
  // A command need not read its input.
  child.stdin.on('error', () => undefined).end(input);
  child.once('exit', killGroup);
  signal.addEventListener('abort', abandon);
  try {
    const [exitCode, killedBy] = (await once(child, 'close')) as [number | null, string | null];
    const stdout = Buffer.concat(chunks).toString('utf8', 0, maxReplyBytes);
    return { stdout, overflowed: bytes > maxReplyBytes, stderr, exitCode, killedBy };
  } finally {
    signal.removeEventListener('abort', abandon);
  }
}
