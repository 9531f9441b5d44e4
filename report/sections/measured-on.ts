import { domainsOf, traceCount } from '../../campaign/domains.ts';
import type { Condition } from '../../campaign/measurement.ts';
import { scenarioEntriesOf } from '../../campaign/scenario-entries.ts';
import type { CampaignConfig } from '../../campaign/schema.ts';
import { exactPercent, randomLossesOf, rttsOf } from '../../campaign/setup.ts';
import type { Evidence } from '../evidence.ts';
import { counted } from '../figures.ts';
import type { Content } from '../page/markup.ts';
import { clipped, countOf, listed, listedUpTo } from '../wording.ts';

const maxNamedDomains = 8;

function origins(conditions: Condition[], sizeOf: (own: Condition[]) => number): string {
  const domains = domainsOf(conditions).map(
    (name) => `${clipped(name, 40)} (${counted(sizeOf(conditions.filter(({ domain }) => domain === name)))})`,
  );
  return domains.length > maxNamedDomains ? countOf(domains.length, 'domain') : listed(domains);
}

function traces(config: CampaignConfig, measured: Condition[], seen: string): string {
  const losses = randomLossesOf(config);
  const loss = losses.some(Boolean) ? `, with ${listed(losses.map(exactPercent))} of random loss` : '';
  const recordings = new Set(measured.map(({ recording }) => recording)).size;
  return (
    `${countOf(traceCount(measured), 'trace')} ${seen}, from ${origins(measured, traceCount)}: ` +
    `${countOf(measured.length, 'condition')} at an RTT of ${listed(rttsOf(config).map(String))}\u00a0ms${loss}.` +
    (recordings < traceCount(measured) ? ` They are windows of ${countOf(recordings, 'recording')}.` : '')
  );
}

function scenarios(config: CampaignConfig, measured: Condition[], seen: string, isHeldOut: boolean): string {
  const entries = scenarioEntriesOf(config);
  const domainsWhere = (playsTraces: boolean): string => {
    const domains = domainsOf(measured).filter((name) =>
      entries.some(({ domain, traces }) => domain === name && Boolean(traces) === playsTraces),
    );
    return listedUpTo(
      maxNamedDomains,
      domains.map((name) => clipped(name, 40)),
    );
  };
  const [near, playing] = [isHeldOut ? domainsWhere(false) : '', domainsWhere(true)];
  return (
    `${countOf(measured.length, 'scenario')} ${seen}, from ${origins(measured, ({ length }) => length)}.` +
    (near && ` Those of ${near} have the traffic that the search saw, with the rate, the RTT and the queue moved.`) +
    (playing && ` Those of ${playing} play ${isHeldOut ? 'held-out ' : ''}traces.`)
  );
}

function synthetic(config: CampaignConfig): string {
  const sets = [...config.traces, ...scenarioEntriesOf(config).flatMap(({ traces }) => traces ?? [])];
  const made = sets.filter((set) => 'synthetic' in set).length;
  if (made === 0) return '';
  return ` ${made === sets.length ? 'All' : 'Some'} of the campaign's traces are synthetic, not recordings of a network.`;
}

/** The traces and the scenarios that the verdict rests on. */
export function measuredOn({ baseline: { campaign, conditions }, best, verification }: Evidence): [string, Content][] {
  const { config } = campaign;
  const measured = conditions.filter((_, index) => best.utilities[index] !== null);
  const [plain, searched] = [measured.filter((each) => !each.searched), measured.filter((each) => each.searched)];
  const isHeldOut = verification !== null && campaign.heldOut.length > 0;
  const seen = isHeldOut ? 'that the search never saw' : 'that the search saw';
  return [
    ['Traces', plain.length > 0 && traces(config, plain, seen) + synthetic(config)],
    [
      'Scenarios',
      searched.length > 0 && scenarios(config, searched, seen, isHeldOut) + (plain.length > 0 ? '' : synthetic(config)),
    ],
  ];
}
