/** What a name measures, judged by its words. */
export type Unit = 'bytes' | 'rate' | 'gain' | 'time' | 'count';

const bookkeeping =
  /Valid$|State$|Index$|Counter$|Timestamp$|Inflight|InFlight|(?<!Min|Probe)Time(?:Now|Of|Us$|$)|Start$|End|Total|Status|Number|\bPrev|Payload|Exemption|UNIT|SecsIn/;

const units: [pattern: RegExp, unit: Unit][] = [
  [/Gain|Growth|Beta/i, 'gain'],
  [/Len$|Limit$|Factor|InMss|Packets|Rounds?$|Count$/, 'count'],
  [/Bandwidth|Rate|Bw/, 'rate'],
  [/Window|wnd|Wnd|Bdp|Allowance|Quantum|Bytes|Threshold/, 'bytes'],
  [/Rtt|Time|Elapsed|Delay|Interval/, 'time'],
];

export const unitOf = (name: string): Unit | undefined => units.find(([pattern]) => pattern.test(name))?.[1];

const influences: [pattern: RegExp, weight: number][] = [
  [/Initial|Default|Quantum|Threshold|Expected|Aggregated/, 1],
  [/Gain|Allowance|Window|wnd|Wnd|Bdp/, 6],
  [/Bandwidth|Rate|FilterLen|Recovery|Beta/i, 4],
];

/**
 * How much changing a quantity is likely to change what is sent. Zero for accounts, clocks and conversion factors,
 * where any change is a bug.
 */
export function influenceOf(name: string): number {
  if (bookkeeping.test(name)) return 0;
  return influences.find(([pattern]) => pattern.test(name))?.[1] ?? (unitOf(name) ? 1 : 0);
}

export const isBookkeeping = (name: string): boolean => bookkeeping.test(name);

export const isNumericType = (type: string): boolean =>
  /^(u?int\d+_t|size_t|int|unsigned|long|double|float)\b/.test(type);

/** Logging, statistics and assertions send nothing. */
export const isObserver = (name: string): boolean =>
  /Log(?![a-z])|Trace|Indicate|ASSERT|assert|UNREFERENCED/.test(name);
