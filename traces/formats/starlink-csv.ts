import { chosenColumn } from '../columns.ts';
import { holdSamples, inOrder, readSamples } from '../samples.ts';
import { readingOptions } from '../trace-file.ts';
import type { TraceFormat } from './format.ts';

/** The iperf3 samples of Laniewski et al., in Mbps. Each direction has its own times. */
export const starlinkCsv: TraceFormat = {
  name: 'starlink-csv',
  options: readingOptions,
  recognises: ({ table }) => table.columnNamed('timestamp_start_dl') >= 0 && table.columnNamed('download') >= 0,
  read(file) {
    const { table } = file;
    const rateColumn = chosenColumn(file, 'column') ?? table.columnNamed('download');
    const uploadTimes = rateColumn === table.columnNamed('upload') ? table.columnNamed('timestamp_start_ul') : -1;
    const ownTimes = uploadTimes >= 0 ? uploadTimes : table.columnNamed('timestamp_start_dl');
    const { samples } = readSamples(file, chosenColumn(file, 'timeColumn') ?? ownTimes, rateColumn, 'Mbps');
    return holdSamples(file, inOrder(file, samples));
  },
};
