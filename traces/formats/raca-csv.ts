import { chosenColumn, readRates } from '../rates.ts';
import { holdSamples, readTimesMs } from '../times.ts';
import type { TraceFormat } from './format.ts';

/** The logs of G-NetTrack Pro, as in the 4G and 5G data sets of Raca et al. Rates are in kbps. */
export const racaCsv: TraceFormat = {
  name: 'raca-csv',
  options: ['column', 'unit'],
  recognises: ({ table }) => table.columnNamed('Timestamp') >= 0 && table.columnNamed('DL_bitrate') >= 0,
  read(file) {
    const { table } = file;
    const rows = file.dataRows;
    const rates = readRates(file, rows, chosenColumn(file) ?? table.columnNamed('DL_bitrate'), 'kbps');
    const timesMs = readTimesMs(file, rows, table.columnNamed('Timestamp'));
    const samples = rows.map((row, index) => ({ row, timeMs: timesMs[index]!, mbps: rates[index]! }));
    // The app writes rows from several threads, so their order is not sure.
    return holdSamples(
      file,
      samples.sort((a, b) => a.timeMs - b.timeMs),
    );
  },
};
