import { chosenColumn } from '../columns.ts';
import { capacityOfTests, printedMs, testsOf, type Report, type Test } from '../iperf-reports.ts';
import { looksLikeNumber } from '../numbers.ts';
import { readRates } from '../rates.ts';
import type { Row } from '../table.ts';
import type { TraceFile } from '../trace-file.ts';
import type { TraceFormat } from './format.ts';

/** The columns: a time, the address and port of each end, the stream's number, the interval, bytes, and bits a second. */
const [firstEndColumn, idColumn, intervalColumn] = [1, 5, 6];
const interval = /^(\d+(?:[.,]\d+)?) ?-\s*(\d+(?:[.,]\d+)?)$/;

/** The output of `iperf --reportstyle C`. Its clock is left aside, since the intervals are more exact. */
export const iperf2Csv: TraceFormat = {
  name: 'iperf2-csv',
  options: ['column', 'unit'],
  // Totals alone, one for each of many tests, are a table of times and rates like any other.
  recognises: (file) =>
    file.table.width >= 9 &&
    file.table.rows
      .slice(0, 500)
      .some((row) => (intervalOf(file, row)?.startMs ?? 0) > 0 && looksLikeNumber(row.cells[idColumn]!)),
  read(file) {
    const rows = file.dataRows;
    const rateColumn = intervalColumn + (hasTwoCells(file) ? 3 : 2);
    if ((chosenColumn(file, 'column') ?? rateColumn) !== rateColumn) {
      file.warn(`iperf's rates are in column ${rateColumn + 1}, so ${file.options.column} is not used`);
    }
    const { mbps } = readRates(file, rows, rateColumn, 'bps');
    const reports = rows.map((row, index): Report => {
      const span = intervalOf(file, row) ?? file.refuse('the row has no interval such as 1.0-2.0. Remove it', row);
      const isSum = parseInt(row.cells[idColumn]!) === -1;
      const stream = isSum ? undefined : row.cells.slice(firstEndColumn, idColumn + 1).join(' ');
      return { line: row.line, stream, ...span, mbps: mbps[index]! };
    });
    const tests = testsOf(file, reports);
    for (const test of tests) refuseOtherPaths(file, test);
    return capacityOfTests(file, tests);
  },
};

/** From version 2.2, the enhanced report has a header, and a cell each for the interval's start and end. */
function hasTwoCells({ table }: TraceFile): boolean {
  const [time = '', start = ''] = [0, intervalColumn].map((column) => table.rows[0]?.cells[column]);
  return table.columnNamed('istart') === intervalColumn || (/^[-+]\d{4}:/.test(time) && !interval.test(start));
}

function intervalOf(file: TraceFile, { cells }: Row): Pick<Report, 'startMs' | 'endMs'> | undefined {
  const text = cells.slice(intervalColumn, intervalColumn + (hasTwoCells(file) ? 2 : 1)).join('-');
  const [, start, end] = interval.exec(text) ?? [];
  return start && end ? { startMs: printedMs(start), endMs: printedMs(end) } : undefined;
}

/** Parallel streams join the same two hosts, at one port of the server or, with --incr-dstport, a run of them. */
function refuseOtherPaths(file: TraceFile, { streams }: Test): void {
  const ends = [...streams.keys()].map((stream = '') => stream.split(' '));
  const agree = (part: number): boolean => ends.every((own) => own[part] === ends[0]![part]);
  const isRun = (part: number): boolean =>
    agree(part) || ends.every((own) => Math.abs(Number(own[part]) - Number(ends[0]![part])) < ends.length);
  if (agree(0) && agree(2) && (isRun(1) || isRun(3))) return;
  const cause = 'it interleaves several series, of two directions or several hosts, as columns 2 to 5 show';
  file.refuse(`${cause}. Give each its own file`, [...streams.values()][1]![0]);
}
