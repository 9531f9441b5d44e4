import type { Finding } from '../../campaign/finding.ts';
import { finalistIn } from '../../campaign/progress.ts';
import { allBreaches, type Breach, hasRequirements, rulingOut } from '../../campaign/requirements.ts';
import { isControlName, type Source, type TargetName } from '../../campaign/source.ts';
import { UserError } from '../../campaign/user-error.ts';
import { CandidateBuilder, readPatch } from '../../candidates/builder.ts';
import { type Choice, findChosen } from '../../candidates/choose.ts';
import { fromPatch } from '../../candidates/patch/diff.ts';
import { exportPatch } from '../../candidates/patch/export.ts';
import { withoutRecords } from '../../candidates/patch/strip-records.ts';
import { review } from '../../candidates/review/review.ts';
import { idOf } from '../../candidates/sources.ts';
import { type Tidied, tidy, type TidyStep } from '../../candidates/tidy/tidy.ts';
import type { Notify } from '../../emulator/toolchain/cache.ts';
import { msquicFolder, stockSource } from '../../emulator/toolchain/msquic.ts';
import { getCampaign, stockOf } from '../../store/campaigns.ts';
import type { Database } from '../../store/tables.ts';
import { runUnitTests, type UnitTests } from '../unit-tests/unit-tests.ts';
import { recordComparer } from './same-records.ts';

export interface Exported {
  id: string;
  /** For `git apply` in MsQuic's root. */
  patch: string;
  /** What would stop MsQuic's own build, which treats warnings as errors. */
  warnings: string[];
  /** Why the campaign would not let it win. */
  failure: string | null;
  /** The requirements of its campaign that it breaks. Null if there are some, and it was never held to them. */
  breaches: Breach[] | null;
  /** The scenarios in which its campaign's verification found it worse than stock: the suite's, and the challenge's. */
  worseIn: string[];
  /** Whether it was held to requirements in the search alone, while others were verified. */
  skippedVerification: boolean;
  /** What the review found, by the lines of the patched files. */
  findings: Finding[];
  /** Null if the patch is as it came. `findingsGone` are those of that patch, by its lines, which tidying did away with. */
  tidying: { steps: TidyStep[]; findingsGone: Finding[] } | null;
  /** Null if this MsQuic has no unit tests for the controller. */
  unitTests: UnitTests | null;
}

/** A controller on its way out, from a campaign or a file. */
export interface Outgoing extends Pick<Exported, 'id' | 'failure' | 'breaches' | 'worseIn' | 'skippedVerification'> {
  stock: Source;
  source: Source;
}

export async function storedOutgoing(db: Database, name: string, choice: Choice): Promise<Outgoing> {
  const { id, patch, failure, breaches: inSearch } = await findChosen(db, name, choice);
  const [{ config, verification }, stock] = [await getCampaign(db, name), await stockOf(db, name)];
  const finalist = finalistIn(verification, id);
  const known = hasRequirements(config) ? allBreaches(inSearch, finalist?.breaches) : [];
  const worse = [...(finalist?.suite?.regressions ?? []), ...(finalist?.challenge?.finds ?? [])];
  const standing = { failure, breaches: known && rulingOut(known), worseIn: worse.map((each) => each.name) };
  const skippedVerification = verification !== null && !finalist && inSearch !== null;
  return { id, ...standing, skippedVerification, stock, source: fromPatch(stock, patch) };
}

/** Takes any form of reply, or the name of a control. */
export async function fileOutgoing(path: string, target: TargetName, notify: Notify): Promise<Outgoing> {
  const builder = new CandidateBuilder(notify, target);
  const built = await (isControlName(path) ? builder.control(path) : builder.reply(readPatch(path), path));
  if (built.status !== 'ok')
    throw new UserError(`${path} cannot be exported, as it is ${built.status}: ${built.reason}`);
  return {
    id: idOf(built.sourceHash),
    failure: null,
    breaches: [],
    worseIn: [],
    skippedVerification: false,
    stock: await stockSource(built.source.target, notify),
    source: built.source,
  };
}

/** Nothing that is wrong with this machine keeps a user from the patch. */
async function tryTidy(stock: Source, source: Source, notify: Notify): Promise<Tidied | undefined> {
  const untidied = (reason: string): undefined => void notify(`The patch is left untidied. ${reason}`);
  try {
    const done = await tidy(stock, source, recordComparer(notify), notify);
    return done ?? untidied("It does not compile with this machine's MsQuic.");
  } catch (error) {
    return untidied(`A tidied one could not be checked: ${(error as Error).message}`);
  }
}

/** The findings whose like is not among the others. Their lines are no guide, since lines move. */
function findingsGone(before: Finding[], after: Finding[]): Finding[] {
  const gist = ({ kind, message }: Finding): string => `${kind} ${message.replace(/ \(see also .*/, '')}`;
  return before.filter((finding) => !after.some((other) => gist(other) === gist(finding)));
}

/** The controller as it leaves, and all that is said of it. */
export async function exportSource(
  outgoing: Outgoing,
  options: { tidy: boolean },
  notify: Notify,
): Promise<{ source: Source; exported: Exported }> {
  const { id, failure, breaches, worseIn, skippedVerification, stock } = outgoing;
  const given = withoutRecords(outgoing.source);
  const done = options.tidy ? await tryTidy(stock, given, notify) : undefined;
  const source = done?.tidied.source ?? given;
  const patch = await exportPatch(stock, source, await msquicFolder(notify));
  const { warnings, findings } = done?.tidied ?? (await review({ stock, source }, notify));
  const tidying = done && { steps: done.steps, findingsGone: findingsGone(done.original.findings, findings) };
  const unitTests = await runUnitTests(source, notify);
  const standing = { failure, breaches, worseIn, skippedVerification };
  return { source, exported: { id, patch, warnings, ...standing, findings, tidying: tidying ?? null, unitTests } };
}

/** A campaign's candidate as a patch for MsQuic. */
export async function exportCandidate(
  db: Database,
  name: string,
  choice: Choice | string = {},
  notify: Notify = console.error,
): Promise<Exported> {
  const outgoing = await storedOutgoing(db, name, typeof choice === 'string' ? { id: choice } : choice);
  return (await exportSource(outgoing, { tidy: true }, notify)).exported;
}
