import { existsSync } from 'node:fs';
import { dirname, parse } from 'node:path';
import { kindOf } from '../proposers/kinds.ts';
import { absolutePath } from './absolute-path.ts';
import { isSuiteName } from './defaults.ts';
import { findMistakes, optionalSections } from './mistakes.ts';
import { readYaml } from './read-yaml.ts';
import { campaignSchema, type CampaignConfig } from './schema.ts';
import { errorOf, isMapping, type KeyPath } from './schema-mistakes.ts';

/** Reads a campaign file, YAML or JSON. Its paths are relative to it, and its name defaults to the file's. */
export function readCampaign(path: string): CampaignConfig {
  const { value, lineOf } = readYaml(path, 'campaign file');
  return toConfig(value, dirname(path), parse(path).name, (keys) => `${path}, line ${lineOf(keys)}: `);
}

/** Checks a campaign given as data. Its paths are relative to `folder`, and its name defaults to `campaign`. */
export function parseCampaign(input: unknown, folder: string): CampaignConfig {
  return toConfig(input, folder, 'campaign', () => '');
}

function toConfig(
  input: unknown,
  folder: string,
  fileName: string,
  placeOf: (keys: KeyPath) => string,
): CampaignConfig {
  const campaign = isMapping(input)
    ? withoutEmptySections({ name: validName(fileName), ...withTextNames(input) })
    : input;
  const mistakes = findMistakes(campaign);
  if (mistakes.length === 0) return withAbsolutePaths(campaignSchema.parse(campaign), folder);
  throw errorOf(mistakes, placeOf);
}

function validName(fileName: string): string {
  const unaccented = fileName.normalize('NFKD').replace(/\p{M}/gu, '');
  const words = unaccented.replace(/[^\w.-]+/g, '-').replace(/^[_.-]+/, '');
  return words.slice(0, 64).replace(/-+$/, '') || 'campaign';
}

/** A `name` or `domain` such as 5 is a label, not a quantity. */
function withTextNames(mapping: Record<string, unknown>, nested = false): Record<string, unknown> {
  const converted = Object.entries(mapping).map(([key, value]) => {
    if ((key === 'name' || key === 'domain') && typeof value === 'number') return [key, String(value)];
    if (nested || !Array.isArray(value)) return [key, value];
    return [key, value.map((entry: unknown) => (isMapping(entry) ? withTextNames(entry, true) : entry))];
  });
  return Object.fromEntries(converted);
}

/** A section or a list whose lines are all commented out is null in YAML. */
function withoutEmptySections(campaign: Record<string, unknown>): Record<string, unknown> {
  const empty = optionalSections.filter(({ name }) => campaign[name] === null).map(({ name }) => [name, {}]);
  const absent = ['traces', 'scenarios', 'require'].filter((name) => campaign[name] === null);
  return { ...campaign, ...Object.fromEntries([...empty, ...absent.map((name) => [name, undefined])]) };
}

function withAbsolutePaths(config: CampaignConfig, folder: string): CampaignConfig {
  const absolute = (path: string): string => absolutePath(path, folder);
  const entries = config.scenarios.filter((entry) => typeof entry !== 'string');
  for (const set of [...config.traces, ...entries.flatMap(({ traces }) => traces ?? [])]) {
    if (!('files' in set) || set.files === undefined) continue;
    set.files = Array.isArray(set.files) ? set.files.map(absolute) : absolute(set.files);
    if (set.recordings !== undefined) set.recordings = absolute(set.recordings);
  }
  const makeAbsolute = (mapping: unknown, key: string): void => {
    if (isMapping(mapping) && typeof mapping[key] === 'string') mapping[key] = absolute(mapping[key]);
  };
  config.scenarios = config.scenarios.map((entry) => (typeof entry === 'string' ? absolute(entry) : entry));
  for (const entry of entries) {
    makeAbsolute(entry, 'file');
    if (!('template' in entry)) continue;
    // Its links are still the caller's own objects.
    entry.template = structuredClone(entry.template);
    makeAbsolute(entry.template, 'rttTrace');
    for (const link of [entry.template.down, entry.template.up]) makeAbsolute(link, 'trace');
  }
  const suiteAt = (name: string): string => (isSuiteName(name) ? name : absolute(name));
  const { require, verify } = config;
  verify.suite = suiteAt(verify.suite);
  if (require?.suite)
    require.suite = Array.isArray(require.suite) ? require.suite.map(suiteAt) : suiteAt(require.suite);
  makeAbsolute(config.challenge, 'space');
  for (const proposer of config.proposers) {
    for (const key of kindOf(proposer).pathKeys ?? []) Reflect.set(proposer, key, absolute(Reflect.get(proposer, key)));
  }
  // A file or folder of that name comes before the control.
  const isControl = (entry: string): boolean => entry === 'repaired' && !existsSync(absolute(entry));
  config.search.start = config.search.start.map((entry) =>
    typeof entry === 'string' && !isControl(entry) ? absolute(entry) : entry,
  );
  if (config.prompt !== undefined) config.prompt = absolute(config.prompt);
  return config;
}
