import { expect, test } from '@jest/globals';
import { emptySlots } from '../../proposers/slots.ts';
import { createRound, getRound } from '../../store/rounds.ts';
import { sampledCampaign } from '../support/sampled-campaign.ts';

test.each([
  ['equally', null, [0, 1, 0, 1]],
  ['as the first release planned it, in a round that it opened', '[1,3]', [0, 1, 1, 1]],
])('proposers share a round %s', async (_how, quotas, proposers) => {
  const { db, campaign } = await sampledCampaign([[], []]);
  await createRound(db, { campaign: 'c', round: 1, parents: ['stock'], slots: 4 });
  await db.updateTable('rounds').set({ quotas }).execute();
  const slots = await emptySlots(db, campaign, await getRound(db, 'c', 1), { campaign: 'c', round: 1, from: 0, to: 4 });
  expect(slots.map(({ proposer }) => proposer)).toEqual(proposers);
});
