import { fromSteps } from '../capacity.ts';
import { readRates } from '../rates.ts';
import { mbpsPerUnit } from '../units.ts';
import type { TraceFormat } from './format.ts';

/** Rates with no times. Only a unit tells them from timestamps. */
export const oneColumn: TraceFormat = {
  name: 'one-column',
  options: ['unit'],
  recognises: ({ table }) => table.width === 1,
  read(file) {
    const rows = file.dataRows;
    const rates = readRates(file, rows, 0);
    if (file.options.unit === undefined && mbpsPerUnit(file.table.header?.cells[0] ?? '') === undefined) {
      const cause = "one column of numbers that are not mahimahi's whole milliseconds";
      file.refuse(`${cause}. If they are rates, one a second, give their unit (--unit)`, rows[0]);
    }
    file.warn('there are no times, so each row counts as one second');
    return fromSteps(rates.map((mbps) => ({ durationMs: 1000, mbps })));
  },
};
