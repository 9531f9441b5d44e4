import { finalistIn } from '../../campaign/progress.ts';
import { wrongSideOf } from '../../evaluation/objective.ts';
import { explainCondition } from '../breakdown/explain.ts';
import { counted } from '../figures.ts';
import { breachPredicate, concludedOf } from '../scrutiny.ts';
import type { Study } from '../study.ts';
import { clipped, countOf, shortId } from '../wording.ts';

const maxOfAKind = 5;

function few(lines: string[], kind: string): string[] {
  const more = lines.length - maxOfAKind;
  return [...lines.slice(0, maxOfAKind), ...(more > 0 ? [`And ${counted(more)} more ${kind}.`] : [])];
}

function disqualifiedRivals({ placings, status }: Study): string[] {
  const place = placings.findIndex(({ id }) => id === status.best?.id);
  return placings
    .slice(0, place < 0 ? undefined : place)
    .filter(({ confirmed, failure }) => confirmed !== null && failure !== null)
    .map(({ id, failure }) => `${shortId(id)} ${place < 0 ? '' : 'ranked higher, but '}cannot win: ${failure}`);
}

function ruledOutFinalists({ status }: Study): string[] {
  return (concludedOf(status)?.finalists ?? []).flatMap(({ id, breaches = [] }) =>
    breaches.length > 0
      ? `The finalist ${shortId(id)} cannot win: in the verification it ${breachPredicate(breaches)}.`
      : [],
  );
}

function aboutEvidence({ evidence, breakdown, status }: Study): string[] {
  if (!evidence || !breakdown) return [];
  const { best, verification } = evidence;
  const { cases, harms } = breakdown;
  const losses = cases.filter(({ utility }) => utility < 0);
  const conditions = countOf(cases.length, 'condition');
  const warnings = finalistIn(status.verification, best.id)?.warnings ?? [];
  const concluded = concludedOf(status);
  return [
    ...harms.filter(({ isRegression }) => !isRegression).map(({ detail }) => detail),
    ...[...new Set(best.brokenCaps)].map((key) => {
      const times = best.brokenCaps.filter((broken) => broken === key).length;
      return `It is ${wrongSideOf(key)} utility.${key} on ${counted(times)} of ${conditions}.`;
    }),
    ...losses
      .slice(0, 1)
      .map(
        (worst) =>
          `It scores below stock on ${counted(losses.length)} of ${conditions}. The worst is ${worst.label}. ${explainCondition(worst)}`,
      ),
    ...few(
      warnings.map((warning) => `The audit warns: ${warning}`),
      'warnings',
    ),
    ...(concluded?.notes ?? []),
    ...(verification || concluded ? [] : ['No verification has cleared it of memory errors and wrap-around.']),
    ...(concluded && !finalistIn(concluded, best.id)
      ? ['It was not a finalist, so no verification has measured it.']
      : []),
  ];
}

/** What else a reader should know before trusting the verdict, besides the regressions. */
export function cautionsOf(study: Study): string[] {
  const { proposers, notes } = study.status;
  const stops = proposers.flatMap(({ name, stopped }) => (stopped ? `${name} was stopped: ${stopped}` : []));
  return [
    ...aboutEvidence(study),
    ...few(ruledOutFinalists(study), 'such finalists'),
    ...few(disqualifiedRivals(study), 'such candidates'),
    ...few(stops, 'stopped proposers'),
    ...few(notes, 'notes, which `ccforge status` prints'),
  ].map((caution) => clipped(caution, 600));
}
