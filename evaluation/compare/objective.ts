import type { Aims } from '../../campaign/aims.ts';
import { type DomainWeights, meanOver, weightsOf } from '../../campaign/domains.ts';
import type { Condition } from '../../campaign/measurement.ts';
import type { Outcome } from '../../campaign/outcome.ts';
import type { Limit } from '../../campaign/schema.ts';
import { conditionLabel, type MeasuredLoad } from '../../campaign/setup.ts';
import type { VerifyPhase } from '../../campaign/work.ts';
import { verificationOn } from '../../scenarios/verification.ts';
import { pairedInterval } from '../../statistics/interval.ts';
import { meanOf } from '../../statistics/mean.ts';
import { withTail } from '../../statistics/tail.ts';
import type { Controller, Evaluation } from '../evaluation.ts';
import type { Evaluator } from '../evaluator.ts';
import { describeScores } from '../describe-scores.ts';
import { scoreOn } from '../objective.ts';
import type { ObjectiveComparison, ObjectiveSide, State } from './comparison.ts';
import { firstFailure } from './judge.ts';
import type { Contestants } from './paired-runs.ts';

/** What a campaign's score is made of, and the limits that are read on the same conditions. */
export interface Objective {
  conditions: Condition[];
  load: MeasuredLoad;
  utility: Aims & { domains?: DomainWeights };
  limits?: Limit[];
}

export interface ObjectiveSettings extends Omit<Evaluation, 'experiments'> {
  /** In utility. */
  margin: number;
  comparisons: number;
}

const sharingEvery = 5;

/** Real time is dear, so there each trace runs on one of its conditions, in turn. */
function onePerTrace(conditions: Condition[]): Condition[] {
  const traceOf = ({ domain, trace }: Condition): string => `${domain}/${trace}`;
  return [...new Set(conditions.map(traceOf))].map((trace, index) => {
    const own = conditions.filter((condition) => traceOf(condition) === trace);
    return own[index % own.length]!;
  });
}

function stateOf(low: number | null, high: number | null, margin: number): State {
  if (low === null || high === null) return 'unclear';
  if (high < -margin) return 'regression';
  return low > margin ? 'improvement' : low >= -margin ? 'same' : 'unclear';
}

/** The conditions of an objective, and the outcomes on them of the candidate, the baseline and stock, in that order. */
export interface OnConditions {
  conditions: Condition[];
  measured: Outcome[][];
}

async function outcomesOf(
  evaluator: Evaluator,
  controllers: Controller[],
  evaluation: Evaluation,
): Promise<Outcome[][]> {
  const outcomes: Outcome[][] = [];
  for await (const own of evaluator.evaluateEach(controllers, evaluation)) outcomes.push(own);
  return outcomes;
}

export async function measureOnConditions(
  evaluator: Evaluator,
  { candidate, baseline, stock }: Contestants & { stock: Controller },
  { conditions: all, load }: Objective,
  settings: Omit<Evaluation, 'experiments'>,
): Promise<OnConditions> {
  const conditions = settings.backend.realTime ? onePerTrace(all) : all;
  const experiments = conditions.map((condition) => verificationOn.verify(condition, load));
  const measured = await outcomesOf(evaluator, [candidate, baseline, stock], { ...settings, experiments });
  return { conditions, measured };
}

/** A crash or the like of the candidate's on one of the conditions. */
function failureOn({ conditions, measured }: OnConditions): ObjectiveComparison['failure'] {
  const failure = firstFailure(measured[0]!);
  return failure && { kind: failure.kind, reason: `${failure.reason}, on ${conditionLabel(conditions[failure.run]!)}` };
}

/** Both sides' mean utility against stock, as a campaign's verification takes it. Null if stock ran nowhere. */
export async function compareByObjective(
  evaluator: Evaluator,
  { candidate, baseline }: Contestants,
  { conditions, measured, load, utility: aims }: Objective & OnConditions,
  { margin, comparisons, ...settings }: ObjectiveSettings,
): Promise<ObjectiveComparison | null> {
  const weights = weightsOf(aims.domains, conditions);
  const usable = [...conditions.keys()].filter(
    (index) =>
      weights[index]! > 0 &&
      measured[2]![index]!.status === 'ok' &&
      measured.every((own) => own[index]!.status !== 'disturbed'),
  );
  if (usable.length === 0) return null;
  const counted = usable.map((index) => conditions[index]!);
  const utilitiesOf = (side: number): number[] =>
    withTail<never>(
      usable.map((index) => scoreOn(conditions[index]!, measured[side]![index]!, measured[2]![index]!, aims) ?? 0),
      weightsOf(aims.domains, counted),
      aims.tailWeight,
    );

  const shared = conditions.filter((_, index) => index % sharingEvery === 0);
  const sharing = (phase: VerifyPhase): Promise<Outcome[][]> => {
    const experiments = shared.map((condition) => verificationOn[phase](condition, load));
    return outcomesOf(evaluator, [candidate, baseline], { ...settings, experiments });
  };
  const [besideCubic, besideItself] = [await sharing('versus-cubic'), await sharing('versus-self')];
  const sideOf = (side: number): ObjectiveSide => {
    const mean = (metric: 'lossRate' | 'queueDelayP95Ms'): number | null =>
      meanOver(
        aims.domains,
        counted,
        usable.map((index) => measured[side]![index]![metric]),
      );
    const firstShare = (outcomes: Outcome[][]): number | null =>
      meanOf(outcomes[side]!.map(({ firstFlowShare }) => firstFlowShare));
    const earlierShare = firstShare(besideItself);
    return {
      utility: meanOver(aims.domains, counted, utilitiesOf(side))!,
      lossRate: mean('lossRate'),
      queueDelayP95Ms: mean('queueDelayP95Ms'),
      shareBesideCubic: firstShare(besideCubic),
      latecomerShare: earlierShare === null ? null : 1 - earlierShare,
    };
  };

  const [own, other, shares] = [utilitiesOf(0), utilitiesOf(1), weightsOf(aims.domains, counted)];
  const leads = counted.map(({ recording: cluster }, place) => ({
    cluster,
    value: own[place]! - other[place]!,
    weight: aims.domains && shares[place],
  }));
  const { mean: difference, low, high, clusters } = pairedInterval(leads, { comparisons, seed: settings.seed });
  return {
    description: describeScores(aims, counted),
    conditions: counted.length,
    recordings: clusters,
    baseline: sideOf(1),
    candidate: sideOf(0),
    difference,
    low,
    high,
    margin,
    state: stateOf(low, high, margin),
    failure: failureOn({ conditions, measured }),
  };
}
