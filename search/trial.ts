import { createHash } from 'node:crypto';
import { termsOf } from '../campaign/aims.ts';
import type { BackendName, CampaignConfig } from '../campaign/schema.ts';
import { loadOf, type MeasuredLoad } from '../campaign/setup.ts';
import { type Phase, scrutinyPhases, type Task, verifyPhases } from '../campaign/work.ts';
import { deriveSeed } from '../statistics/random.ts';
import { type Campaign, controlsOf } from '../store/campaigns.ts';
import { otherMetrics } from '../store/measurements.ts';
import { keyedLoad } from './measurement-key.ts';

/** The settings under which measurements can be compared. Those of different trials never mix. */
export interface Trial {
  key: string;
  backend: BackendName;
  load: MeasuredLoad;
  seed: number;
}

/** Only a verification has a `series` here. */
export function seedOf({ seed, name }: CampaignConfig, purpose: string, replicate: number, series?: number): number {
  return deriveSeed(seed, purpose, replicate, ...(series === undefined ? [] : [name, series]));
}

/** Screening, confirming, stripping, reporting, verifying and the rest each have seeds of their own, the same for all. */
export function trialOf(
  campaign: Campaign,
  { phase, replicate, series }: Pick<Task, 'phase' | 'replicate' | 'series'>,
): Trial {
  const { config } = campaign;
  const purpose = ['baseline', 'pilot', 'screen'].includes(phase) ? 'search' : phase;
  const isAmong = (phases: readonly Phase[]): boolean => phases.includes(phase);
  const backend = isAmong(verifyPhases) ? config.verify.backend : 'virtual';
  const isFresh = isAmong([...verifyPhases, ...scrutinyPhases]);
  // A verification takes nothing from another, since its runs must be shuffled together.
  const seed = seedOf(config, purpose, replicate, isFresh ? series : undefined);
  const load = loadOf(config);
  // An outcome from before a metric was declared must not stand in where the objective reads that metric.
  const required = termsOf(config.utility).flatMap(({ name }) => (otherMetrics.includes(name) ? name : []));
  const settings = [controlsOf(campaign).toolchainId, backend, keyedLoad(load), seed, ...required];
  return { key: createHash('sha256').update(JSON.stringify(settings)).digest('hex').slice(0, 12), backend, load, seed };
}
