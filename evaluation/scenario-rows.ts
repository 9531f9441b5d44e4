import { type OutcomeStatus, ran } from '../campaign/outcome.ts';
import type { Rejection } from '../campaign/source.ts';
import {
  type ControllerName,
  controllerOf,
  type Flow,
  type NamedScenario,
  type ScenarioSet,
} from '../scenarios/scenario.ts';
import { scenarioExperiment } from '../scenarios/scenario-experiment.ts';
import { describeDisconnections } from './disconnections.ts';
import type { RecordedOutcome } from './outcome.ts';
import {
  type Listeners,
  type MeasuringSettings,
  outcomesOfPatches,
  type Patch,
  type PatchOutcomes,
} from './patch-outcomes.ts';
import { figuresOf, type FlowFigures, type LinkFigures, meanFigures } from './scenario-figures.ts';

export interface ScenarioSettings extends MeasuringSettings {
  runs: number;
}

export interface FlowRow extends FlowFigures {
  name?: string;
  workload: Flow['workload'];
  controller: ControllerName;
}

/** One patch on one scenario. Its figures are means over the runs, and null if any of them failed. */
export interface ScenarioRow extends LinkFigures {
  candidate: string;
  scenario: string;
  status: OutcomeStatus | Rejection['status'];
  flows: FlowRow[];
  /** Why the status is not `ok`, and which flows lost their connection. */
  reason: string | null;
  msquic: string;
}

function rowOf(
  { name: candidate, built, msquic }: PatchOutcomes,
  { name, scenario }: NamedScenario,
  runs: RecordedOutcome[],
): ScenarioRow {
  const failure = built.status === 'ok' ? runs.find((run) => !ran(run)) : built;
  const { status, reason } = failure ?? runs.find((run) => run.status !== 'ok') ?? runs[0]!;
  const { link, flows } = failure ? figuresOf(scenario) : meanFigures(runs.map(({ figures }) => figures!));
  const lost = failure
    ? null
    : describeDisconnections(
        scenario,
        runs.map(({ disconnections = [] }) => disconnections),
      );
  return {
    candidate,
    scenario: name,
    status,
    ...link,
    flows: scenario.flows.map((flow, index) => ({
      ...(flow.name !== undefined && { name: flow.name }),
      workload: flow.workload,
      controller: controllerOf(flow),
      ...flows[index],
    })),
    reason: reason && lost ? `${reason}; ${lost}` : (reason ?? lost),
    msquic,
  };
}

/** What `eval --scenarios` does. It yields each patch's rows in turn. All patches meet the same seeds. */
export async function* measureScenarios(
  patches: Patch[],
  { scenarios, schedules }: ScenarioSet,
  settings: ScenarioSettings,
  listeners: Listeners,
): AsyncGenerator<PatchOutcomes & { rows: ScenarioRow[] }> {
  const { runs } = settings;
  const experiments = scenarios.flatMap((named) =>
    Array.from({ length: runs }, (_, draw) => scenarioExperiment(named, draw)),
  );
  for await (const measured of outcomesOfPatches(patches, { experiments, schedules }, settings, listeners)) {
    const rows = scenarios.map((named, index) =>
      rowOf(measured, named, measured.outcomes.slice(index * runs, (index + 1) * runs)),
    );
    yield { ...measured, rows };
  }
}
