import type { CampaignStatus, Ranked } from '../../campaign/progress.ts';
import type { Markup } from '../page/markup.ts';
import { draw } from './draw.ts';
import { colours, dashes } from './palette.ts';

export function roundsChart(
  bests: (Ranked & { ruledOut: boolean })[],
  { tuned, repaired, cubic }: CampaignStatus['controls'],
): Promise<Markup> {
  const ends = [bests[0]!.round, bests.at(-1)!.round];
  const level = (utility: number): { round: number; utility: number }[] => ends.map((round) => ({ round, utility }));
  const lines = [
    { name: 'best of the round', colour: colours.blue, points: bests },
    { name: 'stock', colour: colours.orange, points: level(0) },
    ...(tuned ? [{ name: 'tuned', colour: colours.pink, points: level(tuned.utility) }] : []),
    ...(repaired ? [{ name: 'repaired', colour: colours.gold, points: level(repaired.utility) }] : []),
    ...(cubic ? [{ name: 'Cubic', colour: colours.green, points: level(cubic.utility) }] : []),
  ];
  const domain = lines.map(({ name }) => name);
  const legend = { symbolType: 'stroke', symbolStrokeWidth: 2.5, symbolSize: 300, columns: 2 };
  const subtitle = [
    "On the search's conditions, with seeds that chose nothing.",
    ...(bests.some(({ ruledOut }) => ruledOut) ? ['A cross marks one that a requirement rules out.'] : []),
  ];
  const pointsWhere = (wanted: boolean): object[] =>
    bests.flatMap(({ round, utility, ruledOut }) => (ruledOut === wanted ? { round, utility } : []));
  return draw('The best utility, round by round', subtitle, {
    data: {
      values: lines.flatMap(({ name, points }) => points.map(({ round, utility }) => ({ name, round, utility }))),
    },
    height: 160,
    encoding: {
      x: {
        ...{ field: 'round', type: 'quantitative', title: 'Round', scale: { nice: false, zero: false, padding: 10 } },
        axis: { tickMinStep: 1, format: 'd', grid: false },
      },
      y: { field: 'utility', type: 'quantitative', title: 'Utility', scale: { padding: 8, nice: false } },
    },
    layer: [
      {
        mark: 'line',
        encoding: {
          color: { field: 'name', scale: { domain, range: lines.map(({ colour }) => colour) }, legend },
          strokeDash: { field: 'name', scale: { domain, range: dashes }, legend },
        },
      },
      {
        data: { values: pointsWhere(false) },
        mark: { type: 'circle', color: colours.blue, size: 50, opacity: 1 },
      },
      {
        data: { values: pointsWhere(true) },
        mark: { type: 'point', shape: 'cross', angle: 45, filled: true, color: colours.blue, size: 160, opacity: 1 },
      },
    ],
  });
}
