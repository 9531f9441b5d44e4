import { planOf } from '../campaign/plan.ts';
import type { CampaignStatus } from '../campaign/progress.ts';
import type { Setup } from '../campaign/setup.ts';
import { counted, duration, signed } from '../report/figures.ts';
import { countOf } from '../report/wording.ts';

const minObservedS = 5;

/** Describes a running campaign in one line, with the time left at the pace seen since the first call. */
export function progressWriter(setup: Setup): (status: CampaignStatus, verifySpentMs: number) => string {
  let first: { status: CampaignStatus; atMs: number } | undefined;

  function searchLeftS(status: CampaignStatus): number | undefined {
    first ??= { status, atMs: performance.now() };
    const elapsedS = (performance.now() - first.atMs) / 1000;
    const plan = planOf(setup, status.candidates > 0 ? status.candidates / status.generated : 0.9);
    const leftS = (planned: number, now: number, atFirst: number): number =>
      now > atFirst ? (Math.max(0, planned - now) * elapsedS) / (now - atFirst) : 0;
    // Replies and evaluations overlap, so the slower of the two decides.
    const seconds = Math.max(
      leftS(plan.evaluations, status.evaluations, first.status.evaluations),
      leftS(plan.replies, status.generated, first.status.generated),
    );
    return elapsedS >= minObservedS && seconds > 0 ? seconds : undefined;
  }

  function timeLeft(status: CampaignStatus, verifySpentMs: number): string[] {
    const { finalists, minutes } = setup.config.verify;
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
