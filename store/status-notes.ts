import { traceCount } from '../campaign/domains.ts';
import { conditionLabel } from '../campaign/setup.ts';
import type { Campaign } from './campaigns.ts';

/** The first release's intervals took the windows of one recording for independent traces, and so were too narrow. */
export function hasOutdatedIntervals({ verification, heldOut, conditions }: Campaign): boolean {
  const verified = heldOut.length > 0 ? heldOut : conditions;
  const against = verification?.finalists.find(({ againstStock }) => againstStock)?.againstStock;
  const recordings = new Set(verified.map(({ recording }) => recording)).size;
  return Boolean(against) && against?.recordings === undefined && recordings < traceCount(verified);
}

/** What a reader of the result should know about how it came about. */
export function statusNotes(campaign: Campaign, heldOutLooks: number): string[] {
  const setAside = campaign.conditions.filter((_, index) => campaign.setAside?.includes(index));
  const notes: [applies: boolean, note: string][] = [
    [campaign.tuning?.best === null, 'No setting of controls.tuned compiled and ran without fault.'],
    [
      heldOutLooks > 1,
      `The held-out traces have been looked at ${heldOutLooks} times, once for each end of the search. ` +
        'Each look is another chance of a false win, which the intervals do not allow for.',
    ],
    [
      hasOutdatedIntervals(campaign),
      'These intervals count windows of one recording as independent, and may be too narrow. ' +
        '`ccforge run` with the same file corrects them, and measures nothing again.',
    ],
  ];
  return [
    ...notes.filter(([applies]) => applies).map(([, note]) => note),
    ...campaign.notes,
    ...setAside.map((condition) => `Set aside, as stock delivers nothing on it: ${conditionLabel(condition)}.`),
  ];
}
