import { sumOf, type Capacity } from './capacity.ts';
import { spoken, type Place } from './message.ts';
import type { TraceFile } from './trace-file.ts';

/** What iperf printed for one stream, or for the sum of all, over one interval. */
export interface Report extends Place {
  /** Undefined for a sum. */
  stream?: string;
  /** Which end counted the bytes, where the output tells. */
  end?: 'sender' | 'receiver';
  startMs: number;
  endMs: number;
  mbps: number;
}

/** One run of iperf. */
export interface Test {
  streams: Map<string | undefined, Report[]>;
  /** A stream has given its closing summary. */
  isComplete: boolean;
  latestStartMs: number;
}

/** How far apart iperf's rounding may leave the end of one interval and the start of the next. */
const slackMs = 110;

export function warnOfSender(file: TraceFile): void {
  file.warn("these are the sender's figures, which follow its buffer. Record at the receiver (iperf3 --reverse)");
}

export function warnOfBothEnds(file: TraceFile): void {
  file.warn('it has figures of sent and of received traffic; reading what was received');
}

export function warnOfSeveralTests(file: TraceFile, count: number): void {
  if (count < 2) return;
  file.warn(`it holds ${count} tests; joining them end to end. If they are not of one link, give each its own file`);
}

/** The intervals of each test, without summaries. Only received traffic counts where there is any. */
export function testsOf(file: TraceFile, all: Report[]): Test[] {
  const ofStreams = all.some((report) => report.stream) ? all.filter((report) => report.stream) : all;
  const received = ofStreams.filter((report) => report.end === 'receiver');
  const reports = received.some((report) => report.startMs > 0) ? received : ofStreams;
  if (!reports.some((report) => report.startMs > 0)) {
    file.refuse("it has only iperf's totals and no intervals. Record it again with --interval 1 or less");
  }
  if (reports.length < ofStreams.length) warnOfBothEnds(file);
  else if (reports[0]!.end === 'sender') warnOfSender(file);

  const tests: Test[] = [];
  for (const report of reports) {
    let test = tests.at(-1);
    const previous = test?.streams.get(report.stream)?.at(-1);
    if (test && previous && report.startMs === 0 && isSummary(report, previous)) {
      test.isComplete = true;
      continue;
    }
    if (!test || (report.startMs === 0 && (test.isComplete || test.latestStartMs >= report.endMs))) {
      tests.push((test = { streams: new Map(), isComplete: false, latestStartMs: 0 }));
    }
    const own = test.streams.get(report.stream) ?? [];
    const last = own.at(-1);
    const resumes = !last && report.startMs > slackMs && tests.at(-2)?.streams.has(report.stream);
    if (resumes || (last && report.startMs < (last.startMs + last.endMs) / 2)) {
      file.refuse('the intervals overlap, so tests that ran at once are interleaved. Give each its own file', report);
    }
    if (report.endMs <= report.startMs) continue;
    test.streams.set(report.stream, own);
    own.push(report);
    test.latestStartMs = Math.max(test.latestStartMs, report.startMs);
  }
  return tests.filter((test) => test.streams.size > 0);
}

function isSummary(report: Report, previous: Report): boolean {
  return report.endMs > previous.startMs && (previous.startMs > 0 || report.endMs >= previous.endMs);
}

/** Parallel streams add up, and tests follow each other. */
export function capacityOfTests(file: TraceFile, tests: Test[]): Capacity {
  warnOfSeveralTests(file, tests.length);
  const whole: Capacity = { edgesMs: [0], mbps: [] };
  let hasWarned = false;
  for (const { streams, isComplete, latestStartMs } of tests) {
    const groups = [...streams.values()];
    // Output that breaks off within an interval has only some of its streams.
    const isCutShort = !isComplete && groups.some((own) => own.at(-1)!.endMs === latestStartMs);
    const parts = groups.map((all) => {
      const own = isCutShort ? all.filter((report, index) => index === 0 || report.startMs < latestStartMs) : all;
      const gap = own.findIndex((report, index) => report.startMs - (own[index - 1]?.endMs ?? Infinity) > slackMs);
      if (gap > 0 && !hasWarned) {
        const length = spoken(own[gap]!.startMs - own[gap - 1]!.endMs);
        file.warn(`no interval covers the ${length} before this line, so the rate before holds`, own[gap]);
        hasWarned = true;
      }
      const edgesMs = [...own.map((report) => report.startMs), own.at(-1)!.endMs];
      return { startMs: 0, capacity: { edgesMs, mbps: own.map((report) => report.mbps) } };
    });
    const { edgesMs, mbps } = sumOf(parts);
    const startMs = whole.edgesMs.at(-1)!;
    mbps.forEach((rate, step) => {
      whole.edgesMs.push(startMs + edgesMs[step + 1]!);
      whole.mbps.push(rate);
    });
  }
  return whole;
}

/** Seconds as iperf prints them, with either decimal mark. */
export function printedMs(seconds: string): number {
  return Math.round(Number(seconds.replace(',', '.')) * 1e6) / 1000;
}
