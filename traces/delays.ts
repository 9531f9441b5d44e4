import { readText } from '../campaign/decode-text.ts';
import type { Schedule } from '../campaign/measurement.ts';
import { maxTraceBytes } from './read-trace.ts';
import type { Row } from './table.ts';
import { medianStep, readTimes } from './times.ts';
import { TraceFile, type Warn } from './trace-file.ts';
import { msPerUnit, wordsOf } from './units.ts';

/** Each line of one of LeoCC's delay traces lasts this long. */
const lineMs = 10;
const leastRttMs = 2;
const longestRttMs = 10_000;

/** Spaces may have set a figure's unit apart from it. */
const isUnit = (cell: string): boolean => /^[mu]?s$/.test(cell);

/** The RTT in each millisecond, for at most `playedMs`. */
export function readDelayTrace(path: string, playedMs: number, warn: Warn): Schedule {
  const file = new TraceFile(path, readText(path, 'delay trace', maxTraceBytes), {}, warn);
  const width = file.table.width - Number(file.table.rows[0]?.cells.some(isUnit) ?? false);
  if (width < 1 || width > 2) {
    file.refuse('a delay trace needs a one-way delay in ms on each line, or two columns such as time_s and rtt_ms');
  }
  const rttsMs = readRtts(file, width - 1);
  const edgesMs = width === 1 ? Array.from({ length: rttsMs.length + 1 }, (_, row) => row * lineMs) : readEdges(file);
  const schedule = new Uint16Array(Math.min(playedMs, Math.max(1, edgesMs.at(-1)!)));
  rttsMs.forEach((rttMs, row) => schedule.fill(rttMs, edgesMs[row], edgesMs[row + 1]! + 1));
  return schedule;
}

/** How many of a column's values make a round trip. */
function tripsOf(file: TraceFile, column: number): number {
  const name = wordsOf(file.table.nameOf(column));
  if (/\b(rtts?|ping|round.?trip)\b/.test(name)) return 1;
  if (column === 0 || /\b(owd|one.?way)\b/.test(name)) return 2;
  const fix = 'Put a header above them, such as time_s and rtt_ms, or time_s and one_way_ms';
  return file.refuse(`the delays in its second column may be one-way or round trips. ${fix}`, file.table.header);
}

function readRtts(file: TraceFile, column: number): number[] {
  const { table, dataRows } = file;
  const trips = tripsOf(file, column);
  const columnUnitMs = msPerUnit(table.nameOf(column)) ?? 1;
  const rttOf = (row: Row): number => {
    const [cell = '', ...rest] = row.cells.slice(column);
    if (rest.some((other) => other && !isUnit(other)))
      file.refuse('it has more cells than the other rows. Correct it', row);
    const [, figure, unit = ''] = /^(.*?) ?([mu]?s)?$/s.exec(cell + rest.join(''))!;
    const rttMs = table.number(row, column, figure) * (msPerUnit(unit) ?? columnUnitMs) * trips;
    if (rttMs >= 0 && rttMs <= longestRttMs) return rttMs;
    return file.refuse(`it gives an RTT of ${rttMs} ms, outside 0 to ${longestRttMs}. Check that this is a delay`, row);
  };
  const rttsMs = dataRows.map(rttOf);
  if (rttsMs.filter((rttMs) => rttMs < leastRttMs).length > rttsMs.length / 2) {
    file.refuse(
      `most of its RTTs are under ${leastRttMs} ms. If they are in seconds, say so in a header such as rtt_s`,
    );
  }
  return rttsMs.map((rttMs) => Math.max(leastRttMs, Math.round(rttMs)));
}

/** Where each row begins, and where the last ends. */
function readEdges(file: TraceFile): number[] {
  const rows = file.dataRows;
  const { timesMs } = readTimes(file, rows, 0);
  const back = timesMs.findIndex((timeMs, row) => timeMs < timesMs[row - 1]!);
  if (back >= 0) file.refuse('its time is before that of the row above. Sort the rows by time', rows[back]);
  return [...timesMs, timesMs.at(-1)! + (medianStep(timesMs) || lineMs)].map(Math.round);
}
