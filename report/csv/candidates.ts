import { domainsOf } from '../../campaign/domains.ts';
import type { Score } from '../../campaign/progress.ts';
import { originName } from '../../campaign/origin.ts';
import { proposerNames } from '../../campaign/proposer-names.ts';
import { describeBreach } from '../../campaign/requirements.ts';
import type { Campaign } from '../../store/campaigns.ts';
import { scoredReplies, type ScoredReply } from '../../store/listings.ts';
import type { Database } from '../../store/tables.ts';
import { rulingOn } from '../scrutiny.ts';
import type { Pages, Row } from './table.ts';

const reportedFigures = ['utility', 'throughputChange', 'latencyChange', 'lossRate', 'stockLossRate'] as const;

/** A row a reply. */
export async function* candidatePages(db: Database, { name, config, conditions, verification }: Campaign): Pages {
  const proposers = proposerNames(config.proposers);
  const domains = domainsOf(conditions);
  const inDomains = (scores?: Score['byDomain'] | null): Row =>
    domains.map((domain) => scores?.find((score) => score.domain === domain)?.utility);

  function rowOf(reply: ScoredReply): Row {
    const { round, slot, origin, parent, status, reason, candidate, failure, estimate, confirmed } = reply;
    const first = Number(reply.firstRound === round && reply.firstSlot === slot);
    const reported = reply.reported;
    const breaches = rulingOn({ id: candidate, breaches: reply.breaches }, verification);
    return [
      ...[
        round,
        slot,
        originName(proposers, origin),
        parent,
        status,
        reason,
        candidate,
        first,
        failure,
        estimate,
        confirmed,
      ],
      ...reportedFigures.map((figure) =>
        figure === 'latencyChange' && reported?.lacksLatency ? null : reported?.[figure],
      ),
      ...inDomains(reply.domains),
      ...inDomains(reported?.byDomain),
      breaches && Number(breaches.length > 0),
      breaches?.map(describeBreach).join('\n'),
      reported?.latencyP90Change,
    ];
  }

  yield [
    [
      ...['round', 'slot', 'proposer', 'parent', 'status', 'reason', 'candidate', 'first', 'failure'],
      ...['estimate', 'confirmed', ...reportedFigures],
      ...['confirmed', 'utility'].flatMap((score) => domains.map((domain) => `${score}:${domain}`)),
      ...['ruledOut', 'breaches', 'latencyP90Change'],
    ],
  ];
  for await (const page of scoredReplies(db, name)) yield page.map(rowOf);
}
