import { resolve } from 'node:path';

/** Holds the SQLite store, the embedded server's history, the log and exported patches. */
export function homeFolder(): string {
  return resolve(process.env.CCFORGE_HOME || '.ccforge');
}
