import pLimit from 'p-limit';
import { destination, type Logger, pino } from 'pino';
import type { Services } from '../activities/services.ts';
import { usableCores } from '../emulator/toolchain/cores.ts';
import type { Store } from '../store/open.ts';
import { backends } from './backends.ts';

export interface ServiceOptions {
  store: Store;
  /** Compiles and virtual runs at once. Defaults to the cores that this process may use. */
  jobs?: number;
  /** Defaults to JSON lines on standard error. */
  log?: Logger;
  /** Gets a line when a slow download or build begins. Defaults to the log. */
  notify?: Services['notify'];
  /** Your own proposers. A campaign names one as `{ custom: NAME }`. Defaults to none. */
  proposers?: Services['proposers'];
  /** Your own backends, in the place of the built-in ones of the same names. Defaults to none. */
  backends?: Partial<Services['backends']>;
}

/** What the plugins of one process share. */
export function createServices(options: ServiceOptions): Services {
  const log = options.log ?? pino(destination(2));
  return {
    db: options.store.db,
    log,
    notify: options.notify ?? ((message) => log.info(message)),
    cores: pLimit(options.jobs ?? usableCores()),
    backends: { ...backends, ...options.backends },
    proposers: options.proposers ?? {},
  };
}
