import type { Schedule } from '../campaign/measurement.ts';
import type { TraceSet } from '../campaign/schema.ts';
import { UserError } from '../campaign/user-error.ts';
import { sum } from '../statistics/sum.ts';
import { durationMs, meanMbps, windowsOf, type Capacity } from './capacity.ts';
import { distinctNames, findTraceFiles } from './find-files.ts';
import { noteAssumedUnit } from './rates.ts';
import { readTrace } from './read-trace.ts';
import { recordingsOf } from './recordings.ts';
import { hashOfSchedule, measuredMs, scheduleOf } from './schedule.ts';
import { syntheticTraces } from './synthetic.ts';
import type { Warn } from './trace-file.ts';

export interface LoadedTrace {
  name: string;
  domain: string;
  /** Traces that were cut from one recording share this. */
  recording: string;
  schedule: Schedule;
  scheduleHash: string;
  /** Over the schedule, so after scaling. */
  meanMbps: number;
}

interface Part {
  name: string;
  recording: string;
  capacity: Capacity;
  isWindow?: boolean;
}

type FileSet = Extract<TraceSet, { files: unknown }>;

const maxTraces = 10_000;
const maxFileWarnings = 5;

export function loadTraceSet(set: TraceSet, seed: number, warn: Warn): LoadedTrace[] {
  const { domain, scale } = set;
  const traces: LoadedTrace[] = [];
  const [lengthsMs, silent] = [[] as number[], [] as string[]];
  for (const { name, recording, capacity, isWindow } of 'files' in set
    ? fileParts(set, warn)
    : syntheticParts(set, seed)) {
    const { schedule, meanMbps } = scheduleOf(capacity, scale, name);
    if (schedule.some((chances) => chances > 0)) {
      const scheduleHash = hashOfSchedule(schedule);
      traces.push({ name, domain, recording, schedule, scheduleHash, meanMbps });
      lengthsMs.push(durationMs(capacity));
    } else if (isWindow) silent.push(name);
    else throw noCapacity(name, schedule.length);
  }
  const clash = traces
    .map((trace) => trace.name)
    .sort()
    .find((name, index, names) => name === names[index + 1]);
  if (clash) throw new UserError(`A file and a window of ${domain} are both named ${clash}. Rename the file.`);
  if (traces.length === 0) throw noCapacity(silent[0]!, measuredMs);
  if (silent.length > 0)
    warn(`${domain}: left out ${silent.length} windows that are all outage, such as ${silent[0]}.`);
  if ('files' in set) warnOfLengths(domain, lengthsMs, warn);
  return traces;
}

export function noCapacity(name: string, lengthMs: number): UserError {
  const fix = 'Check its unit and scale, or leave it out';
  return new UserError(`The trace ${name} cannot deliver one packet in its first ${lengthMs / 1000} s. ${fix}.`);
}

function numbered(index: number, count: number): string {
  return String(index + 1).padStart(Math.max(2, String(count).length), '0');
}

function syntheticParts({ synthetic, domain }: Exclude<TraceSet, FileSet>, seed: number): Part[] {
  return syntheticTraces(synthetic.count, synthetic.meanMbps, seed, domain).map((capacity, index) => {
    const name = `${domain}-${numbered(index, synthetic.count)}`;
    return { name, recording: name, capacity };
  });
}

/** One file at a time, since a large set does not fit in memory before it is cut. */
function* fileParts(set: FileSet, warn: Warn): Generator<Part> {
  const paths = findTraceFiles([set.files].flat(), warn);
  const [names, recordings] = [distinctNames(paths), recordingsOf(paths, set.recordings, warn)];
  const windowMs = Math.round((set.windowS ?? Infinity) * 1000);
  const unitless: string[] = [];
  let [warnings, count] = [0, 0];
  for (const [index, path] of paths.entries()) {
    const { capacity, isUnitAssumed } = readTrace(
      path,
      set,
      (message) => ++warnings <= maxFileWarnings && warn(message),
    );
    if (isUnitAssumed) unitless.push(path);
    const name = names[index]!;
    // Two domains may hold one file, or two different files of one name.
    const recording =
      recordings[index] ?? `${name} (${durationMs(capacity)} ms, ${meanMbps(capacity).toPrecision(6)} Mbps)`;
    count += Math.max(1, Math.floor(durationMs(capacity) / windowMs));
    if (count > maxTraces) {
      throw new UserError(`${set.domain} has over ${maxTraces} traces, the limit. Use fewer files or longer windows.`);
    }
    const windows = windowsOf(capacity, windowMs);
    if (windows.length === 0) yield { name, recording, capacity };
    for (const [position, window] of windows.entries()) {
      yield { name: `${name}-w${numbered(position, windows.length)}`, recording, capacity: window, isWindow: true };
    }
  }
  noteAssumedUnit(unitless, warn);
  if (warnings > maxFileWarnings) {
    warn(`${set.domain}: ${warnings - maxFileWarnings} more warnings. \`ccforge traces info\` shows them all.`);
  }
}

function warnOfLengths(domain: string, lengthsMs: number[], warn: Warn): void {
  const unused = 1 - sum(lengthsMs.map((ms) => Math.min(ms, measuredMs))) / sum(lengthsMs);
  if (unused > 0.55) {
    const seen = "by default downloads see about a trace's first 11 s and requests its first 30 s";
    const share = `${Math.floor(unused * 100)}% of the recorded time goes unused`;
    warn(`${domain}: ${seen}, so ${share}. A campaign's windowS cuts each file into shorter traces.`);
  }
  const short = lengthsMs.filter((ms) => ms < measuredMs).length;
  if (short > 0) warn(`${domain}: a trace shorter than 30 s repeats (${short} of ${lengthsMs.length}).`);
}
