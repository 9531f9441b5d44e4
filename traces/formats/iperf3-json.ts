import { fromSteps } from '../capacity.ts';
import { amountOf, fieldOf } from '../json-fields.ts';
import type { TraceFormat } from './format.ts';

/** The output of `iperf3 --json`: the bytes of all streams in each interval. */
export const iperf3Json: TraceFormat = {
  name: 'iperf3-json',
  options: [],
  recognises: (file) => Array.isArray(fieldOf(file.json, 'intervals')),
  read(file) {
    const sums = (fieldOf(file.json, 'intervals') as unknown[]).map((interval) => fieldOf(interval, 'sum'));
    const error = fieldOf(file.json, 'error');
    if (typeof error === 'string') {
      const cause = `iperf3 reported ${JSON.stringify(error.slice(0, 200))}`;
      if (sums.length === 0) file.refuse(`${cause}. Record it again`);
      file.warn(`${cause}; reading what it measured until then`);
    }
    if (fieldOf(sums[0], 'sender') === true) {
      file.warn("these are the sender's figures, which follow its buffer. Record at the receiver (iperf3 --reverse)");
    }
    const steps = sums.map((sum, index) => {
      const seconds = amountOf(file, sum, 'seconds', `interval ${index + 1}`);
      const bytes = amountOf(file, sum, 'bytes', `interval ${index + 1}`);
      return { durationMs: seconds * 1000, mbps: (bytes * 8) / 1e6 / seconds };
    });
    return fromSteps(steps.filter((step) => step.durationMs > 0));
  },
};
