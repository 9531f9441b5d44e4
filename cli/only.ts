import { nearestKey } from '../campaign/advice.ts';
import { UserError } from '../campaign/user-error.ts';

const maxListed = 20;

/** The scenarios or conditions that `--only` names; all of them without it. */
export function only<Item>(names: string[] | undefined, items: Item[], nameOf: (item: Item) => string): Item[] {
  if (!names) return items;
  const known = [...new Set(items.map(nameOf))];
  const unknown = names.find((name) => !known.includes(name));
  if (unknown === undefined) return items.filter((item) => names.includes(nameOf(item)));
  const listed = `${known.slice(0, maxListed).join(', ')}${known.length > maxListed ? ' and more' : ''}`;
  const nearest = new Set(unknown.split(',').map((part) => nearestKey(part, known)));
  const advice = [
    `There are: ${listed}.`,
    `The nearest ${nearest.size > 1 ? 'are' : 'is'} ${[...nearest].join(' and ')}.`,
    ...(unknown.includes(',') ? ['Repeat --only for each name.'] : []),
    '`ccforge compare --list` lists scenarios.',
  ];
  const rest = known.length > 0 ? advice.join(' ') : 'The list is empty.';
  throw new UserError(`--only names ${unknown}, and there is no such scenario or trace. ${rest}`);
}
