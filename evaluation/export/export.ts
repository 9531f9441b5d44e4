import type { Finding } from '../../campaign/finding.ts';
import type { Source, TargetName } from '../../campaign/source.ts';
import { UserError } from '../../campaign/user-error.ts';
import { CandidateBuilder, readReply } from '../../candidates/builder.ts';
import { type Choice, findChosen } from '../../candidates/choose.ts';
import { fromPatch } from '../../candidates/patch/diff.ts';
import { exportPatch } from '../../candidates/patch/export.ts';
import { withoutRecords } from '../../candidates/patch/records.ts';
import { review } from '../../candidates/review/review.ts';
import { idOf } from '../../candidates/sources.ts';
import type { Notify } from '../../emulator/toolchain/cache.ts';
import { msquicFolder, stockSource } from '../../emulator/toolchain/msquic.ts';
import { stockOf } from '../../store/campaigns.ts';
import type { Database } from '../../store/tables.ts';

export interface Exported {
  id: string;
  /** For `git apply` in MsQuic's root. */
  patch: string;
  /** What would stop MsQuic's own build, which treats warnings as errors. */
  warnings: string[];
  /** Why the campaign would not let it win. */
  failure: string | null;
  /** What the review found, by the lines of the patched files. */
  findings: Finding[];
}

/** A controller on its way out, from a campaign or a file. */
export interface Outgoing extends Pick<Exported, 'id' | 'failure'> {
  stock: Source;
  source: Source;
}

export async function storedOutgoing(db: Database, name: string, choice: Choice): Promise<Outgoing> {
  const { id, patch, failure } = await findChosen(db, name, choice);
  const stock = await stockOf(db, name);
  return { id, failure, stock, source: fromPatch(stock, patch) };
}

/** Takes any form of reply. */
export async function fileOutgoing(path: string, target: TargetName, notify: Notify): Promise<Outgoing> {
  const built = await new CandidateBuilder(notify, target).reply(readReply(path), path);
  if (built.status !== 'ok')
    throw new UserError(`${path} cannot be exported, as it is ${built.status}: ${built.reason}`);
  return { id: idOf(built.sourceHash), failure: null, stock: await stockSource(target, notify), source: built.source };
}

export async function exportSource(outgoing: Outgoing, notify: Notify): Promise<Exported> {
  const { id, failure, stock } = outgoing;
  const source = withoutRecords(outgoing.source);
  const patch = await exportPatch(stock, source, await msquicFolder(notify));
  const { warnings, findings } = await review({ stock, source }, notify);
  return { id, patch, warnings, failure, findings };
}

/** A campaign's candidate as a patch for MsQuic. */
export async function exportCandidate(
  db: Database,
  name: string,
  choice: Choice | string = {},
  notify: Notify = console.error,
): Promise<Exported> {
  return exportSource(await storedOutgoing(db, name, typeof choice === 'string' ? { id: choice } : choice), notify);
}
