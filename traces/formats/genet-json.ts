import { fieldOf } from '../json-fields.ts';
import { holdSamples, inOrder, readSamples } from '../samples.ts';
import type { TraceFormat } from './format.ts';

const names = ['timestamps', 'bandwidths'];

/** The traces of Genet: a list of seconds and a list of Mbps. Their delays, loss and queue are not used. */
export const genetJson: TraceFormat = {
  name: 'genet-json',
  options: ['unit', 'timeUnit'],
  recognises: ({ json }) => names.every((name) => Array.isArray(fieldOf(json, name))),
  read(file) {
    const [times, rates] = names.map((name) => (fieldOf(file.json, name) as unknown[]).length);
    if (times !== rates || times === 0) {
      file.refuse(`it has ${times} timestamps and ${rates} bandwidths. It needs a bandwidth for each timestamp`);
    }
    const [timeColumn, rateColumn] = names.map((name) => file.table.columnNamed(name)) as [number, number];
    if (timeColumn < 0) file.refuse('another list is longer than its timestamps. Shorten or remove that list');
    return holdSamples(file, inOrder(file, readSamples(file, timeColumn, rateColumn).samples));
  },
};
