import { startCampaign } from 'ccforge/workflows';

export * from 'ccforge/workflows';

/** A workflow of your own, which runs a campaign as its child. */
export async function searchAndAnnounce(campaign) {
  const search = await startCampaign(campaign);
  const { best } = await search.result();
  return `The best candidate is ${best.id}, from ${best.proposer}.`;
}
