import { counted } from './figures.ts';

export function clipped(text: string, maxCharacters: number): string {
  return text.length > maxCharacters ? `${text.slice(0, maxCharacters - 1)}…` : text;
}

export function countOf(count: number, one: string, many = `${one}s`): string {
  return `${counted(count)} ${count === 1 ? one : many}`;
}

export function listed(items: string[]): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}

/** Such as `a, b and 3 more`. */
export function listedUpTo(most: number, items: string[]): string {
  return listed([...items.slice(0, most), ...(items.length > most ? [`${counted(items.length - most)} more`] : [])]);
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Enough of an id for `show` and `export`. */
export function shortId(id: string): string {
  return id.slice(0, 8);
}
