import type { Condition } from '../campaign/measurement.ts';
import { ran } from '../campaign/outcome.ts';
import type { Source } from '../campaign/source.ts';
import { sourceHash } from '../candidates/patch/hash.ts';
import { instrumentWraps, wrapWarnings } from '../candidates/patch/wraps.ts';
import { compile } from '../emulator/toolchain/compile.ts';
import { measurementOn } from '../scenarios/measurement.ts';
import type { RunContext } from './backends/backend.ts';
import { virtualBackend } from './backends/virtual.ts';
import type { RunSettings } from './evaluation.ts';
import { Evaluator } from './evaluator.ts';

export interface Audit {
  /** A memory error or undefined behaviour. A candidate with one cannot win. */
  finding: string | null;
  warnings: string[];
}

// Long enough to reach BBR's PROBE_RTT.
const load = { downloads: 1, downloadS: 20, requestsS: 20 };

/** Runs a source under AddressSanitizer and UBSan, and watches the lines that it adds for unsigned wrap-around. */
export async function audit(
  stock: Source,
  source: Source,
  conditions: Condition[],
  { notify, ...settings }: RunContext & Pick<RunSettings, 'schedules' | 'seed'>,
): Promise<Audit> {
  const watched = await compile(await instrumentWraps(stock, source), notify, true);
  const built = watched.status === 'ok' ? watched : await compile(source, notify, true);
  if (built.status !== 'ok') return { finding: `it does not build with the sanitizers: ${built.reason}`, warnings: [] };

  let stderr = '';
  const outcomes = await new Evaluator({ notify, jobs: 1 }).evaluate(
    { sourceHash: sourceHash(source), binary: built.binary },
    {
      ...settings,
      backend: virtualBackend('sanitized', { onStderr: (text) => (stderr += text) }),
      experiments: conditions.map((condition) => measurementOn(condition, load)),
    },
  );
  const failure = outcomes.find((outcome) => !ran(outcome))?.reason ?? null;
  // Addresses differ from run to run, and would make a resumed campaign differ from an undisturbed one.
  const report = /[\w.]+:\d+:\d+: runtime error: .*|AddressSanitizer: [\w-]+/
    .exec(stderr)?.[0]
    .replace(/0x[\da-f]+/g, '0x...');
  const unwatched = watched.status === 'ok' ? [] : ['Unsigned wrap-around could not be watched for in this source.'];
  return { finding: report ?? failure, warnings: [...wrapWarnings(stderr, source), ...unwatched] };
}
