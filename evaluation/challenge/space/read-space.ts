import { z } from 'zod';
import { unknownKeyAdvice } from '../../../campaign/advice.ts';
import { readYaml } from '../../../campaign/read-yaml.ts';
import {
  errorOf,
  isMapping,
  type KeyPath,
  type Mistake,
  mistake,
  mistakesAgainst,
} from '../../../campaign/schema-mistakes.ts';
import { type DimensionName, dimensionNames, dimensions } from './dimensions.ts';
import { type Bounds, type Space, spaceWithin } from './space.ts';

const features = z.array(z.enum(dimensionNames.filter((name) => dimensions[name].chance))).optional();

const schema = z.strictObject({
  ...Object.fromEntries(dimensionNames.map((name) => [name, z.unknown().optional()])),
  only: features,
  always: features,
  maxPackets: z.number().min(10_000).max(1e8).optional(),
  maxQueueMs: z.number().min(1).optional(),
});

function boundAdvice(name: DimensionName, bound: unknown): string | null {
  const { limits, chance, isWhole } = dimensions[name];
  if (bound === undefined || (chance && typeof bound === 'boolean')) return null;
  if (!limits) return 'is a switch, and must be true or false.';
  const ends = Array.isArray(bound) ? (bound as unknown[]) : [bound, bound];
  const fits = (end: unknown): end is number =>
    typeof end === 'number' && end >= limits[0] && end <= limits[1] && (!isWhole || Number.isInteger(end));
  if (ends.length === 2 && ends.every(fits) && ends[0]! <= ends[1]!) return null;
  const forms = `${isWhole ? 'a whole' : 'a'} number from ${limits[0]} to ${limits[1]}, or [low, high] within that`;
  const quotes = ends.some((end) => typeof end === 'string') ? ', with no quotes and no unit' : '';
  return `must be ${forms}${quotes}.${chance ? ' To leave it out, write false.' : ''}`;
}

function alwaysAdvice(name: DimensionName, bounds: Bounds): string | null {
  const { within, without } = dimensions[name];
  const isAlways = (other?: string): boolean => bounds.always!.some((each) => each === other);
  if (bounds[name] === false) return `names ${name}, which is also false. Keep one of the two.`;
  if (isAlways(without)) return `names ${without} and ${name}, which no scenario has together. Keep one of them.`;
  return within && !within.some(isAlways) ? `names ${name}, which needs ${within.join(' or ')}. Add that too.` : null;
}

function findMistakes(input: unknown): Mistake[] {
  if (!isMapping(input)) return [{ keys: [], message: 'a space is a mapping of bounds, such as "rttMs: [20, 80]".' }];
  const mistakes = mistakesAgainst(schema, input, [], (key, known) => unknownKeyAdvice(key, known, []));
  if (mistakes.length > 0) return mistakes;
  const at = (key: string, advice: string | null): Mistake[] => (advice ? [mistake([key], advice)] : []);
  const bounds = input as Bounds;
  return [
    ...dimensionNames.flatMap((name) => at(name, boundAdvice(name, input[name]))),
    ...(bounds.always ?? []).flatMap((name) => at('always', alwaysAdvice(name, bounds))),
  ];
}

export function parseSpace(input: unknown, placeOf: (keys: KeyPath) => string = () => 'in the space, '): Space {
  const mistakes = findMistakes(input);
  if (mistakes.length > 0) throw errorOf(mistakes, placeOf);
  return spaceWithin(input as Bounds);
}

/** Reads a file of bounds, YAML or JSON. */
export function readSpace(path: string): Space {
  const { value, lineOf } = readYaml(path, 'space file');
  return parseSpace(value, (keys) => `${path}, line ${lineOf(keys)}: `);
}
