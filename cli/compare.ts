import { type Command, Option } from 'commander';
import { backendNames, maxRuns, suiteNames } from '../campaign/defaults.ts';
import { UserError } from '../campaign/user-error.ts';
import { comparePatchesOn } from '../evaluation/compare/compare-patches.ts';
import { readMargins } from '../evaluation/compare/given-margins.ts';
import { minRunsForRegression } from '../evaluation/compare/judge.ts';
import { defaultMaxRuns } from '../evaluation/compare/looks.ts';
import type { MeasuringSettings } from '../evaluation/patch-outcomes.ts';
import { requireOwnSummary } from '../report/comparison/files.ts';
import { chosenGround, type GroundFlags } from './compare-ground.ts';
import { replayCommand, scopeOf } from './compare-replay.ts';
import { onlyOne, repeatable, targetOption, wholeNumber } from './flags.ts';
import { liveLine } from './live-line.ts';
import { printJson, printTable } from './output.ts';
import { patchesOf } from './patch-names.ts';
import { reportPath } from './plot-file.ts';
import { postponeOptimizing } from './postpone-optimizing.ts';
import { printComparison } from './print-comparison.ts';
import { addTraceFlags, traceFlags } from './trace-flags.ts';
import { exitByVerdict } from './verdict-exit.ts';

export interface CompareFlags extends GroundFlags, MeasuringSettings {
  against?: string;
  margin?: string[];
  maxRuns?: number;
  comparisons?: number;
  list?: boolean;
  all?: boolean;
  report?: string;
  json?: boolean;
}

export function register(program: Command): void {
  const giveVerdict = exitByVerdict();
  const { virtual, realTime } = defaultMaxRuns;
  const command = program
    .command('compare')
    .argument('[candidate]', "a patch, a whole bbr.c or cubic.c, a stored candidate's id, stock, cubic or repaired")
    .allowExcessArguments()
    .option('--against <baseline>', 'named in the same ways (default: stock)', onlyOne)
    .addOption(
      new Option('--suite <name>', 'a suite that comes with ccforge (default: standard)')
        .choices(suiteNames)
        .conflicts([...traceFlags, 'scenarios', 'campaign']),
    )
    .addOption(new Option('--scenarios <file>', 'a scenario file').argParser(onlyOne).conflicts(traceFlags))
    .addOption(
      new Option('--campaign <file>', "a campaign's file or name, for its conditions, objective and requirements")
        .argParser(onlyOne)
        .conflicts([...traceFlags, 'scenarios', 'target']),
    )
    .option('--held-out', "take the campaign's held-out conditions, in place of those that it searches on")
    .option('--objective-only', 'judge by the utility and the limits alone, and no single scenario')
    .option('--only <name>', 'judge only this scenario or trace; repeatable', repeatable(String))
    .option('--list', 'list the scenarios, and judge nothing')
    .option(
      '--margin <metric=size>',
      'how much worse a metric may be, such as throughputKbps=10% or latencyMs=5; repeatable',
      repeatable(String),
    )
    .option(
      '--max-runs <n>',
      `the most seeds of one scenario (default: ${virtual} within a budget, and ${realTime} in real time)`,
      wholeNumber(minRunsForRegression, maxRuns),
    )
    .option('--comparisons <n>', 'widen the intervals to hold for so many commands at once', wholeNumber(1, 100))
    .addOption(targetOption())
    .addOption(new Option('--backend <name>', 'how to emulate').choices(backendNames).default('virtual'))
    .option('--seed <n>', 'the same seed gives the same virtual figures', wholeNumber(0), 1)
    .option('--jobs <n>', 'runs at once (default: by the cores)', wholeNumber(1, 4096))
    .option('--report <file>', 'write an HTML page, and beside it a Markdown summary for a pull request', reportPath)
    .option('--all', 'show every figure of every scenario')
    .option('--json', 'print the comparison as one line of JSON');
  addTraceFlags(command).action(async (candidate: string | undefined, flags: CompareFlags) => {
    if (command.args.length > 1) {
      throw new UserError(
        `compare judges one patch, and ${command.args[1]} is one argument too many. Name a baseline with --against, and repeat --only for each scenario.`,
      );
    }
    if (flags.list) return list(flags);
    if (candidate === undefined) throw new UserError('Name the patch to judge, as in `ccforge compare my.patch`.');
    await compare(candidate, flags, command, giveVerdict);
  });
}

async function list(flags: CompareFlags): Promise<void> {
  const { scenarios } = await chosenGround(flags, liveLine().notice);
  if (flags.json) for (const { name, description } of scenarios) printJson({ name, description: description ?? null });
  else
    printTable(
      ['scenario', 'what it tests'],
      scenarios.map(({ name, description }) => [name, description ?? '']),
    );
}

async function compare(
  candidate: string,
  flags: CompareFlags,
  command: Command,
  giveVerdict: ReturnType<typeof exitByVerdict>,
): Promise<void> {
  const stray = traceFlags.find((flag) => !flags.traces && command.getOptionValueSource(flag) === 'cli');
  const flag = command.options.find((option) => option.attributeName() === stray);
  if (flag) throw new UserError(`${flag.long} applies to traces. Add --traces, or leave it out.`);
  const margins = readMargins(flags.margin ?? []);
  if (flags.report) requireOwnSummary(flags.report);
  const scope = scopeOf(flags);
  const line = liveLine();
  const ground = await chosenGround(flags, line.notice);
  const names = [candidate, flags.against ?? 'stock'];
  const [own, other] = await patchesOf(names, ground.config?.name);
  postponeOptimizing();
  const target = ground.config?.target ?? flags.target;
  const settings = { ...flags, ...margins, target, notify: line.notice, onProgress: line.show };
  const compared = await comparePatchesOn([own!, other!], ground, settings);
  const { comparison } = compared;
  line.close();
  giveVerdict(comparison.verdict);
  const scenarios = comparison.scenarios.map((each) => ({
    ...each,
    replay: replayCommand(names, each, ground.origins.get(each.name), flags),
  }));
  if (flags.report) {
    const { writeComparisonReport } = await import('../report/comparison/report.ts');
    const written = await writeComparisonReport(flags.report, compared, scenarios, scope, line.notice);
    line.notice(`Report: ${written.page}\nSummary: ${written.summary}`);
    if (written.plotFolder)
      line.notice(`Plots: ${written.plotFolder} (attach them to a pull request with the summary)`);
  }
  if (flags.json) printJson({ ...comparison, scenarios });
  else printComparison(comparison, { all: flags.all, replay: scenarios[0]?.replay, scope });
}
