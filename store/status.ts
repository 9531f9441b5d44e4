import {
  type CampaignStatus,
  finalistIn,
  type JudgeStatus,
  type ProposerStatus,
  type Ranked,
} from '../campaign/progress.ts';
import { originName } from '../campaign/origin.ts';
import { proposerNames } from '../campaign/proposer-names.ts';
import { rulingOut } from '../campaign/requirements.ts';
import { reportCount } from '../campaign/setup.ts';
import { type Campaign, getCampaignAsStored } from './campaigns.ts';
import { candidatesWithReplies, withScores } from './candidates.ts';
import { failedAfterMeasuring } from './conversations.ts';
import { byProposer, withOrigin } from './origins.ts';
import { ratingsOf } from './ratings.ts';
import { type Books, judgeOf, proposersOf } from './spending.ts';
import { requirementStatus } from './requirement-status.ts';
import { statusNotes } from './status-notes.ts';
import type { Database } from './tables.ts';
import { verificationCount } from './tasks.ts';

/** Where a campaign stands, from the store alone. */
export async function campaignStatus(db: Database, name: string): Promise<CampaignStatus> {
  const campaign = await getCampaignAsStored(db, name);
  const { state, reason, round, progress, config, verification } = campaign;
  const names = proposerNames(config.proposers);
  const proposers = (await proposersOf(db, name)).map((books, index) => spenderStatus(names[index] ?? '', books));
  const ranking = await rankingOf(db, campaign, names);
  const heldOutLooks = campaign.heldOut.length > 0 ? await verificationCount(db, name) : 0;
  return {
    ...{ name, state, reason, round, rounds: config.search.rounds, stage: progress },
    msquic: campaign.controls?.msquic ?? null,
    generated: proposers.reduce((sum, { replies }) => sum + replies, 0),
    ...(await countsOf(db, name)),
    best: ranking.find(({ id }) => id === verification?.winner) ?? ranking.find(({ breaches }) => !breaches) ?? null,
    ranking,
    requirements: await requirementStatus(db, campaign),
    controls: { tuned: campaign.tuning?.best ?? null, cubic: campaign.cubic, repaired: campaign.repaired },
    verification,
    heldOutLooks,
    proposers,
    judge: await judgeStatus(db, campaign),
    notes: [...statusNotes(campaign, heldOutLooks), ...(await failedTurnNotes(db, campaign))],
  };
}

async function failedTurnNotes(db: Database, { name }: Campaign): Promise<string[]> {
  const [first, ...more] = await failedAfterMeasuring(db, name);
  if (!first) return [];
  const which = more.length === 0 ? 'one conversation' : `${more.length + 1} conversations`;
  return [
    `In ${which} the last turn failed, and the best version measured became the reply. ` +
      `\`ccforge show ${name} ${first.round}:${first.slot}\` gives ${more.length === 0 ? 'the' : 'the first'} cause.`,
  ];
}

function spenderStatus(name: string, books: Books): ProposerStatus {
  const { replies, spentUsd, stopped } = books;
  const usd = books.usd + books.reservedUsd;
  const inputTokens = books.inputTokens + books.wastedInputTokens;
  const outputTokens = books.outputTokens + books.wastedOutputTokens;
  return { name, replies, inputTokens, outputTokens, usd, spentUsd, maybeSpentUsd: usd - spentUsd, stopped };
}

async function judgeStatus(db: Database, { name, config }: Campaign): Promise<JudgeStatus | null> {
  const judge = await judgeOf(db, name);
  if (!judge) return null;
  const rated = (await ratingsOf(db, name)).filter(({ rating }) => rating !== null).length;
  return { ...spenderStatus(config.judge?.model ?? 'removed', judge), rated };
}

async function countsOf(
  db: Database,
  campaign: string,
): Promise<Pick<CampaignStatus, 'compiled' | 'candidates' | 'derived' | 'evaluations'>> {
  const row = await db
    .selectNoFrom((eb) => [
      eb
        .selectFrom('replies')
        .select(eb.fn.countAll().as('count'))
        .where((reply) => reply.and({ campaign, status: 'ok' }).and(...byProposer))
        .as('compiled'),
      ...(['candidates', 'derived'] as const).map((name) =>
        eb
          .selectFrom('candidates')
          .select(eb.fn.countAll().as('count'))
          .where((candidate) => candidate.and({ campaign, derived: Number(name === 'derived') }))
          .as(name),
      ),
      eb
        .selectFrom('tasks')
        .select((task) => task.fn.sum('evaluations').as('sum'))
        .where('campaign', '=', campaign)
        .as('evaluations'),
    ])
    .executeTakeFirstOrThrow();
  return {
    compiled: Number(row.compiled),
    candidates: Number(row.candidates),
    derived: Number(row.derived),
    evaluations: Number(row.evaluations),
  };
}

async function rankingOf(db: Database, { name, config, verification }: Campaign, names: string[]): Promise<Ranked[]> {
  const rows = await candidatesWithReplies(db, name)
    .select(['c.id', 'c.round', 'c.reported', 'c.breaches', 'r.proposer'])
    .where('c.standing', 'is not', null)
    .where('c.reported', 'is not', null)
    .where('c.failure', 'is', null)
    .orderBy('c.standing', 'desc')
    .orderBy('c.round')
    .orderBy('c.slot')
    .limit(reportCount(config))
    .execute();
  return rows
    .map(withScores)
    .map(withOrigin)
    .map(({ id, round, origin, reported, breaches: inSearch }) => {
      const verified = finalistIn(verification, id);
      const breaches = [...rulingOut(inSearch), ...rulingOut(verified?.breaches)];
      return { id, ...reported!, round, proposer: originName(names, origin), ...(breaches.length > 0 && { breaches }) };
    });
}
