import { wrongSideOf } from '../../evaluation/objective.ts';
import type { Contender } from '../evidence.ts';
import { counted, fixed, percent, percentChange, signed } from '../figures.ts';
import type { Study } from '../study.ts';
import { clipped, countOf, shortId } from '../wording.ts';

const maxOfAKind = 5;

function few(lines: string[], kind: string): string[] {
  const more = lines.length - maxOfAKind;
  return [...lines.slice(0, maxOfAKind), ...(more > 0 ? [`And ${counted(more)} more ${kind}.`] : [])];
}

function risesBy(own: number | null, stock: number | null, least: number): boolean {
  return own !== null && stock !== null && own - stock >= least;
}

/** What the utility cannot see, where it is clearly worse than stock's. These are means, with no interval. */
export function harmsOf(best: Contender, stock: Contender): string[] {
  const unevenness = ({ latecomerShare }: Contender): number | null =>
    latecomerShare === null ? null : Math.abs(latecomerShare - 0.5);
  const harms: [boolean, string][] = [
    [
      risesBy(best.lossRate, stock.lossRate, Math.max(0.005, 0.1 * (stock.lossRate ?? 0))),
      `It loses more packets than stock: ${percent(best.lossRate)} against ${percent(stock.lossRate)}.`,
    ],
    [
      risesBy(best.queueDelayP95Ms, stock.queueDelayP95Ms, Math.max(2, 0.1 * (stock.queueDelayP95Ms ?? 0))),
      `It keeps longer queues than stock: ${fixed(best.queueDelayP95Ms)} ms against ${fixed(stock.queueDelayP95Ms)} ms.`,
    ],
    [
      risesBy(best.shareAgainstCubic, Math.max(0.5, stock.shareAgainstCubic ?? 0), 0.05),
      'It crowds out a Cubic flow more than stock does.',
    ],
    [
      risesBy(Math.min(0.5, stock.shareAgainstCubic ?? 0), best.shareAgainstCubic, 0.1),
      'It gives way to a Cubic flow more than stock does.',
    ],
    [risesBy(unevenness(best), unevenness(stock), 0.1), 'Two copies of it share a link less evenly than two of stock.'],
    [
      risesBy(0, best.longThroughputChange, 0.01),
      `In downloads of 60 s it is slower than stock: ${percentChange(best.longThroughputChange)}.`,
    ],
  ];
  return harms.filter(([applies]) => applies).map(([, harm]) => harm);
}

function disqualifiedRivals({ placings, status }: Study): string[] {
  const place = placings.findIndex(({ id }) => id === status.best?.id);
  return placings
    .slice(0, place < 0 ? undefined : place)
    .filter(({ confirmed, failure }) => confirmed !== null && failure !== null)
    .map(({ id, failure }) => `${shortId(id)} ${place < 0 ? '' : 'ranked higher, but '}cannot win: ${failure}`);
}

function aboutEvidence({ evidence, status }: Study): string[] {
  if (!evidence) return [];
  const { best, stock, verification } = evidence;
  const utilities = best.utilities.filter((utility) => utility !== null);
  const losses = utilities.filter((utility) => utility < 0).length;
  const warnings = status.verification?.finalists.find(({ id }) => id === best.id)?.warnings ?? [];
  const concluded = status.state === 'finished' ? status.verification : null;
  return [
    ...few(
      warnings.map((warning) => `The audit warns: ${warning}`),
      'warnings',
    ),
    ...harmsOf(best, stock),
    ...[...new Set(best.brokenCaps)].map((key) => {
      const times = best.brokenCaps.filter((broken) => broken === key).length;
      return `It is ${wrongSideOf(key)} utility.${key} on ${counted(times)} of ${countOf(utilities.length, 'condition')}.`;
    }),
    ...(losses > 0
      ? [
          `It scores below stock on ${counted(losses)} of ${countOf(utilities.length, 'condition')}, at worst ${signed(Math.min(...utilities))}.`,
        ]
      : []),
    ...(concluded?.notes ?? []),
    ...(verification || concluded ? [] : ['No verification has cleared it of memory errors and wrap-around.']),
  ];
}

/** All that a reader should know before trusting the verdict. */
export function cautionsOf(study: Study): string[] {
  const { proposers, notes } = study.status;
  const stops = proposers.flatMap(({ name, stopped }) => (stopped ? `${name} was stopped: ${stopped}` : []));
  return [
    ...aboutEvidence(study),
    ...few(disqualifiedRivals(study), 'such candidates'),
    ...few(stops, 'stopped proposers'),
    ...few(notes, 'notes, which `ccforge status` prints'),
  ].map((caution) => clipped(caution, 600));
}
