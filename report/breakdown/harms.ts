import type { Comparison, LinkEffects } from '../../campaign/progress.ts';
import type { Baseline } from '../../search/scores.ts';
import { percent, percentChange, signed } from '../figures.ts';
import { countOf } from '../wording.ts';
import type { Case } from './cases.ts';
import { type Effect, effectsIn, intervalAcross, meanAcross } from './effects.ts';
import { bothMeans, withInterval } from './explain.ts';
import type { Group } from './groups.ts';
import { figureIn, termsAmong } from './terms.ts';

/** A way in which the patch is worse than stock by more than a margin. */
export interface Harm {
  /** Follows the patch's name in the headline. */
  predicate: string;
  detail: string;
  /** Otherwise it may be chance. */
  isRegression: boolean;
  /** Absent where it is not confined to a group of conditions. */
  group?: string;
}

/** A flow with less than this share of two, which is half of a fair one, is starved. */
const starvedShare = 0.25;
/** The bootstrap's work grows with the number of comparisons, so only a few groups are put to the strict test. */
const maxTestedGroups = 3;

function risesBy(own: number | null, stock: number | null, least: number): boolean {
  return own !== null && stock !== null && own - stock >= least;
}

/** From the verification's few runs beside other flows, and its long ones. These are means, with no interval. */
export function harmsInCompany(best: LinkEffects, stock: LinkEffects): Harm[] {
  const unevenness = ({ latecomerShare }: LinkEffects): number | null =>
    latecomerShare === null ? null : Math.abs(latecomerShare - 0.5);
  const share = best.shareAgainstCubic ?? 0.5;
  const beside = `beside one Cubic flow it gets ${percent(share)} of the bytes, and stock ${percent(stock.shareAgainstCubic)}`;
  const harms: [boolean, string, string][] = [
    [
      risesBy(Math.min(0.5, stock.shareAgainstCubic ?? 0), best.shareAgainstCubic, 0.1),
      share < starvedShare ? 'is starved by Cubic' : 'gives way to Cubic',
      beside,
    ],
    [
      risesBy(best.shareAgainstCubic, Math.max(0.5, stock.shareAgainstCubic ?? 0), 0.05),
      1 - share < starvedShare ? 'starves Cubic' : 'crowds out Cubic',
      beside,
    ],
    [
      risesBy(unevenness(best), unevenness(stock), 0.1),
      (unevenness(best) ?? 0) > 0.5 - starvedShare ? 'starves a copy of itself' : 'shares unevenly with itself',
      `a copy that starts later gets ${percent(best.latecomerShare)} of the bytes, and stock's ${percent(stock.latecomerShare)}`,
    ],
    [
      risesBy(0, best.longThroughputChange, 0.01),
      'is slower in long downloads',
      `over 60 s its throughput is ${percentChange(best.longThroughputChange)} against stock's`,
    ],
  ];
  return harms.flatMap(([applies, predicate, figures]) =>
    applies ? { predicate, detail: `It ${predicate}: ${figures}.`, isRegression: true } : [],
  );
}

/** By how many margins the mean is worse than stock's. */
function marginsWorse(baseline: Baseline, cases: Case[], { of, metric, margin, better }: Effect): number {
  const stockMean = metric ? meanAcross(baseline, cases, ({ stock }) => figureIn(stock, metric)) : null;
  return ((better === 'higher' ? -1 : 1) * (meanAcross(baseline, cases, of) ?? 0)) / margin(stockMean ?? 0);
}

/** Both sides' means of a metric, or the term that takes most from a utility. */
function backgroundOf(baseline: Baseline, cases: Case[], { metric }: Effect): string {
  if (metric) return bothMeans(baseline, cases, metric);
  const terms = termsAmong(cases).map((term) => ({
    label: term.label,
    value: meanAcross(baseline, cases, (each) => term.in(each)?.value ?? 0)!,
  }));
  const [worst] = terms.sort((a, b) => a.value - b.value);
  return `The term for ${worst!.label} is ${signed(worst!.value)}.`;
}

function harmOf(baseline: Baseline, effect: Effect, { label, cases }: Group, found: Comparison): Harm {
  const isRegression = found.verdict === 'worse' || (!label && found.low === null);
  const predicate = label ? `${effect.harm} on “${label}”` : effect.harm;
  const measured = cases.filter((each) => effect.of(each) !== null);
  const figures = `${withInterval(effect, found)} over ${countOf(measured.length, 'condition')}`;
  const doubt = isRegression ? '' : ', which may be chance';
  return {
    predicate,
    isRegression,
    ...(label && { group: label }),
    detail: `It ${predicate}: ${figures}${doubt}. ${backgroundOf(baseline, cases, effect)}`,
  };
}

/** For each effect, its harm over all conditions, or else in the group where it is clearest. */
export function harmsAlone(baseline: Baseline, cases: Case[], groups: Group[]): Harm[] {
  const harms = effectsIn(cases).flatMap((effect): Harm | Harm[] => {
    const worst = (among: Group[]): Group[] =>
      among
        .map((group) => ({ group, margins: marginsWorse(baseline, group.cases, effect) }))
        .filter(({ margins }) => margins >= 1)
        .sort((a, b) => b.margins - a.margins)
        .map(({ group }) => group);
    const test = (group: Group, comparisons: number): Harm =>
      harmOf(baseline, effect, group, intervalAcross(baseline, group.cases, effect, comparisons)!);
    const overall = worst([{ label: '', cases }]).map((group) => test(group, 1));
    if (overall[0]?.isRegression) return overall;
    const suspects = worst(groups);
    const likely = suspects.filter((group) => intervalAcross(baseline, group.cases, effect)?.verdict === 'worse');
    const tested = (likely.length > 0 ? likely.slice(0, maxTestedGroups) : suspects.slice(0, 1)).map((group) =>
      test(group, groups.length),
    );
    return tested.find(({ isRegression }) => isRegression) ?? overall[0] ?? tested[0] ?? [];
  });
  // A group is named once. Its row in the tables has the rest.
  return harms.filter(({ group, isRegression }, index) =>
    harms.slice(0, index).every((other) => !group || other.group !== group || (isRegression && !other.isRegression)),
  );
}
