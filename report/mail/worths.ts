import type { Worth } from '../../campaign/progress.ts';
import { type Source, targets } from '../../campaign/source.ts';
import { editsOf, locate } from '../../candidates/variation/edits.ts';
import type { Effect, MeasuredEdit } from '../../evaluation/export/edit-effects.ts';
import { fixed, percentChange, signed } from '../figures.ts';
import { indented, item, paragraph } from './envelope.ts';

const method =
  'Each edit was left out in turn, with the edits that use a name which it declares, so the figures need not add up. ' +
  "Lines are the unpatched file's, and standard errors are in parentheses.";
const unknown = 'The rest does not build or run without it.';

const entry = ({ file, line, code }: Pick<Worth, 'file' | 'line' | 'code'>, figures: string): string =>
  `${item(`${file}:${line} ${code}`)}\n${indented(figures)}`;

/** What a campaign's stripping found. It measured the untidied edits, which stand on the same lines of stock. */
export function campaignWorths(stock: Source, source: Source, worths: Worth[], utility: string): string[] {
  const entries = editsOf(stock, source).map((edit) => {
    const place = { file: targets[stock.target][edit.part], ...locate(stock, edit) };
    const found = worths.find(({ file, line }) => file === place.file && line === place.line);
    if (!found) return entry(place, 'It was not measured alone.');
    const { worth, error, neededBy } = found;
    const need = neededBy ? `. It is kept for a requirement that looks broken without it: ${neededBy}` : '';
    return entry(place, worth === null ? unknown : `utility ${signed(worth)} (${fixed(error, 3)})${need}`);
  });
  return [
    paragraph(`What each edit is worth, in the search's utility on a sample of its conditions. ${method}`),
    indented(utility),
    entries.join('\n'),
  ];
}

function effectsText({ throughput, latency, queueDelay, lossRate }: NonNullable<MeasuredEdit['effects']>): string {
  const errorOf = ({ error }: Effect): string => (error === null ? '' : ` (${fixed(error * 100, 1)})`);
  const ratios = Object.entries({ throughput, latency, 'queue delay': queueDelay }).flatMap(([label, effect]) =>
    effect ? `${label} ${percentChange(Math.expm1(effect.mean))}${errorOf(effect)}` : [],
  );
  if ([throughput, latency, queueDelay, lossRate].every((effect) => !effect?.mean))
    return 'It changes none of these runs.';
  return [...ratios, ...(lossRate ? [`loss ${signed(lossRate.mean * 100, 1)} points${errorOf(lossRate)}`] : [])].join(
    ', ',
  );
}

/** Less than a percent, or a point of loss, is not worth a reader's time. */
const leastHarm = 0.01;

function worstText({ throughput, latency, queueDelay, lossRate }: NonNullable<MeasuredEdit['effects']>): string {
  const all = Object.entries({ throughput, latency, 'queue delay': queueDelay, loss: lossRate });
  const harms = all.flatMap(([label, effect]) => {
    if (!effect?.worst || Math.abs(effect.worst.change) < leastHarm) return [];
    const { scenario, change } = effect.worst;
    const size = label === 'loss' ? `${signed(change * 100, 1)} points` : percentChange(Math.expm1(change));
    return `${label} ${size} on ${scenario}`;
  });
  return harms.length > 0 ? `. At worst: ${harms.join(', ')}` : '';
}

export function measuredWorths(edits: MeasuredEdit[], ground: string): string[] {
  const entries = edits.map((edit) =>
    entry(edit, edit.effects ? effectsText(edit.effects) + worstText(edit.effects) : unknown),
  );
  return [
    paragraph(
      `What each edit is worth, as a mean over ${ground}. A mean can hide a loss in one scenario, so the worst follows it where that is 1% or more. ${method}`,
    ),
    entries.join('\n'),
  ];
}
