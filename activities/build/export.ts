import { UserError } from '../../campaign/user-error.ts';
import type { Notify } from '../../emulator/toolchain/cache.ts';
import { msquicFolder } from '../../emulator/toolchain/msquic.ts';
import { releaseWarnings } from '../../emulator/toolchain/release-warnings.ts';
import { stockOf } from '../../store/campaigns.ts';
import { type Candidate, candidatesStartingWith } from '../../store/candidates.ts';
import { campaignStatus } from '../../store/status.ts';
import type { Database } from '../../store/tables.ts';
import { fromPatch } from './patch/diff.ts';
import { exportPatch } from './patch/export.ts';

export interface Exported {
  id: string;
  patch: string;
  /** What would stop MsQuic's own build, which treats warnings as errors. */
  warnings: string[];
  /** Why the campaign would not let it win. */
  failure: string | null;
}

async function findCandidate(db: Database, name: string, id: string | undefined): Promise<Candidate> {
  const status = await campaignStatus(db, name);
  const wanted = id?.toLowerCase().slice(0, 16) ?? status.best?.id;
  if (wanted === undefined)
    throw new UserError(`The campaign ${name} has no best candidate yet: one is known after its first round.`);
  const [found, other] = /^[\da-f]+$/.test(wanted) ? await candidatesStartingWith(db, name, wanted) : [];
  if (!found)
    throw new UserError(`The campaign ${name} has no candidate ${id}. \`ccforge status ${name}\` lists the best ones.`);
  if (other) throw new UserError(`More than one candidate's id starts with ${id}. Give more of it.`);
  return found;
}

/** A candidate, by default the best, as a patch for `git apply` in MsQuic's root. */
export async function exportCandidate(
  db: Database,
  name: string,
  id: string | undefined,
  notify: Notify,
): Promise<Exported> {
  const candidate = await findCandidate(db, name, id);
  const stock = await stockOf(db, name);
  const source = fromPatch(stock, candidate.patch);
  const patch = await exportPatch(stock, source, await msquicFolder(notify));
  return { id: candidate.id, patch, warnings: await releaseWarnings(source, notify), failure: candidate.failure };
}
