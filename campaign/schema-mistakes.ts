import { z } from 'zod';
import { valueAdvice } from './advice.ts';
import { quoted } from './secrets.ts';
import { UserError } from './user-error.ts';

export type KeyPath = PropertyKey[];

export interface Mistake {
  keys: KeyPath;
  message: string;
}

/** What to do about a key that is not among the known ones of its mapping. */
type KeyAdvice = (key: string, known: string[]) => string;

const maxShownMistakes = 10;

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Where the value departs from the schema. `prefix` leads to the value in its file. */
export function mistakesAgainst(schema: z.ZodObject, value: unknown, prefix: KeyPath, advise: KeyAdvice): Mistake[] {
  const issues = schema.safeParse(value, { reportInput: true }).error?.issues ?? [];
  const unknownKeys = issues.flatMap((issue) => {
    if (issue.code !== 'unrecognized_keys') return [];
    const section = [...prefix, ...issue.path];
    const known = keysAt(schema, issue.path);
    const where = section.length > 0 ? ` in ${keyName(section)}` : '';
    return issue.keys.map((key) => ({
      keys: [...section, key],
      message: `unknown key ${quoted(key)}${where}. ${advise(key, known)}`,
    }));
  });
  const badValues = issues
    .filter((issue) => issue.code !== 'unrecognized_keys')
    .map((issue) => mistake([...prefix, ...issue.path], valueAdvice(issue)));
  // A misspelt key is the cause of a missing one, so it comes first.
  return [...unknownKeys, ...badValues];
}

function keysAt(schema: z.core.$ZodType, path: KeyPath): string[] {
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodPrefault) return keysAt(schema.unwrap(), path);
  if (schema instanceof z.ZodArray) return keysAt(schema.element, path.slice(1));
  const { shape } = schema as z.ZodObject;
  return path.length === 0 ? Object.keys(shape) : keysAt(shape[String(path[0])], path.slice(1));
}

export function mistake(keys: KeyPath, advice: string): Mistake {
  return { keys, message: `${keyName(keys)} ${advice}` };
}

function keyName(keys: KeyPath): string {
  return z.core.toDotPath(keys);
}

/** Lists the first mistakes, each on a line that starts with its place. */
export function errorOf(mistakes: Mistake[], placeOf: (keys: KeyPath) => string): UserError {
  const lines = mistakes.slice(0, maxShownMistakes).map(({ keys, message }) => placeOf(keys) + message);
  const hidden = mistakes.length - lines.length;
  return new UserError([...lines, ...(hidden > 0 ? [`And ${hidden} more.`] : [])].join('\n'));
}
