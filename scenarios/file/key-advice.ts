import { unknownKeyAdvice } from '../../campaign/advice.ts';
import { flowSchema, linkSchema, scenarioSchema } from './schema.ts';

const sections = [
  { name: 'the scenario itself', keys: Object.keys(scenarioSchema.shape) },
  { name: 'down or up', keys: Object.keys(linkSchema.shape) },
  { name: 'one of the flows', keys: Object.keys(flowSchema.shape) },
];

/** Keys that people expect, for which the nearest in spelling would mislead. */
const expected: [RegExp, string][] = [
  [
    /^(packet)?(loss|drop)(rate|percent|pct)?$/,
    'Loss by chance is randomLoss or burstLoss under down or up, where 0.01 is 1%.',
  ],
  [
    /^(stop|end|until|duration)(at)?s?$/,
    "Every flow lasts until the scenario ends, which the scenario's key seconds sets.",
  ],
  [
    /^(queue|buffer)(delay)?ms$/,
    'A queue is given in another unit: queueBytes, of which 1 ms is 125 for each Mbps, or queueBdp, in round trips.',
  ],
  [
    /^(queue|buffer)(packets|pkts)$/,
    'A queue is given in another unit: queueBytes, of which a full packet takes 1504.',
  ],
  [/^(rate)?[kg]?bps$/, 'A rate is given in another unit: mbps, where 500 kbps is 0.5 and 1 Gbps is 1000.'],
];

/** What to do about a key of a scenario file that is not among the `known` ones of its mapping. */
export function keyAdvice(key: string, known: string[]): string {
  const typed = key.toLowerCase().replace(/[-_]/g, '');
  return expected.find(([pattern]) => pattern.test(typed))?.[1] ?? unknownKeyAdvice(key, known, sections);
}
