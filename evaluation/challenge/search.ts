import type { Stop } from './budget.ts';
import { Confirmer, symptomsIn, workToConfirm } from './confirm.ts';
import type { Context } from './context.ts';
import { distinct, type Find, isExplained } from './finds.ts';
import { type Lead, Scout } from './scout.ts';
import { shrink, type Shrunk } from './shrink.ts';
import type { Sign, Symptom } from './trial.ts';

export interface Progress {
  /** Without near repeats, the worst first. */
  finds: Find[];
  /** The scenarios that the search has run, and those of them that could be judged. */
  tried: number;
  judged: number;
  work: number;
}

export interface SearchSettings {
  /** Is called before the first run, and after each step. */
  onProgress?(progress: Progress): void;
}

export interface Searched extends Progress {
  /** Besides the budget, a hang ends it, and so does a space with no more scenarios. */
  stoppedBy: Stop | 'hang' | 'exhausted';
  /** Scenarios that looked bad on eight seeds, and that there was no time to follow up. */
  suspects: number;
}

/** The most of the work that goes to confirming and shrinking, while the search has new scenarios to try. */
const pursuitShare = 0.5;
const endingShare = 0.15;

class Search {
  private readonly finds: Find[] = [];
  private readonly scout: Scout;
  private readonly confirmer: Confirmer;
  private readonly pursued = new Map<Symptom, number>();
  private pursuitWork = 0;

  constructor(
    private readonly context: Context,
    private readonly settings: SearchSettings,
  ) {
    this.scout = new Scout(context, (point, sign) => isExplained(this.finds, point, sign));
    this.confirmer = new Confirmer(context);
  }

  get progress(): Progress {
    return { finds: distinct(this.finds), ...this.scout.counts, work: this.context.budget.spent };
  }

  get suspects(): number {
    return this.scout.ripeLeads().length;
  }

  async run(): Promise<Searched['stoppedBy']> {
    const { budget } = this.context;
    this.report();
    for (let hasNew = true; budget.left > 0; this.report()) {
      const lead = this.bestLead();
      // Near the end, a new scenario could no longer be followed up.
      const isEnding = !hasNew || budget.left < endingShare * budget.spent;
      if (lead && (isEnding || this.pursuitWork <= pursuitShare * budget.spent)) await this.pursue(lead);
      else if (hasNew) hasNew = await this.scout.round();
      else return budget.left > 0 ? 'exhausted' : budget.stop;
      // Every further hang would cost seconds, and the verdict is in.
      if (this.finds.some(({ proof }) => proof.failure?.kind === 'hung')) return 'hang';
    }
    return budget.stop;
  }

  private report(): void {
    this.settings.onProgress?.(this.progress);
  }

  /** A symptom that has had its turns gives way to one that has not. */
  private bestLead(): Lead | undefined {
    const merit = ({ symptom, strength }: Lead): number =>
      Math.log1p(strength) / (1 + (this.pursued.get(symptom) ?? 0));
    const isAffordable = ({ trial }: Lead): boolean => workToConfirm(trial.point) <= this.context.budget.left;
    return this.scout
      .ripeLeads()
      .filter(isAffordable)
      .sort((a, b) => merit(b) - merit(a))[0];
  }

  private async pursue(lead: Lead): Promise<void> {
    const { trial, ...sign } = lead;
    const { budget } = this.context;
    const before = budget.spent;
    this.pursued.set(sign.symptom, (this.pursued.get(sign.symptom) ?? 0) + 1);
    const shrunk = await shrink(trial, sign, this.context, (point) => isExplained(this.finds, point, sign));
    // Half shrunk, it cannot be told from an earlier find with its symptom.
    const mayRepeat = !shrunk?.isMinimal && this.finds.some(({ proof }) => symptomsIn(proof).includes(sign.symptom));
    if (shrunk && !mayRepeat) await this.confirmSimplest(shrunk, sign);
    this.scout.drop(lead);
    this.pursuitWork += budget.spent - before;
  }

  /** Shrinking can be lucky too. If its result is not confirmed, a step half as far is tried, and at last the first. */
  private async confirmSimplest({ steps, isMinimal }: Shrunk, lead: Sign): Promise<void> {
    const last = steps.length - 1;
    for (const index of new Set([last, last >> 1, 0])) {
      const { point } = steps[index]!;
      if (index < last && this.context.budget.left < workToConfirm(point)) return;
      const proof = await this.confirmer.confirm(steps[index]!, lead.symptom);
      if (proof) return void this.finds.push({ point, proof, lead, isMinimal: isMinimal && index === last });
    }
  }
}

/** Scouts, shrinks and confirms by turns until the budget ends. What it has confirmed by then is the result. */
export async function search(context: Context, settings: SearchSettings = {}): Promise<Searched> {
  const { budget } = context;
  const running = new Search(context, settings);
  const stoppedBy = await running.run().catch((error: unknown) => {
    if (!budget.signal.aborted) throw error;
    return budget.stop;
  });
  return { ...running.progress, stoppedBy, suspects: running.suspects };
}
