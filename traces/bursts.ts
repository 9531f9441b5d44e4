import { spoken } from './message.ts';
import type { Sample } from './samples.ts';
import { medianStep } from './times.ts';
import type { TraceFile } from './trace-file.ts';

/** Rows that were stamped at once: `size` of them, ending with the sample at `last`. */
interface Burst {
  last: number;
  size: number;
}

/** Tools that print a rate at intervals do so at most this often. */
const shortestIntervalMs = 50;
/** No burst has a longer pause inside it. */
const longestPauseMs = 50;
/** Below this share of rows, the times stand. A few rows may be close by chance, and elapsed times are a tool's own. */
const leastSqueezedShare = { manyStamps: 0.05, otherwise: 0.25 };
const fix = "The tool's own output has the true times";

/**
 * A logger that stamps a tool's buffered output gives many rows almost one time, though the tool measured them at even
 * intervals. Held until the next time, the last of them would stand for all. So such rows are spaced evenly again.
 */
export function withoutBursts(file: TraceFile, samples: Sample[], isStamped: boolean): Sample[] {
  const spanMs = samples.at(-1)!.timeMs - samples[0]!.timeMs;
  const meanStepMs = spanMs / (samples.length - 1);
  if (isStamped && meanStepMs > 0 && meanStepMs < 1 && spanMs < 200) {
    file.refuse(`all rows were stamped in one burst of ${spoken(spanMs)}, which hides when they were measured. ${fix}`);
  }
  if (!(meanStepMs >= shortestIntervalMs)) return samples;

  const pauseMs = Math.min(meanStepMs / 10, longestPauseMs);
  const bursts = burstsOf(samples, pauseMs);
  const squeezed = bursts.flatMap((burst) => squeezedRows(samples, burst, meanStepMs));
  // Times that are merely irregular have more steps a little above the shortest than among them.
  const fairlyShort = bursts.length - burstsOf(samples, 3 * pauseMs).length;
  if (squeezed.length < 3 || squeezed.length <= 2 * fairlyShort) return samples;
  const cause = `the times are stamped in bursts: ${squeezed.length} of ${samples.length} rows last almost no time`;
  const stepMs = intervalOf(samples, bursts);
  const share = leastSqueezedShare[isStamped && squeezed.length >= 8 ? 'manyStamps' : 'otherwise'];
  if (squeezed.length < samples.length * share) {
    if (isStamped) file.warn(`${cause}, and hardly count. ${fix}`, squeezed[0]!.row);
    return samples;
  }
  const series = 'If the rows of a burst are separate series, give each its own file';
  file.warn(`${cause}. Reading all rows as ${spoken(stepMs)} apart. ${fix}. ${series}`, squeezed[0]!.row);
  return samples.map((sample, index) => ({ ...sample, timeMs: Math.round(index * stepMs * 1000) / 1000 }));
}

function burstsOf(samples: Sample[], pauseMs: number): Burst[] {
  const bursts: Burst[] = [];
  samples.forEach(({ timeMs }, index) => {
    const joins = index > 0 && timeMs - samples[index - 1]!.timeMs <= pauseMs;
    bursts.push({ last: index, size: joins ? bursts.pop()!.size + 1 : 1 });
  });
  return bursts;
}

/** The rows of a burst whose rate would be all but lost. */
function squeezedRows(samples: Sample[], { last, size }: Burst, meanStepMs: number): Sample[] {
  const first = last - size + 1;
  const spanMs = samples[last]!.timeMs - samples[first]!.timeMs;
  // Rows of exactly one time are averaged, and a long run is fine sampling between pauses.
  if (spanMs === 0 || spanMs > meanStepMs) return [];
  // A row that repeats its neighbour only marks the corner of a step.
  const isCorner = (index: number): boolean =>
    size === 2 && [index - 1, index + 1].some((other) => samples[other]?.mbps === samples[index]!.mbps);
  return samples.slice(first, last).filter((_, offset) => !isCorner(first + offset));
}

/** A burst's rows were measured since the burst before it, unless the recording paused in between. */
function intervalOf(samples: Sample[], bursts: Burst[]): number {
  const waits = bursts.slice(1).map(({ last, size }, index) => ({
    size,
    ms: samples[last]!.timeMs - samples[bursts[index]!.last]!.timeMs,
  }));
  let sumMs = 0;
  const typicalMs = medianStep([0, ...waits.map(({ ms, size }) => (sumMs += ms / size))]);
  const unbroken = waits.filter(({ ms, size }) => ms <= 2 * size * typicalMs + 10_000);
  return unbroken.reduce((sum, { ms }) => sum + ms, 0) / unbroken.reduce((sum, { size }) => sum + size, 0);
}
