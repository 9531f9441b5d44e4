import { readingText } from '../../campaign/readings.ts';
import type { LimitComparison } from '../../evaluation/compare/comparison.ts';
import { countOf } from '../wording.ts';

// A campaign's limits as plain text, which the terminal, the page and the summary share.

export const limitHeads = ['', 'limit', 'mean', 'lowest', 'highest', "stock's mean", 'out of bounds'];

export function limitCells({ name, metric, met, figures }: LimitComparison): string[] {
  const state = met === null ? 'not measured' : met ? 'met' : 'BROKEN';
  if (!figures) return [state, name, '-', '-', '-', '-', '-'];
  const { mean, lowest, highest, stockMean, beyond, conditions } = figures;
  const values = [mean, lowest, highest, stockMean].map((value) => readingText(metric, value));
  return [state, name, ...values, `${beyond} of ${conditions}`];
}

export function limitCounts(limits: LimitComparison[]): string {
  const counts = Object.entries({ broken: false, 'not measured': null, met: true }).flatMap(([label, wanted]) => {
    const count = limits.filter(({ met }) => met === wanted).length;
    return count > 0 ? `${count} ${label}` : [];
  });
  return `Of ${countOf(limits.length, 'limit')}: ${counts.join(', ')}.`;
}
