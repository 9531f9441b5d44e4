import { fromSteps } from '../capacity.ts';
import { warnOfBothEnds, warnOfSender, warnOfSeveralTests } from '../iperf-reports.ts';
import { amountOf, fieldOf } from '../json-fields.ts';
import type { TraceFile } from '../trace-file.ts';
import type { TraceFormat } from './format.ts';

interface Step {
  durationMs: number;
  mbps: number;
  isSent: boolean;
}

/** The output of `iperf3 --json` or `--json-stream`: the bytes of all streams in each interval. */
export const iperf3Json: TraceFormat = {
  name: 'iperf3-json',
  options: [],
  recognises: (file) =>
    documentsOf(file).some((document) => Array.isArray(fieldOf(document, 'intervals')) || eventOf(document)),
  read(file) {
    const { tests, error } = testsOf(documentsOf(file));
    if (typeof error === 'string') {
      const cause = `iperf3 reported ${JSON.stringify(error.slice(0, 200))}`;
      if (tests.length === 0) file.refuse(`${cause}. Record it again`);
      file.warn(`${cause}; reading what it measured until then`);
    }
    const all = tests.map((intervals) => stepsOf(file, intervals)).filter((steps) => steps.length > 0);
    if (all.length === 0) file.refuse('it has no intervals, or only omitted ones. Record it again');
    const received = all.filter((steps) => !steps[0]!.isSent);
    if (received.length === 0) warnOfSender(file);
    else if (received.length < all.length || tests.some(([first]) => sumsOf(first).length > 1)) warnOfBothEnds(file);
    const kept = received.length > 0 ? received : all;
    warnOfSeveralTests(file, kept.length);
    return fromSteps(kept.flat());
  },
};

function documentsOf(file: TraceFile): unknown[] {
  return file.documents.flat();
}

function eventOf(document: unknown): string | undefined {
  if (fieldOf(fieldOf(document, 'data'), 'sum') !== undefined) return 'interval';
  const event = fieldOf(document, 'event');
  const isOwn = typeof event === 'string' && ['start', 'interval', 'error'].includes(event);
  return isOwn && fieldOf(document, 'data') !== undefined ? event : undefined;
}

/** The intervals of each test: a log may hold several. */
function testsOf(documents: unknown[]): { tests: unknown[][]; error: unknown } {
  // With --json-stream-full-output, a whole document repeats the events.
  const isStream = documents.some((document) => eventOf(document) === 'interval');
  const tests: unknown[][] = [[]];
  let error: unknown;
  for (const document of documents) {
    const [event, data, intervals] = [eventOf(document), fieldOf(document, 'data'), fieldOf(document, 'intervals')];
    if (event === 'start') tests.push([]);
    else if (event === 'interval') tests.at(-1)!.push(data);
    else if (!isStream && Array.isArray(intervals)) tests.push(intervals);
    error ??= event === 'error' ? data : fieldOf(document, 'error');
  }
  return { tests: tests.filter((intervals) => intervals.length > 0), error };
}

/** The totals of an interval: one, or with --bidir one for each direction. */
function sumsOf(interval: unknown): unknown[] {
  const [sum, reverse, streams] = ['sum', 'sum_bidir_reverse', 'streams'].map((name) => fieldOf(interval, name));
  if (reverse !== undefined) return [reverse, sum];
  // Before version 3.11 both totals were called "sum", so only the streams tell the directions apart.
  const directions = [false, true]
    .map((sends) =>
      (Array.isArray(streams) ? streams : []).filter((own) => (fieldOf(own, 'sender') === true) === sends),
    )
    .filter((own) => own.length > 0);
  if (directions.length === 0 || (directions.length === 1 && sum !== undefined)) return [sum];
  return directions.map((own) => ({
    ...(own[0] as object),
    bytes: own.reduce((total: number, stream) => total + Number(fieldOf(stream, 'bytes')), 0),
  }));
}

function stepsOf(file: TraceFile, intervals: unknown[]): Step[] {
  const isSent = (sum: unknown): boolean =>
    (fieldOf(sum, 'sender') ?? fieldOf(sum, 'retransmits') !== undefined) === true;
  const isOmitted = (sum: unknown): boolean => fieldOf(sum, 'omitted') === true;
  const sums = intervals.map(sumsOf).map((both) => both.find((sum) => !isSent(sum)) ?? both[0]);
  return sums.flatMap((sum, index) => {
    if (isOmitted(sum)) return [];
    const amount = (name: string): number => amountOf(file, sum, name, `interval ${index + 1}`);
    // When iperf3 restarts its clock late, the first interval's length takes in an omitted one, but its bytes do not.
    const isStretched = isOmitted(sums[index - 1]) && amount('seconds') > 1.5 * Number(fieldOf(sum, 'end'));
    const seconds = amount(isStretched ? 'end' : 'seconds');
    const mbps = (amount('bytes') * 8) / 1e6 / seconds;
    return seconds > 0 ? [{ durationMs: seconds * 1000, mbps, isSent: isSent(sum) }] : [];
  });
}
