import { setMaxListeners } from 'node:events';
import pLimit, { type LimitFunction } from 'p-limit';
import { failedOutcome, type Outcome } from '../campaign/outcome.ts';
import type { Notify } from '../emulator/toolchain/cache.ts';
import { usableCores } from '../emulator/toolchain/cores.ts';
import type { Experiment } from '../scenarios/experiment.ts';
import { AdaptiveLimit } from './adaptive-limit.ts';
import { type Backend, requireEmulable } from './backends/backend.ts';
import type { Controller, Evaluation, RunSettings } from './evaluation.ts';
import { outcomeOf, type RecordedOutcome } from './outcome.ts';
import { Disturbed, type Run, type RunResult } from './run.ts';
import { resultsOf, runsOf } from './runs.ts';
import { type Subject, subjectsOf, type Work } from './subjects.ts';

export interface EvaluatorOptions {
  notify: Notify;
  /** Experiments at once. By default it follows from the cores. */
  jobs?: number;
  /** Cores that other work takes turns on too. A controller's virtual experiments then take one turn together. */
  cores?: LimitFunction;
  /** Hears that fewer real-time runs will run at once. Defaults to `notify`. */
  warn?: Notify;
}

/** How often one experiment may be disturbed before it is given up. */
export const maxDisturbances = 10;
/** A real-time run sleeps most of the time, so a core carries several. */
const realTimeRunsPerCore = 4;
const maxBatchSize = 32;
/** Several batches for each core, so that the cores finish together. */
const batchesPerCore = 4;
const skipped = failedOutcome('skipped', 'it hung on an earlier condition');

/** Controllers and experiments in, outcomes out. Everything that ccforge measures goes through here. */
export class Evaluator {
  private readonly notify: Notify;
  private readonly cores: LimitFunction;
  private readonly realTime: AdaptiveLimit;
  private readonly splitsWork: boolean;

  constructor({ notify, jobs, cores, warn = notify }: EvaluatorOptions) {
    this.notify = notify;
    this.cores = cores ?? pLimit(jobs ?? usableCores());
    this.splitsWork = !cores && this.cores.concurrency > 1;
    this.realTime = new AdaptiveLimit(jobs ?? this.cores.concurrency * realTimeRunsPerCore, (size) =>
      warn(`The host keeps disturbing real-time runs, so only ${size} will run at once.`),
    );
  }

  /** The controller's outcomes, in the order of the experiments. */
  async evaluate(controller: Controller, evaluation: Evaluation): Promise<RecordedOutcome[]> {
    for await (const outcomes of this.evaluateEach([controller], evaluation)) return outcomes;
    return [];
  }

  /** Each controller's outcomes in turn, while the later ones are being measured. Equal sources are measured once. */
  async *evaluateEach(controllers: Controller[], evaluation: Evaluation): AsyncGenerator<RecordedOutcome[]> {
    requireEmulable(evaluation.backend, evaluation.experiments);
    const subjects = await subjectsOf(controllers, evaluation);
    const abandoned = new AbortController();
    const signal = AbortSignal.any([abandoned.signal, ...(evaluation.signal ? [evaluation.signal] : [])]);
    setMaxListeners(0, signal);
    const settings = { ...evaluation, signal };
    const measuring = settings.backend.realTime
      ? this.inRealTime(subjects, settings)
      : this.inVirtualTime(subjects, settings);
    const bySource = new Map(subjects.map(({ controller }, index) => [controller.sourceHash, measuring[index]!]));
    // An error is thrown at its controller's turn.
    void Promise.allSettled(measuring);
    try {
      for (const { sourceHash } of controllers) yield await bySource.get(sourceHash)!;
    } finally {
      abandoned.abort();
    }
  }

  /** Waits until this host has room for one more experiment under the backend. */
  admit<Result>({ realTime }: Backend, work: () => Promise<Result>): Promise<Result> {
    return realTime ? this.realTime.admit(work) : this.cores(work);
  }

  /**
   * One try at an experiment, within `admit`. It takes the runs that `results` lacks, up to a failure. If it throws
   * `Disturbed`, the runs before that one are in `results`, for the next try.
   */
  async attempt(
    controller: Controller,
    experiment: Experiment,
    settings: RunSettings,
    results: RunResult[],
  ): Promise<RecordedOutcome> {
    requireEmulable(settings.backend, [experiment]);
    const left = results.every(({ status }) => status === 'ok') ? await runsOf(experiment, settings) : [];
    try {
      for await (const result of this.run(controller, left.slice(results.length), settings)) {
        results.push(result);
        this.realTime.note(false);
        if (result.status !== 'ok') break;
      }
    } catch (error) {
      if (error instanceof Disturbed) this.realTime.note(true);
      throw error;
    }
    return outcomeOf(experiment, results);
  }

  private run({ binary }: Controller, runs: Run[], settings: RunSettings): AsyncGenerator<RunResult> {
    const { backend, controls, signal } = settings;
    signal?.throwIfAborted();
    return resultsOf(backend, { ...controls, candidate: binary }, runs, { notify: this.notify, signal });
  }

  private inVirtualTime(subjects: Subject[], settings: RunSettings): Promise<Outcome[]>[] {
    const total = subjects.reduce((sum, { work }) => sum + work.length, 0);
    const evenSize = Math.ceil(total / this.cores.concurrency / batchesPerCore);
    const size = this.splitsWork ? Math.min(maxBatchSize, evenSize) : total;
    return subjects.map(async ({ controller, outcomes, work }) => {
      // Each experiment after a hang would cost the whole CPU limit.
      let hungAt = Infinity;
      const measure = async (batch: Work[]): Promise<void> => {
        if (batch[0]!.index < hungAt) hungAt = Math.min(await this.measureBatch(controller, batch, settings), hungAt);
      };
      const batches: Promise<void>[] = [];
      for (let from = 0; from < work.length; from += size)
        batches.push(this.cores(measure, work.slice(from, from + size)));
      await Promise.all(batches);
      // All that follows the first hang is dropped, measured or not, so that the number of jobs changes nothing.
      for (const { index } of work) if (index > hungAt) outcomes[index] = undefined;
      return outcomes.map((outcome) => outcome ?? skipped);
    });
  }

  /** One warm emulator takes all of the batch's runs. Returns the index of the experiment that hung, or Infinity. */
  private async measureBatch(controller: Controller, batch: Work[], settings: RunSettings): Promise<number> {
    let [done, results] = [0, [] as RunResult[]];
    const allRuns = batch.flatMap(({ runs }) => runs);
    for await (const result of this.run(controller, allRuns, settings)) {
      const { index, experiment, runs, finish } = batch[done]!;
      if (result.status === 'hung') {
        finish(outcomeOf(experiment, [result]));
        return index;
      }
      if (results.push(result) < runs.length) continue;
      finish(outcomeOf(experiment, results));
      [done, results] = [done + 1, []];
    }
    return Infinity;
  }

  private inRealTime(subjects: Subject[], settings: RunSettings): Promise<Outcome[]>[] {
    // Experiment by experiment, so that the controllers meet the same weather on the host.
    const started = subjects
      .flatMap(({ controller, work }) => work.map((each) => ({ controller, ...each })))
      .sort((a, b) => a.index - b.index)
      .map(({ controller, experiment, finish }) => ({
        controller,
        done: this.untilUndisturbed(controller, experiment, settings).then(finish),
      }));
    return subjects.map(async ({ controller, outcomes }) => {
      await Promise.all(started.flatMap((each) => (each.controller === controller ? [each.done] : [])));
      return outcomes.map((outcome) => outcome ?? skipped);
    });
  }

  private async untilUndisturbed(
    controller: Controller,
    experiment: Experiment,
    settings: RunSettings,
  ): Promise<Outcome> {
    const results: RunResult[] = [];
    for (let disturbances = 1; ; disturbances++) {
      try {
        // Each try queues anew, so that a lower limit takes effect.
        return await this.admit(settings.backend, () => this.attempt(controller, experiment, settings, results));
      } catch (error) {
        if (!(error instanceof Disturbed)) throw error;
        this.notify(`${experiment.condition.trace}: ${error.message}, so the run is thrown away.`);
        if (disturbances === maxDisturbances) return failedOutcome('disturbed', error.message);
      }
    }
  }
}
