import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import type { Writable } from 'node:stream';

export interface Exit {
  exitCode: number;
  signal: string | undefined;
}

/** A process that answers in lines of JSON. */
export interface EmulatorProcess {
  input: Writable;
  /** Undefined once it has ended. */
  next<T>(): Promise<T | undefined>;
  exit: Promise<Exit>;
  stderr(): string;
  /** Ends its process group, and waits. */
  stop(): Promise<void>;
}

export interface ProcessOptions {
  cwd: string;
  env: NodeJS.ProcessEnv;
  signal?: AbortSignal;
  /** How long it gets to end by itself once its input is closed. */
  graceMs?: number;
}

const maxStderrLength = 64_000;

export function startProcess(
  path: string,
  args: string[],
  { cwd, env, signal, graceMs = 0 }: ProcessOptions,
): EmulatorProcess {
  signal?.throwIfAborted();
  // A group of its own keeps the terminal's Ctrl-C from it; it dies with its parent all the same.
  const child = spawn(path, args, { cwd, env, detached: true });
  let stderr = '';
  let ended = false;
  const note = (text: string): void => void (stderr = (stderr + text).slice(0, maxStderrLength));
  const kill = (): void => {
    try {
      if (!ended && child.pid !== undefined) process.kill(-child.pid, 'SIGKILL');
    } catch {
      // It has just gone.
    }
  };
  const end = (): void => {
    child.stdin.destroy();
    setTimeout(kill, graceMs).unref();
  };
  child.on('error', (error) => note(error.message));
  child.stderr.setEncoding('utf8').on('data', note);
  // A write to a process that has died shows as its exit.
  child.stdin.on('error', () => undefined);
  signal?.addEventListener('abort', end);
  const exit = new Promise<Exit>((resolve) => {
    child.on('close', (exitCode, killedBy) => {
      ended = true;
      signal?.removeEventListener('abort', end);
      resolve({ exitCode: exitCode ?? 0, signal: killedBy ?? undefined });
    });
  });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    input: child.stdin,
    exit,
    stderr: () => stderr,
    async next<T>() {
      const line = await lines.next();
      signal?.throwIfAborted();
      return line.done ? undefined : (JSON.parse(line.value) as T);
    },
    async stop() {
      end();
      child.stdout.resume();
      await exit;
    },
  };
}
