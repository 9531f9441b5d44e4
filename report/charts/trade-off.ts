import type { Markup } from '../page/markup.ts';
import { draw } from './draw.ts';
import { colours } from './palette.ts';
import type { Contender } from '../evidence.ts';
import { shortId } from '../wording.ts';

const looks = {
  best: { colour: colours.blue, shape: 'circle' },
  finalist: { colour: colours.grey, shape: 'cross' },
  ruledOut: { colour: colours.grey, shape: 'triangle-left' },
  stock: { colour: colours.orange, shape: 'square' },
  tuned: { colour: colours.pink, shape: 'triangle-up' },
  repaired: { colour: colours.gold, shape: 'triangle-down' },
  cubic: { colour: colours.green, shape: 'diamond' },
};

export function tradeOffChart(contenders: Contender[], isRuledOut: (id: string) => boolean): Promise<Markup> {
  const kindOf = ({ id, role }: Contender): keyof typeof looks =>
    role === 'finalist' && isRuledOut(id) ? 'ruledOut' : role;
  const nameOf = (contender: Contender): string =>
    ({
      best: shortId(contender.id),
      finalist: 'runners-up',
      ruledOut: 'ruled out',
      stock: 'stock',
      tuned: 'tuned',
      repaired: 'repaired',
      cubic: 'Cubic',
    })[kindOf(contender)];
  const shown = contenders.filter(({ queueDelayP95Ms }) => queueDelayP95Ms !== null);
  const kinds = new Map(shown.map((contender) => [nameOf(contender), looks[kindOf(contender)]]));
  const scale = (look: 'colour' | 'shape'): { domain: string[]; range: string[] } => ({
    domain: [...kinds.keys()],
    range: [...kinds.values()].map((kind) => kind[look]),
  });
  const values = shown.map((each) => ({
    name: nameOf(each),
    delay: each.queueDelayP95Ms,
    gain: each.throughputChange,
  }));
  const roomy = { zero: false, padding: 16, nice: false };
  return draw('Throughput against delay', ['Means over the conditions. Up and left is better.'], {
    data: { values: values.toReversed() },
    mark: { type: 'point', filled: true, size: 130, opacity: 0.9 },
    encoding: {
      x: { field: 'delay', type: 'quantitative', title: 'p95 queue delay (ms)', scale: roomy },
      y: {
        field: 'gain',
        type: 'quantitative',
        title: 'Throughput against stock',
        scale: roomy,
        axis: { format: '+~%' },
      },
      color: { field: 'name', scale: scale('colour'), legend: { columns: 3 } },
      shape: { field: 'name', scale: scale('shape') },
    },
  });
}
