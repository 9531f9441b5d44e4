import { type Aims, type Term, terms, termsOf } from '../../campaign/aims.ts';
import { reviewRules } from '../../campaign/required-review.ts';
import type { CampaignConfig } from '../../campaign/schema.ts';
import { loadOf } from '../../campaign/setup.ts';
import { wrongSideOf } from '../../evaluation/objective.ts';
import { smallResponseBytes } from '../../scenarios/scenario.ts';
import { worstUtility } from '../../statistics/utility.ts';

export const listed = (items: (string | number)[], type: 'conjunction' | 'disjunction' = 'conjunction'): string =>
  new Intl.ListFormat('en-GB', { type }).format(items.map(String));

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

function describeTraffic(config: CampaignConfig): string[] {
  const { downloads, downloadS, requestsS, besideCubic } = loadOf(config);
  return [
    `- ${counted(downloads, 'download')} of ${downloadS} s, on a new connection, so start-up counts. "Throughput" is ` +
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
    `The result is the mean over all conditions${utility.domains ? ', with each kind of network weighted as below' : ''}.`,
    ...(ignored.length > 0 ? [`The score has no term for ${listed(ignored, 'disjunction')}.`] : []),
  ].join(' ');
}

function describeRequirements({ utility, verify }: CampaignConfig): string[] {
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
      "controller that MsQuic ships. A condition is one trace of the link's capacity, with an RTT and a queue. Each condition has these separate runs:",
    describeTraffic(config).join('\n'),
    "Its score is this, with stock's figures from the same condition:",
    formula(config.utility),
    describeScore(config),
    'Requirements:',
    `${describeRequirements(config).join('\n')}\n${reviewRules(config)}`.trimEnd(),
  ].join('\n\n');
}
