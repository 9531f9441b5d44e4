import { withoutBursts } from '../bursts.ts';
import { meanMbps, sumOf } from '../capacity.ts';
import { chosenColumn, findRateColumn, refuseDelays } from '../columns.ts';
import { looksLikeNumber } from '../numbers.ts';
import { assumeMbps } from '../rates.ts';
import { holdSamples, inOrder, readSamples, type Sample } from '../samples.ts';
import { streamsOf, withoutCorners } from '../series.ts';
import { findTimeColumn } from '../time-column.ts';
import { readingOptions, type TraceFile } from '../trace-file.ts';
import type { TraceFormat } from './format.ts';

/** A time and a rate on each row, alone or among other columns, in a text table or in JSON. */
export const twoColumn: TraceFormat = {
  name: 'two-column',
  options: readingOptions,
  recognises: ({ table }) => table.width > 0,
  read(file) {
    const { header, width: filled } = file.table;
    // The last columns count even where most rows leave them empty.
    const width = Math.max(2, filled, Math.min(header?.cells.length ?? 0, file.dataRows[0]!.cells.length));
    const columnsBut = (...taken: (number | undefined)[]): number[] =>
      Array.from({ length: width }, (_, column) => column).filter((column) => !taken.includes(column));
    const chosen = chosenColumn(file, 'column');
    const timeColumn = chosenColumn(file, 'timeColumn') ?? findTimeColumn(file, columnsBut(chosen));
    const rateColumn = chosen ?? findRateColumn(file, columnsBut(timeColumn));
    refuseDelays(file, rateColumn);
    const { samples, isStamped, isElapsedMs, isUnitAssumed } = readSamples(file, timeColumn, rateColumn);
    checkWidths(file, samples, rateColumn);

    const streams = streamsOf(file, withoutCorners(samples), columnsBut(timeColumn, rateColumn)).map((stream) => {
      const ordered = inOrder(file, stream);
      return { startMs: ordered[0]!.timeMs, capacity: holdSamples(file, withoutBursts(file, ordered, isStamped)) };
    });
    const capacity = streams.length > 1 ? sumOf(streams) : streams[0]!.capacity;
    if (isUnitAssumed) assumeMbps(file, meanMbps(capacity), isElapsedMs);
    return capacity;
  },
};

function checkWidths(file: TraceFile, samples: Sample[], rateColumn: number): void {
  const { header, width: filled } = file.table;
  // A decimal comma among separating commas would otherwise lose its fraction unseen.
  const width = header?.cells.length ?? filled;
  const longer = file.dataRows.find((row) => row.cells.slice(Math.max(width, 2)).some(looksLikeNumber));
  if (longer) {
    file.refuse(`the row has more than ${width} columns. Look for a stray separator or decimal comma`, longer);
  }
  // A cell that was removed with its separator leaves no mark, and the next takes its place.
  const shorter = samples.find(({ row }) => row.cells.length < filled)?.row;
  if (
    shorter &&
    looksLikeNumber(samples.find(({ row }) => row.cells.length >= filled)?.row.cells[rateColumn + 1] ?? '')
  ) {
    file.warn(`the row has fewer than ${filled} columns. If its rate is the empty one, remove the row`, shorter);
  }
}
