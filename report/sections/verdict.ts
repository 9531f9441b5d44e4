import { describeBreach } from '../../campaign/requirements.ts';
import { targets } from '../../campaign/source.ts';
import { type CampaignStatus, type Comparison, finalistIn, type Ranked } from '../../campaign/progress.ts';
import { hasScenarios, kindsOf } from '../../campaign/condition-kinds.ts';
import type { Baseline } from '../../search/scores.ts';
import type { Case } from '../breakdown/cases.ts';
import { type Effect, effectsIn, intervalAcross } from '../breakdown/effects.ts';
import { bothMeans, withInterval } from '../breakdown/explain.ts';
import { describeUtility } from '../describe-utility.ts';
import type { Control, Evidence } from '../evidence.ts';
import { percent, percentChange, signed } from '../figures.ts';
import { controlNames, groundOf, headlineOf, headlineWithoutResult, realTimeOf } from '../headline.ts';
import { type Content, markup, type Markup } from '../page/markup.ts';
import { code, facts, note } from '../page/parts.ts';
import { repairedShare } from '../repaired-share.ts';
import {
  breachPredicate,
  concludedOf,
  describeChallenge,
  describeSuite,
  quoted,
  regressionsIn,
  type Scrutiny,
  scrutinyPredicates,
} from '../scrutiny.ts';
import type { Study } from '../study.ts';
import { clipped, countOf, shortId } from '../wording.ts';
import { cautionsOf } from './cautions.ts';
import { measuredOn } from './measured-on.ts';

const maxListed = 6;

const tooFew = ({ conditions }: Baseline, { traces, recordings = traces }: Comparison): string =>
  `Too few ${recordings < traces ? 'recordings' : kindsOf(conditions)}`;

function tile(baseline: Baseline, control: Control, comparison: Comparison | null): Markup {
  const against = markup`<p>Against ${controlNames[control]}</p>`;
  if (!comparison) {
    const unknown = control === 'tuned' && 'Other constants in stock might do as well.';
    return markup`<div class="tile">${against}<p><b>-</b> not measured</p>${note(unknown)}</div>`;
  }
  const { mean, low, high, verdict } = comparison;
  const interval =
    low === null
      ? `${tooFew(baseline, comparison)} for an interval`
      : `95% interval: ${signed(low)} to ${signed(high)}`;
  return markup`<div class="tile">${against}
    <p><b>${signed(mean)}</b> <span class="tag ${verdict}">${verdict}</span></p>${note(interval)}</div>`;
}

function lead({ baseline, best, against: { stock } }: Evidence): string {
  const latency = best.latencyMs === null ? '' : ` and the latency of requests by ${percentChange(best.latencyChange)}`;
  const changes = `${percentChange(best.throughputChange)}${latency}`;
  const { title } = targets[baseline.campaign.config.target];
  const doubt =
    stock?.low === null ? `${tooFew(baseline, stock)} were measured for an interval` : 'Its interval includes zero';
  const chance = stock?.verdict === 'unclear' && stock.mean > 0 ? ` ${doubt}, so the gain may be chance.` : '';
  return `The best patch, ${shortId(best.id)}, changes stock ${title}'s throughput by ${changes}.${chance}`;
}

function againstStock(baseline: Baseline, cases: Case[], effect: Effect): [string, Content][] {
  const found = effect.metric && intervalAcross(baseline, cases, effect);
  if (!found) return [];
  return [[effect.label, `${withInterval(effect, found)}. ${bothMeans(baseline, cases, effect.metric!)}`]];
}

function costs({ best, stock, baseline }: Evidence, cases: Case[]): [string, Content][] {
  const beside = `Beside one Cubic flow it takes ${percent(best.shareAgainstCubic)} of the bytes, and stock ${percent(stock.shareAgainstCubic)}.`;
  const late = `A copy of itself that starts later gets ${percent(best.latecomerShare)}, and stock's ${percent(stock.latecomerShare)}.`;
  const fairness = [best.shareAgainstCubic !== null && beside, best.latecomerShare !== null && late].filter(Boolean);
  return [
    ...effectsIn(cases).flatMap((effect) => againstStock(baseline, cases, effect)),
    [
      'Fairness',
      fairness.length > 0
        ? `${fairness.join(' ')} An even share is 50%.`
        : 'Not measured: that is part of verification.',
    ],
  ];
}

function plainFixes({ against: { stock, repaired } }: Evidence): [string, Content][] {
  return stock && repaired ? [['Plain fixes', repairedShare(stock.mean, stock.mean - repaired.mean)]] : [];
}

function progress({ state, round, rounds, stage, reason, best }: CampaignStatus): Content {
  const said = reason && clipped(reason, 2000);
  if (state === 'finished') return said && markup`<p class="banner unclear">${said}</p>`;
  const how = { running: 'is still running', paused: 'is paused', cancelled: 'was cancelled', failed: 'failed' }[state];
  return markup`<p class="banner ${state === 'failed' ? 'worse' : 'unclear'}"><b>The campaign ${how}</b>
    in round ${round} of ${rounds}, at the step “${stage}”. ${best && 'This is the best so far.'} ${said}</p>`;
}

function warningBox(title: string, details: string[], most: number, more: Content): Content {
  if (details.length === 0) return null;
  const items = details.slice(0, most).map((detail) => markup`<li>${clipped(detail, 600)}</li>`);
  return markup`<div class="banner worse" id="regressions"><b>${title}</b>
    <ul>${items}${details.length > most && markup`<li>${more}</li>`}</ul></div>`;
}

function regressionList(harms: string[], scrutiny: Scrutiny): Content {
  const found = regressionsIn(scrutiny).map(
    ({ source, name, finding }) => `On ${quoted(name)} of ${source}: ${finding}`,
  );
  const details = [...harms, ...found];
  const more = markup`<a href="#finalists">See all that the suite and the challenge found.</a>`;
  return warningBox(`${countOf(details.length, 'regression')} against stock`, details, harms.length + maxListed, more);
}

function nearestMiss({ id, utility, breaches = [] }: Ranked): Content {
  const more = markup`<a href="#requirements">See the rest.</a>`;
  return [
    warningBox(`What rules out ${shortId(id)}`, breaches.map(describeBreach), maxListed, more),
    markup`<p class="lead">In the search it scores ${signed(utility)} against stock, on seeds that chose nothing.</p>`,
  ];
}

function requirementsFact({ best, requirements }: CampaignStatus): Content {
  if (!requirements?.judged) return null;
  const { judged, ruledOut, passedOver } = requirements;
  return [
    best && 'It breaks none of them. ',
    `The search held ${countOf(judged, 'candidate')} to them, and ruled out ${ruledOut || 'none'}. `,
    passedOver &&
      `The highest score, ${signed(passedOver.utility)}, is that of ${shortId(passedOver.id)}, which ${breachPredicate(passedOver.breaches)}. `,
    markup`<a href="#requirements">See each requirement.</a>`,
  ];
}

export function verdict(study: Study): Markup {
  const { status, evidence, breakdown, campaign } = study;
  const { name, generated, candidates, evaluations } = status;
  const work = [
    countOf(generated, 'reply', 'replies'),
    countOf(candidates, 'candidate'),
    countOf(evaluations, 'evaluation'),
  ];
  const header = markup`<header>ccforge campaign <b>${name}</b> · ${work.join(' · ')}</header>`;
  const cautions = cautionsOf(study).map((caution) => markup`<li>${caution}</li>`);
  const takeCare: [string, Content] = ['Take care', cautions.length > 0 && markup`<ul>${cautions}</ul>`];
  const required: [string, Content] = ['Requirements', requirementsFact(status)];
  if (!evidence || !breakdown) {
    return markup`${header}<h1>${headlineWithoutResult(status)}</h1>
      ${status.ranking.slice(0, 1).map(nearestMiss)}${progress(status)}${facts([required, takeCare])}`;
  }

  const { baseline, best, against } = evidence;
  const controls: Control[] = ['stock', 'tuned', 'repaired', 'cubic'];
  const tiled = controls.filter((control) => control !== 'repaired' || against.repaired);
  const { tone, answer, why } = realTimeOf(evidence);
  const scrutiny: Scrutiny = finalistIn(concludedOf(status), best.id) ?? {};
  const regressions = breakdown.harms.filter(({ isRegression }) => isRegression);
  const headline = headlineOf(best.id, against, groundOf(evidence), {
    harms: regressions.map(({ predicate }) => predicate),
    scrutiny: scrutinyPredicates(scrutiny),
    somePassedOver: Boolean(status.requirements?.passedOver),
  });
  const details = regressions.map(({ detail }) => detail);
  return markup`${header}<h1>${headline}</h1>
    ${regressionList(details, scrutiny)}
    <p class="lead">${lead(evidence)}</p>
    ${progress(status)}
    <p class="banner ${tone}"><b>${answer}</b> ${why}</p>
    <div class="tiles">${tiled.map((control) => tile(baseline, control, against[control]))}</div>
    ${note(
      `These are differences in utility. ${describeUtility(campaign)} `,
      hasScenarios(campaign.conditions)
        ? '+0.100 is as good as 10% better than stock in a term of weight 1, or 10 points in a percentage. '
        : "+0.100 is as good as 10% more of stock's throughput at the same latency. ",
      markup`<a href="#breakdown">See its terms, and where it gains and loses.</a>`,
    )}
    ${facts([
      ...plainFixes(evidence),
      required,
      ['Suite', scrutiny.suite && describeSuite(scrutiny.suite)],
      ['Challenge', scrutiny.challenge && describeChallenge(scrutiny.challenge)],
      ...measuredOn(evidence),
      ...costs(evidence, breakdown.cases),
      takeCare,
      ['The patch', code(`ccforge export ${name} ${shortId(best.id)}`)],
    ])}`;
}
