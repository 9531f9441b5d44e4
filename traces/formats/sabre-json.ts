import { fromSteps } from '../capacity.ts';
import { amountOf, fieldOf } from '../json-fields.ts';
import type { TraceFormat } from './format.ts';

/** The network files of the Sabre simulator: a list of periods. Their `latency_ms` is not used. */
export const sabreJson: TraceFormat = {
  name: 'sabre-json',
  options: [],
  recognises: ({ json }) =>
    Array.isArray(json) && json.some((period) => fieldOf(period, 'bandwidth_kbps') !== undefined),
  read(file) {
    const steps = (file.json as unknown[]).map((period, index) => ({
      durationMs: amountOf(file, period, 'duration_ms', `period ${index + 1}`),
      mbps: amountOf(file, period, 'bandwidth_kbps', `period ${index + 1}`) / 1000,
    }));
    return fromSteps(steps.filter((step) => step.durationMs > 0));
  },
};
