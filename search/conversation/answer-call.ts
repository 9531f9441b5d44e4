import type { ConversationRef } from '../../campaign/conversation.ts';
import { describeFinding, type Finding } from '../../campaign/finding.ts';
import { ran } from '../../campaign/outcome.ts';
import { reviewRefusal, ruledOutKinds } from '../../campaign/required-review.ts';
import { hasRequirements } from '../../campaign/requirements.ts';
import type { Rejection } from '../../campaign/source.ts';
import { review } from '../../candidates/review/review.ts';
import { sourceReader } from '../../candidates/sources.ts';
import { bestCall } from '../../proposers/conversation/versions.ts';
import { traitsOf } from '../../proposers/kinds.ts';
import { signed } from '../../statistics/signed.ts';
import { type Campaign, stockOf } from '../../store/campaigns.ts';
import { type Answer, answerCall, type Call, type Conversation, getConversation } from '../../store/conversations.ts';
import { controllerOf } from '../tasks/measuring.ts';
import { type Answering, Bench } from './bench.ts';
import type { Comparison } from './comparison.ts';
import { describeComparison, describeGain } from './describe.ts';
import { describeCondition, describeNumbers } from './groups.ts';
import { buildVersion, type Version } from './version.ts';

const rejections: Record<Rejection['status'], string> = {
  unparsed: 'No edit could be read from the patch.',
  unpatchable: 'The patch does not apply to the parent.',
  uncompilable: 'It does not compile.',
  refused: 'It is refused.',
};

const mostFindings = 8;

function failureIn({ sample, rows }: Comparison): string | undefined {
  const failed = rows.find(({ version }) => !ran(version) && version.status !== 'skipped');
  if (!failed) return undefined;
  const { status, reason } = failed.version;
  return `It cannot win, since a run ended as ${status} on ${describeCondition(sample, failed.condition)}: ${reason}`;
}

async function versionOf(
  answering: Answering,
  campaign: Campaign,
  parentId: string,
  patch: string,
): Promise<Version | Rejection> {
  const parent = await (await sourceReader(answering.db, campaign))(parentId);
  if (patch.trim() !== '') return answering.cores(() => buildVersion(answering.builds, parent, patch));
  return { status: 'ok', ...(await controllerOf(answering, campaign, parentId)), source: parent, leftOut: null };
}

async function findingsIn({ db, cores, notify }: Answering, campaign: Campaign, version: Version): Promise<Finding[]> {
  const stock = await stockOf(db, campaign.name);
  return (await cores(() => review({ ...version, stock }, notify))).findings;
}

function describeFindings(findings: Finding[]): string {
  if (findings.length === 0) return '';
  const more = findings.length > mostFindings ? [`and ${findings.length - mostFindings} more`] : [];
  const lines = [...findings.slice(0, mostFindings).map(describeFinding), ...more].map((line) => `- ${line}`);
  return ["Review findings, which would keep MsQuic's maintainers from merging it:", ...lines].join('\n');
}

/** Two versions differ far less than either does from the parent, so only their own interval can tell them apart. */
async function againstBest(
  answering: Answering,
  campaign: Campaign,
  bench: Bench,
  version: Version,
  conversation: Conversation,
): Promise<string | undefined> {
  const best = bestCall(conversation);
  if (!best || best.version === version.sourceHash) return undefined;
  const other = await versionOf(answering, campaign, conversation.parent, best.patch);
  if (other.status !== 'ok') return undefined;
  return `Gain over the version of call ${best.number}, the best before it: ${describeGain(await bench.compare(version, other))}`;
}

async function measure(
  answering: Answering,
  campaign: Campaign,
  conversation: Conversation,
  { patch, overTime }: Call,
): Promise<Answer> {
  const { round, parent } = conversation;
  const version = await versionOf(answering, campaign, parent, patch);
  if (version.status !== 'ok') {
    return { version: null, gain: null, answer: `${rejections[version.status]}\n${version.reason}` };
  }
  const bench = await Bench.of(answering, campaign, round);
  const parentController = await controllerOf(answering, campaign, parent);
  const [findings, comparison] = await Promise.all([
    findingsIn(answering, campaign, version),
    bench.compare(version, parentController),
  ]);
  const failure = failureIn(comparison);
  // A version that hangs would take its whole limit of time again.
  const standing = await bench.standing(failure ? parentController : version, parentController, comparison);
  const isFirst = conversation.calls.every((call) => call.version === null);
  const refusal = reviewRefusal(findings, ruledOutKinds(campaign.config));
  const worst = comparison.worstFirst()[0]!.condition;
  const missingCondition = overTime && bench.missingCondition(overTime);
  const paragraphs = [
    missingCondition,
    refusal && `A broken requirement: it cannot win, since ${refusal}.`,
    !failure && hasRequirements(campaign.config) && (await standing.describe(answering.db)),
    failure ?? describeComparison(comparison),
    !failure && (await againstBest(answering, campaign, bench, version, conversation)),
    isFirst && describeNumbers(campaign, comparison.sample),
    isFirst && standing.describeNumbers(),
    describeFindings(findings),
    version.leftOut,
    overTime && !failure && !missingCondition && (await bench.showOverTime(version, standing, worst, overTime)),
  ];
  const answer = paragraphs.filter(Boolean).join('\n\n');
  return { version: version.sourceHash, gain: failure || refusal ? null : standing.gain(), answer };
}

/** Builds and measures one call's version, and stores the text that answers it. Returns its gain, if it can win. */
export async function measureCall(
  answering: Answering,
  campaign: Campaign,
  ref: ConversationRef,
  number: number,
): Promise<number | null> {
  const conversation = await getConversation(answering.db, ref);
  const call = conversation.calls[number - 1];
  if (call?.answer !== null) return call?.gain ?? null;
  const earlier = conversation.calls.slice(0, number - 1);
  const measured = await measure(answering, campaign, { ...conversation, calls: earlier }, call);
  const best = bestCall({ ...conversation, calls: [...earlier, { ...call, ...measured }] });
  const quota = traitsOf(campaign.config.proposers[ref.proposer]!).conversing?.measurements ?? number;
  const footer = [
    `That was call ${number} of ${quota}.`,
    ...(best
      ? [`The best version so far is that of call ${best.number}, at ${signed(best.gain)} against the parent.`]
      : []),
    ...(number >= quota ? ['Give your answer now.'] : []),
  ].join(' ');
  await answerCall(answering.db, ref, number, { ...measured, answer: `${measured.answer}\n\n${footer}` });
  return measured.gain;
}
