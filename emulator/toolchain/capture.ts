import { spawn } from 'node:child_process';

export interface Captured {
  failed: boolean;
  stdout: string;
  stderr: string;
  /** Both, in the order of arrival. */
  all: string;
}

export interface CaptureOptions {
  cwd: string;
  /** The whole environment. */
  env: NodeJS.ProcessEnv;
  input?: string;
}

/** Runs a program to its end. execa would too, but loading it costs `check` and `eval` as much CPU as a compile. */
export function capture(path: string, args: string[], { cwd, env, input }: CaptureOptions): Promise<Captured> {
  return new Promise((resolve) => {
    const child = spawn(path, args, { cwd, env });
    const output = { stdout: '', stderr: '', all: '' };
    const note = (stream: 'stdout' | 'stderr', text: string): void => {
      output[stream] += text;
      output.all += text;
    };
    child.stdout.setEncoding('utf8').on('data', (text: string) => note('stdout', text));
    child.stderr.setEncoding('utf8').on('data', (text: string) => note('stderr', text));
    child.on('error', ({ message }) => note('stderr', message));
    // A write to a program that has ended shows as its exit.
    child.stdin.on('error', () => undefined).end(input);
    child.on('close', (exitCode) => resolve({ ...output, failed: exitCode !== 0 }));
  });
}
