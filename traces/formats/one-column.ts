import { isDelayName, isNamedRate, refuseDelays } from '../columns.ts';
import { looksLikeNumber } from '../numbers.ts';
import { secondBySecond } from '../samples.ts';
import type { Table } from '../table.ts';
import { mbpsPerUnit } from '../units.ts';
import type { TraceFormat } from './format.ts';

/** Rates with no times. Only a unit tells them from timestamps. */
export const oneColumn: TraceFormat = {
  name: 'one-column',
  options: ['unit'],
  recognises: ({ table }) => table.width === 1 && !hasSparseRates(table),
  read(file) {
    if (isDelayName(file.table.nameOf(0))) refuseDelays(file, 0);
    const capacity = secondBySecond(file);
    if (file.options.unit === undefined && mbpsPerUnit(file.table.nameOf(0)) === undefined) {
      const cause = isNamedRate(file.table, 0)
        ? 'one column of numbers with no unit'
        : "one column of numbers that are not mahimahi's whole milliseconds";
      file.refuse(`${cause}. If they are rates, one a second, give their unit (--unit)`, file.dataRows[0]);
    }
    const mayBeTimestamps =
      !file.table.header && capacity.mbps.every((mbps, row) => mbps >= (capacity.mbps[row - 1] ?? 0));
    const fix = mayBeTimestamps ? ". If the numbers are mahimahi's timestamps, give no unit" : '';
    file.warn(`there are no times, so each row counts as one second${fix}`);
    return capacity;
  },
};

/** Times that rise, with a rate beside only a few of them. */
function hasSparseRates({ rows }: Table): boolean {
  const rises = rows.slice(1).every((row, index) => parseFloat(row.cells[0]!) >= parseFloat(rows[index]!.cells[0]!));
  return rises && rows.filter((row) => looksLikeNumber(row.cells[1] ?? '')).length > 1;
}
