import type { Score } from '../../campaign/progress.ts';
import { kindsOf } from '../../campaign/condition-kinds.ts';
import { percentChange, signed } from '../figures.ts';
import type { Content } from '../page/markup.ts';
import { candidateId, type Column, table, tag } from '../page/parts.ts';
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

export interface Change {
  head: string;
  of(score: Score): number | undefined;
}

/** The changes against stock that mean something in the campaign which gave these scores. */
export function changesIn(scores: (Score | null)[]): Change[] {
  const changes: Change[] = [
    { head: 'Latency', of: ({ latencyChange, lacksLatency }) => (lacksLatency ? undefined : latencyChange) },
    { head: 'p90 response time', of: ({ latencyP90Change }) => latencyP90Change },
  ];
  return [
    { head: 'Throughput', of: ({ throughputChange }) => throughputChange },
    ...changes.filter(({ of }) => scores.some((score) => score && of(score) !== undefined)),
  ];
}

export function scoreTable(study: Study, caption: string, head: string, rows: Scored[]): Content {
  const columns: Column<Scored>[] = [
    { head, kind: 'name', cell: ({ label }) => label },
    { head: 'Best', kind: 'name', cell: ({ score }) => markedId(study, score?.id) },
    { head: 'Utility', cell: ({ score }) => signed(score?.utility ?? null) },
    ...changesIn(rows.map(({ score }) => score)).map(({ head, of }): Column<Scored> => {
      return { head, cell: ({ score }) => percentChange((score && of(score)) ?? null) };
    }),
  ];
  return table(caption, columns, rows);
}

export const reportedFigures = ({ campaign }: Study): string =>
  `Against stock on the search's ${kindsOf(campaign.conditions)}, in virtual time, with seeds that chose nothing.`;
