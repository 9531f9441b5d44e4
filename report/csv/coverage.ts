import { conditionsOfTask, verifyConditions } from '../../search/scope.ts';
import { type Trial, trialOf } from '../../search/trial.ts';
import { baselineOf } from '../../search/scores.ts';
import type { Metrics } from '../../campaign/outcome.ts';
import type { Condition } from '../../campaign/measurement.ts';
import { stockReplicates, verifyStockReplicates } from '../../campaign/setup.ts';
import type { Phase, Task } from '../../campaign/work.ts';
import type { Campaign } from '../../store/campaigns.ts';
import type { Database } from '../../store/tables.ts';

/** The conditions that a controller was measured on in one trial, each with stock's figures. */
export interface Coverage {
  trial: Trial;
  seeds: string;
  replicate: number;
  stockFigures: Map<Condition, Metrics | undefined>;
}

/** The phases that store measurements, and the set of seeds that each uses. */
const seedsOfPhase: Partial<Record<Phase, string>> = {
  baseline: 'search',
  pilot: 'search',
  screen: 'search',
  confirm: 'confirm',
  strip: 'strip',
  report: 'report',
  verify: 'verify',
};
export const measuringPhases = Object.keys(seedsOfPhase) as Phase[];

async function coverageOfTask(db: Database, campaign: Campaign, task: Task): Promise<Coverage> {
  const { phase, series, part, replicate } = task;
  const verifying = phase === 'verify';
  const conditions = verifying
    ? verifyConditions(campaign).slice(part, part + 1)
    : await conditionsOfTask(db, campaign, task);
  const replicates = verifying ? verifyStockReplicates : stockReplicates;
  const { stockFigures } = await baselineOf(db, { campaign, phase, series, conditions }, replicates);
  return {
    trial: trialOf(campaign, task),
    seeds: seedsOfPhase[phase] ?? phase,
    replicate,
    stockFigures: new Map(conditions.map((condition, index) => [condition, stockFigures[index]])),
  };
}

/** Campaigns share measurements, so only its tasks tell which are a campaign's. Give it one controller's at a time. */
export function coverageReader(db: Database, campaign: Campaign): (tasks: Task[]) => Promise<Coverage[]> {
  const known = new Map<string, Coverage>();
  return async (tasks) => {
    const byTrial = new Map<string, Coverage>();
    for (const task of tasks) {
      const key = [task.phase, task.series, task.replicate, task.part].join();
      const coverage = known.get(key) ?? (await coverageOfTask(db, campaign, task));
      known.set(key, coverage);
      const earlier = byTrial.get(coverage.trial.key)?.stockFigures ?? [];
      byTrial.set(coverage.trial.key, { ...coverage, stockFigures: new Map([...earlier, ...coverage.stockFigures]) });
    }
    return [...byTrial.values()];
  };
}
