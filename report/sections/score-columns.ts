import type { Score } from '../../campaign/progress.ts';
import { percentChange, signed } from '../figures.ts';
import { hasRequests, kindsOf } from '../ground.ts';
import type { Content } from '../page/markup.ts';
import { candidateId, type Column, tag } from '../page/parts.ts';
import type { Study } from '../study.ts';

export interface Scored {
  label: Content;
  score: (Score & { id?: string }) | null;
}

export const isRuledOut = ({ rulings }: Study, id: string | undefined): boolean =>
  id !== undefined && Boolean(rulings.get(id)?.length);

/** A candidate's id, and a mark if it breaks a requirement. */
export function markedId(study: Study, id: string | undefined): Content {
  return [candidateId(id), isRuledOut(study, id) && [' ', tag('worse', 'ruled out')]];
}

export function scoreColumns(study: Study, head: string): Column<Scored>[] {
  const latency: Column<Scored> = { head: 'Latency', cell: ({ score }) => percentChange(score?.latencyChange ?? null) };
  return [
    { head, kind: 'name', cell: ({ label }) => label },
    { head: 'Best', kind: 'name', cell: ({ score }) => markedId(study, score?.id) },
    { head: 'Utility', cell: ({ score }) => signed(score?.utility ?? null) },
    { head: 'Throughput', cell: ({ score }) => percentChange(score?.throughputChange ?? null) },
    ...(hasRequests(study.campaign.conditions) ? [latency] : []),
  ];
}

export const reportedFigures = ({ campaign }: Study): string =>
  `Against stock on the search's ${kindsOf(campaign.conditions)}, in virtual time, with seeds that chose nothing.`;
