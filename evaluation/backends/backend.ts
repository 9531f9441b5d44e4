import type { Notify } from '../../emulator/toolchain/cache.ts';
import type { Binary } from '../../emulator/toolchain/compile.ts';
import type { Run, RunResult } from '../run.ts';

export interface RunContext {
  notify: Notify;
  signal?: AbortSignal;
}

/** A way to take runs. A fault of the candidate is a result; a fault of the machine is thrown. */
export interface Backend {
  /** Its runs take wall-clock time and need a quiet host. */
  realTime: boolean;
  /** Builds what it needs, or says what is missing. */
  prepare(notify: Notify): Promise<unknown>;
  /** A result for each run, in order. `controllers` holds the candidate, then the rival if a run has one. */
  run(controllers: Binary[], runs: Run[], context: RunContext): AsyncIterable<RunResult>;
}
