import { briefOf } from '../../proposers/brief/brief.ts';
import { type Campaign, controlsOf } from '../../store/campaigns.ts';
import { addFeedback, briefKey, findFeedback } from '../../store/feedback.ts';
import { getRound } from '../../store/rounds.ts';
import { gatesOf } from '../requirements/gates.ts';
import type { Measuring } from '../tasks/measuring.ts';
import { feedbackOnStock, feedbackWriter } from './feedback.ts';
import { describeNetworks } from './networks.ts';
import { describeGates } from './required.ts';
import { searchedIn } from './searched.ts';

/**
 * Stores a round's brief, and the feedback on each of its parents. Both rest on the search's own measurements alone, so
 * neither the held-out traces nor the seeds of the reported figures steer a model. `msquic` is the folder of its source.
 */
export async function writePrompts(
  measuring: Measuring,
  campaign: Campaign,
  round: number,
  msquic: string,
): Promise<void> {
  const { db } = measuring;
  async function write(key: ReturnType<typeof briefKey>, textOf: () => Promise<string | undefined>): Promise<void> {
    if ((await findFeedback(db, key)) !== undefined) return;
    const text = await textOf();
    if (text) await addFeedback(db, [{ ...key, text }]);
  }

  const keyOf = (parent: string): ReturnType<typeof briefKey> => ({ campaign: campaign.name, round, parent });
  const { parents } = await getRound(db, campaign.name, round);
  const { stockId } = controlsOf(campaign);
  if (campaign.promptTemplate === null) {
    const searched = await searchedIn(db, campaign, 'screen');
    await write(briefKey(campaign.name, round), async () => {
      const ground = [describeNetworks(searched), ...(await describeGates(db, await gatesOf(db, campaign)))];
      return briefOf(campaign.config, ground.join('\n\n'), msquic);
    });
    if (parents.includes(stockId)) await write(keyOf(stockId), () => feedbackOnStock(measuring, searched));
  }
  const candidates = parents.filter((parent) => parent !== stockId);
  if (candidates.length === 0) return;
  const feedbackOn = await feedbackWriter(measuring, campaign);
  for (const parent of candidates) await write(keyOf(parent), () => feedbackOn(parent));
}
