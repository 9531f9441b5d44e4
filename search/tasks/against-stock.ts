import type { Task, TaskResult } from '../../campaign/work.ts';
import type { ScenarioComparison } from '../../evaluation/compare/comparison.ts';
import type { Contestants } from '../../evaluation/compare/paired-runs.ts';
import type { RunSettings } from '../../evaluation/evaluation.ts';
import type { NamedScenario } from '../../scenarios/scenario.ts';
import { scenarioExperiment } from '../../scenarios/scenario-experiment.ts';
import { type Campaign, controlsOf } from '../../store/campaigns.ts';
import type { Database } from '../../store/tables.ts';
import { StoredMeasurements } from '../stored-outcomes.ts';
import { trialOf } from '../trial.ts';
import { backends } from '../../evaluation/backends/index.ts';
import type { Notify } from '../../emulator/toolchain/cache.ts';
import type { LimitFunction } from 'p-limit';
import { controllerOf, type Measuring, settingsOf } from './measuring.ts';

/** What one attempt at judging a candidate works with. */
export interface Judging extends Measuring {
  cores: LimitFunction;
  notify: Notify;
  signal: AbortSignal;
}

/** What such a task found, and what must be stored with that. */
export interface Judgement {
  result: TaskResult;
  /** How many scenarios it judged, if they count as the search's evaluations. */
  evaluations: number;
  /** Why the candidate is out, whatever the campaign requires. */
  failure?: string;
  save(change: Database): Promise<void>;
}

/** The first fault that no campaign puts up with. A stall is a regression like any other. */
export function faultIn(judged: Pick<ScenarioComparison, 'name' | 'failure'>[]): string | undefined {
  const failed = judged.find(({ failure }) => failure && failure.kind !== 'stalled');
  return failed && `${failed.failure!.kind} in the scenario ${failed.name}: ${failed.failure!.reason}`;
}

/** A backend of the user's own takes no scenarios, so these runs always have the built-in one. */
export async function scenarioSettings(
  judging: Judging,
  campaign: Campaign,
  task: Task,
  scenarios: NamedScenario[],
): Promise<RunSettings> {
  const experiments = scenarios.map((named) => scenarioExperiment(named, 0));
  const settings = await settingsOf(judging, campaign, trialOf(campaign, task), experiments);
  return { ...settings, backend: backends.virtual, signal: judging.signal };
}

/** The task's candidate and stock. Only stock's runs are kept, since every other candidate needs them too. */
export async function againstStock(
  judging: Judging,
  campaign: Campaign,
  task: Task,
): Promise<{ contestants: Contestants; cache: StoredMeasurements }> {
  const { stockId } = controlsOf(campaign);
  const candidate = await controllerOf(judging, campaign, task.subject);
  const baseline = await controllerOf(judging, campaign, stockId);
  return {
    contestants: { candidate, baseline },
    cache: new StoredMeasurements(judging.db, trialOf(campaign, task), stockId),
  };
}
