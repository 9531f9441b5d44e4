import { type Aims, termsOf } from '../../campaign/aims.ts';
import { weightsOf } from '../../campaign/domains.ts';
import type { Role } from '../../campaign/metrics.ts';
import type { Metrics } from '../../campaign/outcome.ts';
import { objective } from '../../evaluation/objective.ts';
import { meanOf } from '../../statistics/mean.ts';
import { ranking } from '../../statistics/vectors.ts';
import type { Searched } from './searched.ts';

/** The most that a controller's score could rise on one condition. */
export interface Headroom {
  /** Among the baseline's conditions. */
  index: number;
  gain: number;
  /** Where most of that lies, and the runs that show it. */
  cause: string;
  role: Role;
}

/** About what headers leave of a link's rate. */
const payloadShare = 0.95;

type Remedy = Pick<Headroom, 'cause' | 'role'> & { ideal: Partial<Metrics> };

/** Stock's latency stands for the least that there can be, since it is taken on an idle link. */
function remediesFor(own: Metrics, stock: Metrics, capacityMbps: number, aims: Aims): Remedy[] {
  const throughputKbps = Math.max(1000 * capacityMbps * payloadShare, own.throughputKbps);
  const latencyMs = Math.min(own.latencyMs ?? Infinity, stock.latencyMs ?? Infinity);
  return [
    { cause: 'throughput', role: 'download', ideal: { throughputKbps } },
    { cause: 'latency', role: 'requests', ideal: { latencyMs } },
    ...termsOf(aims).map(({ name, phrase, role = 'download', better }) => ({
      cause: phrase,
      role,
      ideal: { [name]: better === 'lower' ? 0 : Math.max(own[name] ?? 0, stock[name] ?? 0) },
    })),
  ];
}

function headroomOn(own: Metrics, stock: Metrics, capacityMbps: number, aims: Aims): Omit<Headroom, 'index'> {
  const remedies = remediesFor(own, stock, capacityMbps, aims);
  const scoreWith = (taken: Remedy[]): number =>
    objective(Object.assign({ ...own }, ...taken.map(({ ideal }) => ideal)), stock, aims) ?? 0;
  // A broken cap hides what any other remedy would gain alone, so each is judged by what is lost without it.
  const [chief = 0] = ranking(remedies.map((remedy) => -scoreWith(remedies.filter((other) => other !== remedy))));
  const { cause, role } = remedies[chief]!;
  return { gain: scoreWith(remedies) - scoreWith([]), cause, role };
}

/**
 * The conditions on which a controller could add most to its result, each of another trace, and of another domain
 * while there is one. The ideal fills the link and is charged for nothing.
 * Those on which it scores worst are often hopeless instead.
 */
export function mostToGain(
  { campaign, conditions, stockFigures, ratesMbps }: Searched,
  measured: Metrics[],
  count: number,
): Headroom[] {
  const { utility } = campaign.config;
  const weights = weightsOf(utility.domains, conditions);
  const all = measured.flatMap((own, index) => {
    const stock = stockFigures[index];
    const capacityMbps = meanOf(ratesMbps.get(conditions[index]!.scheduleHash)!)!;
    // The ideal of a scenario, with its other flows, is not known.
    return stock && !conditions[index]!.searched ? { index, ...headroomOn(own, stock, capacityMbps, utility) } : [];
  });
  const worth = ({ index, gain }: Headroom): number => gain * weights[index]!;
  const byTrace = new Map<string, Headroom>();
  for (const each of all.filter((each) => worth(each) > 0).sort((a, b) => worth(b) - worth(a))) {
    const { scheduleHash } = conditions[each.index]!;
    if (!byTrace.has(scheduleHash)) byTrace.set(scheduleHash, each);
  }
  const ranked = [...byTrace.values()];
  const domainOf = ({ index }: Headroom): string => conditions[index]!.domain;
  const leaders = ranked.filter((each) => ranked.find((other) => domainOf(other) === domainOf(each)) === each);
  return [...new Set([...leaders, ...ranked])].slice(0, count);
}
