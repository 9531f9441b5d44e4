import { type Aims, termsOf } from './aims.ts';
import type { Condition } from './measurement.ts';
import { rounded } from './rounded.ts';
import type { NamedScenario } from './scenario.ts';
import type { CampaignConfig, Load } from './schema.ts';

/** A campaign file with all that it refers to read, so that no worker needs the files. */
export interface Setup {
  config: CampaignConfig;
  /** The conditions of the search. */
  conditions: Condition[];
  heldOut: Condition[];
  /** The scenarios of `require.suite`, if there is one. */
  requiredSuite?: NamedScenario[];
  /** Those of `verify.suite`, if it is a file. */
  verifySuite?: NamedScenario[];
  /** What the file `challenge.space` holds. */
  challengeBounds?: unknown;
  promptTemplate: string | null;
  /** For each proposer that is a folder, its number of replies and a hash of them. */
  savedReplies: ({ count: number; hash: string } | null)[];
  /** A hash of the files that `search.start` names. */
  startHash: string;
  /** What a reader of the result should know about the traces. */
  notes: string[];
}

/** What a campaign is measured with and against, fixed by the first worker that builds for it. */
export interface Controls {
  /** Part of the key of each of its measurements. */
  toolchainId: string;
  compiler: string;
  /** Absent in the first release, whose version is 1. */
  measurementVersion?: number;
  ccforge: string;
  /** Its version, or in the first release its folder's name. The last word is the hash of its source. */
  msquic: string;
  stockId: string;
  cubicId: string;
  /** Absent if the campaign does not measure that control, as none of the first release does. */
  repairedId?: string;
}

/** The controls besides stock that are measured wherever the leaders are. */
export function rivalIds({ cubicId, repairedId }: Controls): string[] {
  return repairedId === undefined ? [cubicId] : [cubicId, repairedId];
}

export const wantsRepaired = ({ target, controls }: CampaignConfig): boolean => target === 'bbr' && controls.repaired;

/** Whether an entry of `search.start` is a path. Those are absolute by now, so none is the name of a control. */
export const isStartPath = (entry: CampaignConfig['search']['start'][number]): entry is string =>
  typeof entry === 'string' && entry !== 'repaired';

export const stockReplicates = 3;
export const verifyStockReplicates = 2;
/** On how many conditions of a verification each controller also shares the link and runs for long. */
export const extraRunConditions = 4;

const defaultPilots = { race: 16, paper: 100 };

/** L: how many candidates are measured on all conditions to fit the screening. */
export function pilotCount({ screening }: CampaignConfig): number {
  return screening.pilots ?? defaultPilots[screening.method];
}

/** R: how many of a round's candidates are measured on all conditions. */
export function confirmCount({ screening, search }: CampaignConfig): number {
  return screening.confirm ?? search.parents;
}

/** How many of a round's candidates are confirmed on one domain alone, as they promise most there. */
export function specialistCount(config: CampaignConfig): number {
  return Math.ceil(confirmCount(config) / 10);
}

/** L and R for the tuned baseline's grid, whose settings are far more alike than candidates are. */
export function gridSizes(config: CampaignConfig): { pilots: number; confirm: number } {
  return { pilots: Math.min(pilotCount(config), 8), confirm: Math.min(Math.max(confirmCount(config), 3), 10) };
}

/** How many leaders are measured once more, on seeds that chose nothing. */
export function reportCount({ verify }: CampaignConfig): number {
  return Math.max(3, verify.finalists);
}

/** With `besideCubic`, a measurement has one more download, which shares the link with a Cubic flow. */
export type MeasuredLoad = Load & { besideCubic?: true };

export function loadOf({
  load,
  utility,
  require,
}: { load: Load; utility: Aims } & Pick<CampaignConfig, 'require'>): MeasuredLoad {
  const readsHarm =
    termsOf(utility).some(({ role }) => role === 'besideCubic') ||
    require?.limits?.some(({ metric }) => metric === 'cubicHarm');
  return readsHarm ? { ...load, besideCubic: true } : load;
}

export function rttsOf({ network }: CampaignConfig): number[] {
  return [...new Set([network.rttMs].flat())];
}

export function randomLossesOf({ network }: CampaignConfig): number[] {
  return [...new Set([network.randomLoss].flat())];
}

export const exactPercent = (share: number): string => `${rounded(100 * share, 6)}%`;

/** What a condition adds to its trace. */
export function pathLabel({ rttMs, queueBytes, randomLoss }: Condition): string {
  const loss = randomLoss ? `, ${exactPercent(randomLoss)} random loss` : '';
  return `RTT ${rttMs} ms, a queue of ${queueBytes} bytes${loss}`;
}

/** For a model, from which the names of traces are kept back. */
export function anonymousLabel(condition: Condition): string {
  const { domain, searched } = condition;
  const scenario = searched ? [searched.name, `${rounded(searched.meanMbps)} Mbps`] : [];
  return [...new Set([domain, ...scenario]), pathLabel(condition)].join(', ');
}

export function conditionLabel(condition: Condition): string {
  return `${condition.domain}/${condition.trace} (${pathLabel(condition)})`;
}
