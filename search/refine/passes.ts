import { weightsOf } from '../../campaign/domains.ts';
import { passSizes, passSlots, strategyOf } from '../../campaign/strategy.ts';
import type { Need, Slots } from '../../campaign/work.ts';
import { seededRandom } from '../../statistics/random.ts';
import { type Campaign, stockOf, updateCampaign } from '../../store/campaigns.ts';
import { bestReplies, candidatesOfRound } from '../../store/candidates.ts';
import { addDrafts, draftsIn } from '../../store/drafts.ts';
import { candidateWithOrigin } from '../../store/reply-lookup.ts';
import { getRound, setPasses } from '../../store/rounds.ts';
import type { Database } from '../../store/tables.ts';
import { addTasks, hasPending } from '../../store/tasks.ts';
import { loadParser } from '../../candidates/patch/parser.ts';
import { sourceReader } from '../../candidates/sources.ts';
import { usableConditions } from '../scope.ts';
import { rankConfirmed, withStock } from '../confirmation.ts';
import { contestOf, replayHeats } from '../heats.ts';
import { leaderRows } from '../parents.ts';
import { checkFirst, shortlistOf } from '../requirements/first-checks.ts';
import { settleRequirements } from '../requirements/settle.ts';
import { updateCandidates } from '../search-baseline.ts';
import { offspring } from './offspring.ts';

const breederCount = 24;
const donorsEachRound = 12;

async function writeDrafts(db: Database, campaign: Campaign, slots: Slots): Promise<void> {
  const sourceOf = await sourceReader(db, campaign);
  const breeders = [];
  for (const leader of await leaderRows(db, campaign, breederCount)) {
    const made = await candidateWithOrigin(db, campaign.name, leader.id);
    const before = made?.origin === 'polish' ? await sourceOf(made.parent) : undefined;
    breeders.push({ ...leader, before, source: await sourceOf(leader.id) });
  }
  const donors = [];
  // In round 0 the leaders still differ, and are the better mates.
  for (let round = 0; slots.round > 0 && round <= slots.round; round++) {
    for (const { id, parent } of await bestReplies(db, campaign.name, round, donorsEachRound)) {
      donors.push({ id, source: await sourceOf(id), before: await sourceOf(parent) });
    }
  }
  const weights = weightsOf(campaign.config.utility.domains, usableConditions(campaign));
  await loadParser();
  const random = seededRandom(campaign.config.seed, 'refine', slots.round, slots.from);
  const { crossingShare } = strategyOf(campaign.config);
  await addDrafts(
    db,
    slots,
    offspring(
      await stockOf(db, campaign.name),
      breeders,
      donors,
      weights,
      { count: slots.to - slots.from, crossingShare },
      random,
    ),
  );
}

/** Breeds the leaders, races their children, and confirms the best. */
async function advancePass(db: Database, campaign: Campaign, slots: Slots, places: number): Promise<Need> {
  const { name } = campaign;
  const candidates = await candidatesOfRound(db, name, slots.round);
  if ((await draftsIn(db, slots)).length === 0) await writeDrafts(db, campaign, slots);
  const drafts = await draftsIn(db, slots);
  if (drafts.some(({ status }) => status === null)) return slots;

  const ids = candidates.filter(({ slot }) => slot >= slots.from && slot < slots.to).map(({ id }) => id);
  const parents = [...new Set(drafts.map(({ parent }) => parent))];
  const latest = candidates.filter(({ slot, confirmed }) => slot < slots.from && confirmed !== null).reverse();
  const earlier = [...new Set([...parents, ...latest.map(({ id }) => id)])];
  const contest = await contestOf(db, campaign, { pilots: campaign.pilots ?? [], earlier, places });
  const checked = await checkFirst(db, campaign, slots, ids);
  const estimate = checked && (await replayHeats(db, campaign, contest, { ids, pilots: [] }));
  if (!estimate) return 'measuring';
  const estimates = estimate(contest.weights);
  await updateCandidates(
    db,
    name,
    ids.map((id, index) => [id, { estimate: estimates[index] ?? null }]),
  );
  await addTasks(db, withStock(campaign, 'confirm', shortlistOf(ids, estimates, checked, places)));
  if (await hasPending(db, name, ['confirm'])) return 'measuring';
  await rankConfirmed(db, campaign, slots.round);
  return settleRequirements(db, campaign);
}

/** After a round's replies, an evolution strategy crosses and polishes the leaders, at no model cost. */
export async function advanceRefining(db: Database, campaign: Campaign, number: number): Promise<Need> {
  const round = await getRound(db, campaign.name, number);
  if (!campaign.pilots) return null;
  if (await settleRequirements(db, campaign)) return 'measuring';
  for (let pass = round.passes; pass < strategyOf(campaign.config).passes; pass++) {
    await updateCampaign(db, campaign.name, { progress: 'cross and polish' });
    const { places } = passSizes(campaign.config, round.slots);
    const need = await advancePass(db, campaign, passSlots(campaign.config, round, pass), places);
    if (need) return need;
    await setPasses(db, campaign.name, number, pass + 1);
  }
  return null;
}
