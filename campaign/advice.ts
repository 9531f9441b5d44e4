import { distance } from 'fastest-levenshtein';
import type { z } from 'zod';
import { quoted } from './secrets.ts';

const typeNames: Record<string, string> = {
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  string: 'text',
  array: 'a list',
  record: 'a mapping of names to values',
  object: 'a mapping of keys to values',
};

const unionNames: Record<string, string> = {
  rttMs: 'a whole number, or a list of them',
  command: 'a command line, or a list of a program and its arguments, all as text',
  mbps: 'a number above 0, or a list of them',
  queues: 'a number above 0, or a list of them',
  domains: 'the name of a domain, or a list of them',
  suite: "a suite's name or a path, or a list of them",
  files: 'a path or a list of paths',
  column: 'a name, or a number from 1',
  timeColumn: 'a name, or a number from 1',
  tuned: 'true, false, or a list of numbers for each constant, such as { kCwndGain: [1.5, 2, 5 / 2] }',
};

const typeHints = new Map([
  ['challenge', 'To keep no counterexamples, give { keep: 0 }.'],
  ['challenge.space', 'Put the bounds in a file, and give its path.'],
  ['verify.suite', 'Give one suite here. The verification also runs all those of require.suite.'],
]);

/** A mapping of a file, under which a misplaced key may belong. */
interface Section {
  name: string;
  keys: string[];
}

/** The known key with the fewest edits from this one, if at most `maxEdits`. Case and separators do not count. */
export function nearestKey(key: string, known: string[], maxEdits: number = Infinity): string | undefined {
  const typed = key
    .slice(0, 40)
    .toLowerCase()
    .replace(/[-_\s]/g, '');
  // A key without its unit, such as `rtt`, is near although it takes many edits.
  const edits = (name: string): number =>
    typed.length > 2 && name.toLowerCase().startsWith(typed) && name.length > typed.length
      ? 1
      : distance(typed, name.toLowerCase());
  return known.filter((name) => edits(name) <= maxEdits).sort((a, b) => edits(a) - edits(b))[0];
}

export function unknownKeyAdvice(key: string, known: string[], sections: Section[]): string {
  if (key.includes(':')) return 'Put a space after the colon.';
  const homes = sections.filter(({ keys }) => keys.includes(key)).map(({ name }) => name);
  if (homes.length === 0) return `The nearest known key is ${nearestKey(key, known)}.`;
  const near = nearestKey(key, known, 2);
  return `Move it under ${homes.join(' or ')}.${near ? ` Or did you mean ${near}?` : ''}`;
}

/** What is wrong with a value, as the rest of a sentence that starts with its key. */
export function valueAdvice(issue: z.core.$ZodIssue): string {
  const key = String(issue.path.findLast((part) => typeof part === 'string'));
  const { input } = issue;
  const isPercentage = typeof input === 'string' ? input.endsWith('%') : issue.code === 'too_big';
  if (isPercentage && /^(share|randomLoss|maxLossRate)$/.test(key))
    return `${faultOf(issue)} It is a share: 0.01 is 1%.`;
  if (key === 'controller' && typeof input === 'string' && /^bbr/i.test(input))
    return `${faultOf(issue)} MsQuic's own BBR is called stock.`;
  const hint = issue.code === 'invalid_type' && typeHints.get(issue.path.join('.'));
  return hint ? `${faultOf(issue)} ${hint}` : faultOf(issue);
}

function faultOf(issue: z.core.$ZodIssue): string {
  if (issue.input === undefined) return 'is missing.';
  if (issue.input === null) return 'has no value.';
  const mayBeSecret = ['apiKeyEnv', 'keyEnv', 'baseUrl'].includes(String(issue.path.at(-1)));
  const found = mayBeSecret ? '' : `, not ${describe(issue.input)}`;
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${typeNames[issue.expected] ?? issue.expected}${found}.`;
    case 'too_small':
      if (issue.origin === 'array' || issue.origin === 'string') return 'must not be empty.';
      return `must be ${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}${found}.`;
    case 'too_big':
      if (issue.origin === 'array') return `must have at most ${issue.maximum} entries.`;
      if (issue.origin === 'string') return `must have at most ${issue.maximum} characters.`;
      return `must be at most ${issue.maximum}${found}.`;
    case 'invalid_value':
      return `must be ${issue.values.length > 1 ? 'one of ' : ''}${issue.values.join(', ')}${found}.`;
    case 'invalid_union':
      return `must be ${unionNames[String(issue.path.at(-1))] ?? 'a number, or arithmetic on numbers'}.`;
    case 'invalid_format':
      if (issue.format === 'url') return 'must be an address that starts with http:// or https://.';
      return `${issue.message}.${String(issue.input).startsWith('$') ? ' Leave out the $.' : ''}`;
    default:
      return `${issue.message}.`;
  }
}

function describe(value: unknown): string {
  if (typeof value === 'string') return `the text ${quoted(value)}`;
  if (typeof value === 'object') return Array.isArray(value) ? 'a list' : 'a mapping';
  return String(value);
}
