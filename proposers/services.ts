import type { Logger } from 'pino';
import type { Database } from '../store/tables.ts';
import type { Proposer } from './proposer.ts';

/** What asking for replies needs of a worker process. */
export interface ProposerServices {
  db: Database;
  log: Logger;
  /** The user's own proposers, by the name that a campaign's `custom` gives. */
  proposers: Record<string, Proposer>;
}
