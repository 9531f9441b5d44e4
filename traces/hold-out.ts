import { seededRandom, shuffled } from '../statistics/random.ts';
import type { LoadedTrace } from './load.ts';

type Group = LoadedTrace[];

/** Keeps about `share` of each domain's traces from the search. `notes` says where that could not be done well. */
export function holdOut(
  traces: LoadedTrace[],
  share: number,
  seed: number,
): { heldOut: Set<LoadedTrace>; notes: string[] } {
  const heldOut = new Set<LoadedTrace>();
  if (share === 0) return { heldOut, notes: [] };
  // Groups reach across domains, which may share a recording.
  const recordings = groupsSharing(traces, (trace) => [`r${trace.recording}`, `s${trace.scheduleHash}`]);
  const copies = groupsSharing(traces, (trace) => [trace.scheduleHash]);
  const searched = new Map<string, number>();
  for (const { domain } of traces) searched.set(domain, (searched.get(domain) ?? 0) + 1);
  const domains = [...searched].map(([domain, size]) => ({ domain, size }));
  const countIn = (group: Group, domain: string): number => group.filter((trace) => trace.domain === domain).length;
  const touching = (groups: Group[], domain: string): Group[] => groups.filter((group) => countIn(group, domain) > 0);
  const mayTake = (group: Group): boolean =>
    group.every((trace) => !heldOut.has(trace)) &&
    domains.every(({ domain }) => countIn(group, domain) < searched.get(domain)!);
  const take = (group: Group = []): void => {
    for (const trace of group) {
      heldOut.add(trace);
      searched.set(trace.domain, searched.get(trace.domain)! - 1);
    }
  };

  for (const { domain, size } of domains) {
    const wanted = Math.max(1, Math.round(share * size));
    const missing = (): number => wanted - (size - searched.get(domain)!);
    const own = touching(recordings, domain);
    const order = shuffled(own.length > 1 ? own : touching(copies, domain), seededRandom(seed, 'hold-out', domain));
    for (const group of order) if (countIn(group, domain) <= missing() && mayTake(group)) take(group);
    // Whole recordings seldom add up exactly: go over when that comes nearer, or when none fitted.
    const smallest = order.filter(mayTake).sort((a, b) => countIn(a, domain) - countIn(b, domain))[0];
    if (smallest && (missing() === wanted || countIn(smallest, domain) < 2 * missing())) take(smallest);
  }

  const notes = domains.flatMap(({ domain, size }) => {
    const own = touching(recordings, domain);
    const heldRecordings = own.filter((group) => group.some((trace) => heldOut.has(trace))).length;
    const note = noteOn({ size, held: size - searched.get(domain)!, recordings: own.length, heldRecordings }, share);
    return note ? [`${domain}: ${note}.`] : [];
  });
  return { heldOut, notes };
}

function noteOn(
  counts: Record<'size' | 'held' | 'recordings' | 'heldRecordings', number>,
  share: number,
): string | undefined {
  const { size, held, recordings, heldRecordings } = counts;
  if (held === 0) {
    return `${size === 1 ? 'a single trace cannot' : 'too few of its traces differ for any to'} be held out. Add more traces`;
  }
  if (recordings === 1) {
    return `all ${size} traces come from one recording, so the ${held} held out are not independent of those searched`;
  }
  if (Math.abs(held - share * size) > Math.max(1, (share * size) / 2)) {
    return `with only ${recordings} recordings, ${held} of ${size} traces are held out, not ${Math.round(share * 100)}%`;
  }
  if (heldRecordings === 1 && held > 1) return `the ${held} held-out traces all come from one recording`;
  return undefined;
}

/** Traces that share a key, directly or through others, in the order of the traces. */
function groupsSharing(traces: LoadedTrace[], keysOf: (trace: LoadedTrace) => string[]): Group[] {
  const parents = new Map<string, string>();
  const rootOf = (key: string): string => {
    while (parents.has(key)) key = parents.get(key)!;
    return key;
  };
  for (const trace of traces) {
    const [first, ...others] = keysOf(trace).map(rootOf);
    for (const other of others) if (other !== first) parents.set(other, first!);
  }
  const groups = new Map<string, Group>();
  for (const trace of traces) {
    const root = rootOf(keysOf(trace)[0]!);
    if (!groups.get(root)?.push(trace)) groups.set(root, [trace]);
  }
  return [...groups.values()];
}
