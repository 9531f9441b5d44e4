import { ran } from '../../campaign/outcome.ts';
import { describeLimit } from '../../campaign/requirements.ts';
import type { Limit } from '../../campaign/schema.ts';
import { conditionLabel } from '../../campaign/setup.ts';
import { judgeLimit, limitAppliesTo } from '../limits.ts';
import type { LimitComparison } from './comparison.ts';
import { firstFailure } from './judge.ts';
import type { OnConditions } from './objective.ts';

/** Holds the candidate to a limit, on the domains that have no weight in the utility too. */
export function compareWithLimit(
  limit: Limit,
  { conditions, measured: [own, , stock] }: OnConditions,
): LimitComparison {
  const covered = conditions
    .map((condition, index) => ({ index, condition, own: own![index]!, stock: stock![index]! }))
    .filter(({ condition }) => limitAppliesTo(limit, condition));
  const judged = judgeLimit(
    limit,
    covered.filter((each) => ran(each.own) && each.stock.status === 'ok'),
  );
  const named = { name: describeLimit(limit), ...limit };
  const failure = firstFailure(covered.map((each) => each.own));
  if (failure) {
    const finding = `It fails (${failure.kind}) on ${conditionLabel(covered[failure.run]!.condition)}.`;
    return { ...named, met: false, figures: judged?.figures ?? null, finding };
  }
  if (!judged) return { ...named, met: null, figures: null, finding: 'None of these conditions gave a figure for it.' };
  return { ...named, met: !judged.breach, figures: judged.figures, finding: judged.finding };
}
