import { parse } from 'node:path';
import pLimit from 'p-limit';
import type { Aims } from '../campaign/aims.ts';
import { defaults } from '../campaign/defaults.ts';
import type { Condition, Schedule } from '../campaign/measurement.ts';
import type { MetricName } from '../campaign/metrics.ts';
import { metricsFrom, type Outcome, type OutcomeStatus } from '../campaign/outcome.ts';
import type { BackendName, CampaignConfig } from '../campaign/schema.ts';
import { loadOf } from '../campaign/setup.ts';
import type { Rejection } from '../campaign/source.ts';
import { CandidateBuilder, type Checked, readReply } from '../candidates/builder.ts';
import type { Notify } from '../emulator/toolchain/cache.ts';
import { usableCores } from '../emulator/toolchain/cores.ts';
import { conditionsOf, queueSizes, schedulesOf } from '../scenarios/conditions.ts';
import { measurementOn } from '../scenarios/measurement.ts';
import { loadTraceSet } from '../traces/load.ts';
import type { ReadingOptions } from '../traces/trace-file.ts';
import { requireEmulable } from './backends/backend.ts';
import { backends } from './backends/index.ts';
import type { Controller, Evaluation } from './evaluation.ts';
import { Evaluator } from './evaluator.ts';
import { objective } from './objective.ts';

/** `stock`, `cubic`, the path of a file, or a file's text: update blocks, a unified diff or a whole controller. */
export type Patch = string | { name: string; text: string };

export interface PatchSettings extends ReadingOptions, Pick<CampaignConfig, 'target' | 'seed' | 'load'> {
  traces: string | string[];
  scale: number;
  rttMs: number;
  queueBytes?: number[];
  randomLoss: number;
  utility: Aims;
  backend: BackendName;
  jobs?: number;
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

export interface Listeners extends Pick<Evaluation, 'onProgress' | 'signal'> {
  /** Gets warnings about the traces, and a line when a slow download or build begins. */
  notify: Notify;
  /** Gets each patch's result as soon as it and those before it are complete. */
  onResult?(result: PatchResult): void;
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

/** Every file is read before anything is compiled, so that a wrong path shows at once. */
function buildAll(builder: CandidateBuilder, patches: Patch[]): Promise<Checked[]> {
  const cores = pLimit(usableCores());
  const builds = patches.map((patch): (() => Promise<Checked>) => {
    if (patch === 'stock' || patch === 'cubic') return () => builder.control(patch);
    const { name, text } = typeof patch === 'string' ? { name: patch, text: readReply(patch) } : patch;
    return () => builder.reply(text, name);
  });
  return Promise.all(builds.map((build) => cores(build)));
}

function hasFigures(result: Outcome | Rejection | undefined): result is Outcome {
  return result !== undefined && 'packets' in result && result.status !== 'disturbed';
}

/** What `eval` does, with all that a plot of it needs. */
export async function measurePatches(
  patches: Patch[],
  { conditions, schedules }: TraceConditions,
  settings: PatchSettings,
  { notify, onResult, onProgress, signal }: Listeners,
): Promise<PatchesEvaluated> {
  const [backend, load] = [backends[settings.backend], loadOf(settings)];
  const experiments = conditions.map((condition) => measurementOn(condition, load));
  requireEmulable(backend, experiments);
  const builder = new CandidateBuilder(notify, settings.target);
  const built = await buildAll(builder, patches);
  const stock = await builder.control('stock');
  const controls = { cubic: load.besideCubic && (await builder.control('cubic')).binary };
  await backend.prepare(notify);

  const measuring = new Evaluator({ notify, jobs: settings.jobs }).evaluateEach(
    [stock, ...built.filter((checked) => checked.status === 'ok')],
    { backend, experiments, schedules, controls, seed: settings.seed, onProgress, signal },
  );
  const nextOutcomes = async (): Promise<Outcome[]> => (await measuring.next()).value as Outcome[];
  const names = metricsFrom(experiments[0]?.runs.map(({ role }) => role) ?? []);
  const results: PatchResult[] = [];
  try {
    const stockOutcomes = await nextOutcomes();
    for (const [place, patch] of patches.entries()) {
      const [name, checked] = [typeof patch === 'string' ? parse(patch).name : patch.name, built[place]!];
      const outcomes = checked.status === 'ok' ? await nextOutcomes() : conditions.map(() => checked);
      const rows = outcomes.map((own, index): PatchRow => {
        const [{ trace, queueBytes }, baseline] = [conditions[index]!, stockOutcomes[index]];
        const figures = Object.fromEntries(names.map((metric) => [metric, hasFigures(own) ? own[metric] : null]));
        const utility = hasFigures(own) && hasFigures(baseline) ? objective(own, baseline, settings.utility) : null;
        return { candidate: name, trace, queueBytes, status: own.status, utility, ...figures, reason: own.reason };
      });
      results.push({ name, built: checked, rows });
      onResult?.(results[place]!);
    }
  } finally {
    await measuring.return(undefined);
  }
  return { conditions, schedules, stock, results };
}
