import { quoted } from './message.ts';
import { parseNumber } from './numbers.ts';
import type { TraceFile } from './trace-file.ts';

export function fieldOf(record: unknown, name: string): unknown {
  return typeof record === 'object' && record !== null ? (record as Record<string, unknown>)[name] : undefined;
}

/** A field that must hold a number of at least 0. `place` names the record in messages. */
export function amountOf(file: TraceFile, record: unknown, name: string, place: string): number {
  const field = fieldOf(record, name);
  const value = typeof field === 'string' ? parseNumber(field.trim(), '.') : field;
  if (typeof value === 'number' && Number.isFinite(value) && value >= 0) return value;
  const found = typeof field === 'object' || field === undefined ? 'no number' : quoted(String(field));
  return file.refuse(`${place} has ${found} for ${name}. It needs a number of at least 0`);
}
