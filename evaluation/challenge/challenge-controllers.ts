import { removeFolder, scratchFolder } from '../../emulator/toolchain/scratch.ts';
import type { Evaluator } from '../evaluator.ts';
import { type ArenaSettings, virtualArena } from './arena.ts';
import { Budget, type Limits } from './budget.ts';
import { type Counterexample, counterexamplesOf } from './counterexample.ts';
import { type Progress, search, type Searched } from './search.ts';
import type { Space } from './space/space.ts';

export interface ChallengeProgress extends Pick<Progress, 'tried' | 'work'> {
  /** The worst first. */
  counterexamples: Counterexample[];
}

export interface Challenge extends ChallengeProgress, Pick<Searched, 'stoppedBy' | 'suspects'> {
  /** Null if it found nothing, and was interrupted or could judge no scenario. */
  verdict: 'pass' | 'fail' | null;
  seed: number;
}

export interface ChallengeSettings extends ArenaSettings, Limits {
  space: Space;
  seed: number;
  onProgress?(progress: ChallengeProgress): void;
}

function shown({ finds, tried, work }: Progress): ChallengeProgress {
  return { counterexamples: counterexamplesOf(finds), tried, work: Math.round(10 * work) / 10 };
}

/** Seeks scenarios on which `compare` fails the candidate. With `work` as the only limit, the result follows from the seed. */
export async function challengeControllers(evaluator: Evaluator, settings: ChallengeSettings): Promise<Challenge> {
  const { space, margins, seed, onProgress } = settings;
  const budget = new Budget(settings);
  const folder = await scratchFolder();
  try {
    const context = { arena: virtualArena(evaluator, settings, budget, folder), budget, space, margins, seed };
    const searched = await search(context, { onProgress: (progress) => onProgress?.(shown(progress)) });
    const { finds, judged, stoppedBy, suspects } = searched;
    const verdict = finds.length > 0 ? 'fail' : judged > 0 && stoppedBy !== 'signal' ? 'pass' : null;
    return { verdict, ...shown(searched), stoppedBy, suspects, seed };
  } finally {
    await removeFolder(folder);
  }
}
