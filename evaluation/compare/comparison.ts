import type { ReadingName } from '../../campaign/readings.ts';
import type { BackendName, Limit } from '../../campaign/schema.ts';
import type { Scenario } from '../../scenarios/scenario.ts';
import type { LimitFigures } from '../limits.ts';
import type { JudgedMetric, Margins } from './margins.ts';

// Plain data, so that a comparison can be printed as JSON, stored and drawn.

/**
 * A `regression` is worse by more than the margin, beyond doubt, and an `improvement` is as much better. `same` is
 * shown to be no worse than the margin allows. What is `unclear` may be a regression, and does not fail.
 */
export type State = 'regression' | 'unclear' | 'improvement' | 'same';

export interface MetricComparison {
  metric: JudgedMetric;
  /** The place in the scenario's `flows`, from 0. Null for a figure of the link, or of all flows together. */
  flow: number | null;
  /** The means over the runs, in the metric's unit, as are the next four. */
  baseline: number;
  candidate: number;
  /** The candidate's less the baseline's. */
  difference: number;
  /**
   * The 95% interval of the difference, widened for the number of comparisons. A figure is cleared without that
   * allowance, so one that is the `same` has its ordinary interval, unless that would read as an improvement.
   */
  low: number;
  high: number;
  /** How much worse the candidate may be. Above 0. */
  margin: number;
  /** How much worse it is, in margins: 1 is at the margin, and below 0 is better. */
  harm: number;
  state: State;
  /** The number of paired seeds. */
  runs: number;
  /** The run, from 0, whose difference is nearest to the mean. It is the one to plot. */
  typicalRun: number;
}

export interface Failure {
  /** `invalid` broke a rule of the measurement, and `hung` ran past its limit of CPU time. */
  kind: 'crashed' | 'hung' | 'invalid' | 'stalled' | 'sanitizer';
  reason: string;
  /** The first run that shows it, from 0. */
  run: number;
}

export interface ScenarioComparison {
  name: string;
  description?: string;
  scenario: Scenario;
  /** `eval` replays it with this as `--runs` and the comparison's `--seed`. Run N is `scenarioExperiment(named, N)`. */
  runs: number;
  /** The worst of its metrics' states, unless the candidate `failed` or the scenario could not be judged. */
  state: 'failed' | 'unjudged' | State;
  /** The largest harm among the metrics in that state; 0 without metrics. */
  harm: number;
  /** Worst first. Empty if a run gave no figures. */
  metrics: MetricComparison[];
  failure: Failure | null;
  /** Why it is `unjudged`, such as a crash of the baseline. */
  reason: string | null;
  /** The packets of one run with the baseline, in the mean: a cost that is the same on every machine. */
  packetsPerRun?: number;
}

export interface Comparison {
  /** Null if nothing failed, but a scenario could not be judged. */
  verdict: 'pass' | 'fail' | null;
  /** All that fails the candidate, worst first. A failure has its kind as the `metric`. */
  regressions: Finding[];
  unclear: Finding[];
  /** Worst first. */
  scenarios: ScenarioComparison[];
  seed: number;
  backend: BackendName;
  margins: Margins;
  /** The number of figures that the intervals allow for. */
  comparisons: number;
  /** Packets in both sides' runs, cached or not: a cost that is the same on every machine. */
  packets: number;
}

export interface Finding {
  /** Or `objective`, or a limit in words. */
  scenario: string;
  metric: JudgedMetric | ReadingName | Failure['kind'] | 'utility';
  flow: number | null;
}

/** One side's means over the conditions of an objective. */
export interface ObjectiveSide {
  /** Against stock, whatever the baseline is. */
  utility: number;
  lossRate: number | null;
  queueDelayP95Ms: number | null;
  /** This and the next are from every fifth condition. */
  shareBesideCubic: number | null;
  /** Of a second flow of the same controller, which starts 10 s late. */
  latecomerShare: number | null;
}

/** Both sides by the objective of a campaign, or by the default utility on traces. */
export interface ObjectiveComparison {
  description: string;
  conditions: number;
  /** The interval takes each recording as one observation, and there is none for fewer than four. */
  recordings: number;
  baseline: ObjectiveSide;
  candidate: ObjectiveSide;
  /** Of the utility. */
  difference: number;
  low: number | null;
  high: number | null;
  margin: number;
  state: State;
  /** A crash or the like on one of the conditions, which fails the candidate whatever its mean is. */
  failure: Omit<Failure, 'run'> | null;
}

/** The candidate under one of a campaign's `require.limits`. A limit knows only stock, whatever the baseline is. */
export interface LimitComparison extends Limit {
  /** The limit in words. */
  name: string;
  /** This and the figures are null if no condition gave its metric. */
  met: boolean | null;
  figures: LimitFigures | null;
  finding: string;
}

/** What `compare --json` prints. */
export interface PatchComparison extends Comparison {
  candidate: string;
  baseline: string;
  /** Which MsQuic both ran in. */
  msquic: string;
  objective: ObjectiveComparison | null;
  /** Absent unless a campaign with limits was named. */
  limits?: LimitComparison[];
  /** The number of scenarios that also ran under the sanitizers. */
  sanitized: number;
  /** Such as unsigned wrap-around in an added line. None of them fails. */
  warnings: string[];
}
