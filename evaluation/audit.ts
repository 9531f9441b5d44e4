import { ran } from '../campaign/measurement.ts';
import type { Source } from '../campaign/source.ts';
import { compile } from '../emulator/toolchain/compile.ts';
import { instrumentWraps, wrapWarnings } from '../candidates/patch/wraps.ts';
import type { RunContext } from './backends/backend.ts';
import { virtualBackend } from './backends/virtual.ts';
import { measure } from './measurement.ts';
import type { Link } from './run.ts';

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
  links: Link[],
  seed: number,
  context: RunContext,
): Promise<Audit> {
  const watched = await compile(await instrumentWraps(stock, source), context.notify, true);
  const built = watched.status === 'ok' ? watched : await compile(source, context.notify, true);
  if (built.status !== 'ok') return { finding: `it does not build with the sanitizers: ${built.reason}`, warnings: [] };

  let stderr = '';
  let failure: string | null = null;
  const backend = virtualBackend('sanitized', (text) => (stderr = text));
  for await (const measured of measure({ backend, controller: built.binary, links, load, seed }, context)) {
    if (!ran(measured)) failure ??= measured.reason;
  }
  // Addresses differ from run to run, and would make a resumed campaign differ from an undisturbed one.
  const report = /[\w.]+:\d+:\d+: runtime error: .*|AddressSanitizer: [\w-]+/
    .exec(stderr)?.[0]
    .replace(/0x[\da-f]+/g, '0x...');
  const unwatched = watched.status === 'ok' ? [] : ['Unsigned wrap-around could not be watched for in this source.'];
  return { finding: report ?? failure, warnings: [...wrapWarnings(stderr, source), ...unwatched] };
}
