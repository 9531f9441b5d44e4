import { statSync } from 'node:fs';
import { readReply, CandidateBuilder } from '../../candidates/builder.ts';
import { toPatch } from '../../candidates/patch/diff.ts';
import { repairedSource } from '../../candidates/repaired/source.ts';
import { review } from '../../candidates/review/review.ts';
import { replyPaths } from '../../proposers/saved/folder.ts';
import { reviewRefusal, ruledOutKinds } from '../../campaign/required-review.ts';
import type { CampaignConfig } from '../../campaign/schema.ts';
import { isStartPath } from '../../campaign/setup.ts';
import { UserError } from '../../campaign/user-error.ts';
import type { Notify } from '../../emulator/toolchain/cache.ts';
import { stockSource } from '../../emulator/toolchain/msquic.ts';
import { getCampaign } from '../../store/campaigns.ts';
import { getCandidate, leaders } from '../../store/candidates.ts';
import type { Start } from '../../store/inputs.ts';
import type { Database } from '../../store/tables.ts';

/** The files that `search.start` names. */
export function readStarts({ search }: CampaignConfig): Start[] {
  return search.start
    .filter(isStartPath)
    .flatMap((path) => (statSync(path, { throwIfNoEntry: false })?.isDirectory() ? replyPaths(path) : path))
    .map((path) => ({ origin: path, text: readReply(path) }));
}

async function winnersOf(db: Database, name: string, count: number): Promise<Start[]> {
  await getCampaign(db, name);
  const best = await leaders(db, name, 'standing', count);
  if (best.length === 0) throw new UserError(`The campaign ${name} has no winner yet. Take it out of search.start.`);
  return Promise.all(
    best.map(async ({ id }) => ({ origin: `${id} of ${name}`, text: (await getCandidate(db, name, id)).patch })),
  );
}

async function repairedStart(target: CampaignConfig['target'], notify: Notify): Promise<Start> {
  if (target !== 'bbr')
    throw new UserError(`repaired is a patch to BBR, and the target is ${target}. Take it out of search.start.`);
  const stock = await stockSource(target, notify);
  const text = toPatch(stock, await repairedSource(stock));
  if (text === '')
    throw new UserError('This MsQuic has none of the bugs that repaired mends. Take it out of search.start.');
  return { origin: 'repaired', text };
}

/** Those files, `repaired` and the winners of the campaigns that it names, once each is known to build. */
export async function soundStarts(
  db: Database,
  config: CampaignConfig,
  files: Start[],
  notify: Notify,
): Promise<Start[]> {
  const [{ search, target }, kinds] = [config, ruledOutKinds(config)];
  const starts = [...files];
  for (const entry of search.start) {
    if (entry === 'repaired') starts.push(await repairedStart(target, notify));
    if (typeof entry !== 'string') starts.push(...(await winnersOf(db, entry.campaign, search.parents)));
  }
  const builder = new CandidateBuilder(notify, target);
  for (const { origin, text } of starts) {
    const checked = await builder.reply(text, origin);
    const findings = checked.status === 'ok' && kinds.length > 0 ? (await review(checked, notify)).findings : [];
    const refusal = reviewRefusal(findings, kinds);
    if (checked.status === 'ok' && !refusal) continue;
    const fault = refusal ? `refused: ${refusal}` : `${checked.status}: ${checked.reason}`;
    throw new UserError(`${origin} is ${fault}\nMend it, or take it out of search.start.`);
  }
  return starts;
}
