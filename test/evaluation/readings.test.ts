import { expect, test } from '@jest/globals';
import { readingsOf, readingsThatApply } from '../../evaluation/readings.ts';

const scenarioOf = (...flows) => ({ seconds: 10, rttMs: 40, down: { trace: 't', queueBytes: 9000 }, flows });
const [download, requests] = [{ workload: 'bulk' }, { workload: 'requests' }];
const cubic = { ...download, controller: 'cubic' };

test.each([
  ['latencyP90Ms', [download, requests], [download, { ...requests, controller: 'cubic' }]],
  ['share', [download, cubic], [download]],
  ['cubicHarm', [download, cubic], [requests, cubic]],
  ['fairness', [download, download], [download, requests]],
  ['throughputKbps', [requests], [cubic, { workload: 'constant', mbps: 1 }]],
])('%s applies only to some flows', (metric, having, lacking) => {
  expect(readingsThatApply(scenarioOf(...having))).toContain(metric);
  expect(readingsThatApply(scenarioOf(...lacking))).not.toContain(metric);
});

test("a reading is the mean over the runs and the candidate's own flows, and throughput is that of its downloads", () => {
  const run = (kbps, lossRate) => ({
    link: { lossRate },
    flows: [
      { throughputKbps: kbps, share: 0.5 },
      { throughputKbps: 3 * kbps, share: 0.3 },
      { throughputKbps: 9999, share: 0.1 },
      { throughputKbps: 7, share: 0.1, latencyP90Ms: kbps / 2 },
    ],
  });
  expect(readingsOf(scenarioOf(download, { ...download }, cubic, requests), [run(100, 0.02), run(200, null)])).toEqual({
    throughputKbps: 300,
    latencyP90Ms: 75,
    share: 0.4,
    cubicHarm: 0.6666667,
    lossRate: 0.02,
  });
});

test('a flow that got no response waited for all of its time', () => {
  const run = { link: {}, flows: [{ throughputKbps: null, latencyMs: null }] };
  expect(readingsOf(scenarioOf({ ...requests, startS: 4 }), [run])).toEqual({ throughputKbps: 0, latencyMs: 6000 });
});
