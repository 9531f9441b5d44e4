import { CancellationScope, condition, isCancellation, setHandler } from '@temporalio/workflow';
import { pausedByHand } from '../campaign/work.ts';
import { pauseSignal, resumeSignal } from './messages.ts';

/** A pause cancels the step under way. Steps look in the store before they work, so starting one again loses nothing. */
export class Steering {
  /** Why the campaign is paused, or null. */
  pausedBecause: string | null = null;
  /** A pause has come that the campaign has not waited out yet, though a resume may have followed it already. */
  interrupted = false;
  private step: CancellationScope | undefined;

  constructor() {
    setHandler(pauseSignal, () => this.pause(pausedByHand));
    setHandler(resumeSignal, () => void (this.pausedBecause = null));
  }

  pause(reason: string): void {
    this.pausedBecause ??= reason;
    this.interrupted = true;
    this.step?.cancel();
  }

  async untilResumed(): Promise<void> {
    await condition(() => this.pausedBecause === null);
    this.interrupted = false;
  }

  /** False if a pause cut the work short. */
  async run(work: () => Promise<void>): Promise<boolean> {
    if (this.interrupted) return false;
    const campaign = CancellationScope.current();
    this.step = new CancellationScope();
    try {
      await this.step.run(work);
      return true;
    } catch (error) {
      if (isCancellation(error) && !campaign.consideredCancelled) return false;
      throw error;
    } finally {
      this.step = undefined;
    }
  }
}
