import { backends } from '../evaluation/backends/index.ts';
import { checkedResults, runsOf, throughputKbps } from '../evaluation/measurement.ts';
import type { Link } from '../evaluation/run.ts';
import { timelineOf } from '../evaluation/timeline.ts';
import { lossPercent } from '../campaign/setup.ts';
import type { Load } from '../campaign/schema.ts';
import type { Notify } from '../emulator/toolchain/cache.ts';
import type { Binary } from '../emulator/toolchain/compile.ts';
import { type Flow, timelineChart } from './charts/timeline.ts';
import { counted, signed } from './figures.ts';
import type { Markup } from './page/markup.ts';
import { clipped } from './wording.ts';

export interface Telling {
  title: string;
  /** Among the conditions. */
  index: number;
}

export interface Replay {
  controllers: { name: string; binary: Binary }[];
  load: Load;
  seed: number;
  notify: Notify;
}

/** The best, the median and the worst of the conditions with a utility; fewer if there are fewer. */
export function tellingConditions(utilities: (number | null)[]): Telling[] {
  const ranked = utilities
    .flatMap((utility, index) => (utility === null ? [] : { index, utility }))
    .sort((a, b) => b.utility - a.utility);
  const at = (rank: string, place: number): Telling => {
    const { index, utility } = ranked.at(place)!;
    return { title: `${rank} condition: utility ${signed(utility)}`, index };
  };
  if (ranked.length < 2) return ranked.map(() => at('The only', 0));
  return [at('Best', 0), ...(ranked.length > 2 ? [at('Median', ranked.length >> 1)] : []), at('Worst', -1)];
}

/** The utility counts what the client received, which after heavy loss is far less than the link carried. */
async function goodputMbps(binary: Binary, link: Link, { load, seed, notify }: Replay): Promise<number> {
  const first = runsOf(link, load, seed).slice(0, 1);
  for await (const result of checkedResults(backends.virtual, [binary], first, { notify })) {
    if (result.status === 'ok') return throughputKbps(result) / 1000;
  }
  return 0;
}

/** Runs each controller's first download again, in virtual time, and draws it. Null if every one failed. */
export async function timePlot(title: string, link: Link, replay: Replay): Promise<Markup | null> {
  const { controllers, load, seed, notify } = replay;
  const flows: Flow[] = [];
  const failures: string[] = [];
  for (const { name, binary } of controllers) {
    const timeline = await timelineOf(binary, link, load, seed, { notify });
    if (timeline) flows.push({ name, timeline, goodputMbps: await goodputMbps(binary, link, replay) });
    else failures.push(`${clipped(name, 30)} failed in this download`);
  }
  if (flows.length === 0) return null;
  const { trace, queueBytes, rttMs, randomLoss } = link.condition;
  const place = `${clipped(trace, 24)}, RTT ${rttMs} ms, queue ${counted(queueBytes)} B`;
  const loss = randomLoss ? [`${lossPercent(randomLoss)} random loss`] : [];
  return timelineChart(title, [place, ...loss, ...failures], flows);
}
