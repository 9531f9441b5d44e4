import { readFileSync, realpathSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';

const port = z.int().min(1024).max(65_535);
const recordSchema = z.object({ pid: z.int().positive(), port, uiPort: port });

/** What `temporal.json` says of the home's latest server. It is written once that server is ready, and outlives it. */
export type ServerRecord = z.output<typeof recordSchema>;

const recordFile = (home: string): string => join(home, 'temporal.json');

export const databaseFile = (home: string): string => join(realpathSync(home), 'temporal.db');

export function writeRecord(home: string, record: ServerRecord): void {
  const draft = `${recordFile(home)}.new`;
  writeFileSync(draft, `${JSON.stringify(record)}\n`);
  renameSync(draft, recordFile(home));
}

/** A missing or damaged record costs no more than the old ports. */
export function lastServer(home: string): ServerRecord | undefined {
  try {
    return recordSchema.parse(JSON.parse(readFileSync(recordFile(home), 'utf8')));
  } catch {
    return undefined;
  }
}

/** Pids and ports get reused, so the record counts only while its process has this home's database as an argument. */
export function runningServer(home: string): ServerRecord | undefined {
  const record = lastServer(home);
  if (!record) return undefined;
  try {
    const args = readFileSync(`/proc/${record.pid}/cmdline`, 'utf8').split('\0');
    return args.includes(databaseFile(home)) ? record : undefined;
  } catch {
    return undefined;
  }
}
