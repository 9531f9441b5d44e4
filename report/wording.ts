export { countOf, listed, listedUpTo } from '../campaign/wording.ts';

export function clipped(text: string, maxCharacters: number): string {
  return text.length > maxCharacters ? `${text.slice(0, maxCharacters - 1)}…` : text;
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Enough of an id for `show` and `export`. */
export function shortId(id: string): string {
  return id.slice(0, 8);
}
