import type { Schedule } from '../campaign/measurement.ts';
import type { Binary } from '../emulator/toolchain/compile.ts';
import type { Experiment } from '../scenarios/experiment.ts';
import { playedSchedules } from '../scenarios/played.ts';
import { type ControllerName, controllerOf } from '../scenarios/scenario.ts';
import { deriveSeed } from '../statistics/random.ts';
import type { Backend, RunContext } from './backends/backend.ts';
import { implausibility } from './capacity.ts';
import { withScenarioCapacity } from './disconnections.ts';
import type { Run, RunResult } from './run.ts';

/** Traces by their hash. A `Map` is one. */
export interface Schedules {
  get(hash: string): Schedule | undefined | Promise<Schedule>;
}

export type Binaries = Partial<Record<ControllerName, Binary>>;

export async function runsOf(
  { condition, runs: planned }: Experiment,
  { schedules, seed, recorded, stepMs }: { schedules: Schedules } & Pick<Run, 'seed' | 'recorded' | 'stepMs'>,
): Promise<Run[]> {
  const scheduleOf = async (hash: string): Promise<Schedule> => {
    const schedule = await schedules.get(hash);
    if (!schedule) throw new Error(`The evaluation lacks the trace ${hash}.`);
    return schedule;
  };
  const runs: Run[] = [];
  for (const { scenario, seedParts } of planned) {
    const played = await playedSchedules(scenario, scheduleOf);
    runs.push({ scenario, condition, recorded, stepMs, schedules: played, seed: deriveSeed(seed, ...seedParts) });
  }
  return runs;
}

interface Batch {
  byFlow: Binary[];
  runs: Run[];
}

/** A backend keeps one controller for each flow, so a batch lasts for as long as the runs agree on them. */
function batchesOf(binaries: Binaries, runs: Run[]): Batch[] {
  const batches: Batch[] = [];
  for (const run of runs) {
    const byFlow = run.scenario.flows.map(controllerOf).map((name) => {
      const binary = binaries[name];
      if (!binary) throw new Error(`A scenario has a flow of ${name}, which the evaluation was not given.`);
      return binary;
    });
    const last = batches.at(-1);
    if (last && byFlow.every((binary, flow) => binary === (last.byFlow[flow] ?? binary))) {
      if (byFlow.length > last.byFlow.length) last.byFlow = byFlow;
      last.runs.push(run);
    } else batches.push({ byFlow, runs: [run] });
  }
  return batches;
}

/** The backend's result for each run, with any that the trace could not have given made invalid. */
export async function* resultsOf(
  backend: Backend,
  binaries: Binaries,
  runs: Run[],
  context: RunContext,
): AsyncGenerator<RunResult> {
  for (const batch of batchesOf(binaries, runs)) {
    let index = 0;
    for await (const result of backend.run(batch.byFlow, batch.runs, context)) {
      const run = batch.runs[index++];
      yield run && result.status === 'ok' ? (implausibility(run, result) ?? withScenarioCapacity(run, result)) : result;
    }
    if (index !== batch.runs.length) {
      throw new Error(`The ${backend.name} backend gave ${index} results for ${batch.runs.length} runs.`);
    }
  }
}
