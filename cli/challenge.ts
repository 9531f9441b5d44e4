import type { Command } from 'commander';
import type { ChallengeProgress } from '../evaluation/challenge/challenge-controllers.ts';
import { challengePatchesIn, defaultMinutes } from '../evaluation/challenge/challenge-patches.ts';
import { readMargins } from '../evaluation/compare/given-margins.ts';
import type { MeasuringSettings } from '../evaluation/patch-outcomes.ts';
import { countOf } from '../report/wording.ts';
import { onlyOne, positiveNumber, repeatable, targetOption, wholeNumber } from './flags.ts';
import { liveLine } from './live-line.ts';
import { printJson } from './output.ts';
import { patchesOf } from './patch-names.ts';
import { printChallenge } from './print-challenge.ts';
import { exitByVerdict } from './verdict-exit.ts';

export interface ChallengeFlags extends Omit<MeasuringSettings, 'backend'> {
  against?: string;
  minutes?: number;
  work?: number;
  output: string;
  space?: string;
  margin?: string[];
  json?: boolean;
}

export function register(program: Command): void {
  const giveVerdict = exitByVerdict();
  program
    .command('challenge')
    .argument('<candidate>', "a patch, a whole bbr.c or cubic.c, a stored candidate's id, or a control such as cubic")
    .option('--against <baseline>', 'named in the same ways (default: stock)', onlyOne)
    .option(
      '--minutes <n>',
      `how long it may take in all (default: ${defaultMinutes}, unless there is --work)`,
      positiveNumber,
    )
    .option(
      '--work <n>',
      'stop after this much work, which repeats exactly; 1 takes about a second of a core',
      positiveNumber,
    )
    .option('-o, --output <file>', 'the scenario file to write', 'counterexamples.yaml')
    .option('--space <file>', 'bounds on the scenarios that it tries', onlyOne)
    .option('--margin <metric=size>', 'how much worse a metric may be, as for compare; repeatable', repeatable(String))
    .addOption(targetOption())
    .option('--seed <n>', 'another seed tries other scenarios', wholeNumber(0), 1)
    .option('--jobs <n>', 'runs at once (default: by the cores)', wholeNumber(1, 4096))
    .option('--json', 'print the result as one line of JSON')
    .action((candidate: string, flags: ChallengeFlags) => challenge(candidate, flags, giveVerdict));
}

async function challenge(
  candidate: string,
  flags: ChallengeFlags,
  giveVerdict: ReturnType<typeof exitByVerdict>,
): Promise<void> {
  const { against = 'stock', output } = flags;
  const { margins } = readMargins(flags.margin ?? []);
  const [own, other] = await patchesOf([candidate, against]);
  const line = liveLine();
  const stop = new AbortController();
  const onProgress = ({ tried, counterexamples }: ChallengeProgress): void => {
    // Until the search begins there is nothing to keep, and Ctrl-C must end a build at once.
    if (tried === 0) for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => stop.abort());
    const found = countOf(counterexamples.length, 'counterexample');
    line.show(`tried ${countOf(tried, 'scenario')}, and has ${found}`, counterexamples.length > 0 ? found : '');
  };
  // That clock starts with the process.
  const settings = { ...flags, startMs: 0, margins, notify: line.notice, onProgress, signal: stop.signal };
  const result = await challengePatchesIn([own!, other!], settings);
  line.close();
  giveVerdict(result.verdict);
  if (flags.json) printJson({ ...result, file: result.verdict === null ? null : output });
  else printChallenge(result, candidate, flags);
}
