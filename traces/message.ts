import { rounded } from '../campaign/rounded.ts';

/** Where in a file something is: a line or, in JSON, an entry of a list. Both count from 1, and 0 is nowhere. */
export interface Place {
  line: number;
  noun?: 'entry';
}

export function messageOf(file: string, cause: string, place?: Place): string {
  return `${file}${place?.line ? `, ${place.noun ?? 'line'} ${place.line}` : ''}: ${cause}.`;
}

/** A piece of a file, short enough for a message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}...` : text);
}

/** A length of time to three figures, in the unit that suits it. */
export function spoken(ms: number): string {
  const [size, unit] = ms >= 172_800_000 ? [86_400_000, 'days'] : ms >= 7_200_000 ? [3_600_000, 'hours'] : [1000, 's'];
  return `${rounded(ms / size)} ${unit}`;
}
