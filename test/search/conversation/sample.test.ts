import { expect, test } from '@jest/globals';
import { parseCampaign } from '../../../campaign/read-campaign.ts';
import { noMetrics } from '../../../campaign/outcome.ts';
import { Comparison } from '../../../search/conversation/comparison.ts';
import { describeComparison } from '../../../search/conversation/describe.ts';
import { sampleOf } from '../../../search/conversation/sample.ts';

function campaignOf(sizes, utility = {}) {
  const traces = Object.keys(sizes).map((domain) => ({ domain, files: domain }));
  const config = parseCampaign({ traces, utility, proposers: [{ offline: true }] }, '.');
  const conditions = Object.entries(sizes).flatMap(([domain, size]) =>
    Array.from({ length: size }, (_, index) => `${domain}-trace-${index}`).flatMap((trace) =>
      [20_000, 10_000].map((queueBytes) => ({ domain, trace, recording: trace, rttMs: 100, queueBytes })),
    ),
  );
  return { config, conditions };
}

const sampled = ({ config, conditions }, packets = 10_000, round = 0) =>
  sampleOf(config, round, conditions, () => packets);
const countsOf = ({ conditions }, field) =>
  conditions.reduce((counts, { [field]: key }) => ({ ...counts, [key]: (counts[key] ?? 0) + 1 }), {});

test('a sample follows the weights of the domains, has each queue alike, and repeats no trace that it need not', () => {
  const sample = sampled(campaignOf({ a: 100, b: 100, c: 100 }, { domains: { a: 3, b: 1 } }));
  expect(countsOf(sample, 'domain')).toEqual({ a: 36, b: 12 });
  expect(countsOf(sample, 'queueBytes')).toEqual({ 10000: 24, 20000: 24 });
  expect(Object.keys(countsOf(sample, 'trace'))).toHaveLength(48);
});

test('it is smaller on fast links, takes more seeds for few conditions, and changes with the round alone', () => {
  const large = campaignOf({ a: 100 });
  expect(sampled(large, 400_000)).toMatchObject({ conditions: { length: 13 }, replicates: 1 });
  expect(sampled(large, 1e8)).toMatchObject({ conditions: { length: 4 }, replicates: 1 });
  expect(sampled(campaignOf({ a: 2 }))).toMatchObject({ conditions: { length: 4 }, replicates: 3 });
  expect(sampled(large)).toEqual(sampled(large));
  expect(sampled(large, 10_000, 1)).not.toEqual(sampled(large));
});

test('an answer has the broken requirements first, then the gain by group, and names no trace', () => {
  const campaign = campaignOf({ a: 6, b: 2 }, { maxLossRate: 0.1 });
  const sample = sampled(campaign);
  const outcome = (throughputKbps, lossRate = 0) => ({
    ...noMetrics,
    status: 'ok',
    latencyMs: 100,
    throughputKbps,
    lossRate,
  });
  const rows = sample.conditions.map((condition) => ({
    ...{ condition, stock: outcome(1000), parent: outcome(1100) },
    version: outcome(1300, condition.domain === 'b' ? 0.2 : 0),
  }));
  const text = describeComparison(new Comparison(campaign, sample, rows));
  expect(text).toMatch(
    /^Broken requirements.*\n- maxLossRate: .* above 10\.0% on 4 of 16 conditions \(the parent: 0\)/,
  );
  expect(text).toMatch(
    /Objective \+0\.225, where the parent has \+0\.100 .* parent \+0\.125, 95% interval \S+ to \S+ \(over traces\)/,
  );
  expect(text).toContain('\na | +0.300 | +0.200 | +0.200 to +0.200 | +30.0% | +0.0% | 0.0% |');
  expect(text).toContain('\nb | +0.000 | -0.100 |');
  expect(text).toContain('\nqueue 0.5 BDP | +0.225 | +0.125 |');
  expect(text).toMatch(/then its best:\ncondition 13 \(b, RTT 100 ms, a queue of 20000 bytes\) \| \+0\.000 \| -0\.100/);
  expect(text).not.toContain('trace-');
});

test('a condition that a parent needs is in the sample, besides all that would have been', () => {
  const { config, conditions } = campaignOf({ a: 100 });
  const usual = sampled({ config, conditions }).conditions;
  const needed = conditions.find((condition) => !usual.includes(condition));
  const sample = sampleOf(config, 0, conditions, () => 10_000, [needed]);
  expect(new Set(sample.conditions)).toEqual(new Set([...usual, needed]));
});
