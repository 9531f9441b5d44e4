import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';

/** Keeps one proposer's requests, in this process, within its concurrency and its requests a minute. */
export class Throttle {
  private readonly limit = pLimit(1);
  private spacingMs = 0;
  private opensAtMs = 0;

  configure(concurrency: number, requestsPerMinute = Infinity): void {
    this.limit.concurrency = concurrency;
    this.spacingMs = 60_000 / requestsPerMinute;
  }

  /** Runs `work` in one of the proposer's places. It calls `pace` before each request. */
  enter<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.limit(work);
  }

  async pace(signal: AbortSignal): Promise<void> {
    // Each waiting request listens, and Node takes more than ten listeners for a leak.
    setMaxListeners(Infinity, signal);
    while (performance.now() < this.opensAtMs) await sleep(this.opensAtMs - performance.now(), undefined, { signal });
    signal.throwIfAborted();
    this.opensAtMs = performance.now() + this.spacingMs;
  }

  /** A provider that asks for a pause means all requests, not only the one that it refused. */
  holdFor(delayMs: number): void {
    this.opensAtMs = Math.max(this.opensAtMs, performance.now() + delayMs);
  }
}
