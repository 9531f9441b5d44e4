import type { Aims } from '../campaign/aims.ts';
import type { Condition, Schedule } from '../campaign/measurement.ts';
import type { MetricName } from '../campaign/metrics.ts';
import { metricsFrom, type Outcome, type OutcomeStatus } from '../campaign/outcome.ts';
import { defaults } from '../campaign/defaults.ts';
import type { Load } from '../campaign/schema.ts';
import { loadOf } from '../campaign/setup.ts';
import type { Rejection } from '../campaign/source.ts';
import type { Built, Checked } from '../candidates/builder.ts';
import type { Notify } from '../emulator/toolchain/cache.ts';
import { conditionsOf, queueSizes, schedulesOf } from '../scenarios/conditions.ts';
import { measurementOn } from '../scenarios/measurement.ts';
import { loadTraceSet } from '../traces/load.ts';
import type { ReadingOptions } from '../traces/trace-file.ts';
import type { Controller } from './evaluation.ts';
import { objective } from './objective.ts';
import {
  type Listeners,
  type MeasuringSettings,
  outcomesOfPatches,
  type Patch,
  type PatchOutcomes,
} from './patch-outcomes.ts';

export interface PatchSettings extends ReadingOptions, MeasuringSettings {
  traces: string | string[];
  scale: number;
  rttMs: number;
  queueBytes?: number[];
  randomLoss: number;
  utility: Aims;
  load: Load;
}

/** One patch on one condition. It has the metrics that the load gives, and they are null if it did not run. */
export interface PatchRow extends Partial<Record<MetricName, number | null>> {
  candidate: string;
  trace: string;
  queueBytes: number;
  status: OutcomeStatus | Rejection['status'];
  reason: string | null;
  /** Against stock. */
  utility: number | null;
}

export interface PatchResult {
  name: string;
  built: Checked;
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

export function readConditions(settings: PatchSettings, notify: Notify): TraceConditions {
  const { traces: files, seed, rttMs, randomLoss } = settings;
  const traces = loadTraceSet({ ...settings, domain: 'traces', files }, seed, notify);
  const queueBytes = settings.queueBytes ?? queueSizes(traces, rttMs, defaults.network.queues);
  return {
    conditions: conditionsOf(traces, { rttMs, randomLoss, queueBytes }),
    schedules: schedulesOf(traces),
  };
}

function hasFigures(result: Outcome | Rejection | undefined): result is Outcome {
  return result !== undefined && 'packets' in result && result.status !== 'disturbed';
}

/** What `eval` does on traces, with all that a plot of it needs. `onResult` gets each result once it is complete. */
export async function measurePatches(
  patches: Patch[],
  { conditions, schedules }: TraceConditions,
  settings: PatchSettings,
  listeners: Listeners & { onResult?(result: PatchResult): void },
): Promise<PatchesEvaluated> {
  const experiments = conditions.map((condition) => measurementOn(condition, loadOf(settings)));
  const names = metricsFrom(experiments[0]?.runs.map(({ role }) => role) ?? []);
  const results: PatchResult[] = [];
  let stock: PatchOutcomes | undefined;
  for await (const measured of outcomesOfPatches(
    ['stock', ...patches],
    { experiments, schedules },
    settings,
    listeners,
  )) {
    if (!stock) {
      stock = measured;
      continue;
    }
    const { name, built, outcomes } = measured;
    const rows = conditions.map(({ trace, queueBytes }, index): PatchRow => {
      const [own, baseline] = [built.status === 'ok' ? outcomes[index]! : built, stock?.outcomes[index]];
      const figures = Object.fromEntries(names.map((metric) => [metric, hasFigures(own) ? own[metric] : null]));
      const utility = hasFigures(own) && hasFigures(baseline) ? objective(own, baseline, settings.utility) : null;
      return { candidate: name, trace, queueBytes, status: own.status, utility, ...figures, reason: own.reason };
    });
    results.push({ name, built, rows });
    listeners.onResult?.({ name, built, rows });
  }
  return { conditions, schedules, stock: stock?.built as Built, results };
}
