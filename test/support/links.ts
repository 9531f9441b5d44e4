import { createHash } from 'node:crypto';
import { CandidateBuilder } from '../../candidates/builder.ts';
import { Evaluator } from '../../evaluation/evaluator.ts';
import { measurementOn } from '../../scenarios/measurement.ts';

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

export const schedulesOf = (links) =>
  new Map(links.map(({ condition, schedule }) => [condition.scheduleHash, schedule]));

/** The controller's outcomes in experiments on these links, one after another. */
export function evaluate(backend, controller, links, experiments, more = {}) {
  const evaluation = { backend, experiments, schedules: schedulesOf(links), seed: 1, ...more };
  return new Evaluator({ notify, jobs: 1 }).evaluate(controller, evaluation);
}

export function measureAll(backend, controller, links, load = shortLoad, seed = 1, cubic = undefined) {
  const experiments = links.map(({ condition }) => measurementOn(condition, load));
  return evaluate(backend, controller, links, experiments, { seed, controls: { cubic } });
}
