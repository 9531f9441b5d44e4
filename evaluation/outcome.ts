import type { Role } from '../campaign/metrics.ts';
import { failedOutcome, metricNames, metricOf, type Metrics, noMetrics, type Outcome } from '../campaign/outcome.ts';
import type { Experiment } from '../scenarios/experiment.ts';
import { runsCandidate, type Scenario } from '../scenarios/scenario.ts';
import { type Disconnection, disconnectionsOf } from './disconnections.ts';
import { measures } from './metrics.ts';
import { readingsOf } from './readings.ts';
import type { FinishedRun, Recording, RunResult } from './run.ts';
import { figuresOf, type ScenarioFigures } from './scenario-figures.ts';

export interface RecordedOutcome extends Outcome {
  /** One for each run, if the evaluation asked for them and no run failed. */
  recordings?: Recording[];
  /** Those of its run with the role `scenario`, if it has one and no run failed. */
  figures?: ScenarioFigures;
  /** The flows of that run that lost a connection, if any did. */
  disconnections?: Disconnection[];
}

function candidateIsSilent({ flows }: Scenario, run: FinishedRun): boolean {
  const own = run.flows.filter((_, index) => runsCandidate(flows[index]!));
  return own.length > 0 && own.every(({ receivedBytes, requests }) => receivedBytes === 0 && requests === 0);
}

/** The outcome that the results of an experiment's runs make. The first failure stands for all. */
export function outcomeOf({ runs }: Experiment, results: RunResult[]): RecordedOutcome {
  const failure = results.find((result) => result.status !== 'ok');
  if (failure) return failedOutcome(failure.status, failure.reason);
  const finished = results.filter((result) => result.status === 'ok');
  const withRole = (role?: Role): FinishedRun[] => finished.filter((_, index) => !role || runs[index]?.role === role);

  const measured = { ...noMetrics };
  for (const name of metricNames) {
    const [first, ...others] = withRole(metricOf(name).role);
    const value = first && measures[name]([first, ...others]);
    if (typeof value === 'number') measured[name] = value;
  }
  const searched = runs.find(({ role }) => role === 'searched')?.scenario;
  if (searched) {
    measured.readings = readingsOf(
      searched,
      finished.map((run) => figuresOf(searched, run)),
    );
    for (const name of metricNames) measured[name] = (measured.readings as Partial<Metrics>)[name] ?? measured[name]!;
  }
  const [scenario, run] = [runs.find(({ role }) => role === 'scenario')?.scenario, withRole('scenario')[0]];
  const played = searched ?? (run && scenario);
  let reason: string | null = null;
  if (withRole('download').length > 0 && measured.throughputKbps === 0) reason = 'no download delivered a byte';
  else if (withRole('requests').length > 0 && measured.latencyMs === null) reason = 'no request was answered';
  else if (played && finished.every((each) => candidateIsSilent(played, each)))
    reason = 'none of its flows delivered a byte';
  const recordings = finished.flatMap(({ recording }) => recording ?? []);
  const disconnections = scenario && run ? disconnectionsOf(scenario, run) : [];
  return {
    status: reason === null ? 'ok' : 'silent',
    reason,
    ...measured,
    ...(recordings.length > 0 && { recordings }),
    ...(scenario && { figures: figuresOf(scenario, run) }),
    ...(disconnections.length > 0 && { disconnections }),
  };
}
