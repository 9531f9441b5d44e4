import type { Condition, Schedule } from '../../campaign/measurement.ts';
import type { Binary } from '../../emulator/toolchain/compile.ts';
import { download, scenarioOn } from '../../scenarios/measurement.ts';
import { type Flow, type Scenario, scenarioHash } from '../../scenarios/scenario.ts';
import type { Run, RunResult } from '../run.ts';
import type { Backend, RunContext } from './backend.ts';

/** One connection's load on a condition, or two connections' where a rival joins. */
export interface ConditionRun {
  condition: Condition;
  schedule: Schedule;
  kind: 'download' | 'requests';
  seconds: number;
  seed: number;
  rivalStartMs?: number;
  recorded?: boolean;
}

/** A backend as the library's users write and call one. It knows conditions, and no other scenarios. */
export interface ConditionBackend extends Pick<Backend, 'realTime' | 'prepare'> {
  /** A result for each run, in order. `controllers` holds the candidate, then the rival if a run has one. */
  run(controllers: Binary[], runs: ConditionRun[], context: RunContext): AsyncIterable<RunResult>;
}

type Description = Omit<ConditionRun, 'schedule' | 'seed'>;

const unnamed = { trace: '', domain: '', recording: '' };
const builtIn = new WeakMap<ConditionBackend['run'], Backend>();

function scenarioOf({ condition, kind, seconds, rivalStartMs }: Description): Scenario {
  const flow: Flow = kind === 'download' ? download : { workload: 'requests' };
  const rivals = rivalStartMs === undefined ? [] : [{ ...flow, startS: rivalStartMs / 1000 }];
  return scenarioOn(condition, seconds, [flow, ...rivals]);
}

function descriptionOf({ seconds, rttMs, down, flows: [first, rival] }: Scenario, names = unnamed): Description {
  const { trace: scheduleHash, queueBytes, randomLoss } = down;
  return {
    condition: { ...names, scheduleHash, rttMs, queueBytes, ...(randomLoss ? { randomLoss } : {}) },
    kind: first?.workload === 'bulk' ? 'download' : 'requests',
    seconds,
    ...(rival && { rivalStartMs: (rival.startS ?? 0) * 1000 }),
  };
}

/** A scenario is refused if any of it is lost on the way to a condition's run and back. */
function refusal(scenario: Scenario): string | undefined {
  const anyControllers = { ...scenario, flows: scenario.flows.map((flow) => ({ ...flow, controller: undefined })) };
  if (scenarioHash(scenarioOf(descriptionOf(scenario))) === scenarioHash(anyControllers)) return undefined;
  return 'it takes only one or two like flows on one trace, RTT and queue';
}

export function toConditionBackend(backend: Backend): ConditionBackend {
  const runOf = (run: ConditionRun): Run => {
    const { condition, schedule, seed, recorded } = run;
    return { scenario: scenarioOf(run), schedules: { down: schedule, up: schedule }, condition, seed, recorded };
  };
  const run: ConditionBackend['run'] = (controllers, runs, context) =>
    backend.run(controllers, runs.map(runOf), context);
  builtIn.set(run, backend);
  return { realTime: backend.realTime, prepare: backend.prepare, run };
}

/** A built-in backend comes back with all that it can emulate. */
export function fromConditionBackend(given: ConditionBackend): Backend {
  const runOf = ({ scenario, condition, schedules, seed, recorded }: Run): ConditionRun => {
    return { ...descriptionOf(scenario, condition), schedule: schedules.down, seed, ...(recorded && { recorded }) };
  };
  const backend: Omit<Backend, 'realTime' | 'prepare'> = builtIn.get(given.run) ?? {
    name: 'custom',
    refusal,
    run: (controllers, runs, context) => given.run(controllers, runs.map(runOf), context),
  };
  return { ...backend, realTime: given.realTime, prepare: (notify) => given.prepare(notify) };
}
