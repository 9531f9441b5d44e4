import { domainsOf, meanOver, weightsOf } from '../campaign/domains.ts';
import type { Condition } from '../campaign/measurement.ts';
import { type Metrics, type Outcome, ran } from '../campaign/outcome.ts';
import type { Score } from '../campaign/progress.ts';
import type { Task } from '../campaign/work.ts';
import { scoreOn } from '../evaluation/objective.ts';
import { stockFiguresOf } from '../evaluation/stock-figures.ts';
import { withTail } from '../statistics/tail.ts';
import type { Figures } from '../statistics/utility.ts';
import { type Campaign, controlsOf } from '../store/campaigns.ts';
import type { Database } from '../store/tables.ts';
import { outcomesOn } from './stored-outcomes.ts';
import { trialOf } from './trial.ts';

/** A phase's conditions, and stock's figures on each; undefined where stock was not measured. */
export interface Baseline extends Pick<Task, 'phase' | 'series'> {
  campaign: Campaign;
  conditions: Condition[];
  stockFigures: (Metrics | undefined)[];
}

export function measuredOn(
  db: Database,
  { campaign, conditions, phase, series }: Omit<Baseline, 'stockFigures'>,
  subject: string,
  replicate = 0,
): Promise<(Outcome | undefined)[]> {
  return outcomesOn(db, trialOf(campaign, { phase, series, replicate }), subject, conditions);
}

/** A control that fails is a fault of the measurement. Counted as a zero, it would flatter every candidate. */
export async function controlOn(...args: Parameters<typeof measuredOn>): Promise<(Outcome | undefined)[]> {
  return (await measuredOn(...args)).map((measured) => (measured && ran(measured) ? measured : undefined));
}

export async function baselineOf(
  db: Database,
  scope: Omit<Baseline, 'stockFigures'>,
  replicates: number,
): Promise<Baseline> {
  const all: (Outcome | undefined)[][] = [];
  for (let replicate = 0; replicate < replicates; replicate++) {
    all.push(await controlOn(db, scope, controlsOf(scope.campaign).stockId, replicate));
  }
  const paired = trialOf(scope.campaign, { ...scope, replicate: 0 }).backend === 'virtual';
  const stockFigures = scope.conditions.map((_, index) =>
    stockFiguresOf(
      all.flatMap((measured) => measured[index] ?? []),
      paired,
    ),
  );
  return { ...scope, stockFigures };
}

/** Null on a condition that lacks a measurement, or says nothing because stock delivered nothing. */
export function utilitiesOf(
  { campaign, conditions, stockFigures }: Baseline,
  measured: (Outcome | undefined)[],
): (number | null)[] {
  return stockFigures.map((stock, index) => {
    const measurement = measured[index];
    return stock && measurement ? scoreOn(conditions[index]!, measurement, stock, campaign.config.utility) : null;
  });
}

/** The utilities with the weight of their tail worked in, so that their mean is the campaign's result. */
export function tailed<Missing extends null>(
  { campaign, conditions }: Omit<Baseline, 'stockFigures'>,
  utilities: (number | Missing)[],
): (number | Missing)[] {
  const { domains, tailWeight } = campaign.config.utility;
  return withTail(utilities, weightsOf(domains, conditions), tailWeight);
}

export function changeOf(value: number | null | undefined, stock: number | null | undefined): number | null {
  return typeof value === 'number' && stock ? value / stock - 1 : null;
}

export function scoreOf(baseline: Baseline, measured: (Outcome | undefined)[]): Score {
  const { campaign, conditions, stockFigures } = baseline;
  const mean = (values: (number | null | undefined)[], weights = campaign.config.utility.domains): number =>
    meanOver(weights, conditions, values) ?? 0;
  const change = (figure: keyof Figures): number =>
    mean(stockFigures.map((stock, index) => changeOf(measured[index]?.[figure], stock?.[figure])));
  const utilities = utilitiesOf(baseline, measured);
  const { domains } = campaign.config.utility;
  const stockLatencyMs = meanOver(
    domains,
    conditions,
    stockFigures.map((stock) => stock?.latencyMs),
  );
  const latencyP90Change = meanOver(
    domains,
    conditions,
    stockFigures.map((stock, index) =>
      changeOf(measured[index]?.readings?.latencyP90Ms, stock?.readings?.latencyP90Ms),
    ),
  );
  return {
    utility: mean(tailed(baseline, utilities)),
    throughputChange: change('throughputKbps'),
    latencyChange: change('latencyMs'),
    ...(stockLatencyMs === null && { lacksLatency: true }),
    ...(latencyP90Change !== null && { latencyP90Change }),
    lossRate: mean(measured.map((measurement) => measurement?.lossRate)),
    stockLossRate: mean(stockFigures.map((stock) => stock?.lossRate)),
    byDomain: domainsOf(conditions).map((domain) => ({ domain, utility: mean(utilities, { [domain]: 1 }) })),
  };
}
