import { createHash } from 'node:crypto';

function withSortedKeys(_key: string, value: unknown): unknown {
  if (value === null || typeof value !== 'object' || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** The hash of plain data, whatever the order of its keys. A key that is undefined counts as absent. */
export function contentHash(data: unknown): string {
  return createHash('sha256').update(JSON.stringify(data, withSortedKeys)).digest('hex').slice(0, 32);
}
