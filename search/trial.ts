import { createHash } from 'node:crypto';
import type { BackendName } from '../campaign/schema.ts';
import { loadOf } from '../campaign/setup.ts';
import type { Task } from '../campaign/work.ts';
import { deriveSeed } from '../statistics/random.ts';
import { type Campaign, controlsOf } from '../store/campaigns.ts';

/** The settings under which measurements can be compared. Those of different trials never mix. */
export interface Trial {
  key: string;
  backend: BackendName;
  seed: number;
}

/** Screening, confirming, stripping, reporting and verifying each have seeds of their own, the same for every candidate. */
export function trialOf(
  campaign: Campaign,
  { phase, replicate, series }: Pick<Task, 'phase' | 'replicate' | 'series'>,
): Trial {
  const { config } = campaign;
  const purpose = ['baseline', 'pilot', 'screen'].includes(phase) ? 'search' : phase;
  const searching = ['search', 'confirm', 'strip', 'report', 'audit'].includes(purpose);
  const backend = searching ? 'virtual' : config.verify.backend;
  // A verification takes nothing from another, since its runs must be shuffled together.
  const seed = deriveSeed(config.seed, purpose, replicate, ...(searching ? [] : [campaign.name, series]));
  const settings = [controlsOf(campaign).toolchainId, backend, loadOf(config), seed];
  return { key: createHash('sha256').update(JSON.stringify(settings)).digest('hex').slice(0, 12), backend, seed };
}
