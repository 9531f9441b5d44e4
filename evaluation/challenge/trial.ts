import { ran } from '../../campaign/outcome.ts';
import type { NamedScenario, ScenarioSet } from '../../scenarios/scenario.ts';
import { meanOf } from '../../statistics/mean.ts';
import { checksOf, type MeanOf } from '../compare/checks.ts';
import type { Paired } from '../compare/judge.ts';
import { type JudgedMetric, judgedMetrics, type Margins } from '../compare/margins.ts';
import type { RecordedOutcome } from '../outcome.ts';
import type { ScenarioFigures } from '../scenario-figures.ts';
import type { Point } from './space/dimensions.ts';

/** A scenario with the runs that it has had so far. */
export interface Trial extends Pick<ScenarioSet, 'schedules'> {
  point: Point;
  named: NamedScenario;
  paired: Paired<RecordedOutcome>;
}

/** What goes wrong: a metric, or a run that crashes, hangs or breaks a rule. */
export type Symptom = Exclude<JudgedMetric, 'latencyP90Ms'> | 'failure';

/** A first look at a symptom, which only steers the search. */
export interface Sign {
  symptom: Symptom;
  /** The harm in margins, less an allowance for its spread. Above 1, some tens of runs can confirm it. */
  strength: number;
}

const deviationsAllowed = 0.7;
/** A failure outranks any harm. */
export const failureStrength = 1e6;

export const runsOf = ({ paired }: Trial): number => paired.candidate.length;

export const symptomOf = (metric: JudgedMetric): Symptom => (metric === 'latencyP90Ms' ? 'latencyMs' : metric);

export const hasFailed = ({ paired }: Trial): boolean =>
  paired.candidate.some(({ status }) => status === 'crashed' || status === 'hung' || status === 'invalid');

/** A sign for each figure that `compare` judges, the strongest first. None if a run gave no figures. */
export function signsOf(trial: Trial, margins: Margins): Sign[] {
  const { paired, named } = trial;
  if (hasFailed(trial)) return [{ symptom: 'failure', strength: failureStrength }];
  if (![...paired.candidate, ...paired.baseline].every(ran)) return [];
  const [candidate, baseline] = [paired.candidate, paired.baseline].map((runs) => runs.map(({ figures }) => figures!));
  const meanOver =
    (runs: ScenarioFigures[]): MeanOf =>
    (reading) =>
      meanOf(runs.map(reading))!;
  const sides = { candidate: meanOver(candidate!), baseline: meanOver(baseline!) };
  const signs = checksOf(named.scenario).map(({ metric, read, margin }) => {
    const perUnit = (judgedMetrics[metric].better === 'higher' ? -1 : 1) / margin(margins, sides);
    const harms = candidate!.map((run, index) => perUnit * (read(run) - read(baseline![index]!)));
    const harm = meanOf(harms)!;
    const deviation = Math.hypot(...harms.map((each) => each - harm)) / Math.sqrt(Math.max(1, harms.length - 1));
    return { symptom: symptomOf(metric), strength: harm - deviationsAllowed * deviation };
  });
  return signs.sort((a, b) => b.strength - a.strength);
}
