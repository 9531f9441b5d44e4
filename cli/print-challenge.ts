import type { PatchChallenge } from '../evaluation/challenge/challenge-patches.ts';
import { describeCounterexample } from '../evaluation/challenge/describe.ts';
import { countOf } from '../report/wording.ts';
import type { ChallengeFlags } from './challenge.ts';
import { commandLine } from './compare-replay.ts';
import { printLine, printPath } from './output.ts';

const endings: Partial<Record<PatchChallenge['stoppedBy'], string>> = {
  signal: 'It was interrupted.',
  hang: 'It stopped early, as each hang takes seconds.',
  exhausted: 'The space has no others.',
};

function verdictLine({ verdict, candidate, baseline, counterexamples, tried, stoppedBy }: PatchChallenge): string {
  const found = counterexamples.length > 0 ? countOf(counterexamples.length, 'counterexample') : 'no counterexample';
  const unjudged = tried > 0 ? `${baseline} ran in none of them.` : 'Give it more time.';
  return [
    `${verdict?.toUpperCase() ?? 'NO VERDICT'}: ${candidate} against ${baseline}.`,
    `It tried ${countOf(tried, 'scenario')}, and found ${found}.`,
    endings[stoppedBy] ?? (verdict === null ? unjudged : []),
  ]
    .flat()
    .join(' ');
}

/** For people: what each counterexample was found for, the worst first, and the verdict last. */
export function printChallenge(result: PatchChallenge, candidate: string, flags: ChallengeFlags): void {
  const { counterexamples, baseline, suspects } = result;
  const width = Math.max(...counterexamples.map(({ name }) => name.length));
  for (const each of counterexamples)
    printLine(`${each.name.padEnd(width)}  ${describeCounterexample(each, baseline)[0]}`);
  if (counterexamples.length > 0) {
    const { against, output, margin, seed, target } = flags;
    const options = { against, scenarios: output, margin, seed, target: target === 'bbr' ? undefined : target };
    printLine('');
    printPath('Scenarios', output);
    printLine(`Replay them: ${commandLine('compare', [candidate], options)}`);
  }
  if (suspects > 0) printLine(`It had no time to follow up ${countOf(suspects, 'more scenario')} that looked bad.`);
  printLine(verdictLine(result));
}
