import { constants } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';

const patienceMs = 10_000;

/** Resolves at Ctrl-C or SIGTERM with the exit code that suits it. A clean stop then has a few seconds. */
export function interruption(): Promise<number> {
  return new Promise((resolve) => {
    // npm passes the terminal's Ctrl-C on, so one key press can arrive twice: a second signal must not cut the stop short.
    for (const signal of ['SIGINT', 'SIGTERM'] as const) {
      process.on(signal, () => {
        const exitCode = 128 + constants.signals[signal];
        resolve(exitCode);
        void sleep(patienceMs, undefined, { ref: false }).then(() => process.exit(exitCode));
      });
    }
  });
}
