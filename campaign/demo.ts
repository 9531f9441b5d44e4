import type { CampaignInput } from './schema.ts';

/** What `run` does with no file: small enough for two minutes on two cores, and it needs no model. */
export const demoCampaign: CampaignInput = {
  name: 'demo',
  // With this seed the highest scorer breaks the limit, so that the demo shows a requirement at work.
  seed: 3,
  traces: [
    { domain: 'broadband', synthetic: { count: 3, meanMbps: 2 } },
    { domain: 'mobile', synthetic: { count: 3, meanMbps: 6 } },
    { domain: 'fast', synthetic: { count: 3, meanMbps: 12 } },
  ],
  // The score cannot see a controller that gives way to Cubic in a deep queue, so a limit holds its share there.
  scenarios: [
    {
      template: {
        name: 'beside-cubic',
        seconds: 20,
        rttMs: 40,
        flows: [{ workload: 'bulk' }, { workload: 'bulk', controller: 'cubic' }],
      },
      mbps: [4, 6],
      queues: 8,
      runs: 3,
    },
  ],
  utility: { domains: { broadband: 1, mobile: 1, fast: 1 } },
  require: { limits: [{ metric: 'share', min: 0.8, of: 'stock', domains: 'beside-cubic', over: 'mean' }] },
  proposers: [{ offline: true }],
  search: { samples: 40, rounds: 1, parents: 3, variants: 6, passes: 1 },
  screening: { pilots: 10, conditions: 5, confirm: 4 },
  controls: { tuned: false },
  verify: { finalists: 0 },
};
