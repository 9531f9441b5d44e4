import type { LimitFunction } from 'p-limit';
import type { Logger } from 'pino';
import type { BackendName } from '../campaign/schema.ts';
import type { Notify } from '../emulator/toolchain/cache.ts';
import type { Database } from '../store/tables.ts';
import type { Backend } from './emulate/backends/backend.ts';
import type { Proposer } from './generate/proposer.ts';

/** What the activities of one worker process share. */
export interface Services {
  db: Database;
  log: Logger;
  notify: Notify;
  /** Compiles and virtual runs take turns on the same cores. */
  cores: LimitFunction;
  backends: Record<BackendName, Backend>;
  /** The user's own proposers, by the name that a campaign's `custom` gives. */
  proposers: Record<string, Proposer>;
}
