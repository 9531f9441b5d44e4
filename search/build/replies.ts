import { isProposer } from '../../campaign/origin.ts';
import { reviewRefusal, ruledOutKinds } from '../../campaign/required-review.ts';
import type { Source } from '../../campaign/source.ts';
import { strategyOf } from '../../campaign/strategy.ts';
import { shifted, type Slots, type Task } from '../../campaign/work.ts';
import { applyOrReject } from '../../candidates/apply.ts';
import type { BuildCache } from '../../candidates/build-cache.ts';
import { toPatch } from '../../candidates/patch/diff.ts';
import { repairHintFor } from '../../candidates/repair-hint.ts';
import { review } from '../../candidates/review/review.ts';
import { idOf, sourceReader } from '../../candidates/sources.ts';
import { traitsOf } from '../../proposers/kinds.ts';
import { type Campaign, controlsOf } from '../../store/campaigns.ts';
import { addCandidate } from '../../store/candidates.ts';
import { recordVerdict, type Reply, sentBackReplies, unbuiltReplies, type Verdict } from '../../store/replies.ts';
import { findRound } from '../../store/rounds.ts';
import { scopeOf, tasksFor } from '../scope.ts';
import { buildEach, type Building } from './building.ts';

export interface BuiltReplies {
  /** The tasks that screen the new candidates, if those are known yet. */
  tasks: Task[];
  /** The slots for the repairs, if a reply was sent back. */
  repairs: Slots | null;
}

type Judged = Pick<Verdict, 'status' | 'reason' | 'candidate'> & {
  patch?: string;
  isMendable?: boolean;
  uncompiled?: Source;
};

const cutShort: Judged = {
  status: 'unparsed',
  reason: 'the reply was cut off at its limit of length',
  candidate: null,
};

/** A reply that the guard refused is not sent back: its writer is not to be taught the way round the guard. */
const repairable: Verdict['status'][] = ['unparsed', 'unpatchable', 'uncompilable'];

async function verdictOn(
  builds: BuildCache,
  reply: Reply,
  campaign: Campaign,
  sourceOf: (id: string) => Promise<Source>,
): Promise<Judged> {
  if (reply.cut) return { ...cutShort, reason: reply.reason ?? cutShort.reason };
  const applied = await applyOrReject(await sourceOf(reply.parent), reply.text);
  if (applied.status !== 'ok') return { ...applied, candidate: null };
  const candidate = idOf(applied.sourceHash);
  const build = await builds.build(candidate, () => applied.source);
  if (build.status !== 'ok') return { ...build, candidate, uncompiled: applied.source };
  const { stockId } = controlsOf(campaign);
  if (candidate === stockId) {
    return {
      status: 'ok',
      reason: ['it changes nothing in stock', applied.reason ?? []].flat().join('. '),
      candidate,
    };
  }
  const [stock, kinds] = [await sourceOf(stockId), ruledOutKinds(campaign.config)];
  if (kinds.length > 0) {
    const { findings } = await review({ stock, source: applied.source, binary: build.binary }, builds.notify);
    const reason = reviewRefusal(findings, kinds);
    if (reason) return { status: 'refused', reason, candidate, isMendable: true };
  }
  return { status: 'ok', reason: applied.reason, candidate, patch: toPatch(stock, applied.source) };
}

export async function buildReplies(building: Building, campaign: Campaign, slots: Slots): Promise<BuiltReplies> {
  const { db, builds } = building;
  const sourceOf = await sourceReader(db, campaign);
  // The patches that a campaign starts from are built before its first round opens.
  const roundSlots = (await findRound(db, campaign.name, slots.round))?.slots ?? 0;
  const mayRepair = slots.from < roundSlots * strategyOf(campaign.config).repairs;
  const outcomes = await buildEach(building, await unbuiltReplies(db, slots), async (reply) => {
    const { isMendable, uncompiled, ...outcome } = await verdictOn(builds, reply, campaign, sourceOf);
    const writer = isProposer(reply.origin) ? campaign.config.proposers[reply.origin] : undefined;
    const sentBack =
      mayRepair &&
      (isMendable ?? repairable.includes(outcome.status)) &&
      writer !== undefined &&
      traitsOf(writer).readsPrompt;
    return {
      slot: reply.slot,
      derived: Number(!isProposer(reply.origin)),
      sentBack: Number(sentBack),
      repairHint: sentBack && uncompiled ? await repairHintFor(uncompiled, builds.notify) : null,
      ...outcome,
    };
  });
  const fresh = await db.transaction().execute(async (change) => {
    const ids: string[] = [];
    for (const { patch, slot, derived, ...verdict } of outcomes) {
      const place = { campaign: campaign.name, round: slots.round, slot };
      const id = verdict.candidate;
      await recordVerdict(change, { ...place, ...verdict });
      if (id && patch && (await addCandidate(change, { ...place, id, derived, patch }))) ids.push(id);
    }
    return ids;
  });
  // The screening may have opened meanwhile.
  const opening = (await findRound(db, campaign.name, slots.round))?.opening ?? null;
  return {
    tasks: opening === null ? [] : tasksFor(campaign, await scopeOf(db, campaign, 'screen', opening), fresh),
    repairs: (await sentBackReplies(db, slots)).length > 0 ? shifted(slots, roundSlots) : null,
  };
}
