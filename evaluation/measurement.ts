import type { Measurement, MeasurementStatus } from '../campaign/measurement.ts';
import type { MeasuredLoad } from '../campaign/setup.ts';
import type { Binary } from '../emulator/toolchain/compile.ts';
import { deriveSeed } from '../statistics/random.ts';
import type { Backend, RunContext } from './backends/backend.ts';
import { implausibility } from './capacity.ts';
import type { FinishedRun, Link, Run, RunResult } from './run.ts';
import { harmToSecond } from './share.ts';

/** The runs of one measurement. Their seeds follow from the condition alone, so all candidates meet the same hosts. */
export function runsOf(link: Link, load: MeasuredLoad, seed: number): Run[] {
  const { scheduleHash, rttMs, queueBytes } = link.condition;
  const seedOf = (run: number | string): number => deriveSeed(seed, scheduleHash, rttMs, queueBytes, run);
  const download = (run: number | string): Run => {
    return { ...link, kind: 'download', seconds: load.downloadS, seed: seedOf(run) };
  };
  return [
    ...Array.from({ length: load.downloads }, (_, index) => download(index)),
    ...(load.besideCubic ? [{ ...download('beside Cubic'), rivalStartMs: 0 }] : []),
    { ...link, kind: 'requests', seconds: load.requestsS, seed: seedOf('requests') },
  ];
}

export function failedMeasurement(status: MeasurementStatus, reason: string): Measurement {
  const nothing = { latencyMs: null, lossRate: null, linkUse: null, queueDelayP95Ms: null, cubicHarm: null };
  return { status, reason, throughputKbps: 0, packets: 0, ...nothing };
}

export function throughputKbps({ flows: [flow] }: FinishedRun): number {
  return flow?.receivedBytes ? (flow.receivedBytes * 8000) / flow.elapsedUs : 0;
}

const rounded = (value: number): number => Number(value.toPrecision(7));

function summarize(runs: FinishedRun[]): Measurement {
  const downloads = runs.slice(0, -1).filter(({ flows }) => flows.length === 1);
  const [shared, requests] = [runs.find(({ flows }) => flows.length > 1), runs.at(-1)];
  const sum = (figure: (run: FinishedRun) => number): number => downloads.reduce((all, run) => all + figure(run), 0);
  const ratio = (part: number, whole: number): number | null => (whole > 0 ? rounded(part / whole) : null);
  const throughput = rounded(sum(throughputKbps) / downloads.length);
  const latencyMs = requests?.flows[0]?.requests ? requests.flows[0].medianLatencyUs / 1000 : null;
  const unanswered = latencyMs === null ? 'no request was answered' : null;
  const reason = throughput === 0 ? 'no download delivered a byte' : unanswered;
  return {
    status: reason === null ? 'ok' : 'silent',
    reason,
    throughputKbps: throughput,
    latencyMs,
    lossRate: ratio(
      sum((run) => run.link.dropped),
      sum((run) => run.link.arrived),
    ),
    linkUse: ratio(
      sum((run) => run.link.deliveredBytes),
      sum((run) => run.link.capacityBytes),
    ),
    queueDelayP95Ms: ratio(
      sum((run) => run.link.queueDelayP95Ms),
      downloads.length,
    ),
    cubicHarm: shared ? harmToSecond(shared.flows) : null,
    packets: runs.reduce((all, run) => all + run.packets, 0),
  };
}

/** The backend's results, with any that the trace could not have given made invalid. */
export async function* checkedResults(
  backend: Backend,
  controllers: Binary[],
  runs: Run[],
  context: RunContext,
): AsyncGenerator<RunResult> {
  let index = 0;
  for await (const result of backend.run(controllers, runs, context)) {
    const run = runs[index++];
    yield (run && result.status === 'ok' && implausibility(run, result)) || result;
  }
}

/** The measurement that the results of `runsOf` make. The first failure stands for all. */
export function measurementOf(results: RunResult[]): Measurement {
  const failure = results.find((result) => result.status !== 'ok');
  if (failure) return failedMeasurement(failure.status, failure.reason);
  return summarize(results.filter((result) => result.status === 'ok'));
}

export interface Batch {
  backend: Backend;
  controller: Binary;
  /** For a load with `besideCubic`. */
  cubic?: Binary;
  links: Link[];
  load: MeasuredLoad;
  seed: number;
}

/** Measures one controller on each link in turn. It ends at a hang, since each more would cost the whole CPU limit. */
export async function* measure(
  { backend, controller, cubic, links, load, seed }: Batch,
  context: RunContext,
): AsyncGenerator<Measurement> {
  if (links.length === 0) return;
  const runs = links.flatMap((link) => runsOf(link, load, seed));
  let results: RunResult[] = [];
  for await (const result of checkedResults(backend, cubic ? [controller, cubic] : [controller], runs, context)) {
    results.push(result);
    if (result.status === 'hung') return yield measurementOf([result]);
    if (results.length < runs.length / links.length) continue;
    yield measurementOf(results);
    results = [];
  }
}
