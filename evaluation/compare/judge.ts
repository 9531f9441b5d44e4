import jStat from 'jstat';
import { type Outcome, ran } from '../../campaign/outcome.ts';
import type { NamedScenario, Scenario } from '../../scenarios/scenario.ts';
import { meanOf } from '../../statistics/mean.ts';
import type { RecordedOutcome } from '../outcome.ts';
import type { ScenarioFigures } from '../scenario-figures.ts';
import { type Check, checksOf, longestStall, type MeanOf, type Sides } from './checks.ts';
import type { Failure, MetricComparison, ScenarioComparison, State } from './comparison.ts';
import { judgedMetrics, type Margins } from './margins.ts';

/** Both sides' runs of one scenario. The Nth of each had the same seed. */
export interface Paired<Run> {
  candidate: Run[];
  baseline: Run[];
}

export interface Standard {
  margins: Margins;
  /** How many chances there are of a false alarm: the figures that are judged, times the looks at each. */
  chances: number;
  /** The most runs that the scenario may have. */
  maxRuns: number;
}

export interface Judgement {
  comparison: ScenarioComparison;
  /** More runs, up to `maxRuns`, are likely to settle something that matters. */
  isOpen: boolean;
}

const errorRate = 0.05;
/**
 * Stock has two modes on many paths. A few pairs can all fall in opposite ones by chance, and then show a large
 * difference with no spread. For ten pairs that chance is under one in a million.
 */
export const minRunsForRegression = 10;
/** From this many runs on, the mean and the spread are known well enough to tell whether more would help. */
const runsToForecast = 20;
const minStallMs = 2000;
/** Mending a burst of losses holds a stream up for a few round trips, which is no stall. */
const minStallRtts = 10;
/** The baseline may stall now and then too. That a copy of it does so seven times first has a chance of under 1%. */
const minStalledRuns = 7;
const worstFirst: ScenarioComparison['state'][] = [
  'failed',
  'regression',
  'unjudged',
  'unclear',
  'improvement',
  'same',
];

export function byHarm(a: Pick<ScenarioComparison, 'state' | 'harm'>, b: typeof a): number {
  return worstFirst.indexOf(a.state) - worstFirst.indexOf(b.state) || b.harm - a.harm;
}

/** Student's interval, with Bonferroni's allowance. */
function halfWidth(deviation: number, runs: number, chances: number): number {
  return (jStat.studentt.inv(1 - errorRate / 2 / chances, runs - 1) * deviation) / Math.sqrt(runs);
}

/** `harm` and `deviation` are in margins. */
function stateOf(harm: number, deviation: number, runs: number, chances: number): State {
  const widened = halfWidth(deviation, runs, chances);
  if (harm - widened > 1) return runs >= minRunsForRegression ? 'regression' : 'unclear';
  if (harm + widened < -1) return 'improvement';
  return harm + halfWidth(deviation, runs, 1) <= 1 ? 'same' : 'unclear';
}

interface JudgedCheck {
  result: MetricComparison;
  isOpen: boolean;
}

function judgeCheck(check: Check, paired: Paired<ScenarioFigures>, standard: Standard): JudgedCheck {
  const { metric, flow, read } = check;
  const { margins, chances, maxRuns } = standard;
  const meanOver =
    (runs: ScenarioFigures[]): MeanOf =>
    (reading) =>
      meanOf(runs.map(reading))!;
  const sides: Sides = { baseline: meanOver(paired.baseline), candidate: meanOver(paired.candidate) };
  const [baseline, candidate, runs] = [sides.baseline(read), sides.candidate(read), paired.candidate.length];
  const difference = candidate - baseline;
  const errors = paired.candidate.map((run, index) => Math.abs(read(run) - read(paired.baseline[index]!) - difference));
  const margin = check.margin(margins, sides);
  const deviation = Math.hypot(...errors) / Math.sqrt(runs - 1) / margin;
  const harm = (judgedMetrics[metric].better === 'higher' ? baseline - candidate : difference) / margin;

  const found = stateOf(harm, deviation, runs, chances);
  const state = found === 'improvement' && check.mayImprove?.(sides) === false ? 'same' : found;
  // An ordinary interval that lies wholly beyond the margin would read as a gain, which only the widened one can show.
  const isOrdinary = state === 'same' && harm + halfWidth(deviation, runs, 1) >= -1;
  const width = margin * halfWidth(deviation, runs, isOrdinary ? 1 : chances);
  const [low, high, typicalRun] = [difference - width, difference + width, errors.indexOf(Math.min(...errors))];
  // The harm may yet prove larger than it looks, and a regression that is missed costs more than the runs.
  const forecasts = [harm, harm + deviation / Math.sqrt(runs)].map((each) =>
    stateOf(each, deviation, maxRuns, chances),
  );
  const mayBeSettled = forecasts.some((each) => each !== 'unclear');
  const mayBeGain = found === 'same' && runs < minRunsForRegression && harm < -2;
  return {
    result: { metric, flow, baseline, candidate, difference, low, high, margin, harm, state, runs, typicalRun },
    isOpen: state === 'unclear' ? runs < runsToForecast || mayBeSettled : mayBeGain,
  };
}

/** The runs in which a flow waited for seconds, and twice as long as any ever did with the baseline. */
function stalledRuns(scenario: Scenario, { candidate, baseline }: Paired<ScenarioFigures>): number[] {
  const read = longestStall(scenario);
  const limitMs = Math.max(minStallMs, minStallRtts * scenario.rttMs, 2 * Math.max(...baseline.map(read)));
  return [...candidate.keys()].filter((run) => read(candidate[run]!) > limitMs);
}

function stallFailure(scenario: Scenario, paired: Paired<ScenarioFigures>, stalled: number[]): Failure | null {
  if (stalled.length < minStalledRuns || paired.candidate.length < minRunsForRegression) return null;
  const longestS = (runs: ScenarioFigures[]): string =>
    (Math.max(...runs.map(longestStall(scenario))) / 1000).toFixed(1);
  const reason =
    `a flow stalled in ${stalled.length} of ${paired.candidate.length} runs, for up to ${longestS(paired.candidate)} s. ` +
    `With the baseline, none waited over ${longestS(paired.baseline)} s`;
  return { kind: 'stalled', reason, run: stalled[0]! };
}

/** Judges one scenario from the figures of two or more pairs of runs. */
export function judgeFigures(named: NamedScenario, paired: Paired<ScenarioFigures>, standard: Standard): Judgement {
  const runs = paired.candidate.length;
  const judged = checksOf(named.scenario).map((check) => judgeCheck(check, paired, standard));
  const stalled = stalledRuns(named.scenario, paired);
  const failure = stallFailure(named.scenario, paired, stalled);
  // A rare stall hardly moves the mean, so it is followed up by itself.
  const stall = judged.find(({ result }) => result.metric === 'longestStallMs')!;
  if (stalled.length > 0 && stall.result.state !== 'regression') [stall.result.state, stall.isOpen] = ['unclear', true];

  const metrics = judged.map(({ result }) => result).sort(byHarm);
  const { state, harm } = metrics[0]!;
  // Once a scenario has a regression, only what looks like another is worth more runs.
  const matters = ({ result }: JudgedCheck): boolean => state !== 'regression' || result.harm > 1;
  return {
    comparison: { ...named, runs, state: failure ? 'failed' : state, harm, metrics, failure, reason: null },
    isOpen: !failure && runs < standard.maxRuns && judged.some((each) => each.isOpen && matters(each)),
  };
}

/** The first outcome that the controller itself spoiled. */
export function firstFailure(outcomes: Outcome[]): Failure | null {
  for (const [run, { status, reason }] of outcomes.entries()) {
    if (status === 'crashed' || status === 'hung' || status === 'invalid')
      return { kind: status, reason: reason ?? status, run };
  }
  return null;
}

/** What `judgeFigures` does, from outcomes, of which some may have no figures. */
export function judgeOutcomes(named: NamedScenario, paired: Paired<RecordedOutcome>, standard: Standard): Judgement {
  const { candidate, baseline } = paired;
  const closed = (how: Pick<ScenarioComparison, 'state' | 'failure' | 'reason'>): Judgement => ({
    comparison: { ...named, runs: candidate.length, harm: 0, metrics: [], ...how },
    isOpen: false,
  });
  const failure = firstFailure(candidate);
  if (failure) return closed({ state: 'failed', failure, reason: null });
  for (const side of ['baseline', 'candidate'] as const) {
    const lost = paired[side].find((outcome) => !ran(outcome));
    if (!lost) continue;
    return closed({ state: 'unjudged', failure: null, reason: `the ${side}'s run is ${lost.status}: ${lost.reason}` });
  }
  const figuresOf = (outcomes: RecordedOutcome[]): ScenarioFigures[] => outcomes.map(({ figures }) => figures!);
  return judgeFigures(named, { candidate: figuresOf(candidate), baseline: figuresOf(baseline) }, standard);
}
