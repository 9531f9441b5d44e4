import type { Link } from '../activities/emulate/run.ts';
import { timelineOf } from '../activities/emulate/timeline.ts';
import type { Load } from '../campaign/schema.ts';
import type { Notify } from '../emulator/toolchain/cache.ts';
import type { Binary } from '../emulator/toolchain/compile.ts';
import { type Flow, timelineChart } from './charts/timeline.ts';
import { counted, signed } from './figures.ts';
import type { Markup } from './page/markup.ts';
import { clipped } from './wording.ts';

export interface Telling {
  rank: string;
  /** Among the conditions. */
  index: number;
  utility: number | null;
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
  if (ranked.length < 2) return ranked.map((only) => ({ rank: 'Only', ...only }));
  return [
    { rank: 'Best', ...ranked[0]! },
    ...(ranked.length > 2 ? [{ rank: 'Median', ...ranked[ranked.length >> 1]! }] : []),
    { rank: 'Worst', ...ranked.at(-1)! },
  ];
}

/** Runs each controller's first download again, in virtual time, and draws it. Null if every one failed. */
export async function timePlot({ rank, utility }: Telling, link: Link, replay: Replay): Promise<Markup | null> {
  const { controllers, load, seed, notify } = replay;
  const flows: Flow[] = [];
  const failures: string[] = [];
  for (const { name, binary } of controllers) {
    const timeline = await timelineOf(binary, link, load, seed, { notify });
    if (timeline) flows.push({ name, timeline });
    else failures.push(`${clipped(name, 30)} failed in this download`);
  }
  if (flows.length === 0) return null;
  const { trace, queueBytes, rttMs } = link.condition;
  const place = `${clipped(trace, 22)}, RTT ${rttMs} ms, queue ${counted(queueBytes)} B`;
  return timelineChart(`${rank} condition: utility ${signed(utility)}`, [place, ...failures], flows);
}
