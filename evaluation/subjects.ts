import type { Outcome } from '../campaign/outcome.ts';
import type { Experiment } from '../scenarios/experiment.ts';
import type { Controller, Evaluation } from './evaluation.ts';
import type { RecordedOutcome } from './outcome.ts';
import type { Run } from './run.ts';
import { runsOf } from './runs.ts';

/** An experiment that a controller has no outcome for yet. */
export interface Work {
  index: number;
  experiment: Experiment;
  runs: Run[];
  finish(outcome: Outcome): void;
}

/** A controller, its outcomes so far, and what is left. */
export interface Subject {
  controller: Controller;
  outcomes: (RecordedOutcome | undefined)[];
  work: Work[];
}

/** Each different source, with what the cache has of it. Nothing is left to do after a hang that the cache has. */
export async function subjectsOf(controllers: Controller[], evaluation: Evaluation): Promise<Subject[]> {
  const { experiments, cache, onProgress } = evaluation;
  const runs: Run[][] = [];
  const subjects: Subject[] = [];
  let [measured, total] = [0, 0];
  for (const [sourceHash, controller] of new Map(controllers.map((each) => [each.sourceHash, each]))) {
    const outcomes = (await cache?.find(sourceHash, experiments)) ?? experiments.map(() => undefined);
    const work: Work[] = [];
    for (const [index, experiment] of experiments.entries()) {
      if (outcomes[index]?.status === 'hung') break;
      if (outcomes[index]) continue;
      const finish = (outcome: Outcome): void => {
        outcomes[index] = outcome;
        if (outcome.status !== 'disturbed') cache?.add(sourceHash, experiment, outcome);
        onProgress?.(++measured, total);
      };
      work.push({ index, experiment, finish, runs: (runs[index] ??= await runsOf(experiment, evaluation)) });
    }
    total += work.length;
    subjects.push({ controller, outcomes, work });
  }
  return subjects;
}
