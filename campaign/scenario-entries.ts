import { parse } from 'node:path';
import { type CampaignConfig, scenarioEntries, type ScenarioEntry } from './schema.ts';

/** The entries of `scenarios` in full, each with its domain. A bare path stands for `{ file: PATH }`. */
export function scenarioEntriesOf({ scenarios }: CampaignConfig): (ScenarioEntry & { domain: string })[] {
  return scenarios.map((given, index) => {
    const entry = typeof given === 'string' ? scenarioEntries.file.parse({ file: given }) : given;
    const name = 'file' in entry ? parse(entry.file).name : entry.template.name;
    return { ...entry, domain: entry.domain ?? (typeof name === 'string' ? name : `scenarios-${index + 1}`) };
  });
}
