import type { Outcome } from '../campaign/outcome.ts';
import type { Binary } from '../emulator/toolchain/compile.ts';
import type { Experiment } from '../scenarios/experiment.ts';
import type { Backend } from './backends/backend.ts';
import type { Binaries, Schedules } from './runs.ts';

/** A compiled source. */
export interface Controller {
  sourceHash: string;
  binary: Binary;
}

/** Outcomes by the content of source and experiment. One cache serves one toolchain, backend and seed. */
export interface OutcomeCache {
  find(sourceHash: string, experiments: Experiment[]): Promise<(Outcome | undefined)[]>;
  add(sourceHash: string, experiment: Experiment, outcome: Outcome): void;
}

export interface RunSettings {
  backend: Backend;
  schedules: Schedules;
  seed: number;
  /** For the flows that name them. */
  controls?: Omit<Binaries, 'candidate'>;
  /** Asks for each run step by step, in virtual time. */
  recorded?: boolean;
  stepMs?: number;
  signal?: AbortSignal;
}

export interface Evaluation extends RunSettings {
  experiments: Experiment[];
  cache?: OutcomeCache;
  /** Counts the outcomes that were not in the cache. */
  onProgress?(measured: number, of: number): void;
}
