import type { Score } from '../../campaign/progress.ts';
import { percentChange, signed } from '../figures.ts';
import type { Content } from '../page/markup.ts';
import { candidateId, type Column } from '../page/parts.ts';

export interface Scored {
  label: Content;
  score: (Score & { id?: string }) | null;
}

export function scoreColumns(head: string): Column<Scored>[] {
  return [
    { head, kind: 'name', cell: ({ label }) => label },
    { head: 'Best', kind: 'name', cell: ({ score }) => candidateId(score?.id) },
    { head: 'Utility', cell: ({ score }) => signed(score?.utility ?? null) },
    { head: 'Throughput', cell: ({ score }) => percentChange(score?.throughputChange ?? null) },
    { head: 'Latency', cell: ({ score }) => percentChange(score?.latencyChange ?? null) },
  ];
}

export const reportedFigures = "Against stock on the search's traces, in virtual time, with seeds that chose nothing.";
