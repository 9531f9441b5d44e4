import type { Condition } from '../campaign/measurement.ts';
import { exactPercent } from '../campaign/setup.ts';
import type { TargetName } from '../campaign/source.ts';
import { CandidateBuilder } from '../candidates/builder.ts';
import type { Controller } from '../evaluation/evaluation.ts';
import { buildControls } from '../evaluation/patch-outcomes.ts';
import { replayFirstRun, type ReplaySettings } from '../evaluation/timeline.ts';
import { type Flow, timelineChart } from './charts/timeline.ts';
import { counted, signed } from './figures.ts';
import type { Markup } from './page/markup.ts';
import { clipped } from './wording.ts';

export interface Telling {
  title: string;
  /** Among the conditions. */
  index: number;
}

export interface Replay extends Omit<ReplaySettings, 'controls'> {
  target: TargetName;
  controllers: (Controller & { name: string })[];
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

/** Runs each controller's first run again, in virtual time, and draws it. Null if every one failed. */
export async function timePlot(title: string, condition: Condition, replay: Replay): Promise<Markup | null> {
  const { searched } = condition;
  const controls = searched && (await buildControls(new CandidateBuilder(replay.notify, replay.target), [searched]));
  const flows: Flow[] = [];
  const failures: string[] = [];
  for (const { name, ...controller } of replay.controllers) {
    const replayed = await replayFirstRun(controller, condition, { ...replay, controls });
    if (replayed) flows.push({ name, ...replayed });
    else failures.push(`${clipped(name, 30)} failed in this ${searched ? 'run' : 'download'}`);
  }
  if (flows.length === 0) return null;
  const { trace, queueBytes, rttMs, randomLoss } = condition;
  const place = `${clipped(trace, 24)}, RTT ${rttMs} ms, queue ${counted(queueBytes)} B`;
  const loss = randomLoss ? [`${exactPercent(randomLoss)} random loss`] : [];
  return timelineChart(title, [place, ...loss, ...failures], flows);
}
