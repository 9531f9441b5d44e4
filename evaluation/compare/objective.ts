import type { Aims } from '../../campaign/aims.ts';
import { type DomainWeights, meanOver, weightsOf } from '../../campaign/domains.ts';
import type { Condition } from '../../campaign/measurement.ts';
import type { Outcome } from '../../campaign/outcome.ts';
import { conditionLabel, type MeasuredLoad } from '../../campaign/setup.ts';
import type { VerifyPhase } from '../../campaign/work.ts';
import { verificationOn } from '../../scenarios/verification.ts';
import { pairedInterval } from '../../statistics/interval.ts';
import { meanOf } from '../../statistics/mean.ts';
import { withTail } from '../../statistics/tail.ts';
import type { Controller, Evaluation } from '../evaluation.ts';
import type { Evaluator } from '../evaluator.ts';
import { describeObjective, scoreOn } from '../objective.ts';
import type { ObjectiveComparison, ObjectiveSide, State } from './comparison.ts';
import { firstFailure } from './judge.ts';
import type { Contestants } from './paired-runs.ts';

/** What a campaign's score is made of. */
export interface Objective {
  conditions: Condition[];
  load: MeasuredLoad;
  utility: Aims & { domains?: DomainWeights };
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

/** Both sides' mean utility against stock, as a campaign's verification takes it. Null if stock ran nowhere. */
export async function compareByObjective(
  evaluator: Evaluator,
  { candidate, baseline, stock }: Contestants & { stock: Controller },
  { conditions: all, load, utility: aims }: Objective,
  { margin, comparisons, ...settings }: ObjectiveSettings,
): Promise<ObjectiveComparison | null> {
  async function outcomesIn(phase: VerifyPhase, chosen: Condition[], controllers: Controller[]): Promise<Outcome[][]> {
    const experiments = chosen.map((condition) => verificationOn[phase](condition, load));
    const outcomes: Outcome[][] = [];
    for await (const own of evaluator.evaluateEach(controllers, { ...settings, experiments })) outcomes.push(own);
    return outcomes;
  }
  const conditions = settings.backend.realTime ? onePerTrace(all) : all;
  const measured = await outcomesIn('verify', conditions, [candidate, baseline, stock]);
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
  const besideCubic = await outcomesIn('versus-cubic', shared, [candidate, baseline]);
  const besideItself = await outcomesIn('versus-self', shared, [candidate, baseline]);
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
  const failure = firstFailure(measured[0]!);
  return {
    description: describeObjective(aims),
    conditions: counted.length,
    recordings: clusters,
    baseline: sideOf(1),
    candidate: sideOf(0),
    difference,
    low,
    high,
    margin,
    state: stateOf(low, high, margin),
    failure: failure && {
      kind: failure.kind,
      reason: `${failure.reason}, on ${conditionLabel(conditions[failure.run]!)}`,
    },
  };
}
