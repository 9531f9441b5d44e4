import { type Breach, describeBreach } from '../../campaign/requirements.ts';
import { describeChallenge, describeSuite, type Regression, regressionsIn, type Scrutiny } from '../scrutiny.ts';
import { item, paragraph } from './envelope.ts';

const maxLines = 12;

function items(lines: string[]): string {
  const more = lines.length - maxLines;
  return [...lines.slice(0, maxLines), ...(more > 0 ? [`And ${more} more.`] : [])].map(item).join('\n');
}

const lineOf = ({ source, name, finding, written }: Regression): string =>
  `Worse on ${name} of ${source}${written ? `, which is ${JSON.stringify(written).replace(/[,:]/g, '$& ')}` : ''}: ${finding}`;

function breachBlocks(breaches: Breach[] | null): string[] {
  if (!breaches) return [paragraph('Its search has requirements, and never held it to them.')];
  if (breaches.length === 0) return [];
  return [
    paragraph('It could not win its search, as it breaks these requirements:'),
    items(breaches.map(describeBreach)),
  ];
}

/** What the campaign that a patch came from found against it. */
export function searchBlocks(breaches: Breach[] | null, scrutiny: Scrutiny = {}): string[] {
  const { suite, challenge } = scrutiny;
  if (!suite || !challenge) return breachBlocks(breaches);
  return [
    ...breachBlocks(breaches),
    paragraph('Its search ended with a verification against stock, on seeds of its own:'),
    items([describeSuite(suite), describeChallenge(challenge), ...regressionsIn(scrutiny).map(lineOf)]),
  ];
}
