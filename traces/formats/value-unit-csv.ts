import { isMissing } from '../header.ts';
import { isUnit, unitBeside } from '../rates.ts';
import { secondBySecond } from '../samples.ts';
import type { TraceFormat } from './format.ts';

/** A rate and its unit on each row, one row a second, as in NYU's logs: `4.72,Mbits/sec`. */
export const valueUnitCsv: TraceFormat = {
  name: 'value-unit-csv',
  options: ['unit'],
  recognises: ({ table: { rows, width } }) =>
    rows.slice(0, 5).some((row) => unitBeside(row, 0) && width === (isUnit(row.cells[1]) ? 2 : 1)),
  read(file) {
    const first = file.dataRows.find((row) => !isMissing(row.cells[0]));
    if (first && !unitBeside(first, 0)) file.refuse('the rate has no unit, as the other rows do. Add it', first);
    return secondBySecond(file);
  },
};
