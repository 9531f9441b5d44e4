import { candidateEnvironment } from '../../emulator/toolchain/environment.ts';
import { UserError } from '../../campaign/user-error.ts';
import type { Notify } from '../../emulator/toolchain/cache.ts';
import { jobRefusal } from '../../emulator/toolchain/job.ts';
import { program } from '../../emulator/toolchain/programs.ts';
import { removeFolder, scratchFolder } from '../../emulator/toolchain/scratch.ts';
import { Disturbed, type FailedRun, type FinishedRun, type FlowResult, type Run, type RunResult } from '../run.ts';
import type { Backend, RunContext } from './backend.ts';
import { failureOf } from './exit.ts';
import { jobOf, scheduleFolder, writeControllers } from './job.ts';
import { type EmulatorProcess, type ProcessOptions, startProcess } from './process.ts';
import { requireUndisturbed, type Timing } from './timing.ts';

/** What a network needs to carry one run. Every process that it starts is stopped when the run ends. */
export interface RunSetup extends RunContext {
  run: Run;
  job: string;
  folder: string;
  serverPorts: number[];
  start(path: string, args: string[], options?: Partial<Pick<ProcessOptions, 'env' | 'graceMs'>>): EmulatorProcess;
  clientCommand(flow: number, address: string, port: number): [string, ...string[]];
}

export interface StartedClients {
  /** For each flow, the process whose output and exit are the client's. */
  clients: EmulatorProcess[];
  /** Called once the clients are done. */
  finish(): Promise<Pick<FinishedRun, 'link' | 'packets'>>;
}

/** What lies between the real-time servers and clients. */
export interface Network {
  name: string;
  /** What it cannot emulate of a scenario that the servers and clients can run. */
  refusal?: Backend['refusal'];
  serverAddress: string;
  prepare(notify: Notify): Promise<unknown>;
  startClients(setup: RunSetup): Promise<StartedClients>;
}

interface ClientReport {
  index: number;
  flow: FlowResult;
  timing: Timing;
}

export async function listeningPorts(started: EmulatorProcess): Promise<number[]> {
  const announced = await started.next<{ ports: number[] }>();
  if (announced) return announced.ports;
  await started.exit;
  throw new Disturbed(`A process of the run did not start: ${started.stderr().trim()}`);
}

export function realTimeBackend(network: Network): Backend {
  return {
    name: network.name,
    realTime: true,
    refusal: (scenario) => jobRefusal(scenario) ?? network.refusal?.(scenario),
    prepare: async (notify) => [await network.prepare(notify), await program('endpoint', notify)],
    async *run(controllers, runs, context) {
      const folder = await scratchFolder();
      try {
        const paths = await writeControllers(folder, controllers);
        for (const run of runs) yield await runOnce(network, run, paths, folder, context);
      } finally {
        await removeFolder(folder);
      }
    },
  };
}

async function runOnce(
  network: Network,
  run: Run,
  paths: string[],
  folder: string,
  context: RunContext,
): Promise<RunResult> {
  const endpoint = await program('endpoint', context.notify);
  const cwd = await scheduleFolder([run]);
  // In real time even a slow link costs CPU: the pacing timer wakes a thread every millisecond.
  const job = jobOf(run, 200, 0.25);
  const { seconds, flows } = run.scenario;
  const controllers = paths.slice(0, flows.length);
  const lastStartS = Math.max(...flows.map(({ startS = 0 }) => startS));
  // Past the endpoints' own deadline: something was stopped and never came back.
  const overdue = AbortSignal.timeout(Math.ceil(lastStartS + seconds + 75) * 1000);
  const signal = AbortSignal.any(context.signal ? [overdue, context.signal] : [overdue]);
  const started: EmulatorProcess[] = [];
  const start: RunSetup['start'] = (path, args, { env, graceMs } = {}) => {
    const process = startProcess(path, args, { cwd, env: { ...candidateEnvironment(), ...env }, signal, graceMs });
    started.push(process);
    return process;
  };
  try {
    const servers = controllers.map((path, flow) =>
      start(endpoint.path, [job, path, network.serverAddress, 'server', endpoint.identity, String(flow)]),
    );
    const serverPorts = (await Promise.all(servers.map(listeningPorts))).flat();
    const clientCommand: RunSetup['clientCommand'] = (flow, address, port) => [
      ...([endpoint.path, job, controllers[flow] ?? ''] as const),
      ...[address, 'client', String(port), String(flow)],
    ];
    const clients = await network.startClients({ ...context, run, job, folder, serverPorts, start, clientCommand });
    return await collect(servers, clients);
  } catch (error) {
    throw overdue.aborted ? new Disturbed('The run did not end in time') : error;
  } finally {
    await Promise.all(started.map((process) => process.stop()));
  }
}

async function failureAt(end: EmulatorProcess): Promise<FailedRun> {
  const { exitCode, signal } = await end.exit;
  try {
    return failureOf(exitCode, signal, end.stderr());
  } catch (error) {
    throw error instanceof UserError ? error : new Disturbed((error as Error).message);
  }
}

async function collect(servers: EmulatorProcess[], { clients, finish }: StartedClients): Promise<RunResult> {
  const reading = Promise.all(clients.map((client) => client.next<ClientReport>()));
  // A server ends early only by dying, and its client would then wait for a timeout.
  const first = await Promise.race([reading, ...servers.map((server) => server.exit.then(() => server))]);
  if (!Array.isArray(first)) return failureAt(first);
  const mute = clients[first.indexOf(undefined)];
  if (mute) return failureAt(mute);

  const reports = first.filter((report) => report !== undefined).sort((a, b) => a.index - b.index);
  const counts = await finish();
  const flows: FlowResult[] = [];
  for (const [index, server] of servers.entries()) {
    server.input.end();
    const report = await server.next<{ resentBytes: number; serverDisconnectedUs: number; timing: Timing }>();
    if (!report) return failureAt(server);
    requireUndisturbed('server', report.timing);
    const { resentBytes, serverDisconnectedUs } = report;
    flows.push({ ...reports[index]!.flow, resentBytes, serverDisconnectedUs });
  }
  for (const report of reports) requireUndisturbed('client', report.timing);
  return { status: 'ok', flows, ...counts };
}
