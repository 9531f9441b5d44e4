import { type Command, InvalidArgumentError } from 'commander';
import { destination, pino } from 'pino';
import { type Stage, stages } from '../campaign/work.ts';
import { toolchain, toolchainMismatch } from '../emulator/toolchain/identity.ts';
import { campaignNames, getCampaign } from '../store/campaigns.ts';
import { homeFolder } from '../store/home.ts';
import type { Store } from '../store/open.ts';
import { wholeNumber } from './flags.ts';
import { Interruption } from './interruption.ts';
import { printNotice } from './output.ts';
import { proveEmulator } from './preflight.ts';
import { withStore } from './with-store.ts';

interface Flags {
  stages: readonly Stage[];
  jobs?: number;
  metrics?: string;
}

function stageList(text: string, earlier: readonly Stage[]): Stage[] {
  const named = text.split(',').map((name) => stages.find((stage) => stage === name.trim()));
  if (named.includes(undefined)) throw new InvalidArgumentError(`The stages are ${stages.join(', ')}.`);
  return [...new Set([...(earlier === stages ? [] : earlier), ...named.filter((stage) => stage !== undefined)])];
}

function address(text: string): string {
  if (/^(\d+(\.\d+){3}|\[[\da-f:]+\]):\d+$/i.test(text)) return text;
  throw new InvalidArgumentError('Give an IP address and a port, such as 127.0.0.1:9464.');
}

export function register(program: Command): void {
  program
    .command('worker')
    .option('--stages <names...>', 'the stages to work on, with commas or spaces between them', stageList, stages)
    .option('--jobs <n>', 'compiles and virtual runs at once (default: the usable cores)', wholeNumber(1, 4096))
    .option('--metrics <address>', 'serve Prometheus metrics at this IP address and port', address)
    .action((flags: Flags) => withStore((store) => work(store, flags)));
}

async function mismatches({ db }: Store): Promise<string[]> {
  const own = await toolchain(printNotice);
  const campaigns = await Promise.all((await campaignNames(db)).map((name) => getCampaign(db, name)));
  return campaigns.flatMap(
    ({ name, state, controls }) => (state === 'running' && controls && toolchainMismatch(name, controls, own)) || [],
  );
}

async function work(store: Store, flags: Flags): Promise<void> {
  const [{ installRuntime }, { createServices }, { openTemporal }, { Workers }, { serveStore }] = await Promise.all([
    import('../workers/runtime.ts'),
    import('../workers/services.ts'),
    import('../workers/temporal/connect.ts'),
    import('../workers/worker.ts'),
    import('../workers/serve-store.ts'),
  ]);
  const log = pino(destination(2));
  if (flags.stages.some((stage) => ['build', 'emulate', 'verify'].includes(stage))) {
    await proveEmulator();
    for (const mismatch of await mismatches(store)) log.error(mismatch);
  }
  installRuntime(log, flags.metrics);
  const services = createServices({ store, log, jobs: flags.jobs });
  const temporal = await openTemporal({ home: homeFolder(), notify: services.notify });
  const interruption = new Interruption();
  const stopping = new AbortController();
  try {
    const workers = await Workers.connect(temporal, store, services, flags.stages);
    const serving = serveStore(temporal, store, workers, log, stopping.signal);
    log.info({ stages: flags.stages, jobs: services.cores.concurrency, ui: temporal.uiUrl }, 'The worker is ready.');
    await Promise.race([interruption.first, workers.failure]).finally(async () => {
      stopping.abort();
      await serving;
      await interruption.stop(workers, (text) => log.warn(text));
    });
  } finally {
    await temporal.close();
  }
}
