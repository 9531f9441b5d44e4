import { verifyConditions } from '../search/scope.ts';
import { compare } from '../search/compare.ts';
import { verifyStockReplicates } from '../campaign/setup.ts';
import { seriesOf } from '../search/finalists.ts';
import { controlOn, measuredOn, scoreOf, utilitiesOf, type Baseline, baselineOf } from '../search/scores.ts';
import { searchBaseline } from '../search/search-baseline.ts';
import { isAimedAt, meanOver } from '../campaign/domains.ts';
import type { MetricName } from '../campaign/metrics.ts';
import { byMetric, type Outcome } from '../campaign/outcome.ts';
import {
  type CampaignStatus,
  type Comparison,
  finalistIn,
  type LinkEffects,
  type Verification,
} from '../campaign/progress.ts';
import { brokenCaps } from '../evaluation/objective.ts';
import { type Campaign, controlsOf } from '../store/campaigns.ts';
import type { Database } from '../store/tables.ts';
import { concludedOf } from './scrutiny.ts';

export type Control = 'stock' | 'tuned' | 'repaired' | 'cubic';

/** With the mean of each metric. */
export interface Contender extends LinkEffects, Record<MetricName, number | null> {
  id: string;
  role: 'best' | 'finalist' | Control;
  throughputChange: number;
  latencyChange: number;
  /** On each of the baseline's conditions; null where it was not measured, or the domain has no weight. */
  utilities: (number | null)[];
  measured: (Outcome | undefined)[];
  /** A cap's key, once for each condition on which it breaks that cap. */
  brokenCaps: string[];
}

/** What the verdict rests on. All of its figures come from one set of measurements. */
export interface Evidence {
  baseline: Baseline;
  /** Null where they are the search's conditions, on the seeds of the report. */
  verification: Verification | null;
  best: Contender;
  stock: Contender;
  /** With those two. */
  contenders: Contender[];
  against: Record<Control, Comparison | null>;
}

type Entrant = Pick<Contender, 'id' | 'role'> & { effects?: LinkEffects | null };

async function contenderOf(db: Database, baseline: Baseline, { id, role, effects }: Entrant): Promise<Contender[]> {
  const { campaign, conditions } = baseline;
  const measured = await (role === 'best' || role === 'finalist' ? measuredOn : controlOn)(db, baseline, id);
  if (!measured.some(Boolean)) return [];
  // A verification's own means count every condition alike.
  const weights = effects ? undefined : campaign.config.utility.domains;
  const means = byMetric((name) =>
    meanOver(
      weights,
      conditions,
      measured.map((each) => each?.[name]),
    ),
  );
  const alone = { shareAgainstCubic: null, latecomerShare: null, longThroughputChange: null };
  const utilities = utilitiesOf(baseline, measured).map((utility, index) =>
    isAimedAt(campaign.config, conditions[index]!.domain) ? utility : null,
  );
  // Stock is the baseline, from which one of its runs differs by noise alone.
  const { throughputChange, latencyChange } =
    role === 'stock' ? { throughputChange: 0, latencyChange: 0 } : scoreOf(baseline, measured);
  const broken = measured.flatMap((each, index) =>
    each && utilities[index] !== null ? brokenCaps(each, campaign.config.utility) : [],
  );
  return [
    {
      ...means,
      ...(effects ?? alone),
      id,
      role,
      throughputChange,
      latencyChange,
      utilities,
      measured,
      brokenCaps: broken,
    },
  ];
}

async function gather(
  db: Database,
  baseline: Baseline,
  status: CampaignStatus,
  verification: Verification | null,
): Promise<Omit<Evidence, 'against'> | null> {
  const { stockId, cubicId, repairedId } = controlsOf(baseline.campaign);
  const { tuned } = status.controls;
  const leaders = verification?.finalists.map((effects) => ({ id: effects.id, effects })) ?? status.ranking;
  const entrants: Entrant[] = [
    ...leaders.map((leader): Entrant => ({ ...leader, role: leader.id === status.best?.id ? 'best' : 'finalist' })),
    { id: stockId, role: 'stock', effects: verification?.stock },
    ...(tuned ? [{ id: tuned.id, role: 'tuned' as const, effects: verification?.tuned }] : []),
    ...(repairedId ? [{ id: repairedId, role: 'repaired' as const, effects: verification?.repaired }] : []),
    { id: cubicId, role: 'cubic', effects: verification?.cubic },
  ];
  const contenders = (await Promise.all(entrants.map((entrant) => contenderOf(db, baseline, entrant)))).flat();
  const [best, stock] = ['best', 'stock'].map((wanted) => contenders.find(({ role }) => role === wanted));
  return best && stock ? { baseline, verification, best, stock, contenders } : null;
}

export async function verifyBaseline(db: Database, campaign: Campaign): Promise<Baseline> {
  const scope = { phase: 'verify', series: await seriesOf(db, campaign) } as const;
  return baselineOf(db, { campaign, conditions: verifyConditions(campaign), ...scope }, verifyStockReplicates);
}

async function verified(db: Database, campaign: Campaign, status: CampaignStatus): Promise<Evidence | null> {
  const verification = concludedOf(status);
  const finalist = finalistIn(verification, status.best?.id);
  if (!finalist?.againstStock) return null;
  const gathered = await gather(db, await verifyBaseline(db, campaign), status, verification);
  const { againstStock: stock, againstTuned: tuned, againstRepaired: repaired = null, againstCubic: cubic } = finalist;
  return gathered && { ...gathered, against: { stock, tuned, repaired, cubic } };
}

async function searched(db: Database, campaign: Campaign, status: CampaignStatus): Promise<Evidence | null> {
  const gathered = await gather(db, await searchBaseline(db, campaign, 'report'), status, null);
  if (!gathered) return null;
  const { baseline, best, contenders } = gathered;
  const of = (control: Control): (number | null)[] => contenders.find(({ role }) => role === control)?.utilities ?? [];
  const over = (control: (number | null)[]): Comparison | null => compare(baseline, best.utilities, control, 1);
  const against = {
    stock: over(best.utilities.map(() => 0)),
    tuned: over(of('tuned')),
    repaired: over(of('repaired')),
    cubic: over(of('cubic')),
  };
  return { ...gathered, against };
}

/** Null until the campaign has a best candidate. */
export async function evidenceOf(db: Database, campaign: Campaign, status: CampaignStatus): Promise<Evidence | null> {
  if (!status.best) return null;
  return (await verified(db, campaign, status)) ?? searched(db, campaign, status);
}
