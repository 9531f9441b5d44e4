import type { Link } from '../evaluation/run.ts';
import type { Checked } from '../candidates/builder.ts';
import { defaults } from '../campaign/schema.ts';
import { maxFlows } from '../report/charts/timeline.ts';
import { tellingConditions, timePlot } from '../report/time-plots.ts';
import type { EvalRow } from './eval-rows.ts';
import { printNotice } from './output.ts';
import { writePlot } from './plot-file.ts';

/** `built` is stock, then a candidate for each list of rows. The first that differs from stock picks the conditions. */
export async function plotEval(
  path: string,
  built: Checked[],
  rows: EvalRow[][],
  links: Link[],
  seed: number,
): Promise<void> {
  const [stock, ...others] = built;
  const drawable = others.flatMap((checked, index) => {
    if (checked.status !== 'ok' || checked.sourceHash === stock?.sourceHash) return [];
    return {
      name: rows[index]![0]!.candidate,
      binary: checked.binary,
      utilities: rows[index]!.map((row) => row.utility),
    };
  });
  if (drawable.length > maxFlows)
    printNotice(`The plot shows the first ${maxFlows} candidates that compiled, and stock.`);
  if (drawable.length === 0)
    printNotice('No candidate compiled and differs from stock, so the plot shows stock alone.');
  const controllers = [
    ...drawable.slice(0, maxFlows),
    ...(stock?.status === 'ok' ? [{ name: 'stock', ...stock }] : []),
  ];
  const ranked = tellingConditions(drawable[0]?.utilities ?? []);
  const unranked = links.slice(0, 3).map((_, index) => ({ index, title: `Condition ${index + 1}` }));
  const charts = [];
  for (const { index, title } of ranked.length > 0 ? ranked : unranked) {
    charts.push(await timePlot(title, links[index]!, { controllers, load: defaults.load, seed, notify: printNotice }));
  }
  const drawn = charts.filter((chart) => chart !== null);
  if (drawn.length > 0) await writePlot(path, drawn);
  else printNotice('There is no plot, as every download failed.');
}
