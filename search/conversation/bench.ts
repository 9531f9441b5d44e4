import type { LimitFunction } from 'p-limit';
import type { OverTime } from '../../campaign/conversation.ts';
import type { Condition } from '../../campaign/measurement.ts';
import type { Outcome } from '../../campaign/outcome.ts';
import type { Task } from '../../campaign/work.ts';
import type { Notify } from '../../emulator/toolchain/cache.ts';
import type { Controller } from '../../evaluation/evaluation.ts';
import { recordRun } from '../../evaluation/time-series.ts';
import { measurementOn } from '../../scenarios/measurement.ts';
import { type Campaign, controlsOf } from '../../store/campaigns.ts';
import { inChunks } from '../../store/rows.ts';
import { completeTask } from '../../store/tasks.ts';
import { searchBaseline } from '../search-baseline.ts';
import { StoredMeasurements } from '../stored-outcomes.ts';
import { controllerOf, type Measuring, settingsOf } from '../tasks/measuring.ts';
import { trialOf } from '../trial.ts';
import { Comparison } from './comparison.ts';
import { describeRun } from '../describe-run.ts';
import { describeCondition } from './groups.ts';
import { mostReplicates, type Sample, sampleOf } from './sample.ts';

/** What one attempt at answering a call works with. */
export interface Answering extends Measuring {
  cores: LimitFunction;
  notify: Notify;
  signal: AbortSignal;
  /** Hears of each measurement that the store lacked. */
  onMeasured(): void;
}

/** Several batches for each call, so that it has all the cores. */
const batchesPerReplicate = 4;

/** Measures versions on a round's sample. It stores their measurements, and no candidate, so nothing is ranked by it. */
export class Bench {
  private constructor(
    private readonly measuring: Answering,
    private readonly campaign: Campaign,
    private readonly round: number,
    private readonly sample: Sample,
  ) {}

  static async of(measuring: Answering, campaign: Campaign, round: number): Promise<Bench> {
    const { conditions, stockFigures } = await searchBaseline(measuring.db, campaign, 'pilot');
    const packets = new Map(conditions.map((condition, index) => [condition, stockFigures[index]?.packets ?? 0]));
    const sample = sampleOf(campaign.config, round, conditions, (condition) => packets.get(condition)!);
    return new Bench(measuring, campaign, round, sample);
  }

  async compare(version: Controller, other: Controller): Promise<Comparison> {
    const { measuring, campaign, sample } = this;
    const stock = await this.measure(await controllerOf(measuring, campaign, controlsOf(campaign).stockId));
    const parent = await this.measure(other);
    const rows = (await this.measure(version)).map((outcome, index) => ({
      condition: sample.conditions[index % sample.conditions.length]!,
      ...{ version: outcome, parent: parent[index]!, stock: stock[index]! },
    }));
    return new Comparison(campaign, sample, rows);
  }

  /** What to say if a call asks for a condition that the sample lacks. */
  missingCondition({ condition = 0 }: OverTime): string | undefined {
    const { length } = this.sample.conditions;
    return condition > length ? `There is no condition ${condition} to show. They go from 1 to ${length}.` : undefined;
  }

  /** The first download of the measurement on one condition, as text. */
  async showOverTime(version: Controller, byDefault: Condition, overTime: OverTime): Promise<string> {
    const { measuring, campaign, sample } = this;
    const condition = overTime.condition ? sample.conditions[overTime.condition - 1]! : byDefault;
    const trial = trialOf(campaign, this.taskOf(version, 0));
    const settings = { ...(await settingsOf(measuring, campaign, trial, [])), signal: measuring.signal };
    const run = measurementOn(condition, trial.load).runs[0]!;
    const series = await recordRun(measuring.evaluator, version, { condition, run }, settings);
    const shown = typeof series === 'string' ? `It ended as ${series}` : describeRun(series, overTime);
    return `A download on ${describeCondition(sample, condition)}:\n${shown}`;
  }

  /** A round has seeds of its own, since its parents may have been chosen on those of the last. */
  private taskOf({ sourceHash: subject }: Controller, replicate: number): Task {
    const { campaign, round } = this;
    const place = { replicate: round * mostReplicates + replicate, part: 0, series: 0 };
    return { campaign: campaign.name, phase: 'conversation', subject, ...place };
  }

  /** The outcomes on all conditions, replicate by replicate. */
  private async measure(controller: Controller): Promise<Outcome[]> {
    const tasks = Array.from({ length: this.sample.replicates }, (_, replicate) => this.taskOf(controller, replicate));
    return (await Promise.all(tasks.map((task) => this.take(controller, task)))).flat();
  }

  private async take(controller: Controller, task: Task): Promise<Outcome[]> {
    const { measuring, campaign, sample } = this;
    const { db, evaluator, signal, onMeasured: onProgress } = measuring;
    const trial = trialOf(campaign, task);
    const all = sample.conditions.map((condition) => measurementOn(condition, trial.load));
    const cache = new StoredMeasurements(db, trial);
    const settings = { ...(await settingsOf(measuring, campaign, trial, all)), signal, cache, onProgress };
    const batches = [...inChunks(all, Math.ceil(all.length / batchesPerReplicate))];
    const measured = batches.map((experiments) => evaluator.evaluate(controller, { ...settings, experiments }));
    const outcomes = (await Promise.all(measured)).flat();
    await db.transaction().execute(async (change) => {
      await completeTask(change, task, outcomes.filter(({ status }) => status !== 'skipped').length);
      await cache.save(change);
    });
    return outcomes;
  }
}
