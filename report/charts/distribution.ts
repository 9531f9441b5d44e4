import { counted } from '../figures.ts';
import type { Markup } from '../page/markup.ts';
import { countOf } from '../wording.ts';
import { draw } from './draw.ts';
import { colours } from './palette.ts';

export interface Bins {
  start: number;
  stop: number;
  step: number;
}

/** No throughput at all scores -1. What is lower would squeeze the rest into a bar or two. */
const lowest = -1;
const maxBins = 40;

/** The same bins for every proposer, so that their charts compare. */
export function binsFor(utilities: number[]): Bins {
  const low = utilities.reduce((least, value) => Math.min(least, value), -0.02);
  const high = utilities.reduce((most, value) => Math.max(most, value), 0.02);
  const least = (high - Math.max(lowest, low)) / maxBins;
  const step = [1, 2, 5, 10].map((digit) => digit * 10 ** Math.floor(Math.log10(least))).find((size) => size >= least)!;
  return { start: Math.floor(Math.max(lowest, low) / step) * step, stop: Math.ceil(high / step) * step, step };
}

function sharesOf(utilities: number[], { start, stop, step }: Bins): { from: number; share: number }[] {
  const counts = Array<number>(Math.round((stop - start) / step)).fill(0);
  for (const value of utilities)
    counts[Math.max(0, Math.min(counts.length - 1, Math.floor((value - start) / step)))]!++;
  return counts.flatMap((count, index) =>
    count === 0 ? [] : { from: start + index * step, share: count / utilities.length },
  );
}

export function distributionChart(proposer: string, first: number[], later: number[], bins: Bins): Promise<Markup> {
  const groups = [
    { name: `round 0 (${counted(first.length)})`, utilities: first, colour: colours.blue },
    { name: `later rounds (${counted(later.length)})`, utilities: later, colour: colours.orange },
  ].filter(({ utilities }) => utilities.length > 0);
  // The groups stand side by side within a bin.
  const width = bins.step / groups.length;
  const values = groups.flatMap(({ name, utilities }, place) =>
    sharesOf(utilities, bins).map(({ from, share }) => {
      return { name, share, from: from + place * width, to: from + (place + 0.92) * width };
    }),
  );
  const below = [...first, ...later].filter((value) => value < bins.start).length;
  const overflow = below > 0 ? [`The first bin also holds ${countOf(below, 'lower one')}.`] : [];
  return draw(`Utility: ${proposer}`, ['As the screening estimated it. Stock is at 0.', ...overflow], {
    data: { values },
    mark: { type: 'rect' },
    height: 150,
    encoding: {
      x: {
        field: 'from',
        type: 'quantitative',
        title: 'Utility',
        scale: { domain: [bins.start, bins.stop], nice: false },
      },
      x2: { field: 'to' },
      y: { field: 'share', type: 'quantitative', title: 'Share of the candidates', axis: { format: '~%' } },
      y2: { datum: 0 },
      color: {
        field: 'name',
        scale: { domain: groups.map(({ name }) => name), range: groups.map(({ colour }) => colour) },
      },
    },
  });
}
