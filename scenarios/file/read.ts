import { dirname } from 'node:path';
import { readYaml } from '../../campaign/read-yaml.ts';
import { errorOf, type KeyPath, type Mistake } from '../../campaign/schema-mistakes.ts';
import type { Warn } from '../../traces/trace-file.ts';
import type { ScenarioSet } from '../scenario.ts';
import { doubtsAbout } from './doubts.ts';
import { findMistakes, inScenario } from './mistakes.ts';
import { Rates } from './rates.ts';
import { resolveScenario } from './resolve.ts';
import { scenarioSchema } from './schema.ts';

/** Reads a scenario file, YAML or JSON, and the traces that it names. Its paths are relative to it. */
export function readScenarios(path: string, warn: Warn, { mayBeEmpty = false } = {}): ScenarioSet {
  const { value, lineOf } = readYaml(path, 'scenario file');
  if (mayBeEmpty && Array.isArray(value) && value.length === 0) return { scenarios: [], schedules: new Map() };
  return toScenarios(value, dirname(path), warn, (keys) => `${path}, line ${lineOf(keys)}: `);
}

/** The same for scenarios given as data. Their paths are relative to `folder`. */
export function parseScenarios(input: unknown, folder: string, warn: Warn): ScenarioSet {
  return toScenarios(input, folder, warn, () => '');
}

/** `placeOf` starts a message about those keys. Lists that share `rates` read each trace once. */
export function toScenarios(
  input: unknown,
  folder: string,
  warn: Warn,
  placeOf: (keys: KeyPath) => string,
  rates: Rates = new Rates(warn),
): ScenarioSet {
  const mistakes = findMistakes(input);
  if (mistakes.length > 0) throw errorOf(mistakes, placeOf);
  const scenarios = scenarioSchema
    .array()
    .parse(input)
    .map((written, index) => {
      const refuse = (mistake: Mistake): never => {
        throw errorOf([inScenario(written, index, mistake)], placeOf);
      };
      for (const doubt of doubtsAbout(written)) {
        const { keys, message } = inScenario(written, index, doubt);
        warn(placeOf(keys) + message);
      }
      return resolveScenario(written, { folder, rates, refuse });
    });
  return { scenarios, schedules: rates.schedules };
}
