import type { Condition } from '../campaign/measurement.ts';
import { type Metrics, readingIn } from '../campaign/outcome.ts';
import { readingOf, readingText } from '../campaign/readings.ts';
import { type Breach, describeLimit, limitCovers } from '../campaign/requirements.ts';
import type { Limit } from '../campaign/schema.ts';
import { anonymousLabel } from '../campaign/setup.ts';
import { meanOf } from '../statistics/mean.ts';
import { sum } from '../statistics/sum.ts';
import { leastBreach } from './compare/breaches.ts';
import { readingsThatApply } from './readings.ts';
import { measurementMetrics } from '../scenarios/measurement.ts';

/** A controller and stock on one condition. `index` names the condition in a breach. */
export interface LimitCase {
  index: number;
  condition: Condition;
  own: Metrics;
  stock: Metrics;
}

interface Figures {
  value: number;
  stock: number;
}

/** A limit's metric over the conditions that it covers, in the metric's unit. */
export interface LimitFigures {
  conditions: number;
  /** How many of them are out of bounds. That alone does not break a limit on the mean. */
  beyond: number;
  mean: number;
  lowest: number;
  highest: number;
  stockMean: number;
}

export interface LimitJudgement {
  figures: LimitFigures;
  finding: string;
  breach?: Breach;
}

/** Being beyond a bound by this part of it weighs as much as a regression of twice its margin. */
const excessUnit = 0.1;
/** A controller that answers no request on a trace counts as waiting through the longest latency test. */
const unansweredMs = 60_000;

export function limitAppliesTo(limit: Limit, { domain, searched }: Condition): boolean {
  const metrics: string[] = searched ? readingsThatApply(searched.scenario) : measurementMetrics;
  return limitCovers(limit, domain) && metrics.includes(limit.metric);
}

/** How far a value is beyond the limit, as a part of the bound. */
function excessOf({ metric, min = -Infinity, max = Infinity, of }: Limit, { value, stock }: Figures): number {
  const bounds = [min, max].map((bound) => (of && Number.isFinite(bound) ? bound * stock : bound));
  const nearest = Math.min(Math.max(value, bounds[0]!), bounds[1]!);
  return Math.abs(value - nearest) / Math.max(nearest, readingOf(metric).unit === 'share' ? 0.01 : 1);
}

function figuresOf({ metric }: Limit, cases: LimitCase[]): (LimitCase & { figures: Figures })[] {
  return cases.flatMap((each) => {
    const value = readingIn(each.own, metric) ?? (metric === 'latencyMs' ? unansweredMs : null);
    const stock = readingIn(each.stock, metric);
    return value === null || stock === null ? [] : { ...each, figures: { value, stock } };
  });
}

/** How a controller stands to a limit on those of the cases that it covers. Undefined if there is none. */
export function judgeLimit(limit: Limit, all: LimitCase[]): LimitJudgement | undefined {
  const cases = figuresOf(
    limit,
    all.filter(({ condition }) => limitCovers(limit, condition.domain)),
  )
    .map((each) => ({ ...each, excess: excessOf(limit, each.figures) }))
    .sort((a, b) => b.excess - a.excess);
  if (cases.length === 0) return undefined;
  const beyond = cases.filter(({ excess }) => excess > 0);
  const text = (value: number): string => readingText(limit.metric, value);
  const beside = ({ value, stock }: Figures): string => `${text(value)}, and ${text(stock)} with stock`;
  const meanIn = (side: keyof Figures): number => meanOf(cases.map(({ figures }) => figures[side]))!;
  const mean = { value: meanIn('value'), stock: meanIn('stock') };
  const values = cases.map(({ figures }) => figures.value);
  const [lowest, highest] = [Math.min(...values), Math.max(...values)];
  const counts = { conditions: cases.length, beyond: beyond.length };
  const figures = { ...counts, mean: mean.value, lowest, highest, stockMean: mean.stock };
  const [worst] = beyond;
  const findings = {
    mean: `The mean is ${beside(mean)}.`,
    each: worst
      ? `It is beyond that on ${beyond.length} of ${cases.length} conditions. On ${anonymousLabel(worst.condition)} it is ${beside(worst.figures)}.`
      : `It goes from ${text(lowest)} to ${text(highest)}.`,
  };
  const finding = findings[limit.over];
  const excess = limit.over === 'mean' ? excessOf(limit, mean) : sum(beyond.map((each) => each.excess));
  if (excess === 0) return { figures, finding };
  const size = Number((leastBreach + Math.log2(1 + excess / excessUnit)).toFixed(4));
  const conditions = limit.over === 'each' ? beyond.map(({ index }) => index) : undefined;
  return {
    figures,
    finding,
    breach: {
      requirement: 'limit',
      name: describeLimit(limit),
      metric: limit.metric,
      finding,
      size,
      rulesOut: true,
      ...(conditions && { conditions }),
    },
  };
}

export const limitBreaches = (limits: Limit[], cases: LimitCase[]): Breach[] =>
  limits.flatMap((limit) => judgeLimit(limit, cases)?.breach ?? []);
