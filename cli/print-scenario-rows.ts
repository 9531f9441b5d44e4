import type { Quantity } from '../campaign/metrics.ts';
import { flowMetrics, linkMetrics } from '../evaluation/scenario-metrics.ts';
import type { ScenarioRow } from '../evaluation/scenario-rows.ts';
import { quantityCell, quantityHead } from '../report/metric-columns.ts';
import { flowLabel } from '../scenarios/scenario.ts';
import { printLine, printTable } from './output.ts';

interface Line<Name extends string> {
  labels: string[];
  figures: Partial<Record<Name, number | null>>;
}

/** It has a column for each metric that one of the lines has. */
function printFigures<Name extends string>(
  heads: string[],
  metrics: Record<Name, Quantity>,
  lines: Line<NoInfer<Name>>[],
): void {
  const names = (Object.keys(metrics) as Name[]).filter((name) => lines.some(({ figures }) => name in figures));
  printTable(
    [...heads, ...names.map((name) => quantityHead(metrics[name]))],
    lines.map(({ labels, figures }) => [
      ...labels,
      ...names.map((name) => quantityCell(metrics[name], figures[name] ?? null)),
    ]),
  );
}

/** For people: the flows, then the link, then what went wrong. What is to be compared stands on adjacent lines. */
export function printScenarioRows(byCandidate: ScenarioRow[][]): void {
  const byScenario = byCandidate[0]!.map((_, index) => byCandidate.map((rows) => rows[index]!));
  const flowLines = byScenario.flatMap((rows) =>
    rows[0]!.flows.flatMap((flow, index) =>
      rows.map(({ scenario, candidate, flows }) => ({
        labels: [scenario, flowLabel(flow, index), candidate],
        figures: flows[index]!,
      })),
    ),
  );
  printFigures(['scenario', 'flow', 'candidate'], flowMetrics, flowLines);
  printLine('');
  const linkLines = byScenario
    .flat()
    .map((row) => ({ labels: [row.scenario, row.candidate, row.status], figures: row }));
  printFigures(['scenario', 'candidate', 'status'], linkMetrics, linkLines);
  for (const rows of byCandidate) {
    const failed = rows.find(({ status }) => status !== 'ok');
    const where = rows.every(({ reason }) => reason === failed?.reason) ? '' : ` on ${failed?.scenario}`;
    if (failed) printLine(`${failed.candidate}: ${failed.status}${where}: ${failed.reason}`);
  }
  const disconnected = byScenario.flat().filter(({ status, reason }) => status === 'ok' && reason !== null);
  for (const { candidate, scenario, reason } of disconnected) printLine(`${candidate} on ${scenario}: ${reason}.`);
  if (disconnected.length > 0)
    printLine('Response times count only the responses that came, so they flatter such a flow.');
}
