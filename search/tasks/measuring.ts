import type { Condition } from '../../campaign/measurement.ts';
import { type Outcome, ran } from '../../campaign/outcome.ts';
import { conditionLabel } from '../../campaign/setup.ts';
import type { BuildCache } from '../../candidates/build-cache.ts';
import type { Backend } from '../../evaluation/backends/backend.ts';
import type { Controller, RunSettings } from '../../evaluation/evaluation.ts';
import type { Evaluator } from '../../evaluation/evaluator.ts';
import type { Experiment } from '../../scenarios/experiment.ts';
import { type Campaign, controlsOf } from '../../store/campaigns.ts';
import { storedSchedules } from '../../store/schedules.ts';
import type { Database } from '../../store/tables.ts';
import type { Trial } from '../trial.ts';

/** What a worker measures its tasks with. */
export interface Measuring {
  db: Database;
  builds: BuildCache;
  evaluator: Evaluator;
  backendOf(name: Trial['backend']): Backend;
}

export async function controllerOf({ builds }: Measuring, campaign: Campaign, id: string): Promise<Controller> {
  return { sourceHash: id, binary: await builds.binary(campaign, id) };
}

/** A trial's settings, with the controls that these experiments have flows of. */
export async function settingsOf(
  { db, builds, backendOf }: Measuring,
  campaign: Campaign,
  { backend, seed }: Trial,
  experiments: Experiment[],
): Promise<RunSettings> {
  const { stockId, cubicId } = controlsOf(campaign);
  const flows = experiments.flatMap(({ runs }) => runs.flatMap(({ scenario }) => scenario.flows));
  const controls: RunSettings['controls'] = {};
  for (const [name, id] of [
    ['stock', stockId],
    ['cubic', cubicId],
  ] as const) {
    if (flows.some(({ controller }) => controller === name)) controls[name] = await builds.binary(campaign, id);
  }
  if (flows.some(({ controller }) => controller === 'repaired')) controls.repaired = await builds.repaired(campaign);
  return { backend: backendOf(backend), schedules: storedSchedules(db), seed, controls };
}

export function disqualification(condition: Condition, outcome: Outcome): string | undefined {
  return ran(outcome) ? undefined : `${outcome.status} on ${conditionLabel(condition)}: ${outcome.reason}`;
}
