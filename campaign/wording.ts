export function counted(value: number): string {
  return Math.round(value).toLocaleString('en-US');
}

export const nounFor = (count: number, one: string, many = `${one}s`): string => (count === 1 ? one : many);

export function countOf(count: number, one: string, many?: string): string {
  return `${counted(count)} ${nounFor(count, one, many)}`;
}

/** A dash for none. */
export function percent(fraction: number | null): string {
  return fraction === null ? '-' : `${(fraction * 100).toFixed(1)}%`;
}

export function listed(items: string[], conjunction: 'and' | 'or' = 'and'): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}

/** Such as `a, b and 3 more`. */
export function listedUpTo(most: number, items: string[]): string {
  return listed([...items.slice(0, most), ...(items.length > most ? [`${items.length - most} more`] : [])]);
}
