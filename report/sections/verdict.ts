import { describeObjective } from '../../evaluation/objective.ts';
import { lossPercent, randomLossesOf, rttsOf } from '../../campaign/setup.ts';
import { targets } from '../../campaign/source.ts';
import { domainsOf, traceCount } from '../../campaign/domains.ts';
import type { CampaignStatus, Comparison } from '../../campaign/progress.ts';
import type { Baseline } from '../../search/scores.ts';
import type { Case } from '../breakdown/cases.ts';
import { type Effect, effects, intervalAcross } from '../breakdown/effects.ts';
import { bothMeans, withInterval } from '../breakdown/explain.ts';
import type { Harm } from '../breakdown/harms.ts';
import type { Control, Evidence } from '../evidence.ts';
import { counted, percent, percentChange, signed } from '../figures.ts';
import { controlNames, groundOf, headlineOf, headlineWithoutResult, realTimeOf } from '../headline.ts';
import { type Content, markup, type Markup } from '../page/markup.ts';
import { code, facts, note } from '../page/parts.ts';
import { repairedShare } from '../repaired-share.ts';
import type { Study } from '../study.ts';
import { clipped, countOf, listed, shortId } from '../wording.ts';
import { cautionsOf } from './cautions.ts';

const maxNamedDomains = 8;

const tooFew = ({ traces, recordings = traces }: Comparison): string =>
  `Too few ${recordings < traces ? 'recordings' : 'traces'}`;

function tile(control: Control, comparison: Comparison | null): Markup {
  const against = markup`<p>Against ${controlNames[control]}</p>`;
  if (!comparison) {
    const unknown = control === 'tuned' && 'Other constants in stock might do as well.';
    return markup`<div class="tile">${against}<p><b>-</b> not measured</p>${note(unknown)}</div>`;
  }
  const { mean, low, high, verdict } = comparison;
  const interval =
    low === null ? `${tooFew(comparison)} for an interval` : `95% interval: ${signed(low)} to ${signed(high)}`;
  return markup`<div class="tile">${against}
    <p><b>${signed(mean)}</b> <span class="tag ${verdict}">${verdict}</span></p>${note(interval)}</div>`;
}

function lead({ baseline, best, against: { stock } }: Evidence): string {
  const changes = `${percentChange(best.throughputChange)} and the latency of requests by ${percentChange(best.latencyChange)}`;
  const { title } = targets[baseline.campaign.config.target];
  const doubt = stock?.low === null ? `${tooFew(stock)} were measured for an interval` : 'Its interval includes zero';
  const chance = stock?.verdict === 'unclear' && stock.mean > 0 ? ` ${doubt}, so the gain may be chance.` : '';
  return `The best patch, ${shortId(best.id)}, changes stock ${title}'s throughput by ${changes}.${chance}`;
}

function traces({ baseline: { campaign, conditions }, best, verification }: Evidence): string {
  const measured = conditions.filter((_, index) => best.utilities[index] !== null);
  const domains = domainsOf(measured).map(
    (name) => `${clipped(name, 40)} (${counted(traceCount(measured.filter(({ domain }) => domain === name)))})`,
  );
  const from = domains.length > maxNamedDomains ? countOf(domains.length, 'domain') : listed(domains);
  const seen = verification && campaign.heldOut.length > 0 ? 'that the search never saw' : 'that the search saw';
  const synthetic = campaign.config.traces.filter((set) => 'synthetic' in set).length;
  const losses = randomLossesOf(campaign.config);
  const loss = losses.some(Boolean) ? `, with ${listed(losses.map(lossPercent))} of random loss` : '';
  const made = synthetic === campaign.config.traces.length ? 'All' : 'Some';
  const recordings = new Set(measured.map(({ recording }) => recording)).size;
  return (
    `${countOf(traceCount(measured), 'trace')} ${seen}, from ${from}: ${countOf(measured.length, 'condition')} ` +
    `at an RTT of ${listed(rttsOf(campaign.config).map(String))}\u00a0ms${loss}.` +
    (recordings < traceCount(measured) ? ` They are windows of ${countOf(recordings, 'recording')}.` : '') +
    (synthetic > 0 ? ` ${made} of the campaign's traces are synthetic, not recordings of a network.` : '')
  );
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
    ...effects.flatMap((effect) => againstStock(baseline, cases, effect)),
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

function regressionList(regressions: Harm[]): Content {
  if (regressions.length === 0) return null;
  return markup`<div class="banner worse" id="regressions"><b>${countOf(regressions.length, 'regression')} against stock</b>
    <ul>${regressions.map(({ detail }) => markup`<li>${detail}</li>`)}</ul></div>`;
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
  if (!evidence || !breakdown)
    return markup`${header}<h1>${headlineWithoutResult(status)}</h1>${progress(status)}${facts([takeCare])}`;

  const { best, against } = evidence;
  const controls: Control[] = ['stock', 'tuned', 'repaired', 'cubic'];
  const tiled = controls.filter((control) => control !== 'repaired' || against.repaired);
  const { tone, answer, why } = realTimeOf(evidence);
  const { domains } = campaign.config.utility;
  const regressions = breakdown.harms.filter(({ isRegression }) => isRegression);
  const predicates = regressions.map(({ predicate }) => predicate);
  return markup`${header}<h1>${headlineOf(best.id, against, groundOf(evidence), predicates)}</h1>
    ${regressionList(regressions)}
    <p class="lead">${lead(evidence)}</p>
    ${progress(status)}
    <p class="banner ${tone}"><b>${answer}</b> ${why}</p>
    <div class="tiles">${tiled.map((control) => tile(control, against[control]))}</div>
    ${note(
      `Differences in utility: ${describeObjective(campaign.config.utility)}, `,
      `averaged over the conditions${domains ? ' with the weights of their domains' : ''}. `,
      "+0.100 is as good as 10% more of stock's throughput at the same latency. ",
      markup`<a href="#breakdown">See its terms, and where it gains and loses.</a>`,
    )}
    ${facts([
      ...plainFixes(evidence),
      ['Traces', traces(evidence)],
      ...costs(evidence, breakdown.cases),
      takeCare,
      ['The patch', code(`ccforge export ${name} ${shortId(best.id)}`)],
    ])}`;
}
