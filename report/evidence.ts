import { verifyConditions } from '../activities/emulate/scope.ts';
import { compare } from '../activities/select/compare.ts';
import { seriesOf, verifyStockReplicates } from '../activities/select/finalists.ts';
import {
  controlOn,
  measuredOn,
  scoreOf,
  utilitiesOf,
  type Yardstick,
  yardstickOf,
} from '../activities/select/scores.ts';
import { searchYardstick } from '../activities/select/search-yardstick.ts';
import { isAimedAt, meanOver } from '../campaign/domains.ts';
import type { Measurement } from '../campaign/measurement.ts';
import type { CampaignStatus, Comparison, Conduct, Verification } from '../campaign/progress.ts';
import { capsPassed } from '../statistics/objective.ts';
import { type Campaign, controlsOf } from '../store/campaigns.ts';
import type { Database } from '../store/tables.ts';

export type Control = 'stock' | 'tuned' | 'cubic';

export interface Contender extends Conduct {
  id: string;
  role: 'best' | 'finalist' | Control;
  throughputChange: number;
  latencyChange: number;
  /** On each of the yardstick's conditions; null where it was not measured, or the domain has no weight. */
  utilities: (number | null)[];
  /** A cap's key, once for each condition on which it is above that cap. */
  capsPassed: string[];
}

/** What the verdict rests on. All of its figures come from one set of measurements. */
export interface Evidence {
  yardstick: Yardstick;
  /** Null where they are the search's traces, on the seeds of the report. */
  verification: Verification | null;
  best: Contender;
  stock: Contender;
  /** With those two. */
  contenders: Contender[];
  against: Record<Control, Comparison | null>;
}

type Entrant = Pick<Contender, 'id' | 'role'> & { conduct?: Conduct | null };

async function contenderOf(db: Database, yardstick: Yardstick, { id, role, conduct }: Entrant): Promise<Contender[]> {
  const { campaign, conditions } = yardstick;
  const measured = await (role === 'best' || role === 'finalist' ? measuredOn : controlOn)(db, yardstick, id);
  if (!measured.some(Boolean)) return [];
  const mean = (figure: (measurement: Measurement) => number | null): number | null =>
    meanOver(
      campaign.config.utility.domains,
      conditions,
      measured.map((each) => each && figure(each)),
    );
  const alone: Conduct = {
    lossRate: mean(({ lossRate }) => lossRate),
    linkUse: mean(({ linkUse }) => linkUse),
    queueDelayP95Ms: mean(({ queueDelayP95Ms }) => queueDelayP95Ms),
    ...{ shareAgainstCubic: null, latecomerShare: null, longThroughputChange: null },
  };
  const utilities = utilitiesOf(yardstick, measured).map((utility, index) =>
    isAimedAt(campaign.config, conditions[index]!.domain) ? utility : null,
  );
  // Stock is the yardstick, from which one of its runs differs by noise alone.
  const { throughputChange, latencyChange } =
    role === 'stock' ? { throughputChange: 0, latencyChange: 0 } : scoreOf(yardstick, measured);
  const passed = measured.flatMap((each, index) =>
    each && utilities[index] !== null ? capsPassed(each, campaign.config.utility) : [],
  );
  return [{ ...(conduct ?? alone), id, role, throughputChange, latencyChange, utilities, capsPassed: passed }];
}

async function gather(
  db: Database,
  yardstick: Yardstick,
  status: CampaignStatus,
  verification: Verification | null,
): Promise<Omit<Evidence, 'against'> | null> {
  const { stockId, cubicId } = controlsOf(yardstick.campaign);
  const { tuned } = status.controls;
  const leaders = verification?.finalists.map((conduct) => ({ id: conduct.id, conduct })) ?? status.ranking;
  const entrants: Entrant[] = [
    ...leaders.map((leader): Entrant => ({ ...leader, role: leader.id === status.best?.id ? 'best' : 'finalist' })),
    { id: stockId, role: 'stock', conduct: verification?.stock },
    ...(tuned ? [{ id: tuned.id, role: 'tuned' as const, conduct: verification?.tuned }] : []),
    { id: cubicId, role: 'cubic', conduct: verification?.cubic },
  ];
  const contenders = (await Promise.all(entrants.map((entrant) => contenderOf(db, yardstick, entrant)))).flat();
  const [best, stock] = ['best', 'stock'].map((wanted) => contenders.find(({ role }) => role === wanted));
  return best && stock ? { yardstick, verification, best, stock, contenders } : null;
}

async function verified(db: Database, campaign: Campaign, status: CampaignStatus): Promise<Evidence | null> {
  // A campaign that goes on after its end keeps a verification that no longer speaks for it.
  const verification = campaign.state === 'finished' ? campaign.verification : null;
  const finalist = verification?.finalists.find(({ id }) => id === status.best?.id);
  if (!finalist?.againstStock) return null;
  const scope = { phase: 'verify', series: await seriesOf(db, campaign) } as const;
  const conditions = verifyConditions(campaign);
  const yardstick = await yardstickOf(db, { campaign, conditions, ...scope }, verifyStockReplicates);
  const gathered = await gather(db, yardstick, status, verification);
  const against = { stock: finalist.againstStock, tuned: finalist.againstTuned, cubic: finalist.againstCubic };
  return gathered && { ...gathered, against };
}

async function searched(db: Database, campaign: Campaign, status: CampaignStatus): Promise<Evidence | null> {
  const gathered = await gather(db, await searchYardstick(db, campaign, 'report'), status, null);
  if (!gathered) return null;
  const { yardstick, best, contenders } = gathered;
  const of = (control: Control): (number | null)[] => contenders.find(({ role }) => role === control)?.utilities ?? [];
  const over = (control: (number | null)[]): Comparison | null => compare(yardstick, best.utilities, control, 1);
  const against = { stock: over(best.utilities.map(() => 0)), tuned: over(of('tuned')), cubic: over(of('cubic')) };
  return { ...gathered, against };
}

/** Null until the campaign has a best candidate. */
export async function evidenceOf(db: Database, campaign: Campaign, status: CampaignStatus): Promise<Evidence | null> {
  if (!status.best) return null;
  return (await verified(db, campaign, status)) ?? searched(db, campaign, status);
}
