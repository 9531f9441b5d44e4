import type { CampaignInput } from './schema.ts';

/** What `run` does with no file: small enough for two minutes on two cores, and it needs no model. */
export const demoCampaign: CampaignInput = {
  name: 'demo',
  traces: [
    { domain: 'broadband', synthetic: { count: 3, meanMbps: 2 } },
    { domain: 'mobile', synthetic: { count: 3, meanMbps: 6 } },
    { domain: 'fast', synthetic: { count: 3, meanMbps: 12 } },
  ],
  proposers: [{ offline: true }],
  search: { samples: 40, rounds: 2, parents: 3, variants: 6, passes: 1 },
  screening: { pilots: 10, conditions: 5, confirm: 4 },
  controls: { tuned: false },
  verify: { finalists: 0 },
};
