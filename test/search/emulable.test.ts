import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { parseCampaign } from '../../campaign/read-campaign.ts';
import { review } from '../../search/admission/admit.ts';
import { readInputs } from '../../search/admission/read-inputs.ts';
import { campaignNames } from '../../store/campaigns.ts';
import { openStore } from '../../store/open.ts';
import { scratch } from '../support/scratch.ts';

test("a campaign that asks more of its verification's backend than it can emulate is never stored", async () => {
  const store = await openStore(join(scratch(), 'store.sqlite'));
  const notify = () => {};
  const admitWith = async (name, rttMs, verify) => {
    const traces = [{ domain: 'slow', synthetic: { count: 5, meanMbps: 2 } }];
    const config = parseCampaign({ name, traces, network: { rttMs }, proposers: [{ offline: true }], verify }, '.');
    await (await review(store.db, readInputs(config, notify), notify)).store();
  };
  await expect(admitWith('odd', [40, 41], { backend: 'mahimahi' })).rejects.toThrow(/mahimahi.*must be even, not 41/);
  await admitWith('even', 40, { backend: 'mahimahi' });
  await admitWith('unverified', 41, { backend: 'mahimahi', finalists: 0 });
  expect((await campaignNames(store.db)).sort()).toEqual(['even', 'unverified']);
  await store.close();
});
