import pLimit from 'p-limit';

const recentRuns = 6;
const calmRunsToGrow = 20;

/** Limits the real-time runs at once: fewer while the host keeps disturbing them, and more again once calm. */
export class AdaptiveLimit {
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

  note(disturbed: boolean): void {
    // One stall spoils every run at once, so the runs that began under a higher limit say nothing about this one.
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
