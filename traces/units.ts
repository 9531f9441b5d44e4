const prefixes = { '': 0, k: 1, m: 2, g: 3 } as const;
const perSecond =
  /(?<![a-z])(kilo|mega|giga|[kmg]i?)?[ _]?(bits?|bytes?|b)(ps|[ _]?(?:\/|per)[ _]?s(?:ec(?:ond)?)?|_s)(?![a-z])/i;
const bareBits = /(?<![a-z])([kmg])(bits?)(?![a-z])/i;

/** How many Mbps one of the unit that the text names is: `kbps`, `rate (MB/s)`, `Mbits/sec`, `bits_per_second`. */
export function mbpsPerUnit(text: string): number | undefined {
  const words = text.replace(/(?<=[a-z]{2})(?=[KMG][bB])/g, ' ');
  const match = perSecond.exec(words) ?? bareBits.exec(words);
  if (!match) return undefined;
  const [, prefix = '', base = '', per] = match;
  // A capital B means bytes, but not in a name that is all capitals.
  const isBytes = /^byte/i.test(base) || (base === 'B' && per !== 'PS');
  const power = prefixes[prefix.slice(0, 1).toLowerCase() as keyof typeof prefixes];
  return ((isBytes ? 8 : 1) * (/^.i$/i.test(prefix) ? 1024 : 1000) ** power) / 1e6;
}

const timeUnits: [RegExp, number][] = [
  [/\b(ms|msecs?|millis(econds?)?)\b/, 1],
  [/(\bus|[\u00b5\u03bc]s|\busecs?|\bmicros(econds?)?)\b/, 1e-3],
  [/\b(ns|nsecs?|nanos(econds?)?)\b/, 1e-6],
  [/\b(s|secs?|seconds?)\b/, 1000],
  [/\b(mins?|minutes?)\b/, 60_000],
];

/** How many milliseconds one of the unit that a column's name gives is: `time_ms`, `Time (s)`. */
export function msPerUnit(name: string): number | undefined {
  return timeUnits.find(([pattern]) => pattern.test(wordsOf(name)))?.[1];
}

/** `timeMs` and `TIME_MS` as `time ms`. */
export function wordsOf(name: string): string {
  return name
    .replace(/(?<=[a-z])(?=[A-Z])|_/g, ' ')
    .toLowerCase()
    .trim();
}
