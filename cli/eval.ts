import { parse } from 'node:path';
import { type Command, Option } from 'commander';
import pLimit from 'p-limit';
import { type Checked, readReply, CandidateBuilder } from '../candidates/builder.ts';
import { backends } from '../evaluation/backends/index.ts';
import { realTimeRunsPerCore } from '../evaluation/crowd.ts';
import { evaluate } from '../evaluation/evaluate.ts';
import type { Link } from '../evaluation/run.ts';
import { type BackendName, backendNames, defaultRttMs, defaults } from '../campaign/schema.ts';
import type { TargetName } from '../campaign/source.ts';
import { usableCores } from '../emulator/toolchain/cores.ts';
import { conditionsOf, queueSizes } from '../scenarios/conditions.ts';
import { loadTraceSet } from '../traces/load.ts';
import type { ReadingOptions } from '../traces/trace-file.ts';
import { type EvalRow, printEvalSummary, rowsOf } from './eval-rows.ts';
import { lossShare, nonNegativeNumber, positiveNumber, targetOption, wholeNumber } from './flags.ts';
import { liveLine } from './live-line.ts';
import { printJson, printNotice } from './output.ts';
import { plotPath } from './plot-file.ts';
import { addReadingFlags } from './trace-flags.ts';

interface Flags extends ReadingOptions {
  traces: string[];
  target: TargetName;
  queueBytes?: number[];
  scale: number;
  rttMs: number;
  randomLoss: number;
  backend: BackendName;
  seed: number;
  jobs?: number;
  latencyWeight: number;
  plot?: string;
  json?: boolean;
}

export function register(program: Command): void {
  const queueBytes = (text: string, earlier: number[] = []): number[] => [...earlier, wholeNumber(1)(text)];
  const command = program
    .command('eval')
    .argument('<candidate...>', 'stock, cubic, or files with update blocks, a unified diff or a whole bbr.c or cubic.c')
    .requiredOption('--traces <path...>', 'trace files or folders')
    .addOption(targetOption())
    .option('--queue-bytes <n>', "a queue size; repeatable (default: the traces' mean BDP, and half of it)", queueBytes)
    .option('--scale <x>', "multiplies the traces' rates", positiveNumber, 1)
    .option('--rtt-ms <n>', 'the round-trip time', wholeNumber(2, 2000), defaultRttMs)
    .option('--random-loss <share>', 'the share of packets toward the client that is lost by chance', lossShare, 0)
    .addOption(new Option('--backend <name>', 'how to emulate').choices(backendNames).default('virtual'))
    .option('--seed <n>', 'the same seed gives the same virtual figures', wholeNumber(0), 1)
    .option('--jobs <n>', 'measurements at once (default: by the cores)', wholeNumber(1, 4096))
    .option(
      '--latency-weight <x>',
      "latency's weight in the utility",
      nonNegativeNumber,
      defaults.utility.latencyWeight,
    )
    .option('--plot <file>', 'draw a download on the best, median and worst condition, as SVG', plotPath)
    .option('--json', 'print JSON Lines');
  addReadingFlags(command).action(evaluateAll);
}

function linksOf({ traces: files, seed, rttMs, queueBytes, randomLoss, ...reading }: Flags): Link[] {
  const traces = loadTraceSet({ ...reading, domain: 'traces', files }, seed, printNotice);
  const network = { rttMs, randomLoss, queueBytes: queueBytes ?? queueSizes(traces, rttMs, defaults.network.queues) };
  return traces.flatMap((trace) =>
    conditionsOf([trace], network).map((condition) => ({ condition, schedule: trace.schedule })),
  );
}

/** Stock comes first, whether or not it was asked for, since every utility is measured from it. */
function buildAll(candidates: string[], target: TargetName): Promise<Checked[]> {
  const builder = new CandidateBuilder(printNotice, target);
  const cores = pLimit(usableCores());
  const builds = ['stock', ...candidates].map((name): (() => Promise<Checked>) => {
    if (name === 'stock' || name === 'cubic') return () => builder.control(name);
    return builder.reply.bind(builder, readReply(name), name);
  });
  return Promise.all(builds.map((build) => cores(build)));
}

async function evaluateAll(candidates: string[], flags: Flags): Promise<void> {
  const links = linksOf(flags);
  const built = await buildAll(candidates, flags.target);
  const backend = backends[flags.backend];
  await backend.prepare(printNotice);

  const binaries = new Map(
    built.flatMap((checked) => (checked.status === 'ok' ? [[checked.sourceHash, checked.binary]] : [])),
  );
  const jobs = flags.jobs ?? usableCores() * (backend.realTime ? realTimeRunsPerCore : 1);
  const line = liveLine();
  let measured = 0;
  const onMeasured = (): void => line.show(`measured ${++measured} of ${binaries.size * links.length}`);
  const evaluation = {
    backend,
    controllers: [...binaries.values()],
    links,
    load: defaults.load,
    seed: flags.seed,
    jobs,
    onMeasured,
  };
  const measuring = evaluate(evaluation, { notify: line.notice });
  const byHash = new Map([...binaries.keys()].map((hash, index) => [hash, measuring[index]]));

  async function report(): Promise<void> {
    const stock = (await measuring[0]) ?? [];
    const all: EvalRow[][] = [];
    for (const [index, checked] of built.slice(1).entries()) {
      const results =
        checked.status === 'ok' ? ((await byHash.get(checked.sourceHash)) ?? []) : links.map(() => checked);
      all.push(rowsOf(parse(candidates[index] ?? '').name, links, results, stock, flags.latencyWeight));
      line.close();
      if (flags.json) all.at(-1)?.forEach(printJson);
    }
    if (!flags.json) printEvalSummary(all);
    if (flags.plot) await (await import('./eval-plot.ts')).plotEval(flags.plot, built, all, links, flags.seed);
  }
  await Promise.all([report(), ...measuring]);
}
