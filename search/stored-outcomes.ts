import type { Condition } from '../campaign/measurement.ts';
import type { Outcome } from '../campaign/outcome.ts';
import type { OutcomeCache } from '../evaluation/evaluation.ts';
import { type Experiment, experimentHash } from '../scenarios/experiment.ts';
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
    /** The one controller whose outcomes are worth keeping. By default all are. */
    private readonly only?: string,
  ) {}

  async find(subject: string, experiments: Experiment[]): Promise<(Outcome | undefined)[]> {
    const keys = experiments.map((experiment) => this.keyOf(experiment));
    const found = await measurementsOf(this.db, subject, this.trial.key, keys);
    return keys.map((key) => found.get(key));
  }

  add(subject: string, experiment: Experiment, outcome: Outcome): void {
    if (subject !== (this.only ?? subject)) return;
    const own = this.added.get(subject) ?? new Map<string, Outcome>();
    this.added.set(subject, own.set(this.keyOf(experiment), outcome));
  }

  async save(change: Database): Promise<void> {
    for (const [subject, outcomes] of this.added) await addMeasurements(change, subject, this.trial.key, outcomes);
  }

  private keyOf(experiment: Experiment): string {
    const isMeasurement = experiment.runs[0]?.role !== 'scenario';
    return isMeasurement ? measurementKey(experiment.condition, this.trial.load) : experimentHash(experiment);
  }
}
