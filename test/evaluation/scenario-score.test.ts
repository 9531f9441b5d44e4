import { expect, test } from '@jest/globals';
import { noMetrics } from '../../campaign/outcome.ts';
import { scoreOn } from '../../evaluation/objective.ts';

const download = { workload: 'bulk' };
const periodic = { workload: 'requests', everyS: 1 };
const measured = (given) => {
  const readings = { throughputKbps: 1000, ...given };
  return { ...noMetrics, ...readings, readings };
};

function score(terms, own, stock, { flows = [download, download], aims = {} } = {}) {
  const searched = { terms, scenario: { rttMs: 40, flows } };
  return scoreOn({ searched }, measured(own), measured(stock), { latencyWeight: 10, ...aims });
}

test.each([
  ['throughputKbps', 1200, 1000, 0.2],
  ['latencyP90Ms', 150, 100, -0.5],
  ['latencyP90Ms', 9000, 100, -4],
  ['lossRate', 0.01, 0.04, 0.03],
  ['queueDelayP95Ms', 10, 60, 0.5],
  ['longestStallMs', 60, 10, -0.2],
  ['share', 0.45, 0.8, 0.25],
  ['share', 0.1, 0.8, -0.1],
])("%s of %d against stock's %d gains %d", (metric, own, stock, gain) => {
  expect(score({ [metric]: 1 }, { [metric]: own }, { [metric]: stock })).toBeCloseTo(gain, 9);
});

test('terms add up by their weights, and one that does not apply adds nothing', () => {
  const terms = { throughputKbps: 2, lossRate: 10, latencyMs: 5 };
  expect(score(terms, { throughputKbps: 1100, lossRate: 0.05 }, { lossRate: 0 })).toBeCloseTo(0.2 - 0.5, 9);
});

test.each([[[periodic, periodic]], [[periodic, { ...download, controller: 'cubic' }]]])(
  'a flow that takes only what it asks for gains nothing by its share',
  (flows) => expect(score({ share: 1 }, { share: 0.6 }, { share: 0.4 }, { flows })).toBe(0),
);

test('delivering nothing earns nothing for an empty queue, and a scenario where stock delivers nothing has no score', () => {
  const [silent, busy] = [{ throughputKbps: 0, queueDelayP95Ms: 0 }, { queueDelayP95Ms: 100 }];
  expect(score({ queueDelayP95Ms: 2 }, silent, busy)).toBe(-8);
  expect(score({ queueDelayP95Ms: 2 }, busy, silent)).toBeNull();
});

test('a broken cap takes the gain away', () => {
  const scoreAt = (lossRate) =>
    score({ throughputKbps: 1 }, { throughputKbps: 1500, lossRate }, {}, { aims: { maxLossRate: 0.02 } });
  expect([scoreAt(0.01), scoreAt(0.03)]).toEqual([0.5, 0]);
});
