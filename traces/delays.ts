import { readText } from '../campaign/decode-text.ts';
import type { Schedule } from '../campaign/measurement.ts';
import { isMissing } from './header.ts';
import { quoted, spoken } from './message.ts';
import { maxTraceBytes } from './read-trace.ts';
import type { Row } from './table.ts';
import { medianStep, readTimes, type UnitAdvice } from './times.ts';
import { TraceFile, type Warn } from './trace-file.ts';
import { msPerUnit, wordsOf } from './units.ts';

/** Each line of one of LeoCC's delay traces lasts this long. */
const lineMs = 10;
const leastRttMs = 2;
const longestRttMs = 10_000;
const roundTripName = /\b(rtts?|ping|round.?trip)\b/;
const oneWayName = /\b(owd|one.?way)\b/;
const timeName = /\b(time|timestamp|date|elapsed|t)\b/;
/** People use this word for the round trip and for one way alike. */
const eitherName = /\b(latency|lag)\b/;
const unitAdvice: UnitAdvice = {
  anyUnit: 'Give their unit in the header, as "time_ms" and "time_s" do',
  seconds: 'with the header "time_s"',
};

interface Columns {
  delay: number;
  /** -1 if the rows have no times. */
  time: number;
  /** The cells that a row fills. */
  width: number;
}

/** Spaces may have set a figure's unit apart from it. */
const isUnit = (cell: string = ''): boolean => /^[mu]?s$/.test(cell);

/** The RTT in each millisecond, for at most `playedMs`. */
export function readDelayTrace(path: string, playedMs: number, warn: Warn): Schedule {
  const file = new TraceFile(path, readText(path, 'delay trace', maxTraceBytes), {}, warn);
  const columns = findColumns(file);
  const rttsMs = readRtts(file, columns);
  const edgesMs = columns.time < 0 ? [0, ...rttsMs].map((_, row) => row * lineMs) : readEdges(file, columns.time);
  const schedule = new Uint16Array(Math.min(playedMs, Math.max(1, edgesMs.at(-1)!)));
  rttsMs.forEach((rttMs, row) => schedule.fill(rttMs, edgesMs[row], edgesMs[row + 1]! + 1));
  const form = tripsOf(file, columns.delay) === 1 ? 'RTTs' : 'one-way delays, which are doubled';
  const pace = columns.time < 0 ? `, a line for each ${lineMs} ms` : '';
  file.warn(
    `read as ${form}${pace}. It lasts ${spoken(edgesMs.at(-1)!)}, and the median RTT is ${medianRttMs(schedule)} ms`,
  );
  return schedule;
}

export function medianRttMs(schedule: Schedule): number {
  return schedule.slice().sort()[schedule.length >> 1]!;
}

/** How many times a delay of this column goes into the RTT. */
function tripsOf({ table }: TraceFile, column: number): number {
  return roundTripName.test(wordsOf(table.nameOf(column))) ? 1 : 2;
}

function findColumns(file: TraceFile): Columns {
  const { header, rows } = file.table;
  const width = file.table.width - Number(isUnit(rows[0]?.cells[file.table.width - 1]));
  const names = header?.cells.map(wordsOf) ?? [];
  const delay = names.findIndex((name) => roundTripName.test(name) || oneWayName.test(name));
  const time = names.findIndex((name, column) => column !== delay && timeName.test(name));
  const unclear = delay < 0 ? header?.cells.find((name) => eitherName.test(wordsOf(name))) : undefined;
  if (unclear) file.refuse(`${quoted(unclear)} may be the round trip or one way. Call it rtt_ms or one_way_ms`, header);
  if (width === 1 && time < 0) return { delay: 0, time, width };
  if (delay >= 0 && time >= 0) return { delay, time, width };
  if (delay >= 0 && width === 2) return { delay, time: 1 - delay, width };
  const forms = 'a one-way delay in ms on each line, or a header such as time_s and rtt_ms, or time_s and one_way_ms';
  return file.refuse(`its delays cannot be found. A delay trace needs ${forms}`, header);
}

function readRtts(file: TraceFile, { delay, time, width }: Columns): number[] {
  const { table, dataRows } = file;
  const name = table.nameOf(delay);
  const trips = tripsOf(file, delay);
  const columnUnitMs = msPerUnit(name) ?? 1;
  const rttOf = (row: Row): number => {
    if (time < 0 && row.cells.slice(width).some((cell) => cell && !isUnit(cell))) {
      file.refuse('it has more cells than the other rows. Correct it', row);
    }
    const [cell = '', next] = row.cells.slice(delay);
    const [, figure, unit = ''] = /^(.*?) ?([mu]?s)?$/s.exec(isUnit(next) ? cell + next : cell)!;
    if (isMissing(figure)) return 0;
    const rttMs = table.number(row, delay, figure) * (msPerUnit(unit) ?? columnUnitMs) * trips;
    if (rttMs >= 0 && rttMs <= longestRttMs) return rttMs;
    return file.refuse(`it gives an RTT of ${rttMs} ms, outside 0 to ${longestRttMs}. Check that this is a delay`, row);
  };
  const rttsMs = withoutLostPings(file, dataRows.map(rttOf));
  if (rttsMs.filter((rttMs) => rttMs < leastRttMs).length > rttsMs.length / 2) {
    file.refuse(
      `most of its RTTs are under ${leastRttMs} ms. If they are in seconds, say so in a header such as rtt_s`,
    );
  }
  return rttsMs.map((rttMs) => Math.max(leastRttMs, Math.round(rttMs)));
}

/** A lost ping has no delay, or one of 0. The RTT before it goes on, so that the later rows keep their times. */
function withoutLostPings(file: TraceFile, rttsMs: number[]): number[] {
  const lost = file.dataRows.filter((_, row) => rttsMs[row] === 0);
  let latestMs = rttsMs.find((rttMs) => rttMs > 0) ?? file.refuse('every delay is missing or 0. Check the file');
  if (lost.length > 0) {
    const count = `${lost.length} of ${rttsMs.length}, first here`;
    file.warn(
      `rows whose delay is missing or 0 are skipped as lost pings (${count}). They add no loss to the path`,
      lost[0],
    );
  }
  return rttsMs.map((rttMs) => (latestMs = rttMs || latestMs));
}

/** Where each row begins, and where the last ends. */
function readEdges(file: TraceFile, column: number): number[] {
  const rows = file.dataRows;
  const { timesMs } = readTimes(file, rows, column, unitAdvice);
  const back = timesMs.findIndex((timeMs, row) => timeMs < timesMs[row - 1]!);
  if (back >= 0) file.refuse('its time is before that of the row above. Sort the rows by time', rows[back]);
  return [...timesMs, timesMs.at(-1)! + (medianStep(timesMs) || lineMs)].map(Math.round);
}
