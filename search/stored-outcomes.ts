import type { Condition } from '../campaign/measurement.ts';
import type { Outcome } from '../campaign/outcome.ts';
import type { OutcomeCache } from '../evaluation/evaluation.ts';
import type { Experiment } from '../scenarios/experiment.ts';
import { addMeasurements, measurementsOf } from '../store/measurements.ts';
import type { Database } from '../store/tables.ts';
import { measurementKey } from './measurement-key.ts';
import type { Trial } from './trial.ts';

/** A controller's stored measurement on each condition. */
export async function outcomesOn(
  db: Database,
  trial: Trial,
  subject: string,
  conditions: Condition[],
): Promise<(Outcome | undefined)[]> {
  const keys = conditions.map((condition) => measurementKey(condition, trial.load));
  const found = await measurementsOf(db, subject, trial.key, keys);
  return keys.map((key) => found.get(key));
}

/** The store as the cache of a trial's measurements. What is added waits for the transaction that ends its task. */
export class StoredMeasurements implements OutcomeCache {
  private readonly added = new Map<string, Map<string, Outcome>>();

  constructor(
    private readonly db: Database,
    private readonly trial: Trial,
  ) {}

  find(subject: string, experiments: Experiment[]): Promise<(Outcome | undefined)[]> {
    return outcomesOn(
      this.db,
      this.trial,
      subject,
      experiments.map(({ condition }) => condition),
    );
  }

  add(subject: string, { condition }: Experiment, outcome: Outcome): void {
    const own = this.added.get(subject) ?? new Map<string, Outcome>();
    this.added.set(subject, own.set(measurementKey(condition, this.trial.load), outcome));
  }

  async save(change: Database): Promise<void> {
    for (const [subject, outcomes] of this.added) await addMeasurements(change, subject, this.trial.key, outcomes);
  }
}
