import { fromSteps } from '../capacity.ts';
import { amountOf, fieldOf } from '../json-fields.ts';
import { quoted } from '../message.ts';
import type { TraceFormat } from './format.ts';

/** The traces of OpenNetLab's gym: periods of milliseconds and kbps. Their loss, RTT and jitter are not used. */
export const openNetLabJson: TraceFormat = {
  name: 'opennetlab-json',
  options: ['column'],
  recognises: ({ json }) => patternsOf(json).length > 0,
  read(file) {
    const patterns = patternsOf(file.json).filter(({ periods }) => periods.length > 0);
    if (patterns.length === 0) file.refuse('its trace_pattern is empty. It needs a duration and a capacity');
    const wanted = file.options.column;
    const names = patterns.map(({ name }) => name).join(' and ');
    const { periods } =
      patterns.find(({ name }) => wanted === undefined || name === wanted) ??
      file.refuse(`there is no ${quoted(String(wanted))} to read (--column). It has ${names}`);
    if (wanted === undefined && patterns.length > 1) {
      file.warn('it has both directions; reading the uplink, as the gym does. For the other, give --column downlink');
    }
    const steps = periods.map((period, index) => ({
      durationMs: amountOf(file, period, 'duration', `period ${index + 1}`),
      mbps: amountOf(file, period, 'capacity', `period ${index + 1}`) / 1000,
    }));
    return fromSteps(steps.filter((step) => step.durationMs > 0));
  },
};

function patternsOf(json: unknown): { name: string; periods: unknown[] }[] {
  const holders = { uplink: fieldOf(json, 'uplink'), downlink: fieldOf(json, 'downlink'), trace_pattern: json };
  return Object.entries(holders).flatMap(([name, holder]) => {
    const periods = fieldOf(holder, 'trace_pattern');
    return Array.isArray(periods) ? [{ name, periods }] : [];
  });
}
