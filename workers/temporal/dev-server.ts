import { Connection, type ConnectionOptions } from '@temporalio/client';
import { msToTs, tsToMs } from '@temporalio/common/lib/time';
import { existsSync } from 'node:fs';
import { readFile, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '../../campaign/user-error.ts';
import { diskFullMessage, isDiskFull } from '../../store/disk.ts';
import type { Ports } from './ports.ts';
import { serverCommand, serverEnvironment } from './server-command.ts';
import { databaseFile, writeRecord } from './server-record.ts';
import { spawnTethered, type Tethered } from './tethered.ts';

export const embeddedNamespace = 'default';
export const startTimeoutMs = 60_000;

// Counted from each workflow's own end, and a campaign's first batches end long before the campaign does.
const retentionMs = 90 * 24 * 3600 * 1000;
const readyPollMs = 25;

export const addressOf = (ports: Ports): string => `127.0.0.1:${ports.port}`;

export function loopbackConnection(ports: Ports, options: ConnectionOptions = {}): Connection {
  const channelArgs = {
    'grpc.enable_http_proxy': 0,
    'grpc.initial_reconnect_backoff_ms': 25,
    'grpc.max_reconnect_backoff_ms': 100,
  };
  return Connection.lazy({ address: addressOf(ports), channelArgs, ...options });
}

/** Starts Temporal's dev server, which takes over the database's lock, and records it in the home once it is ready. */
export async function startDevServer(binary: string, home: string, ports: Ports, lockFd: number): Promise<Tethered> {
  const database = databaseFile(home);
  const logFile = join(home, 'temporal.log');
  // The server writes its schema only into a file that is new, so a kill in a first start would spoil it for good.
  const firstStart = `${database}.unfinished`;
  if (!existsSync(database)) await writeFile(firstStart, '');
  if (existsSync(firstStart)) {
    for (const suffix of ['', '-wal', '-shm', '-journal']) await rm(database + suffix, { force: true });
  }
  // It says why the last server stopped.
  if (existsSync(logFile)) await rename(logFile, `${logFile}.old`);
  const command = await serverCommand(binary, database, ports);
  const server = await spawnTethered(command, { env: serverEnvironment(), logFile, inheritedFd: lockFd });
  try {
    if (!(await becomesReady(server, ports))) throw await startFailure(binary, logFile);
    await rm(firstStart, { force: true });
    writeRecord(home, { pid: server.pid, port: ports.port, uiPort: ports.uiPort });
    return server;
  } catch (error) {
    await server.kill();
    throw error;
  }
}

async function becomesReady(server: Tethered, ports: Ports): Promise<boolean> {
  const connection = loopbackConnection(ports, { interceptors: [] });
  try {
    for (const deadline = Date.now() + startTimeoutMs; Date.now() < deadline && !server.hasExited();) {
      const attempt = connection.withDeadline(deadline, () => lengthenRetention(connection));
      const answered = attempt.then(() => true).catch(() => false);
      if (await Promise.race([answered, server.exited])) return !server.hasExited();
      await sleep(readyPollMs);
    }
    return false;
  } finally {
    await connection.close();
  }
}

async function lengthenRetention({ workflowService }: Connection): Promise<void> {
  const namespace = embeddedNamespace;
  const { config } = await workflowService.describeNamespace({ namespace });
  if (tsToMs(config?.workflowExecutionRetentionTtl) >= retentionMs) return;
  await workflowService.updateNamespace({ namespace, config: { workflowExecutionRetentionTtl: msToTs(retentionMs) } });
}

async function startFailure(binary: string, logFile: string): Promise<UserError> {
  if (isDiskFull(logFile)) return new UserError(diskFullMessage(dirname(logFile)));
  const lines = (await readFile(logFile, 'utf8')).trim().split('\n');
  const cause = lines.findLast((line) => /^(error|panic)/i.test(line)) ?? lines.at(-1);
  return new UserError(`${binary} did not start a server: ${cause?.slice(0, 400) || 'no output'}. See ${logFile}.`);
}
