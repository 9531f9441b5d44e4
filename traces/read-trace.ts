import { readText } from '../campaign/decode-text.ts';
import { rounded } from '../campaign/rounded.ts';
import { durationMs, meanMbps, type Capacity } from './capacity.ts';
import { formats } from './formats/index.ts';
import { likelyMbps } from './rates.ts';
import { readingOptions, TraceFile, type ReadingOptions, type Warn } from './trace-file.ts';
import { wordsOf } from './units.ts';

export const maxTraceBytes = 128 * 2 ** 20;
const longestDays = 366;

export interface Trace {
  format: string;
  capacity: Capacity;
  /** The rates may be kbps, and were taken as Mbps with no warning. The caller says so, with `noteAssumedUnit`. */
  isUnitAssumed: boolean;
}

export function readTrace(path: string, options: ReadingOptions, warn: Warn): Trace {
  return parseTrace(new TraceFile(path, readText(path, 'trace', maxTraceBytes), options, warn));
}

export function parseTrace(file: TraceFile): Trace {
  refuseOtherFiles(file);
  const format =
    formats.find((candidate) => candidate.recognises(file)) ??
    file.refuse('there are no rows of numbers. A trace needs a time and a rate on each line');
  for (const option of readingOptions) {
    if (file.options[option] === undefined || format.options.includes(option)) continue;
    file.warn(`the ${format.name} format fixes the ${wordsOf(option)}, so ${file.options[option]} is not used`);
  }
  const capacity = format.read(file);
  if (!(durationMs(capacity) >= 1)) file.refuse('it covers less than a millisecond. Record a longer trace');
  if (durationMs(capacity) > longestDays * 86_400_000) {
    file.refuse(
      `it covers more than ${longestDays} days. Check the unit of its times (--time-unit), and look for a stray row`,
    );
  }
  const mean = meanMbps(capacity);
  if (!Number.isFinite(mean)) file.refuse('its rates are too large to add up. Look for a stray row');
  if (mean === 0) file.warn('every rate is 0');
  else if (mean < likelyMbps.from || mean > likelyMbps.to) {
    const fix = format.options.includes('unit')
      ? 'If the unit is wrong, give the right one, such as kbps or bps (--unit)'
      : 'Check the file';
    file.warn(`a mean of ${rounded(mean)} Mbps is unlikely. ${fix}`);
  }
  return { format: format.name, capacity, isUnitAssumed: file.isUnitAssumed };
}

function refuseOtherFiles(file: TraceFile): void {
  const head = file.text.slice(0, 4096);
  if (head.split('\0').length > 2 + head.length / 1000)
    file.refuse('it is not a text file. Export the trace as text or CSV');
  if (head.startsWith('version https://git-lfs')) file.refuse('it is a Git LFS pointer. Run git lfs pull');
  if (/^\s*<(!doctype|html)/i.test(head)) file.refuse('it is a web page. Download the raw file');
}
