import { expect, test } from '@jest/globals';
import { ccforgeIn, jsonOf } from '../support/cli.js';
import { crashingReply } from '../support/replies.js';
import { scratch } from '../support/scratch.ts';

const path = { seconds: 3, rttMs: 40, down: { mbps: 2, queueBdp: 8 } };
const download = { workload: 'bulk' };
const folder = scratch({
  'crash.md': crashingReply,
  'suite.json': JSON.stringify([{ name: 'calls', ...path, flows: [{ workload: 'requests' }] }]),
  'campaign.yaml': JSON.stringify({
    scenarios: [
      { template: { name: 'api', ...path, flows: [download, { workload: 'requests' }] }, runs: 1 },
      { template: { name: 'deep', ...path, flows: [download] }, runs: 1 },
    ],
    utility: { domains: { api: 1 }, terms: { latencyP90Ms: 2 }, tailWeight: 0.5 },
    require: {
      suite: 'suite.json',
      limits: [
        { metric: 'queueDelayP95Ms', max: 1.1, of: 'stock', domains: 'deep' },
        { metric: 'linkUse', min: 0.5, over: 'mean' },
      ],
    },
    proposers: [{ offline: true }],
  }),
});
const ccforge = ccforgeIn(folder);
const compare = (...args) => ccforge('compare', ...args, '--campaign', 'campaign.yaml');
const queueLimit = "the p95 queue delay at most 1.1 times stock's on each condition of deep";

test('a limit that is broken on a domain of no weight fails, also on held-out conditions', async () => {
  const { exitCode, stdout } = await compare('cubic', '--objective-only', '--held-out', '--json');
  const { regressions, limits, objective, scenarios } = JSON.parse(stdout);
  expect(exitCode).toBe(1);
  expect(scenarios).toEqual([]);
  expect(regressions).toContainEqual({ scenario: queueLimit, metric: 'queueDelayP95Ms', flow: null });
  expect(limits).toMatchObject([
    { name: queueLimit, met: false, figures: { conditions: 8 } },
    { met: true, figures: { conditions: 16 } },
  ]);
  expect(limits[0].figures.mean).toBeGreaterThan(1.1 * limits[0].figures.stockMean);
  expect(objective).toMatchObject({
    conditions: 8,
    description:
      '2 times the fall in the p90 response time against stock; 50% of the result comes from the worst 20% of the conditions',
  });
});

test('it takes the required suite too, and prints the limits that are met', async () => {
  const { exitCode, stdout } = await compare('stock');
  expect(stdout).toMatch(/^met +link use at least 50% in the mean +\d+(\.\d)?% .* 0 of 2$/m);
  expect(stdout).toMatch(/PASS: stock against stock. Of 3 scenarios: 3 no worse. Of 2 limits: 2 met.\n$/);
  expect(exitCode).toBe(0);
  const { scenarios } = JSON.parse((await compare('stock', '--only', 'calls', '--json')).stdout);
  expect(scenarios).toMatchObject([{ replay: expect.stringContaining('--campaign campaign.yaml --only calls') }]);
});

test('a limit that --only leaves out is not measured, and a crash breaks one', async () => {
  expect((await compare('stock', '--objective-only', '--only', 'api')).stdout).toContain('1 not measured, 1 met.');
  const { exitCode, stdout } = await compare('crash.md', '--objective-only', '--only', 'deep');
  expect(stdout).toContain(`${queueLimit}: It fails (crashed) on deep/deep`);
  expect(exitCode).toBe(1);
});

test("eval gives each condition its own scenario's readings", async () => {
  const [api, deep] = await jsonOf(ccforge('eval', 'cubic', '--campaign', 'campaign.yaml', '--json'));
  expect(api.latencyP90Ms).toBeGreaterThan(api.latencyMs);
  expect(api.share).toBeGreaterThan(0.5);
  expect(deep.throughputKbps).toBeGreaterThan(1000);
  expect(deep).not.toHaveProperty('latencyMs');
  expect((await ccforge('eval', 'cubic', '--campaign', 'campaign.yaml')).stdout).toMatch(/^mean of .* p90, ms$/m);
});
