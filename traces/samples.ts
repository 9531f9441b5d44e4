import type { Capacity } from './capacity.ts';
import { isMissing } from './header.ts';
import { spoken } from './message.ts';
import { readRates } from './rates.ts';
import type { Row } from './table.ts';
import { medianStep, readTimes, type Times } from './times.ts';
import type { TraceFile } from './trace-file.ts';

export interface Sample {
  row: Row;
  timeMs: number;
  mbps: number;
}

export interface Samples extends Omit<Times, 'timesMs'> {
  samples: Sample[];
  isUnitAssumed: boolean;
}

const fewestRates = 4;

/** The time and the rate of every row that has a rate. `formatUnit` is the unit that the file's format prescribes. */
export function readSamples(file: TraceFile, timeColumn: number, rateColumn: number, formatUnit?: string): Samples {
  if (timeColumn === rateColumn) {
    file.refuse(`${file.table.describe(timeColumn)} is both time and rate. Change --column or --time-column`);
  }
  const hasRate = (row: Row): boolean => !isMissing(row.cells[rateColumn]);
  // A row with no rate still has its time read, so that a damaged row is refused and not left out.
  const timed = file.dataRows.filter((row) => hasRate(row) || !isMissing(row.cells[timeColumn]));
  const { timesMs, ...times } = readTimes(file, timed.length > 0 ? timed : file.dataRows, timeColumn);
  const rows = rowsWithRates(file, rateColumn);
  const { mbps, isUnitAssumed } = readRates(file, rows, rateColumn, formatUnit);
  const keptMs = timesMs.filter((_, index) => hasRate(timed[index]!));
  const samples = rows.map((row, index) => ({ row, timeMs: keptMs[index]!, mbps: mbps[index]! }));
  return { ...times, samples, isUnitAssumed };
}

/** A rate for each row of a table with no times. A row with no rate repeats the one before. */
export function secondBySecond(file: TraceFile): Capacity {
  const rows = rowsWithRates(file, 0);
  warnOfEmptyLines(file);
  const seconds = file.dataRows.flatMap((row, second) => (isMissing(row.cells[0]) ? [] : [second]));
  const edgesMs = [...seconds, seconds.at(-1)! + 1].map((second) => (second - seconds[0]!) * 1000);
  return { edgesMs, mbps: readRates(file, rows, 0).mbps };
}

/** With no times, an empty line may be a second that has no rate. */
function warnOfEmptyLines(file: TraceFile): void {
  const [lines, rows] = [file.text.split('\n'), file.dataRows];
  const gaps = rows.slice(1).map(({ line }, index) => {
    const between = lines.slice(rows[index]!.line, line - 1);
    return { line: line - 1, count: between.filter((text) => /^[\s,;"]*$/.test(text)).length };
  });
  // A file may be double-spaced throughout.
  const spacing = gaps.length > 1 ? gaps.reduce((least, { count }) => Math.min(least, count), Infinity) : 0;
  const first = gaps.find(({ count }) => count > spacing);
  if (!first) return;
  const skipped = gaps.reduce((sum, { count }) => sum + count - spacing, 0);
  const fix = 'If they are seconds with no rate, write NaN in them, or 0 for an outage';
  file.warn(`empty lines are skipped (${skipped} in all, first here), so they add no time to the trace. ${fix}`, first);
}

function rowsWithRates(file: TraceFile, column: number): Row[] {
  const all = file.dataRows;
  const firstEmpty = all.find((row) => isMissing(row.cells[column]));
  if (!firstEmpty) return all;
  const rows = all.filter((row) => !isMissing(row.cells[column]));
  const count = `${all.length - rows.length} of ${all.length} rows`;
  const unclear = all.some((row) => row.hasLostCells && isMissing(row.cells[column]))
    ? ' (a short row does not show which cell it lacks, so write - in an empty one)'
    : '';
  const cause = `column ${column + 1} is empty or missing in ${count}${unclear}`;
  if (rows.length < Math.max(fewestRates, all.length / 2)) {
    file.refuse(`${cause}, which leaves too few rates. Fill them in, with 0 for an outage, or remove them`, firstEmpty);
  }
  file.warn(`${cause}, first here. They are left out, so the rate before holds. For an outage, write 0`, firstEmpty);
  return rows;
}

/** Oldest first. */
export function inOrder(file: TraceFile, given: Sample[]): Sample[] {
  const stepMs = (index: number): number => (index > 0 ? given[index]!.timeMs - given[index - 1]!.timeMs : 0);
  if (given.length > 2 && given.every((_, index) => stepMs(index) <= 0)) return given.toReversed();
  const back = given.findIndex((_, index) => stepMs(index) < 0);
  if (back < 0) return given;
  const fix = 'If another recording or series starts here, give each its own file; otherwise sort the rows by time';
  return file.refuse(`the time goes back by ${spoken(-stepMs(back))}. ${fix}`, given[back]!.row);
}

/** Of samples in order, those of one time are averaged. A rate holds until the next time, the last for the median step. */
export function holdSamples(file: TraceFile, samples: Sample[]): Capacity {
  const { edgesMs, mbps }: Capacity = { edgesMs: [], mbps: [] };
  const rows: Row[] = [];
  let sameTime = 0;
  for (const sample of samples) {
    const edgeMs = sample.timeMs - samples[0]!.timeMs;
    if (edgeMs === edgesMs.at(-1)) {
      mbps[mbps.length - 1]! += (sample.mbps - mbps.at(-1)!) / ++sameTime;
    } else {
      edgesMs.push(edgeMs);
      mbps.push(sample.mbps);
      rows.push(sample.row);
      sameTime = 1;
    }
  }
  if (edgesMs.length === 1 && samples.length > 1) {
    const fix = 'Save the times in full, or name their column (--time-column)';
    file.refuse(`every row has the same time. ${fix}`, samples[1]!.row);
  }
  const stepMs = medianStep(edgesMs) || 1000;
  warnOfGaps(file, edgesMs, rows, Math.max(10 * stepMs, 10_000));
  edgesMs.push(edgesMs.at(-1)! + stepMs);
  return { edgesMs, mbps };
}

function warnOfGaps(file: TraceFile, edgesMs: number[], rows: Row[], longestMs: number): void {
  const stepMs = (index: number): number => edgesMs[index]! - edgesMs[index - 1]!;
  const gaps = edgesMs.flatMap((_, index) => (stepMs(index) > longestMs ? [index] : []));
  if (gaps.length === 0) return;
  const percent = Math.floor((100 * gaps.reduce((sum, gap) => sum + stepMs(gap), 0)) / edgesMs.at(-1)!);
  const all = gaps.length > 1 ? `; ${gaps.length} such gaps make up ${percent}% of the trace` : '';
  const fix = 'If that was an outage, add a rate of 0; if the recording paused, split the file there';
  file.warn(`no row for ${spoken(stepMs(gaps[0]!))}, so the rate before it holds${all}. ${fix}`, rows[gaps[0]!]);
}
