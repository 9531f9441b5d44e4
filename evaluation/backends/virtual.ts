import { candidateEnvironment } from '../../emulator/toolchain/environment.ts';
import { jobRefusal } from '../../emulator/toolchain/job.ts';
import { program } from '../../emulator/toolchain/programs.ts';
import { removeFolder, scratchFolder } from '../../emulator/toolchain/scratch.ts';
import type { FinishedRun } from '../run.ts';
import type { Backend } from './backend.ts';
import { failureOf, signalName } from './exit.ts';
import { jobOf, scheduleFolder, writeControllers } from './job.ts';
import { startProcess } from './process.ts';

interface Answer extends Omit<FinishedRun, 'status'> {
  exitCode: number;
  signal: number;
  peakMemoryKb: number;
}

/** Hears what is no part of a result, since it differs from machine to machine. */
interface Observer {
  onStderr?(text: string): void;
  onPeakMemory?(kilobytes: number): void;
}

const sanitizerOptions = { ASAN_OPTIONS: 'detect_leaks=0:symbolize=0' };

/** `tuned` is for the search; `plain` is the check on it; `sanitized` takes a controller compiled with sanitizers. */
export function virtualBackend(
  build: 'tuned' | 'plain' | 'sanitized',
  observer: Observer = {},
  { cachesSchedules = true } = {},
): Backend {
  return {
    name: 'virtual',
    realTime: false,
    refusal: jobRefusal,
    prepare: (notify) => program(build, notify),
    async *run(controllers, runs, { notify, signal }) {
      const { path, identity } = await program(build, notify);
      const env = { ...candidateEnvironment(), ...(build === 'sanitized' ? sanitizerOptions : {}) };
      const folder = await scratchFolder();
      const cwd = await scheduleFolder(runs, cachesSchedules ? undefined : folder);
      const emulator = startProcess(path, [identity, ...(await writeControllers(folder, controllers))], {
        cwd,
        env,
        signal,
      });
      try {
        emulator.input.end(runs.map((run) => `${jobOf(run, build === 'tuned' ? 30 : 100)}\n`).join(''));
        for (let left = runs.length; left > 0; left--) {
          const answer = await emulator.next<Answer>();
          if (answer === undefined) {
            const exit = await emulator.exit;
            throw new Error(
              `The emulator stopped (${exit.signal ?? `exit code ${exit.exitCode}`}). ${emulator.stderr()}`,
            );
          }
          const { exitCode, signal: signalNumber, flows, link, packets, recording } = answer;
          observer.onPeakMemory?.(answer.peakMemoryKb);
          yield exitCode === 0 && signalNumber === 0
            ? { status: 'ok', flows, link, packets, recording }
            : failureOf(exitCode, signalName(signalNumber), emulator.stderr());
        }
      } finally {
        await emulator.stop();
        observer.onStderr?.(emulator.stderr());
        await removeFolder(folder);
      }
    },
  };
}
