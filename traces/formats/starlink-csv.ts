import { chosenColumn, readRates } from '../rates.ts';
import { holdSamples, readTimesMs } from '../times.ts';
import type { TraceFormat } from './format.ts';

/** The iperf3 samples of Laniewski et al., in Mbps. Each direction has its own times. */
export const starlinkCsv: TraceFormat = {
  name: 'starlink-csv',
  options: ['column', 'unit'],
  recognises: ({ table }) => table.columnNamed('timestamp_start_dl') >= 0 && table.columnNamed('download') >= 0,
  read(file) {
    const { table } = file;
    const rateColumn = chosenColumn(file) ?? table.columnNamed('download');
    const uploadTimes = rateColumn === table.columnNamed('upload') ? table.columnNamed('timestamp_start_ul') : -1;
    const rows = file.dataRows;
    const rates = readRates(file, rows, rateColumn, 'Mbps');
    const timesMs = readTimesMs(file, rows, uploadTimes >= 0 ? uploadTimes : table.columnNamed('timestamp_start_dl'));
    return holdSamples(
      file,
      rows.map((row, index) => ({ row, timeMs: timesMs[index]!, mbps: rates[index]! })),
    );
  },
};
