import { expect, test } from '@jest/globals';
import { evaluateScenarios } from '../../evaluation/evaluate-patches.ts';

const link = { mbps: 8, queueBytes: 2_000_000 };
const download = { seconds: 4, rttMs: 20, flows: [{ workload: 'bulk' }] };
const requests = { seconds: 2, rttMs: 100, down: link, flows: [{ workload: 'requests' }] };

function measure(candidate, scenarios, backend) {
  const named = scenarios.map((scenario, index) => ({ name: String(index), ...scenario }));
  return evaluateScenarios([candidate], { scenarios: named, runs: 1, backend });
}

test.each(['virtual', 'realtime'])('under %s, Cubic slows for ECN marks with no loss', async (backend) => {
  const [unmarked] = await measure('cubic', [{ ...download, down: link }]);
  const [marked] = await measure('cubic', [{ ...download, down: { ...link, aqm: 'codel', ecn: true } }], backend);
  expect(marked).toMatchObject({ status: 'ok', lossRate: 0 });
  expect(marked.markRate).toBeGreaterThan(0);
  expect(marked.queueDelayP95Ms).toBeLessThan(unmarked.queueDelayP95Ms / 2);
});

test('a policer caps a download, and what it drops is loss', async () => {
  const down = { ...link, policer: { mbps: 2, burstBytes: 20_000 } };
  const [{ lossRate, flows }] = await measure('stock', [{ ...download, down }]);
  expect(flows[0].throughputKbps).toBeLessThan(2040);
  expect(lossRate).toBeGreaterThan(0.01);
});

test('loss by chance is counted apart', async () => {
  const down = { ...link, burstLoss: { share: 0.05, meanPackets: 2 } };
  const [{ lossRate, chanceLossRate }] = await measure('stock', [{ ...download, down }]);
  expect(lossRate).toBe(0);
  expect(chanceLossRate).toBeCloseTo(0.05, 1);
});

test('responses follow an RTT that falls, and are not taken for cheating', async () => {
  const [row] = await measure('stock', [{ ...requests, rttSteps: [{ atS: 0.5, rttMs: 20 }] }]);
  expect(row.status).toBe('ok');
  expect(row.flows[0].latencyMs).toBeLessThan(30);
});
