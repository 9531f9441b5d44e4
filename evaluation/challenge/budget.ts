/** A unit of work takes about a second of one core. */
export const packetsPerUnit = 1_300_000;

export interface Limits {
  /** With this alone, the result follows from the seed. */
  work?: number;
  /** When to have ended, on the clock of `performance.now`. */
  deadlineMs?: number;
  signal?: AbortSignal;
}

export type Stop = 'work' | 'time' | 'signal';

/** Counts the work that a challenge has done, and says how much more it may do. */
export class Budget {
  /** In units. */
  spent = 0;
  /** Ends the runs that are under way. */
  readonly signal: AbortSignal;
  private readonly startMs = performance.now();

  constructor(private readonly limits: Limits) {
    const { deadlineMs, signal } = limits;
    // A longer time-out overflows Node's timers.
    const leftMs = Math.min(2 ** 31 - 1, Math.max(0, Math.ceil((deadlineMs ?? 0) - this.startMs)));
    const signals = [signal, deadlineMs === undefined ? undefined : (this.timeUp = AbortSignal.timeout(leftMs))];
    this.signal = AbortSignal.any(signals.filter((each) => each !== undefined));
  }

  /** Held here, as `AbortSignal.any` does not keep a time-out from being collected. */
  private readonly timeUp?: AbortSignal;

  spend(packets: number): void {
    this.spent += packets / packetsPerUnit;
  }

  /** Time counts as the work that it is likely to allow, at the pace so far. */
  get left(): number {
    const { work = Infinity, deadlineMs } = this.limits;
    if (this.signal.aborted) return 0;
    const nowMs = performance.now();
    const isPaced = deadlineMs !== undefined && this.spent > 0;
    return Math.min(
      work - this.spent,
      isPaced ? (this.spent * (deadlineMs - nowMs)) / (nowMs - this.startMs) : Infinity,
    );
  }

  get stop(): Stop {
    if (this.limits.signal?.aborted) return 'signal';
    return this.timeUp && (this.timeUp.aborted || this.spent < (this.limits.work ?? Infinity)) ? 'time' : 'work';
  }
}
