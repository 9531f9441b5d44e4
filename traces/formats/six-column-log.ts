import { fromSteps } from '../capacity.ts';
import { looksLikeNumber } from '../numbers.ts';
import type { Row } from '../table.ts';
import type { TraceFormat } from './format.ts';

const [clockColumn, bytesColumn, intervalColumn] = [1, 4, 5];

/** The Norway HSDPA and Ghent LTE logs: time, a clock in ms, latitude, longitude, bytes, and the interval in ms. */
export const sixColumnLog: TraceFormat = {
  name: 'six-column-log',
  options: [],
  // Any table may have six columns, but here the last is the step of the second.
  recognises({ table }) {
    if (table.width !== 6) return false;
    const rows = table.rows
      .slice(0, 50)
      .filter((row) => [clockColumn, intervalColumn].every((column) => looksLikeNumber(row.cells[column] ?? '')));
    const matching = rows.slice(1).filter((row, index) => {
      const stepMs = table.number(row, clockColumn) - table.number(rows[index]!, clockColumn);
      const intervalMs = table.number(stepMs > 0 ? row : rows[index]!, intervalColumn);
      return intervalMs >= 10 && Math.abs(Math.abs(stepMs) - intervalMs) <= intervalMs / 100;
    });
    return matching.length > 0 && matching.length >= (rows.length - 1) / 2;
  },
  read(file) {
    const steps: { durationMs: number; mbps: number }[] = [];
    let bytes = 0;
    const clockMs = (row: Row): number => file.table.number(row, clockColumn);
    const rows = file.dataRows;
    const newestFirst = rows.every((row, index) => clockMs(row) <= clockMs(rows[index - 1] ?? row));
    for (const row of newestFirst ? rows.toReversed() : rows) {
      const [received, durationMs] = [file.table.number(row, bytesColumn), file.table.number(row, intervalColumn)];
      if (received < 0 || durationMs < 0) file.refuse('the bytes or the interval is negative. Remove the row', row);
      bytes += received;
      // The bytes of an interval of no length count towards the next.
      if (durationMs === 0) continue;
      steps.push({ durationMs, mbps: (bytes * 8) / 1000 / durationMs });
      bytes = 0;
    }
    return fromSteps(steps);
  },
};
