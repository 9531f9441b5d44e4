import type { PatchesEvaluated, PatchSettings } from '../evaluation/patches.ts';
import { maxFlows } from '../report/charts/timeline.ts';
import { tellingConditions, timePlot } from '../report/time-plots.ts';
import { printNotice } from './output.ts';
import { writePlot } from './plot-file.ts';

/** The first candidate that differs from stock picks the conditions. */
export async function plotEval(
  path: string,
  { conditions, schedules, stock, results }: PatchesEvaluated,
  { load, seed, target }: PatchSettings,
): Promise<void> {
  const drawable = results.flatMap(({ name, built, rows }) =>
    built.status === 'ok' && built.sourceHash !== stock.sourceHash ? { name, ...built, rows } : [],
  );
  if (drawable.length > maxFlows)
    printNotice(`The plot shows the first ${maxFlows} candidates that compiled, and stock.`);
  if (drawable.length === 0)
    printNotice('No candidate compiled and differs from stock, so the plot shows stock alone.');
  const controllers = [...drawable.slice(0, maxFlows), { name: 'stock', ...stock }];
  const ranked = tellingConditions(drawable[0]?.rows.map(({ utility }) => utility) ?? []);
  const unranked = conditions.slice(0, 3).map((_, index) => ({ index, title: `Condition ${index + 1}` }));
  const charts = [];
  for (const { index, title } of ranked.length > 0 ? ranked : unranked) {
    charts.push(
      await timePlot(title, conditions[index]!, { controllers, schedules, load, seed, target, notify: printNotice }),
    );
  }
  const drawn = charts.filter((chart) => chart !== null);
  if (drawn.length > 0) await writePlot(path, drawn);
  else printNotice('There is no plot, as every download failed.');
}
