import { isAimedAt, weightsOf } from '../../campaign/domains.ts';
import { stockReplicates } from '../../campaign/setup.ts';
import { passSlots, strategyOf, strippingConditions } from '../../campaign/strategy.ts';
import type { Slots } from '../../campaign/work.ts';
import { seededRandom, shuffled } from '../../statistics/random.ts';
import { dot } from '../../statistics/vectors.ts';
import { type Campaign, controlsOf } from '../../store/campaigns.ts';
import { addDrafts, type Draft, draftsIn } from '../../store/drafts.ts';
import { addHeat } from '../../store/heats.ts';
import { getRound } from '../../store/rounds.ts';
import type { Database } from '../../store/tables.ts';
import { addTasks, hasPending } from '../../store/tasks.ts';
import { type Scope, scopeOf, tasksFor, usableConditions } from '../scope.ts';
import { tailed } from '../scores.ts';
import { searchBaseline, utilityRows } from '../search-baseline.ts';

/** A draft's candidate, and how much less it scores than its parent. Null if it does not build or run. */
export type Trial = { id: string; loss: number; error: number } | null;

const lastSlot = 2 ** 31 - 1;

async function strippingScope(db: Database, campaign: Campaign): Promise<Scope> {
  const { name, config } = campaign;
  const aimedAt = usableConditions(campaign).flatMap(({ domain }, index) => (isAimedAt(config, domain) ? index : []));
  const sample = shuffled(aimedAt, seededRandom(config.seed, 'strip')).slice(0, strippingConditions);
  return scopeOf(db, campaign, 'strip', await addHeat(db, name, sample));
}

/** The drafts' candidates, or the slots that must be built first. They follow the last round's passes. */
async function built(db: Database, campaign: Campaign, drafts: Draft[]): Promise<(string | null)[] | Slots> {
  const round = await getRound(db, campaign.name, campaign.round);
  const all = { ...passSlots(campaign.config, round, strategyOf(campaign.config).passes), to: lastSlot };
  const stored = await draftsIn(db, all);
  const found = drafts.map(({ parent, text }) =>
    stored.find((reply) => reply.parent === parent && reply.text === text),
  );
  const missing = drafts.filter((_, index) => !found[index]);
  await addDrafts(db, { ...all, from: all.from + stored.length }, missing);
  if (found.some((reply) => !reply?.status)) return all;
  return found.map((reply) => (reply?.status === 'ok' ? reply.candidate : null));
}

/** Measures the drafts beside their parent, on seeds that did not choose it. Until then, says what is needed. */
export async function trialsOf(
  db: Database,
  campaign: Campaign,
  parent: string,
  drafts: Draft[],
): Promise<Trial[] | Slots | 'measuring'> {
  const ids = await built(db, campaign, drafts);
  if (!Array.isArray(ids)) return ids;
  const scope = await strippingScope(db, campaign);
  const subjects = [parent, ...ids.filter((id) => id !== null)];
  await addTasks(db, [
    ...tasksFor(campaign, scope, [controlsOf(campaign).stockId], stockReplicates),
    ...tasksFor(campaign, scope, subjects),
  ]);
  if (await hasPending(db, campaign.name, ['strip'], scope.series)) return 'measuring';
  const baseline = await searchBaseline(db, campaign, scope);
  const rows = (await utilityRows(db, baseline, subjects)).map((row) => row && tailed<never>(baseline, row));
  const weights = weightsOf(campaign.config.utility.domains, scope.conditions);
  return ids.map((id) => {
    const [whole, row] = [rows[0], id === null ? null : rows[subjects.indexOf(id)]];
    if (id === null || !whole || !row) return null;
    const losses = whole.map((value, index) => value - row[index]!);
    const loss = dot(weights, losses);
    return { id, loss, error: Math.hypot(...losses.map((value, index) => weights[index]! * (value - loss))) };
  });
}
