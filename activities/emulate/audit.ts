import { ran } from '../../campaign/measurement.ts';
import type { Source } from '../../campaign/source.ts';
import type { Task } from '../../campaign/work.ts';
import { compile } from '../../emulator/toolchain/compile.ts';
import { seededRandom, shuffled } from '../../statistics/random.ts';
import { type Campaign, controlsOf } from '../../store/campaigns.ts';
import { disqualify } from '../../store/candidates.ts';
import { completeTask } from '../../store/tasks.ts';
import { instrumentWraps, wrapWarnings } from '../build/patch/wraps.ts';
import { sourceReader } from '../build/sources.ts';
import type { Services } from '../services.ts';
import type { RunContext } from './backends/backend.ts';
import { virtualBackend } from './backends/virtual.ts';
import { linksOf } from './links.ts';
import { measure } from './measurement.ts';
import type { Link } from './run.ts';
import { usableConditions } from './scope.ts';
import { trialOf } from './trial.ts';

export interface Audit {
  /** A memory error or undefined behaviour. A candidate with one cannot win. */
  finding: string | null;
  warnings: string[];
}

const auditedConditions = 8;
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

export async function auditTask(
  services: Services,
  campaign: Campaign,
  task: Task,
  signal: AbortSignal,
): Promise<void> {
  const { db, notify } = services;
  const { seed } = trialOf(campaign, task);
  const sourceOf = await sourceReader(db, campaign);
  const [stock, source] = [await sourceOf(controlsOf(campaign).stockId), await sourceOf(task.subject)];
  const links = await linksOf(db, shuffled(usableConditions(campaign), seededRandom(seed)).slice(0, auditedConditions));
  const result = await services.cores(() => audit(stock, source, links, seed, { notify, signal }));
  await db.transaction().execute(async (change) => {
    await completeTask(change, task, 0, result);
    if (result.finding)
      await disqualify(change, campaign.name, task.subject, `under the sanitizers, ${result.finding}`);
  });
}
