import { mkdir } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '../../campaign/user-error.ts';
import type { Notify } from '../../emulator/toolchain/cache.ts';
import { temporalBinary } from './binary.ts';
import { tryLockDatabase } from './database-lock.ts';
import { startDevServer, startTimeoutMs } from './dev-server.ts';
import { choosePorts, type Ports } from './ports.ts';
import { lastServer, runningServer } from './server-record.ts';
import type { Tethered } from './tethered.ts';

export interface KeptServer {
  ports: Ports;
  /** Runs something that needs the server, again if a restart came in between. */
  whileUp<Result>(action: () => Promise<Result>): Promise<Result>;
  leave(): Promise<void>;
}

const pollMs = 100;
const restartPauseMs = 2000;
const startAttempts = 3;

/** Every user of a home watches its one server. Whoever first finds it gone starts the next, and owns that one. */
export async function keepServerUp(home: string, notify: Notify): Promise<KeptServer> {
  await mkdir(home, { recursive: true });
  const leaving = new AbortController();
  const pause = (ms: number): Promise<void> => sleep(ms, undefined, { signal: leaving.signal }).catch(() => {});
  let owned: Tethered | undefined;

  async function joinOrStart(pickPorts: () => Promise<Ports>): Promise<Ports | undefined> {
    const running = runningServer(home);
    if (running) return running;
    const binary = await temporalBinary(notify);
    const lock = await tryLockDatabase(home);
    if (!lock) return undefined;
    try {
      const ports = await pickPorts();
      owned = await startDevServer(binary, home, ports, lock.fd);
      return ports;
    } finally {
      await lock.close();
    }
  }

  async function firstContact(): Promise<Ports> {
    if (!runningServer(home)) await temporalBinary(notify);
    let failures = 0;
    for (const deadline = Date.now() + startTimeoutMs; Date.now() < deadline; await pause(pollMs)) {
      // A start can lose its port to another program, or be killed.
      const ports = await joinOrStart(() => choosePorts(lastServer(home))).catch((error: unknown) => {
        if (++failures === startAttempts) throw error;
      });
      if (ports) return ports;
    }
    throw new UserError(
      `Another process holds ${home}/temporal.lock, but its Temporal server is not ready or is in another container. ` +
        'Stop that process, or set CCFORGE_HOME to another folder.',
    );
  }

  async function watch(ports: Ports): Promise<void> {
    let lastComplaint = '';
    while (!leaving.signal.aborted) {
      try {
        const before = owned;
        const now = await joinOrStart(async () => ports);
        if (owned !== before) notify('The Temporal server had stopped, and is running again.');
        if (now && now.port !== ports.port) throw new Error(`It moved to port ${now.port}: run this command again.`);
        lastComplaint = '';
        await pause(pollMs);
      } catch (error) {
        const complaint = `Waiting for the Temporal server. ${(error as Error).message}`;
        if (complaint !== lastComplaint) notify((lastComplaint = complaint));
        await pause(restartPauseMs);
      }
    }
  }

  const ports = await firstContact();
  const watching = watch(ports);
  return {
    ports,
    async whileUp(action) {
      for (const deadline = Date.now() + startTimeoutMs; ; await pause(pollMs)) {
        try {
          return await action();
        } catch (error) {
          if (leaving.signal.aborted || Date.now() > deadline) throw error;
        }
      }
    },
    async leave() {
      leaving.abort();
      await watching;
      // The database must survive a kill anyway, and a polite stop waits seconds for open polls.
      await owned?.kill();
    },
  };
}
