import { execa } from 'execa';
import type { Ports } from './ports.ts';

const dynamicConfig = {
  'frontend.enableServerVersionCheck': false,
  // One host gains nothing from four partitions, each with its own polls and timers.
  'matching.numTaskqueueReadPartitions': 1,
  'matching.numTaskqueueWritePartitions': 1,
};

// A write-ahead log survives a kill at any moment, and spares a flush to disk for each event.
const sqlitePragmas = ['journal_mode=WAL', 'synchronous=NORMAL'];
const noNewsFlag = '--ui-disable-news-fetch';

/** Enough for a version manager's shim to find its binary, and no key. */
export function serverEnvironment(): NodeJS.ProcessEnv {
  return { PATH: process.env.PATH, HOME: process.env.HOME, TEMPORAL_VERSION_CHECK_DISABLED: '1' };
}

export async function serverCommand(binary: string, database: string, ports: Ports): Promise<string[]> {
  return [
    ...[binary, 'server', 'start-dev', '--db-filename', database, '--log-level', 'error'],
    ...['--ip', '127.0.0.1', '--port', String(ports.port), '--ui-port', String(ports.uiPort)],
    ...sqlitePragmas.flatMap((pragma) => ['--sqlite-pragma', pragma]),
    ...Object.entries(dynamicConfig).flatMap(([key, value]) => ['--dynamic-config-value', `${key}=${value}`]),
    ...((await fetchesNews(binary)) ? [noNewsFlag] : []),
  ];
}

/** The binary may be older than the flag, and would refuse it. */
async function fetchesNews(binary: string): Promise<boolean> {
  const options = { env: serverEnvironment(), extendEnv: false, reject: false, timeout: 10_000 };
  const { stdout } = await execa(binary, ['server', 'start-dev', '--help'], options);
  return String(stdout).includes(noNewsFlag);
}
