import type { OverTime } from '../../campaign/conversation.ts';
import type { Condition } from '../../campaign/measurement.ts';
import type { Outcome } from '../../campaign/outcome.ts';
import { limitsOf } from '../../campaign/requirements.ts';
import type { Task } from '../../campaign/work.ts';
import type { ScenarioComparison } from '../../evaluation/compare/comparison.ts';
import { glance } from '../../evaluation/compare/glance.ts';
import type { Controller } from '../../evaluation/evaluation.ts';
import { recordRun } from '../../evaluation/time-series.ts';
import { measurementOn } from '../../scenarios/measurement.ts';
import { scenarioExperiment } from '../../scenarios/scenario-experiment.ts';
import { type Campaign, controlsOf } from '../../store/campaigns.ts';
import { contendersOf } from '../../store/candidates.ts';
import { getRound } from '../../store/rounds.ts';
import { inChunks } from '../../store/rows.ts';
import type { Database } from '../../store/tables.ts';
import { completeTask } from '../../store/tasks.ts';
import { type Gate, gatesOf } from '../requirements/gates.ts';
import { searchBaseline } from '../search-baseline.ts';
import { StoredMeasurements } from '../stored-outcomes.ts';
import { type Judging, scenarioSettings } from '../tasks/against-stock.ts';
import { controllerOf, settingsOf } from '../tasks/measuring.ts';
import { trialOf } from '../trial.ts';
import { Comparison } from './comparison.ts';
import { describeRun } from '../describe-run.ts';
import { describeCondition } from './groups.ts';
import { mostReplicates, type Sample, sampleOf } from './sample.ts';
import { Standing } from './standing.ts';

/** What one attempt at answering a call works with. */
export interface Answering extends Judging {
  /** Hears of each measurement that the store lacked. */
  onMeasured(): void;
}

/** Several batches for each call, so that it has all the cores. */
const batchesPerReplicate = 4;

const mostNeeded = { ofBreach: 3, inAll: 12 };

/** The conditions on which a round's parents break a limit worst. A writer cannot mend what its calls do not run. */
async function beyondLimits(db: Database, campaign: Campaign, round: number): Promise<number[]> {
  if (limitsOf(campaign.config).length === 0) return [];
  const [{ parents }, contenders] = [await getRound(db, campaign.name, round), await contendersOf(db, campaign.name)];
  const breaches = parents.flatMap((parent) => contenders.find(({ id }) => id === parent)?.breaches ?? []);
  const indexes = breaches.flatMap(({ conditions = [] }) => conditions.slice(0, mostNeeded.ofBreach));
  return [...new Set(indexes)].slice(0, mostNeeded.inAll);
}

/** Measures versions on a round's sample. It stores their measurements, and no candidate, so nothing is ranked by it. */
export class Bench {
  private constructor(
    private readonly measuring: Answering,
    private readonly campaign: Campaign,
    private readonly round: number,
    private readonly sample: Sample,
    private readonly gates: Gate[],
  ) {}

  static async of(measuring: Answering, campaign: Campaign, round: number): Promise<Bench> {
    const { conditions, stockFigures } = await searchBaseline(measuring.db, campaign, 'pilot');
    const packets = new Map(conditions.map((condition, index) => [condition, stockFigures[index]?.packets ?? 0]));
    const needed = (await beyondLimits(measuring.db, campaign, round)).map((index) => conditions[index]!);
    const sample = sampleOf(campaign.config, round, conditions, (condition) => packets.get(condition)!, needed);
    return new Bench(measuring, campaign, round, sample, await gatesOf(measuring.db, campaign));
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

  async standing(version: Controller, parent: Controller, comparison: Comparison): Promise<Standing> {
    return new Standing(comparison, this.gates, {
      parent: await this.glance(parent),
      version: await this.glance(version),
    });
  }

  /** What to say if a call asks for a condition that the sample lacks. */
  missingCondition({ condition = 0 }: OverTime): string | undefined {
    const length = this.sample.conditions.length + this.gates.length;
    return condition > length ? `There is no condition ${condition} to show. They go from 1 to ${length}.` : undefined;
  }

  /** One run as text: on the condition or gate that the call names, or else where the version does worst. */
  async showOverTime(version: Controller, standing: Standing, worst: Condition, overTime: OverTime): Promise<string> {
    const { measuring, campaign, sample, gates } = this;
    const number = overTime.condition || (standing.worstGate() ?? sample.conditions.indexOf(worst) + 1);
    const [gate, trial] = [gates[number - 1 - sample.conditions.length], trialOf(campaign, this.taskOf(version, 0))];
    const experiment = gate
      ? scenarioExperiment(gate, standing.typicalRun(gate))
      : measurementOn(sample.conditions[number - 1]!, trial.load);
    const [{ condition }, run] = [experiment, experiment.runs[0]!];
    const settings = { ...(await settingsOf(measuring, campaign, trial, [experiment])), signal: measuring.signal };
    const series = await recordRun(measuring.evaluator, version, { condition, run }, settings);
    const scenario = run.role === 'download' ? undefined : run.scenario;
    const shown =
      typeof series === 'string' ? `It ended as ${series}` : describeRun(series, overTime, undefined, scenario);
    const where = gate ? `condition ${number} (${gate.name})` : describeCondition(sample, condition);
    return `${scenario ? 'Its first flow in a run' : 'A download'} on ${where}:\n${shown}`;
  }

  /** In parts, so that a call has all the cores. The runs are stored, since later calls meet the same versions. */
  private async glance(candidate: Controller): Promise<ScenarioComparison[]> {
    const { measuring, campaign, gates } = this;
    if (gates.length === 0) return [];
    const task = this.taskOf(candidate, 0);
    const cache = new StoredMeasurements(measuring.db, trialOf(campaign, task));
    const settings = { ...(await scenarioSettings(measuring, campaign, task, gates)), cache };
    const baseline = await controllerOf(measuring, campaign, controlsOf(campaign).stockId);
    const parts = [...inChunks(gates, Math.ceil(gates.length / batchesPerReplicate))];
    const glances = await Promise.all(
      parts.map((part) => glance(measuring.evaluator, { candidate, baseline }, part, settings)),
    );
    await measuring.db.transaction().execute((change) => cache.save(change));
    return glances.flat();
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
