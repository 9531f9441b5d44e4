import { type Breach, describeBreach } from '../../campaign/requirements.ts';
import { describeChallenge, describeSuite, type Regression, regressionsIn, type Scrutiny } from '../scrutiny.ts';
import { item, paragraph } from './envelope.ts';

/** What the campaign that a patch came from found against it. */
export interface SearchRecord extends Scrutiny {
  breaches: Breach[];
}

const maxLines = 12;

function items(lines: string[]): string {
  const more = lines.length - maxLines;
  return [...lines.slice(0, maxLines), ...(more > 0 ? [`And ${more} more.`] : [])].map(item).join('\n');
}

const lineOf = ({ source, name, finding, written }: Regression): string =>
  `Worse on ${name} of ${source}${written ? `, which is ${JSON.stringify(written).replace(/[,:]/g, '$& ')}` : ''}: ${finding}`;

export function searchBlocks({ breaches, suite, challenge }: SearchRecord): string[] {
  const results = [...(suite ? [describeSuite(suite)] : []), ...(challenge ? [describeChallenge(challenge)] : [])];
  return [
    ...(breaches.length > 0
      ? [
          paragraph('It could not win its search, as it breaks these requirements:'),
          items(breaches.map(describeBreach)),
        ]
      : []),
    ...(results.length > 0
      ? [
          paragraph('Its search ended with a verification against stock, on seeds of its own:'),
          items([...results, ...regressionsIn({ suite, challenge }).map(lineOf)]),
        ]
      : []),
  ];
}
