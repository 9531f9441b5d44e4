import pLimit from 'p-limit';
import type { Binary } from '../emulator/toolchain/compile.ts';
import type { Backend, RunContext } from './backends/backend.ts';
import { checkedResults } from './measurement.ts';
import { Disturbed, type Run, type RunResult } from './run.ts';

/** A real-time measurement sleeps most of the time, so a core carries several. */
export const realTimeRunsPerCore = 4;

/** How often one measurement may be disturbed before it is given up. */
export const maxDisturbances = 10;

const recentRuns = 6;
const calmRunsToGrow = 20;

/** Limits the real-time measurements at once: fewer while the host keeps disturbing them, and more again once calm. */
export class Crowd {
  private readonly limit;
  private recent: boolean[] = [];
  private calmRuns = 0;

  constructor(
    private readonly most: number,
    private readonly onShrink: (size: number) => void,
  ) {
    this.limit = pLimit(most);
  }

  get size(): number {
    return this.limit.concurrency;
  }

  admit<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.limit(work);
  }

  /** Takes the runs that `results` lacks, up to a failure. If one is disturbed, those before it are in `results`. */
  async finishRuns(
    backend: Backend,
    controllers: Binary[],
    runs: Run[],
    results: RunResult[],
    context: RunContext,
  ): Promise<void> {
    if (results.some(({ status }) => status !== 'ok')) return;
    try {
      for await (const result of checkedResults(backend, controllers, runs.slice(results.length), context)) {
        results.push(result);
        this.note(false);
        if (result.status !== 'ok') return;
      }
    } catch (error) {
      if (error instanceof Disturbed) this.note(true);
      throw error;
    }
  }

  note(disturbed: boolean): void {
    // One stall spoils every run at once, so the runs of a larger crowd say nothing about this one.
    if (this.limit.activeCount > this.size) return;
    this.recent = [...this.recent, disturbed].slice(-recentRuns);
    this.calmRuns = disturbed ? 0 : this.calmRuns + 1;
    if (this.recent.filter(Boolean).length * 2 >= recentRuns && this.size > 1) {
      this.limit.concurrency = Math.floor(this.size * 0.75);
      this.recent = [];
      this.onShrink(this.size);
    } else if (this.calmRuns >= calmRunsToGrow && this.size < this.most) {
      this.limit.concurrency++;
      this.calmRuns = 0;
    }
  }
}
