import type { Condition } from '../campaign/measurement.ts';
import { ran } from '../campaign/outcome.ts';
import type { Source } from '../campaign/source.ts';
import { sourceHash } from '../candidates/patch/hash.ts';
import { instrumentWraps, wrapWarnings } from '../candidates/patch/wraps.ts';
import type { Notify } from '../emulator/toolchain/cache.ts';
import { compile } from '../emulator/toolchain/compile.ts';
import type { Experiment } from '../scenarios/experiment.ts';
import { measurementOn } from '../scenarios/measurement.ts';
import type { RunContext } from './backends/backend.ts';
import { virtualBackend } from './backends/virtual.ts';
import type { Controller, RunSettings } from './evaluation.ts';
import { Evaluator } from './evaluator.ts';

export interface Audit {
  /** A memory error or undefined behaviour. A candidate with one cannot win. */
  finding: string | null;
  warnings: string[];
}

// Long enough to reach BBR's PROBE_RTT.
const load = { downloads: 1, downloadS: 20, requestsS: 20 };

/** A source built with AddressSanitizer and UBSan. */
export interface Sanitized extends Controller {
  source: Source;
  /** Whether the lines that it adds are watched for unsigned wrap-around. */
  isWatched: boolean;
}

export type AuditSettings = RunContext & Pick<RunSettings, 'schedules' | 'seed' | 'controls'>;

/** Gives the reason if it does not build. */
export async function sanitize(stock: Source, source: Source, notify: Notify): Promise<Sanitized | string> {
  const watched = await compile(await instrumentWraps(stock, source), notify, true);
  const built = watched.status === 'ok' ? watched : await compile(source, notify, true);
  if (built.status !== 'ok') return `it does not build with the sanitizers: ${built.reason}`;
  return { source, sourceHash: sourceHash(source), binary: built.binary, isWatched: watched.status === 'ok' };
}

/** `failedAt` is the first of the experiments that failed, or -1. */
export async function auditOn(
  sanitized: Sanitized,
  experiments: Experiment[],
  { notify, ...settings }: AuditSettings,
): Promise<Audit & { failedAt: number }> {
  let stderr = '';
  const backend = virtualBackend('sanitized', { onStderr: (text) => (stderr += text) });
  const outcomes = await new Evaluator({ notify, jobs: 1 }).evaluate(sanitized, { ...settings, backend, experiments });
  const failedAt = outcomes.findIndex((outcome) => !ran(outcome));
  // Addresses differ from run to run, and would make a resumed campaign differ from an undisturbed one.
  const report = /[\w.]+:\d+:\d+: runtime error: .*|AddressSanitizer: [\w-]+/
    .exec(stderr)?.[0]
    .replace(/0x[\da-f]+/g, '0x...');
  const unwatched = sanitized.isWatched ? [] : ['Unsigned wrap-around could not be watched for in this source.'];
  const warnings = [...wrapWarnings(stderr, sanitized.source), ...unwatched];
  return { finding: report ?? outcomes[failedAt]?.reason ?? null, warnings, failedAt };
}

/** Runs a source under AddressSanitizer and UBSan, and watches the lines that it adds for unsigned wrap-around. */
export async function audit(
  stock: Source,
  source: Source,
  conditions: Condition[],
  settings: AuditSettings,
): Promise<Audit> {
  const sanitized = await sanitize(stock, source, settings.notify);
  if (typeof sanitized === 'string') return { finding: sanitized, warnings: [] };
  const experiments = conditions.map((condition) => measurementOn(condition, load));
  const { finding, warnings } = await auditOn(sanitized, experiments, settings);
  return { finding, warnings };
}
