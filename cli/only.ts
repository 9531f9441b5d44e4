import { UserError } from '../campaign/user-error.ts';

const maxListed = 20;

/** The scenarios or conditions that `--only` names; all of them without it. */
export function only<Item>(names: string[] | undefined, items: Item[], nameOf: (item: Item) => string): Item[] {
  if (!names) return items;
  const known = [...new Set(items.map(nameOf))];
  const unknown = names.find((name) => !known.includes(name));
  if (unknown === undefined) return items.filter((item) => names.includes(nameOf(item)));
  const listed = `${known.slice(0, maxListed).join(', ')}${known.length > maxListed ? ' and more' : ''}`;
  throw new UserError(`--only names ${unknown}, and there is no such scenario or trace. There are: ${listed}.`);
}
