import { type Aims, type Term, terms, termsOf } from '../../campaign/aims.ts';
import { reviewRules } from '../../campaign/required-review.ts';
import { describeLimit, keptFinds, limitsOf } from '../../campaign/requirements.ts';
import type { CampaignConfig } from '../../campaign/schema.ts';
import { loadOf } from '../../campaign/setup.ts';
import { countOf, listed } from '../../campaign/wording.ts';
import { wrongSideOf } from '../../evaluation/objective.ts';
import { smallResponseBytes } from '../../scenarios/scenario.ts';
import { tailShare } from '../../statistics/tail.ts';
import { worstUtility } from '../../statistics/utility.ts';

function describeTraffic(config: CampaignConfig): string[] {
  const { downloads, downloadS, requestsS, besideCubic } = loadOf(config);
  return [
    `- ${countOf(downloads, 'download')} of ${downloadS} s, on a new connection, so start-up counts. "Throughput" is ` +
      'the rate at which the client gets the data in order. The client first uploads a request of 64 kB, which can take ' +
      'seconds on a slow link. That time counts toward the throughput and the link use, and the download is timed from ' +
      'its first byte after it. Loss, queue delay and link use are taken at the bottleneck, and link use includes data that is sent again.',
    `- ${requestsS} s of requests for ${smallResponseBytes} bytes, one after another on one connection. "Latency" is ` +
      'their median time. No download runs beside them, so a queue that a download builds does not delay them, but ' +
      'holding back their few packets does.',
    ...(besideCubic
      ? [
          `- One download of ${downloadS} s beside a Cubic flow. The harm to that flow is the part of its fair share that it goes without.`,
        ]
      : []),
  ];
}

function chargeLine({ weightKey, better, phrase, relativeTo }: Term, aims: Aims): string[] {
  if (!aims[weightKey]) return [];
  const change = better === 'higher' ? `stock's - ${phrase}` : `${phrase} - stock's`;
  const scale = relativeTo ? ` / (${relativeTo.divisor})` : '';
  return [`        - ${aims[weightKey]} * (${change})${scale}`];
}

function formula(aims: Aims): string {
  return [
    '```text',
    "score = throughput / stock's - 1",
    ...(aims.latencyWeight > 0 ? [`        - ${aims.latencyWeight} * (latency / stock's - 1)`] : []),
    ...terms.flatMap((term) => chargeLine(term, aims)),
    '```',
  ].join('\n');
}

function describeScore({ utility }: CampaignConfig): string {
  const ignored = [
    ...(utility.latencyWeight > 0 ? [] : ['latency']),
    ...terms.filter((term) => !termsOf(utility).includes(term)).map(({ phrase }) => phrase),
  ];
  return [
    `Stock scores 0, and a score below ${worstUtility(utility.latencyWeight)} counts as that.`,
    ...(termsOf(utility).some(({ unit }) => unit === 'share') ? ['A share runs from 0 to 1.'] : []),
    ...(ignored.length > 0 ? [`The score has no term for ${listed(ignored, 'or')}.`] : []),
  ].join(' ');
}

function describeResult({ utility: { domains, tailWeight } }: CampaignConfig): string {
  const mean = `the mean over all conditions${domains ? ', with each kind of network weighted as below' : ''}`;
  if (!tailWeight) return `The result is ${mean}.`;
  return `The result is ${1 - tailWeight} times ${mean}, plus ${tailWeight} times the mean over the worst ${100 * tailShare}% of them.`;
}

function describeTraces(config: CampaignConfig): string[] {
  if (config.traces.length === 0) return [];
  return [
    "A condition is one trace of the link's capacity, with an RTT and a queue. Each such condition has these separate runs:",
    describeTraffic(config).join('\n'),
    "Its score is this, with stock's figures from the same condition:",
    formula(config.utility),
    describeScore(config),
  ];
}

const scenarioRules =
  'a path and the flows on it, which all start on new connections. Its score is a weighted sum of gains over stock, and ' +
  "the weights are given with each kind of scenario below. A gain is the change for the better as a part of stock's " +
  "figure. For a share it is the plain difference, and for queue delay it is a part of the RTT plus stock's delay. " +
  "A figure of flows is the mean over those that run your version. A download's client first uploads 64 kB.";

function describeScenarios({ traces, scenarios }: CampaignConfig): string[] {
  return scenarios.length === 0
    ? []
    : [`A condition ${traces.length > 0 ? 'may also be' : 'is'} a scenario: ${scenarioRules}`];
}

function describeRequirements(config: CampaignConfig): string[] {
  const { utility, verify } = config;
  const limits = limitsOf(config).map((limit) => `- A version cannot win unless it has ${describeLimit(limit)}.`);
  const gates = '- A version cannot win if it is worse than stock in one of the required scenarios below.';
  const caps = terms.flatMap(({ capKey, phrase }) =>
    utility[capKey] === undefined
      ? []
      : `- On a condition where ${phrase} is ${wrongSideOf(capKey)} ${utility[capKey]}, the score is at most 0.`,
  );
  const verified = [
    '- A finalist must run clean under AddressSanitizer and UndefinedBehaviorSanitizer.',
    `- The winner must beat stock again ${verify.holdOut === 0 ? 'in fresh runs' : 'on other traces of the same kinds'}, so do not fit it to one trace.`,
  ];
  return [
    ...limits,
    ...(config.require?.suite || keptFinds(config) > 0 ? [gates] : []),
    ...caps,
    '- A version that crashes or hangs on any condition is out.',
    ...(verify.finalists > 0 ? verified : []),
  ];
}

/** What a campaign measures, and exactly how it scores that. */
export function describeGoal(config: CampaignConfig): string {
  return [
    '# Goal',
    'Raise the score. Your version is compiled, and runs at both ends of an emulated path, as does "stock", the ' +
      'controller that MsQuic ships.',
    ...describeTraces(config),
    ...describeScenarios(config),
    describeResult(config),
    'Requirements:',
    `${describeRequirements(config).join('\n')}\n${reviewRules(config)}`.trimEnd(),
  ].join('\n\n');
}
