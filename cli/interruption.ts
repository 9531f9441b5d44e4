import { constants } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import type { RequestsInFlight } from '../proposers/scheduler.ts';
import type { Workers } from '../workers/worker.ts';

// npm passes the terminal's Ctrl-C on, so one key press can arrive twice.
const samePressMs = 300;
const patienceMs = 10_000;
const pollMs = 100;

const describe = ({ count, mostUsd }: RequestsInFlight): string =>
  `${count} ${count === 1 ? 'request' : 'requests'} in flight` +
  (mostUsd > 0 ? `, which may cost up to $${mostUsd.toFixed(2)}` : '');

/** Takes over Ctrl-C and SIGTERM. The first asks for a clean stop, and a second gives up the requests in flight. */
export class Interruption {
  /** Resolves at the first, with the exit code that suits it. */
  readonly first: Promise<number>;
  private exitCode: number | undefined;
  private firstAtMs = Infinity;
  private repeated = false;

  constructor() {
    this.first = new Promise((resolve) => {
      for (const signal of ['SIGINT', 'SIGTERM'] as const) {
        process.on(signal, () => {
          this.repeated ||= performance.now() > this.firstAtMs + samePressMs;
          this.firstAtMs = Math.min(this.firstAtMs, performance.now());
          resolve((this.exitCode ??= 128 + constants.signals[signal]));
        });
      }
    });
  }

  /** Stops the workers, if there are any, once their requests are answered. True if it gave some up instead. */
  async stop(workers: Workers | undefined, notice: (text: string) => void): Promise<boolean> {
    const stopping = workers?.stop();
    stopping?.catch(() => undefined);
    const abandoned = workers !== undefined && (await this.drain(workers, notice));
    // Nothing that is left costs money, so a stop that hangs is cut short.
    void this.first.then((exitCode) => sleep(patienceMs, undefined, { ref: false }).then(() => process.exit(exitCode)));
    await stopping;
    return abandoned;
  }

  private async drain(workers: Workers, notice: (text: string) => void): Promise<boolean> {
    if (workers.requestsInFlight().count === 0) return false;
    const presses = this.exitCode === undefined ? 'twice' : 'again';
    notice(
      `Waiting for ${describe(workers.requestsInFlight())}, to keep the replies. Ctrl-C ${presses} abandons them.`,
    );
    while (!this.repeated && workers.requestsInFlight().count > 0) await sleep(pollMs);
    const left = workers.requestsInFlight();
    if (left.count === 0) return false;
    workers.abandonRequests();
    const booked = left.mostUsd > 0 ? ' That counts against the budget as money that may have been spent.' : '';
    notice(`Abandoned ${describe(left)}.${booked} They will be made again.`);
    return true;
  }
}
