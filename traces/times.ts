import type { Capacity } from './capacity.ts';
import { clockTimesMs, isClockTime } from './clock.ts';
import { quoted, type Row } from './table.ts';
import type { TraceFile } from './trace-file.ts';
import { msPerUnit } from './units.ts';

export interface Sample {
  row: Row;
  timeMs: number;
  mbps: number;
}

const minutesAndSeconds = /^\d+:[0-5]\d([.,]\d+)?$/;
const nameTheUnit = 'Name the unit in a header, such as "time_s" or "time_ms"';

/** A column of seconds, epoch times or clock times, as milliseconds from its first row. */
export function readTimesMs(file: TraceFile, rows: Row[], column: number): number[] {
  const cells = rows.map((row) => row.cells[column] ?? '');
  const isClock = isClockTime(cells[0]!) || cells[0]!.includes(':');
  const times = isClock ? readClock(file, rows, cells) : readNumbers(file, rows, column);
  // To the microsecond, so that the rounding of a large epoch time leaves no mark.
  return times.map((timeMs) => Math.round((timeMs - times[0]!) * 1000) / 1000);
}

function readClock(file: TraceFile, rows: Row[], cells: string[]): number[] {
  if (minutesAndSeconds.test(cells[0]!)) {
    if (cells[0] === cells[1] || cells[1] === cells[2]) {
      file.refuse(
        `the time ${quoted(cells[1] ?? '')} repeats. Save the times with hours, minutes and seconds`,
        rows[1],
      );
    }
    file.warn(`reading ${quoted(cells[0]!)} as minutes and seconds`, rows[0]);
  }
  const times = clockTimesMs(cells.map((cell) => (minutesAndSeconds.test(cell) ? withHours(cell) : cell)));
  const bad = times.findIndex(Number.isNaN);
  if (bad >= 0) file.refuse(`${quoted(cells[bad]!)} is not a time to the second, such as 16:23:05`, rows[bad]);
  return times;
}

function withHours(cell: string): string {
  const minutes = parseInt(cell);
  return `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, '0')}${cell.slice(cell.indexOf(':'))}`;
}

function readNumbers(file: TraceFile, rows: Row[], column: number): number[] {
  const { table } = file;
  const suffix = /m?s$/.exec(rows[0]!.cells[column] ?? '')?.[0] ?? '';
  const bare = (cell: string = ''): string => (suffix && cell.endsWith(suffix) ? cell.slice(0, -suffix.length) : cell);
  const values = rows.map((row) => table.number(row, column, bare(row.cells[column]).trim()));
  const noted = /\btime(?:stamp)?[ _([]+(?:in )?(\w+)/i.exec(table.notes)?.[1] ?? '';
  const named = msPerUnit(suffix) ?? msPerUnit(table.header?.cells[column] ?? '') ?? msPerUnit(noted);
  const stated = named ?? msPerEpochUnit(values[0]!);

  const step = medianStep(values);
  if (stated === undefined && step >= 20) {
    const cause = `times are ${step} apart, which may be seconds or milliseconds`;
    if (step >= 100 && rows.length >= 4) file.refuse(`${cause}. ${nameTheUnit}`, rows[1]);
    file.warn(`${cause}; reading them as seconds. ${nameTheUnit}`, rows[1]);
  }
  if (stated === undefined && step < 1e-4) {
    file.refuse(`times are only ${step.toPrecision(2)} apart. If they are days, save them as clock times`, rows[1]);
  }
  return values.map((value) => (value - values[0]!) * (stated ?? 1000));
}

/** Epoch times of this century tell their unit by their size. */
function msPerEpochUnit(value: number): number | undefined {
  return [1000, 1, 1e-3, 1e-6].find((ms) => value * ms > 9e11 && value * ms < 4.2e12);
}

/** NaN when the values never change. */
function medianStep(values: number[]): number {
  const steps = Float64Array.from(values.slice(1), (value, index) => Math.abs(value - values[index]!));
  const sorted = steps.filter((step) => step > 0).sort();
  return (sorted[sorted.length >> 1]! + sorted[(sorted.length - 1) >> 1]!) / 2;
}

/** Rows of one time are averaged. A rate holds until the next time, and the last for the median step. */
export function holdSamples(file: TraceFile, given: Sample[]): Capacity {
  const newestFirst =
    given.length > 2 && given.every((sample, index) => sample.timeMs <= (given[index - 1] ?? sample).timeMs);
  const samples = newestFirst ? given.toReversed() : given;
  const { edgesMs, mbps }: Capacity = { edgesMs: [], mbps: [] };
  const rows: Row[] = [];
  let sameTime = 0;
  for (const sample of samples) {
    const edgeMs = sample.timeMs - samples[0]!.timeMs;
    if (edgeMs < edgesMs.at(-1)!) {
      file.refuse('the time goes back. Sort the rows, or keep one recording a file, with time first', sample.row);
    } else if (edgeMs === edgesMs.at(-1)) {
      mbps[mbps.length - 1]! += (sample.mbps - mbps.at(-1)!) / ++sameTime;
    } else {
      edgesMs.push(edgeMs);
      mbps.push(sample.mbps);
      rows.push(sample.row);
      sameTime = 1;
    }
  }
  if (edgesMs.length === 1 && samples.length > 1) {
    file.refuse('every row has the same time. Save the times in full, in the first column', given[1]!.row);
  }
  const stepMs = medianStep(edgesMs) || 1000;
  const gap = edgesMs.findIndex((edgeMs, index) => edgeMs - edgesMs[index - 1]! > Math.max(10 * stepMs, 10_000));
  if (gap > 0) {
    const gapS = Math.round((edgesMs[gap]! - edgesMs[gap - 1]!) / 1000);
    file.warn(`no row for ${gapS} s, so the rate before it holds. If that was an outage, add a rate of 0`, rows[gap]);
  }
  edgesMs.push(edgesMs.at(-1)! + stepMs);
  return { edgesMs, mbps };
}
