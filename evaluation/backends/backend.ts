import { conditionLabel } from '../../campaign/setup.ts';
import { UserError } from '../../campaign/user-error.ts';
import type { Notify } from '../../emulator/toolchain/cache.ts';
import type { Binary } from '../../emulator/toolchain/compile.ts';
import type { Experiment } from '../../scenarios/experiment.ts';
import type { Scenario } from '../../scenarios/scenario.ts';
import type { Run, RunResult } from '../run.ts';

export interface RunContext {
  notify: Notify;
  signal?: AbortSignal;
}

/** A way to take runs. A fault of the candidate is a result; a fault of the machine is thrown. */
export interface Backend {
  name: string;
  /** Its runs take wall-clock time and need a quiet host. */
  realTime: boolean;
  /** Why it cannot emulate the scenario, if it cannot. The answer is the same on every machine. */
  refusal(scenario: Scenario): string | undefined;
  /** Builds what it needs, or says what is missing. */
  prepare(notify: Notify): Promise<unknown>;
  /** A result for each run, in order. A run's Nth flow has the Nth controller. */
  run(controllers: Binary[], runs: Run[], context: RunContext): AsyncIterable<RunResult>;
}

export function requireEmulable(backend: Backend, experiments: Experiment[]): void {
  for (const { condition, runs } of experiments) {
    const refusal = runs.map(({ scenario }) => backend.refusal(scenario)).find(Boolean);
    if (!refusal) continue;
    throw new UserError(
      `The ${backend.name} backend cannot emulate ${conditionLabel(condition)}: ${refusal}. ` +
        'Change that, or choose another backend.',
    );
  }
}
