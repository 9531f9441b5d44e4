import { percent } from '../campaign/wording.ts';
import type { Correlations } from '../statistics/correlation.ts';
import type { RecallCurve, RecallPoint } from '../statistics/recall.ts';
import { printJson, printLine, printTable } from './output.ts';

export function printRecall(curves: RecallCurve[], { summary }: Correlations): void {
  const { top, points } = curves[0]!;
  const table = (title: string, cellOf: (point: RecallPoint) => string): void => {
    printLine(title);
    printTable(
      ['R', ...curves.map(({ method, conditions }) => `${method} ${conditions}`)],
      points.map(({ confirmed }, step) => [confirmed, ...curves.map((curve) => cellOf(curve.points[step]!))]),
    );
    printLine('');
  };
  table(`Recall of the true top ${top} when R are confirmed, by method and K`, ({ recall }) => percent(recall));
  table(`Mean utility lost in the top ${top}`, ({ utilityLost }) => utilityLost.toFixed(4));
  table('Evaluations saved', ({ evaluationsSaved }) => percent(evaluationsSaved));
  if (points[0]!.packetsSaved !== null) table('Packets saved', ({ packetsSaved }) => percent(packetsSaved!));
  printLine(
    summary
      ? `Correlation in ${summary.pairs} pairs of conditions: median ${summary.median.toFixed(2)}, ` +
          `from ${summary.lowest.toFixed(2)} to ${summary.highest.toFixed(2)}; ` +
          `${percent(summary.strongShare)} are at 0.9 or more.`
      : 'No correlation: fewer than two conditions vary.',
  );
}

export function printRecallJson(curves: RecallCurve[], correlation: Correlations, conditions: string[]): void {
  for (const { points, ...curve } of curves) {
    for (const point of points) printJson({ type: 'recall', ...curve, ...point });
  }
  printJson({
    type: 'correlation',
    summary: correlation.summary,
    conditions: correlation.columns.map((column) => conditions[column]),
    matrix: correlation.matrix.map((row) => row.map((value) => value && Number(value.toFixed(3)))),
  });
}
