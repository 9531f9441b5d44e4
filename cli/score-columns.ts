import type { Score } from '../campaign/progress.ts';
import { percent, percentChange, signed } from '../report/figures.ts';

interface Column {
  head: string;
  cell(score: Score): string;
}

/** Those that mean something in the campaign which gave this score. */
export function scoreColumns({ lacksLatency, latencyP90Change }: Score): Column[] {
  const columns: (Column | false)[] = [
    { head: 'utility', cell: ({ utility }) => signed(utility) },
    { head: 'throughput', cell: ({ throughputChange }) => percentChange(throughputChange) },
    !lacksLatency && { head: 'latency', cell: ({ latencyChange }) => percentChange(latencyChange) },
    latencyP90Change !== undefined && {
      head: 'p90 response',
      cell: (score) => percentChange(score.latencyP90Change ?? null),
    },
    {
      head: "loss (stock's)",
      cell: ({ lossRate, stockLossRate }) => `${percent(lossRate)} (${percent(stockLossRate)})`,
    },
  ];
  return columns.filter((column) => column !== false);
}
