import { durationMs, meanMbps } from '../../traces/capacity.ts';
import { parseTrace } from '../../traces/read-trace.ts';
import { TraceFile } from '../../traces/trace-file.ts';

/** Reads a trace's text as the file `t`. */
export function parse(text, options = {}) {
  const warnings = [];
  const { format, capacity } = parseTrace(new TraceFile('t', text, options, (message) => warnings.push(message)));
  return { format, capacity, durationS: durationMs(capacity) / 1000, meanMbps: meanMbps(capacity), warnings };
}
