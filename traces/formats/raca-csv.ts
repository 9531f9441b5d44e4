import { chosenColumn } from '../columns.ts';
import { holdSamples, readSamples } from '../samples.ts';
import { readingOptions } from '../trace-file.ts';
import type { TraceFormat } from './format.ts';

/** The logs of G-NetTrack Pro, as in the 4G and 5G data sets of Raca et al. Rates are in kbps. */
export const racaCsv: TraceFormat = {
  name: 'raca-csv',
  options: readingOptions,
  recognises: ({ table }) => table.columnNamed('Timestamp') >= 0 && table.columnNamed('DL_bitrate') >= 0,
  read(file) {
    const { table } = file;
    const timeColumn = chosenColumn(file, 'timeColumn') ?? table.columnNamed('Timestamp');
    const rateColumn = chosenColumn(file, 'column') ?? table.columnNamed('DL_bitrate');
    const { samples } = readSamples(file, timeColumn, rateColumn, 'kbps');
    // The app writes rows from several threads, so their order is not sure.
    samples.sort((a, b) => a.timeMs - b.timeMs);
    return holdSamples(file, samples);
  },
};
