import { constants } from 'node:os';
import { UserError } from '../../campaign/user-error.ts';
import type { FailedRun } from '../run.ts';

const crashes: Record<string, string> = {
  SIGFPE: 'it divided by zero (SIGFPE)',
  SIGSEGV: 'it used a bad pointer or overran the stack (SIGSEGV)',
  SIGBUS: 'it used a bad pointer (SIGBUS)',
  SIGILL: 'it reached code that the compiler knew to be undefined (SIGILL)',
  SIGTRAP: 'it reached code that the compiler knew to be undefined (SIGTRAP)',
  SIGABRT: 'it failed an assertion, corrupted the heap or ran out of memory (SIGABRT)',
  SIGSYS: 'it made a system call that the sandbox forbids (SIGSYS)',
};

// The codes are those of emulator/load/fail.h.
const violations: Record<number, string> = {
  70: "it changed the connection's settings",
  71: "it changed the connection's flow control",
};
const machineFault = 60;
const noSeccomp = 61;

/** What the end of a candidate's process means. Throws where the machine is at fault. */
export function failureOf(exitCode: number, signal: string | undefined, stderr: string): FailedRun {
  if (exitCode === noSeccomp) {
    throw new UserError(
      'This kernel refuses seccomp filters, which keep model-written code from your files and network. ' +
        'Use a kernel or container that allows them, or set CCFORGE_NO_SECCOMP=1 to run without.',
    );
  }
  if (signal === 'SIGXCPU') return { status: 'hung', reason: 'it ran past its limit of CPU time' };
  const violation = violations[exitCode];
  if (violation) return { status: 'invalid', reason: violation };
  const crash = signal === undefined ? undefined : crashes[signal];
  if (crash) return { status: 'crashed', reason: crash };
  if (signal !== undefined || exitCode === machineFault) {
    throw new Error(`The emulator stopped (${signal ?? `exit code ${exitCode}`}). ${stderr.trim().slice(-400)}`);
  }
  return { status: 'crashed', reason: `it ended the process with exit code ${exitCode}` };
}

export function signalName(number: number): string | undefined {
  if (number === 0) return undefined;
  return Object.entries(constants.signals).find(([, value]) => value === number)?.[0] ?? `signal ${number}`;
}
