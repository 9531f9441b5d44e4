import {
  type CampaignStatus,
  type Comparison,
  fellInVerification,
  isUnderWay,
  type Ranked,
} from '../campaign/progress.ts';
import { kindsOf } from '../campaign/condition-kinds.ts';
import type { Control, Evidence } from './evidence.ts';
import { breachPredicate } from './scrutiny.ts';
import { capitalized, countOf, listed, shortId } from './wording.ts';

const maxNamedHarms = 2;

export const controlNames: Record<Control, string> = {
  stock: 'stock',
  tuned: 'the tuned baseline',
  repaired: 'repaired BBR',
  cubic: 'Cubic',
};

function headlineOfNearest(status: CampaignStatus, { id, breaches = [] }: Ranked): string {
  const who = fellInVerification(status) ? 'finalist' : 'candidate';
  const opening = `No ${who} meets the requirements${isUnderWay(status.state) ? ' so far' : ''}.`;
  return `${opening} ${who === 'finalist' ? 'The first' : 'The nearest'}, patch ${shortId(id)}, ${breachPredicate(breaches)}.`;
}

export function headlineWithoutResult(status: CampaignStatus): string {
  const { state, compiled, generated, verification, ranking } = status;
  if (ranking[0]) return headlineOfNearest(status, ranking[0]);
  if (isUnderWay(state)) return 'No result yet: the first round has not ended.';
  if (state === 'failed') return 'The campaign failed before it had a result.';
  if (state === 'cancelled') return 'The campaign was cancelled before it had a result.';
  if (verification) return 'Nothing beat stock: every finalist failed.';
  if (generated === 0) return 'Nothing beat stock: no proposer gave a reply.';
  return `Nothing beat stock: ${compiled === 0 ? 'no reply compiled' : 'no reply gave a change that ran without fault'}.`;
}

/** What a win is worth less for, as the end of a sentence. */
export function groundOf({ verification, baseline: { campaign, conditions } }: Evidence): string {
  const isVirtual = !verification || verification.backend === 'virtual';
  const isHeldOut = verification && campaign.heldOut.length > 0;
  return `${isVirtual ? ' in virtual time' : ''}${isHeldOut ? '' : ` on the search's own ${kindsOf(conditions)}`}`;
}

function standingOf(patch: string, against: Evidence['against'], ground: string, somePassedOver: boolean): string {
  const rivals = (verdict: Comparison['verdict']): string[] =>
    (['tuned', 'repaired', 'cubic'] as const).flatMap((rival) =>
      against[rival]?.verdict === verdict ? controlNames[rival] : [],
    );
  const [ahead, level] = [rivals('worse'), rivals('unclear')];
  if (!against.stock || against.stock.mean <= 0)
    return `Nothing ${somePassedOver ? 'that meets the requirements ' : ''}beat stock.`;
  const lost = ahead.length > 0 && `${listed(ahead)} ${ahead.length > 1 ? 'are' : 'is'} better than ${patch}`;
  if (against.stock.verdict !== 'better') return `No patch is shown to beat stock${lost ? `, and ${lost}` : ''}.`;
  if (lost) return `${capitalized(lost)}, though the patch beats stock${ground}.`;
  if (level.length > 0)
    return `${capitalized(listed(level))} may be as good as ${patch}, though the patch beats stock${ground}.`;
  return `${capitalized(patch)} beats ${listed(['stock', ...rivals('better')])}${ground}.`;
}

/** What else a headline must say. */
export interface Reservations {
  /** The predicates of the patch's regressions in the verdict's measurements, the gravest first. */
  harms?: string[];
  /** Those of its suite and its challenge, which are always named. */
  scrutiny?: string[];
  /** Whether a candidate with a higher score was ruled out. */
  somePassedOver?: boolean;
}

/** Whatever speaks against the patch comes first. */
export function headlineOf(
  id: string,
  against: Evidence['against'],
  ground: string,
  { harms = [], scrutiny = [], somePassedOver = false }: Reservations = {},
): string {
  const patch = `patch ${shortId(id)}`;
  const room = scrutiny.length > 0 ? 1 : maxNamedHarms;
  const more = harms.length - room;
  const named = [
    ...harms.slice(0, room),
    ...scrutiny,
    ...(more > 0 ? [`has ${countOf(more, 'more regression')}`] : []),
  ];
  if (named.length === 0) return standingOf(patch, against, ground, somePassedOver);
  return `${capitalized(patch)} ${listed(named)}. ${standingOf('the patch', against, ground, somePassedOver)}`;
}

export interface RealTime {
  tone: Comparison['verdict'];
  answer: string;
  why: string;
}

export function realTimeOf({ verification, against, baseline: { campaign, conditions } }: Evidence): RealTime {
  const unconfirmed = (why: string): RealTime => ({
    tone: 'unclear',
    answer: 'Real time has not confirmed these figures.',
    why,
  });
  if (!verification) {
    const skipped = campaign.config.verify.finalists === 0 ? ' verify.finalists is 0, which skips that stage.' : '';
    return unconfirmed(`They are from virtual time, on ${kindsOf(conditions)} that the search saw.${skipped}`);
  }
  if (verification.backend === 'virtual') return unconfirmed('The finalists were verified in virtual time only.');
  const why = `The figures are from MsQuic on real sockets and a real clock, under the ${verification.backend} backend.`;
  return against.stock?.verdict === 'better'
    ? { tone: 'better', answer: 'Real time confirmed the gain over stock.', why }
    : { tone: 'worse', answer: 'Real time did not confirm a gain over stock.', why };
}
