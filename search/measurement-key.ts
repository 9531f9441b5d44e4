import { LRUCache } from 'lru-cache';
import type { Condition } from '../campaign/measurement.ts';
import type { MeasuredLoad } from '../campaign/setup.ts';
import { type Experiment, experimentHash } from '../scenarios/experiment.ts';
import { measurementOn } from '../scenarios/measurement.ts';

const keys = new LRUCache<string, string>({ max: 100_000 });

/** The part of a load that is in a trial's key. Stores hold those keys, so neither its fields nor their order change. */
export function keyedLoad({ downloads, downloadS, requestsS, besideCubic }: MeasuredLoad): MeasuredLoad {
  return { downloads, downloadS, requestsS, besideCubic };
}

/**
 * An experiment's key among a trial's stored outcomes is its hash. Stores of format 1 know the plain measurement by a
 * short key, which so stays in use, but only where the few fields that it spells out give the very same hash.
 */
export function experimentKey(experiment: Experiment, load: MeasuredLoad): string {
  const { scheduleHash, rttMs, queueBytes, randomLoss } = experiment.condition;
  const plain = { trace: '', domain: '', recording: '', scheduleHash, rttMs, queueBytes, randomLoss };
  const hash = experimentHash(experiment);
  if (hash !== experimentHash(measurementOn(plain, keyedLoad(load)))) return hash;
  return `${scheduleHash.slice(0, 16)}:${rttMs}:${queueBytes}${randomLoss ? `:${randomLoss}` : ''}`;
}

/** The key of the measurement on a condition. It is hashed once, and not again for each candidate. */
export function measurementKey(condition: Condition, load: MeasuredLoad): string {
  const inputs = JSON.stringify([condition, load]);
  let key = keys.get(inputs);
  if (key === undefined) keys.set(inputs, (key = experimentKey(measurementOn(condition, load), load)));
  return key;
}
