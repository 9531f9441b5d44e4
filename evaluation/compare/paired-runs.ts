import type { NamedScenario } from '../../scenarios/scenario.ts';
import { scenarioExperiment } from '../../scenarios/scenario-experiment.ts';
import type { Controller, Evaluation } from '../evaluation.ts';
import type { Evaluator } from '../evaluator.ts';
import type { RecordedOutcome } from '../outcome.ts';
import type { Paired } from './judge.ts';

export interface Contestants {
  candidate: Controller;
  baseline: Controller;
}

export const packetsOf = (outcomes: RecordedOutcome[]): number =>
  outcomes.reduce((sum, { packets }) => sum + packets, 0);

/** Both sides' runs of each scenario so far, on the same seeds. */
export class PairedRuns {
  private readonly byName = new Map<string, Paired<RecordedOutcome>>();

  constructor(
    private readonly evaluator: Evaluator,
    private readonly contestants: Contestants,
  ) {}

  of({ name }: NamedScenario): Paired<RecordedOutcome> {
    return this.byName.get(name) ?? this.byName.set(name, { candidate: [], baseline: [] }).get(name)!;
  }

  get packets(): number {
    return packetsOf([...this.byName.values()].flatMap(({ candidate, baseline }) => [...candidate, ...baseline]));
  }

  /** Brings each of these scenarios to so many runs. */
  async extend(scenarios: NamedScenario[], runs: number, evaluation: Omit<Evaluation, 'experiments'>): Promise<void> {
    const wanted = scenarios.flatMap((named) => {
      const done = this.of(named).candidate.length;
      return Array.from({ length: runs - done }, (_, index) => ({ named, draw: done + index }));
    });
    const experiments = wanted.map(({ named, draw }) => scenarioExperiment(named, draw));
    const sides: (keyof Contestants)[] = ['candidate', 'baseline'];
    const controllers = sides.map((side) => this.contestants[side]);
    for await (const measured of this.evaluator.evaluateEach(controllers, { ...evaluation, experiments })) {
      const side = sides.shift()!;
      for (const [index, { named }] of wanted.entries()) this.of(named)[side].push(measured[index]!);
    }
  }
}
