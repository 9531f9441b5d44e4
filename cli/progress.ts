import { planOf } from '../campaign/plan.ts';
import type { CampaignStatus } from '../campaign/progress.ts';
import { keptFinds } from '../campaign/requirements.ts';
import type { Setup } from '../campaign/setup.ts';
import { counted, duration, signed } from '../report/figures.ts';
import { countOf } from '../report/wording.ts';

const minObservedS = 5;

/** Describes a running campaign in one line, with the time left at the pace seen since the first call. */
export function progressWriter(setup: Setup): (status: CampaignStatus, verifySpentMs: number) => string {
  let first: { status: CampaignStatus; atMs: number } | undefined;
  let lastMs = performance.now();
  // Challenges make no evaluations, so they are left out of the pace. The leaders' run side by side, a unit a second.
  const challengeS = keptFinds(setup.config) > 0 ? setup.config.challenge.work : 0;

  function searchLeftS(status: CampaignStatus): number | undefined {
    first ??= { status, atMs: performance.now() };
    if (status.stage === 'challenge the leaders') first.atMs += performance.now() - lastMs;
    lastMs = performance.now();
    const elapsedS = (lastMs - first.atMs) / 1000;
    const plan = planOf(setup, status.candidates > 0 ? status.candidates / status.generated : 0.9);
    const leftS = (planned: number, now: number, atFirst: number): number =>
      now > atFirst ? (Math.max(0, planned - now) * elapsedS) / (now - atFirst) : 0;
    // Replies and evaluations overlap, so the slower of the two decides.
    const seconds = Math.max(
      leftS(plan.evaluations, status.evaluations, first.status.evaluations),
      leftS(plan.replies, status.generated, first.status.generated),
    );
    return elapsedS >= minObservedS && seconds > 0 ? seconds + challengeS * (status.rounds - status.round) : undefined;
  }

  function timeLeft(status: CampaignStatus, verifySpentMs: number): string[] {
    const { finalists, minutes } = setup.config.verify;
    // The clock of verify.minutes starts when those are done.
    if (status.stage === 'verify' && verifySpentMs === 0)
      return [`the suite and the challenges, then at most ${duration(minutes * 60)}`];
    if (status.stage === 'verify')
      return [`at most ${duration(Math.max(0, minutes * 60 - verifySpentMs / 1000))} left`];
    const seconds = searchLeftS(status);
    return seconds === undefined
      ? []
      : [`about ${duration(seconds)} left${finalists > 0 ? ', then verification' : ''}`];
  }

  return (status, verifySpentMs) => {
    const { name, state, round, rounds, stage, generated, compiled, evaluations, best, ranking } = status;
    if (state === 'paused')
      return `Paused. ${status.reason ?? ''} \`ccforge resume ${name}\` goes on; Ctrl-C leaves it for later.`;
    return [
      `round ${round} of ${rounds}: ${stage}`,
      `${countOf(generated, 'reply', 'replies')}, ${counted(compiled)} compiled, ${counted(evaluations)} evaluations`,
      best ? `best ${signed(best.utility)}` : ranking.length > 0 ? 'none meets the requirements yet' : 'best none yet',
      ...timeLeft(status, verifySpentMs),
    ].join(' | ');
  };
}
