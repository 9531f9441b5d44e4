import type { Aims } from '../campaign/aims.ts';
import type { Condition, Schedule } from '../campaign/measurement.ts';
import type { MetricName } from '../campaign/metrics.ts';
import { metricsFrom, type Outcome, type OutcomeStatus, ran } from '../campaign/outcome.ts';
import { defaults } from '../campaign/defaults.ts';
import type { ReadingName } from '../campaign/readings.ts';
import type { CampaignConfig, Load } from '../campaign/schema.ts';
import { loadOf } from '../campaign/setup.ts';
import type { Rejection } from '../campaign/source.ts';
import type { Built } from '../candidates/builder.ts';
import type { Notify } from '../emulator/toolchain/cache.ts';
import { conditionsAcross, queueSizes, schedulesOf } from '../scenarios/conditions.ts';
import type { Experiment } from '../scenarios/experiment.ts';
import { measurementOn } from '../scenarios/measurement.ts';
import { loadTraceSet } from '../traces/load.ts';
import type { ReadingOptions } from '../traces/trace-file.ts';
import type { Controller } from './evaluation.ts';
import { scoreOn } from './objective.ts';
import {
  type Listeners,
  type MeasuringSettings,
  outcomesOfPatches,
  type Patch,
  type PatchOutcomes,
} from './patch-outcomes.ts';
import { readingsThatApply } from './readings.ts';
import { stockFiguresOf } from './stock-figures.ts';

export interface TraceSettings extends ReadingOptions {
  traces: string | string[];
  scale: number;
  rttMs: number | number[];
  queueBytes?: number[];
  randomLoss: number | number[];
  seed: number;
}

export interface PatchSettings extends MeasuringSettings, Pick<CampaignConfig, 'require'> {
  load: Load;
  utility: Aims;
  /** Further seeds to measure stock on, as a campaign does. */
  stockSeeds?: number[];
}

/** One patch on one condition. It has the metrics that its load or its scenario gives, which are null if it did not run. */
export interface PatchRow extends Partial<Record<MetricName | ReadingName, number | null>> {
  candidate: string;
  domain: string;
  trace: string;
  rttMs: number;
  queueBytes: number;
  randomLoss: number;
  status: OutcomeStatus | Rejection['status'];
  reason: string | null;
  /** Against stock. */
  utility: number | null;
  msquic: string;
}

export interface PatchResult extends PatchOutcomes {
  rows: PatchRow[];
}

export interface TraceConditions {
  conditions: Condition[];
  schedules: Map<string, Schedule>;
}

export interface PatchesEvaluated extends TraceConditions {
  stock: Controller;
  results: PatchResult[];
}

export function readConditions(settings: TraceSettings, notify: Notify): TraceConditions {
  const traces = loadTraceSet({ ...settings, domain: 'traces', files: settings.traces }, settings.seed, notify);
  const queuesAt = (rttMs: number): number[] =>
    settings.queueBytes ?? queueSizes(traces, rttMs, defaults.network.queues);
  return { conditions: conditionsAcross(traces, settings, queuesAt), schedules: schedulesOf(traces) };
}

function hasFigures(result: Outcome | Rejection | undefined): result is Outcome {
  return result !== undefined && 'packets' in result && result.status !== 'disturbed';
}

function figuresIn({ condition: { searched }, runs }: Experiment, outcome?: Outcome): Partial<PatchRow> {
  const metrics = metricsFrom(runs.map(({ role }) => role)).map((name) => [name, outcome?.[name] ?? null] as const);
  const readings = (searched ? readingsThatApply(searched.scenario) : []).map(
    (name) => [name, outcome?.readings?.[name] ?? null] as const,
  );
  return Object.fromEntries([...readings, ...metrics]);
}

/** Stock's outcomes on the patches' seed, with the figures of all its replicates. */
function pooled([first, ...others]: PatchOutcomes[], { backend }: PatchSettings): Outcome[] {
  return first!.outcomes.map((outcome, index) => {
    const replicates = [outcome, ...others.map(({ outcomes }) => outcomes[index]!)].filter(ran);
    return { ...outcome, ...stockFiguresOf(replicates, backend === 'virtual') };
  });
}

/** What `eval` does on conditions, with all that a plot of it needs. `onResult` gets each result once it is complete. */
export async function measurePatches(
  patches: Patch[],
  { conditions, schedules }: TraceConditions,
  settings: PatchSettings,
  listeners: Listeners & { onResult?(result: PatchResult): void },
): Promise<PatchesEvaluated> {
  const experiments = conditions.map((condition) => measurementOn(condition, loadOf(settings)));
  const measure = (these: Patch[], seed: number): AsyncGenerator<PatchOutcomes> =>
    outcomesOfPatches(these, { experiments, schedules }, { ...settings, seed }, listeners);
  const replicates: PatchOutcomes[] = [];
  for (const seed of settings.stockSeeds ?? []) {
    for await (const replicate of measure(['stock'], seed)) replicates.push(replicate);
  }

  const results: PatchResult[] = [];
  let stock: (Built & { outcomes: Outcome[] }) | undefined;
  for await (const measured of measure(['stock', ...patches], settings.seed)) {
    const { name, built, msquic } = measured;
    if (!stock) {
      stock = { ...(built as Built), outcomes: pooled([measured, ...replicates], settings) };
      continue;
    }
    const { outcomes } = built.sourceHash === stock.sourceHash ? stock : measured;
    const rows = conditions.map((condition, index): PatchRow => {
      const { domain, trace, rttMs, queueBytes, randomLoss = 0 } = condition;
      const [own, baseline] = [built.status === 'ok' ? outcomes[index]! : built, stock?.outcomes[index]];
      const figures = figuresIn(experiments[index]!, hasFigures(own) ? own : undefined);
      const utility =
        hasFigures(own) && hasFigures(baseline) ? scoreOn(condition, own, baseline, settings.utility) : null;
      const place = { domain, trace, rttMs, queueBytes, randomLoss };
      return { candidate: name, ...place, status: own.status, utility, ...figures, reason: own.reason, msquic };
    });
    results.push({ ...measured, rows });
    listeners.onResult?.({ ...measured, rows });
  }
  return { conditions, schedules, stock: stock!, results };
}
