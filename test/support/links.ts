import { createHash } from 'node:crypto';
import { CandidateBuilder } from '../../candidates/builder.ts';
import { measure } from '../../evaluation/measurement.ts';

export const notify = () => {};
export const builder = new CandidateBuilder(notify);
export const shortLoad = { downloads: 1, downloadS: 2, requestsS: 1 };

/** A link that repeats these chances, each 12 Mbps for its millisecond. */
export function linkOf(chances, queueBytes = 100_000, rttMs = 100) {
  const schedule = Uint16Array.from(chances);
  const scheduleHash = createHash('sha256').update(schedule).digest('hex');
  return { schedule, condition: { trace: 'test', domain: 'test', recording: 'test', scheduleHash, rttMs, queueBytes } };
}

export const withLoss = (link, randomLoss) => ({ ...link, condition: { ...link.condition, randomLoss } });

export async function measureAll(backend, { binary }, links, load = shortLoad, seed = 1, cubic = undefined) {
  const measurements = [];
  for await (const measurement of measure({ backend, controller: binary, cubic, links, load, seed }, { notify })) {
    measurements.push(measurement);
  }
  return measurements;
}

/** Tries again while the host disturbs a real-time run, as the product does. */
export async function undisturbed(work, triesLeft = 8) {
  try {
    return await work();
  } catch (error) {
    if (error.name !== 'Disturbed' || triesLeft === 1) throw error;
    return undisturbed(work, triesLeft - 1);
  }
}
