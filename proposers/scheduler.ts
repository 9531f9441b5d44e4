import { setMaxListeners } from 'node:events';
import { InFlight } from '../campaign/in-flight.ts';
import type { Campaign } from '../store/campaigns.ts';
import type { Account } from '../store/spending.ts';
import { Throttle } from './throttle.ts';
import { traitsOf } from './kinds.ts';
import type { Purchased } from './purchase.ts';

/** Requests that have been sent and not yet answered, and the most that they can cost together. */
export interface RequestsInFlight {
  count: number;
  mostUsd: number;
}

/** One worker's requests to proposers. They outlive the activity that made them, since a paid reply is worth keeping. */
export class RequestScheduler {
  /** By slot, from the wait for a turn until the reply is stored. */
  readonly purchases = new InFlight<Purchased>();
  private readonly throttles = new Map<string, Throttle>();
  private readonly sent = new Set<{ mostUsd: number }>();
  private readonly closing = new AbortController();
  private readonly abandoning = new AbortController();
  /** No request starts after this. */
  readonly closed: AbortSignal = this.closing.signal;
  /** The requests in flight end at this. */
  readonly abandoned: AbortSignal = this.abandoning.signal;

  constructor() {
    // Each request in flight listens, and Node takes more than ten listeners for a leak.
    setMaxListeners(Infinity, this.abandoned);
  }

  throttleOf({ name, config }: Campaign, spender: Account['spender']): Throttle {
    const throttle = this.throttles.get(`${name}/${spender}`) ?? new Throttle();
    this.throttles.set(`${name}/${spender}`, throttle);
    const settings = spender === 'judge' ? config.judge : config.proposers[spender];
    const traits = settings && traitsOf(settings);
    if (traits) throttle.configure(traits.concurrency, traits.requestsPerMinute);
    return throttle;
  }

  /** Counts the request as in flight while it runs. Abandoning it does not wait for a proposer that ignores its signal. */
  async send<Answer>(mostUsd: number, request: (signal: AbortSignal) => Promise<Answer>): Promise<Answer> {
    const entry = { mostUsd };
    const own = new AbortController();
    const abort = (): void => own.abort(this.abandoned.reason);
    const aborted = new Promise<never>((_, reject) => (own.signal.onabort = () => reject(own.signal.reason)));
    this.abandoned.addEventListener('abort', abort);
    this.sent.add(entry);
    try {
      return await Promise.race([request(own.signal), aborted]);
    } finally {
      this.sent.delete(entry);
      this.abandoned.removeEventListener('abort', abort);
    }
  }

  inFlight(): RequestsInFlight {
    return { count: this.sent.size, mostUsd: [...this.sent].reduce((sum, { mostUsd }) => sum + mostUsd, 0) };
  }

  close(): void {
    this.closing.abort();
  }

  abandon(): void {
    this.close();
    this.abandoning.abort();
  }
}
