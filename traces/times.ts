import { rounded } from '../campaign/rounded.ts';
import { clockTimesMs, firstUnknownZoneChange, isClockTime } from './clock.ts';
import { quoted, spoken } from './message.ts';
import type { Row } from './table.ts';
import type { TraceFile } from './trace-file.ts';
import { msPerUnit } from './units.ts';

export interface Times {
  /** From the first row. */
  timesMs: number[];
  /** They are clock or epoch times, which a logger may have added as the rows reached it. */
  isStamped: boolean;
  /** They count milliseconds from the start of the recording. */
  isElapsedMs: boolean;
}

const minutesAndSeconds = /^\d+:[0-5]\d([.,]\d+)?$/;
/** An interval as iperf writes it, which counts from its start. */
const interval = /^(\d+(?:\.\d+)?) ?- ?\d+(\.\d+)?( ?s(ec)?)?$/;
/** YYYYMMDDhhmm, in the years in which it cannot be YYMMDDhhmmss. */
const dateToTheMinute = /^20(1[3-9]|[2-9]\d)(0[1-9]|1[0-2])[0-3]\d[0-2]\d[0-5]\d$/;
/** How the user can say what the times' unit is. */
export interface UnitAdvice {
  anyUnit: string;
  seconds: string;
}

const forRates: UnitAdvice = {
  anyUnit: 'Give their unit (--time-unit, or a header such as "time_ms"), and that of the rates too (--unit)',
  seconds: '--time-unit s',
};

/** A column of elapsed times, epoch times or clock times. */
export function readTimes(file: TraceFile, rows: Row[], column: number, advice: UnitAdvice = forRates): Times {
  const cells = withClockMarks(rows.map((row) => row.cells[column] ?? ''));
  const isClock = isClockTime(cells[0]!) || cells[0]!.includes(':');
  const times = isClock ? readClock(file, rows, cells) : readNumbers(file, rows, column, advice);
  // To the microsecond, so that the rounding of a large epoch time leaves no mark.
  return { ...times, timesMs: times.timesMs.map((timeMs) => Math.round((timeMs - times.timesMs[0]!) * 1000) / 1000) };
}

/** `092059` and `250311092059` may be plain numbers. They are clock times if 59 is followed by the next hundred. */
function withClockMarks(cells: string[]): string[] {
  const digits = /^(?:(\d\d)(0[1-9]|1[0-2])([0-3]\d)(?=\d{6}))?([01]?\d|2[0-3])([0-5]\d)([0-5]\d(?:\.\d+)?)$/;
  if (!cells.every((cell) => digits.test(cell))) return cells;
  const marked = cells.map((cell) => cell.replace(digits, '20$1$2$3 $4:$5:$6').replace(/^20 /, ''));
  const [numbers, timesMs] = [cells.map(Number), clockTimesMs(marked)];
  const step = Math.min(medianStep(numbers), medianStep(timesMs) / 1000);
  const jumps = (value: number, row: number): boolean =>
    Math.abs(value - numbers[row - 1]!) > 40 && Math.abs(timesMs[row]! - timesMs[row - 1]!) <= 2000 * step;
  return step <= 15 && numbers.some(jumps) ? marked : cells;
}

function readClock(file: TraceFile, rows: Row[], cells: string[]): Times {
  if (minutesAndSeconds.test(cells[0]!)) {
    if (cells[0] === cells[1] || cells[1] === cells[2]) {
      file.refuse(
        `the time ${quoted(cells[1] ?? '')} repeats. Save the times with hours, minutes and seconds`,
        rows[1],
      );
    }
    file.warn(`reading ${quoted(cells[0]!)} as minutes and seconds`, rows[0]);
  }
  const timesMs = clockTimesMs(cells.map((cell) => (minutesAndSeconds.test(cell) ? withHours(cell) : cell)));
  const bad = timesMs.findIndex(Number.isNaN);
  if (bad >= 0) file.refuse(`${quoted(cells[bad]!)} is not a time to the second, such as 16:23:05`, rows[bad]);
  const change = firstUnknownZoneChange(cells);
  if (change >= 0) file.refuse('the time zone changes by an unknown amount. Write zones as +02:00', rows[change]);
  if (file.options.timeUnit) file.warn(`the times are clock times, so ${file.options.timeUnit} is not used`);
  return { timesMs, isStamped: true, isElapsedMs: false };
}

function withHours(cell: string): string {
  const minutes = parseInt(cell);
  return `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, '0')}${cell.slice(cell.indexOf(':'))}`;
}

function readNumbers(file: TraceFile, rows: Row[], column: number, advice: UnitAdvice): Times {
  const { table, options } = file;
  const cells = rows.map((row) => (row.cells[column] ?? '').replace(interval, '$1'));
  const suffix = /[mun]?s$/.exec(cells[0]!)?.[0] ?? '';
  const bare = (cell: string): string => (suffix && cell.endsWith(suffix) ? cell.slice(0, -suffix.length) : cell);
  const values = rows.map((row, index) => table.number(row, column, bare(cells[index]!).trim()));
  // A spreadsheet takes 20250311092057 for a number, and may give it thousands marks or an exponent.
  if (isClockTime(String(values[0]))) return readClock(file, rows, values.map(String));
  if (dateToTheMinute.test(cells[0]!)) {
    file.refuse(`${quoted(cells[0]!)} is a date and time with no seconds. Save the times to the second`, rows[0]);
  }

  const own = msPerUnit(suffix) ?? msPerUnit(table.nameOf(column));
  const given = msPerUnit(options.timeUnit ?? '');
  if (own && given && own !== given) file.warn(`the file has its own time unit, so ${options.timeUnit} is not used`);
  const noted = /\btime(?:stamp)?[ _([]+(?:in )?(\w+)/i.exec(table.notes)?.[1] ?? '';
  const epoch = msPerEpochUnit(values[0]!);
  const stated = own ?? given ?? msPerUnit(noted) ?? epoch;
  if (stated === undefined) questionSeconds(file, rows, values, advice);
  const timesMs = values.map((value) => (value - values[0]!) * (stated ?? 1000));
  return { timesMs, isStamped: epoch !== undefined, isElapsedMs: stated === 1 && epoch === undefined };
}

/** Times with no unit are seconds, unless that makes for odd steps or hours of them. */
function questionSeconds(file: TraceFile, rows: Row[], values: number[], advice: UnitAdvice): void {
  const step = rounded(medianStep(values), 6);
  const span = Math.abs(values.at(-1)! - values[0]!);
  const cause = `times are ${step} apart, which may be seconds or milliseconds`;
  if (step >= 100 && rows.length >= 4) file.refuse(`${cause}. ${advice.anyUnit}`, rows[1]);
  if (step < 1e-4) {
    const fix = `If they are seconds, say so (${advice.seconds}); if they are days, save them as clock times`;
    file.refuse(`times are only ${step.toPrecision(2)} apart. ${fix}`, rows[1]);
  }
  if (step >= 20 || (step >= 1 && span >= 20_000) || (step >= 10 && span >= 2000)) {
    file.warn(`${cause}; reading them as seconds, ${spoken(span * 1000)} in all. ${advice.anyUnit}`, rows[1]);
  }
}

/** Epoch times of this century tell their unit by their size. */
export function msPerEpochUnit(value: number): number | undefined {
  return [1000, 1, 1e-3, 1e-6].find((ms) => value * ms > 9e11 && value * ms < 4.2e12);
}

/** NaN when the values never change. */
export function medianStep(values: number[]): number {
  const steps = Float64Array.from(values.slice(1), (value, index) => Math.abs(value - values[index]!));
  const sorted = steps.filter((step) => step > 0).sort();
  return (sorted[sorted.length >> 1]! + sorted[(sorted.length - 1) >> 1]!) / 2;
}
