import { basename } from 'node:path';
import { isProposer } from '../campaign/origin.ts';
import { finalistIn } from '../campaign/progress.ts';
import { isControlName, type Source } from '../campaign/source.ts';
import { UserError } from '../campaign/user-error.ts';
import { readReply } from '../candidates/builder.ts';
import { toPatch } from '../candidates/patch/diff.ts';
import { ideaOf, proseOf } from '../candidates/reply/idea.ts';
import { comparePatchesOn } from '../evaluation/compare/compare-patches.ts';
import { measureEdits } from '../evaluation/export/edit-effects.ts';
import type { Exported, Outgoing } from '../evaluation/export/export.ts';
import { kindOf } from '../proposers/kinds.ts';
import { creditOf } from '../report/credit.ts';
import { describeUtility } from '../report/describe-utility.ts';
import { gitAuthor } from '../report/mail/envelope.ts';
import { type Proposal, pullRequestMail } from '../report/mail/message.ts';
import { concludedOf } from '../report/scrutiny.ts';
import { getCampaign } from '../store/campaigns.ts';
import { lineageOf } from '../store/lineage.ts';
import type { Database } from '../store/tables.ts';
import { commandLine } from './compare-replay.ts';
import { liveLine } from './live-line.ts';
import { printNotice } from './output.ts';
import { chosenScenarios } from './scenario-source.ts';
import { withExistingStore } from './with-store.ts';

type Background = Pick<Proposal, 'idea' | 'scrutiny'> & Partial<Pick<Proposal, 'worths'>>;

const statedIdea = (reply: string): string => (/\w/.test(proseOf(reply).join('')) ? ideaOf(reply) : '');

/** The mutator has no idea, only a list of edits. The tuned baseline has no reply at all. */
async function backgroundOf(db: Database, name: string, id: string): Promise<Background> {
  const [campaign, line] = [await getCampaign(db, name), await lineageOf(db, name, id)];
  if (line.length === 0) return { idea: '' };
  const { origin, text } = (await creditOf(db, campaign, line)).author;
  const isRandom = isProposer(origin) && kindOf(campaign.config.proposers[origin]!).marker === 'offline';
  const stripped = line[0]!.worths;
  return {
    idea: isRandom ? '' : statedIdea(text),
    worths: stripped ? { stripped, utility: describeUtility(campaign) } : undefined,
    scrutiny: finalistIn(concludedOf(campaign), id),
  };
}

export type MailWriter = (source: Source, exported: Exported) => Promise<string>;

/** Finds what is missing before anything is measured. `name` is the campaign's, if it is from one. */
export async function prepareMail(
  { id, stock }: Outgoing,
  name: string | undefined,
  flags: { patch?: string; scenarios?: string },
): Promise<MailWriter> {
  const author = await gitAuthor();
  const set = chosenScenarios(flags, printNotice);
  const {
    idea,
    scrutiny,
    worths: stripped,
  }: Background = name === undefined
    ? { idea: isControlName(flags.patch!) ? '' : statedIdea(readReply(flags.patch!)) }
    : await withExistingStore('read', ({ db }) => backgroundOf(db, name, id));

  return async (source, exported) => {
    if (exported.patch === '') throw new UserError('It changes nothing in stock, so there is no mail to write.');
    const { show, notice: notify, close } = liveLine();
    const { target } = stock;
    const settings = { target, backend: 'virtual', seed: 1, notify, onProgress: show } as const;
    const { comparison } = await comparePatchesOn(
      [{ name: 'the patch', text: toPatch(stock, source) }, 'stock'],
      set,
      settings,
    );
    const onProgress = (measured: number, of: number): void =>
      show(`leaving out each edit: measured ${measured} of ${of}`);
    const worths = stripped ?? { measured: await measureEdits(stock, source, set, { notify, onProgress }) };
    close();
    // The mail is public, and the folders on this machine are not.
    const same = {
      scenarios: flags.scenarios && basename(flags.scenarios),
      target: target === 'bbr' ? undefined : target,
    };
    const commands = [
      'git format-patch -1 --stdout > change.patch',
      commandLine('compare', ['change.patch'], same),
      commandLine('export', [], { patch: 'change.patch', mail: true, ...same }),
    ];
    return pullRequestMail({
      author,
      stock,
      source,
      exported,
      idea,
      worths,
      scrutiny,
      comparison,
      isStandard: !flags.scenarios,
      commands,
    });
  };
}
