import { expect, test } from '@jest/globals';
import { fairnessOf, firstFlowShare, shareOf } from '../../evaluation/share.ts';

const flow = (firstByteMs, sliceBytes) => ({
  firstByteUs: firstByteMs * 1000,
  sliceBytes,
  sliceMs: 500,
  receivedBytes: sliceBytes.reduce((sum, bytes) => sum + bytes, 0),
});

test('a share counts only the time in which both flows download', () => {
  expect(firstFlowShare([flow(100, [999, 999, 30, 30]), flow(1100, [10, 10, 999, 999])])).toBeCloseTo(0.75);
  expect(firstFlowShare([flow(0, [100, 100]), flow(750, [100, 100])])).toBeCloseTo(0.5);
});

test('a starved flow has no share', () => {
  expect(firstFlowShare([flow(100, [5, 5]), flow(0, [0, 0])])).toBe(1);
  expect(firstFlowShare([flow(0, [0, 0]), flow(100, [5, 5])])).toBe(0);
  expect(firstFlowShare([flow(0, [0, 0]), flow(0, [0, 0])])).toBeNull();
});

test("shares count from the last start, and fairness is Jain's index over the downloads", () => {
  const scenario = {
    seconds: 2,
    flows: [{ workload: 'bulk' }, { workload: 'bulk', startS: 1 }, { workload: 'constant' }],
  };
  const flows = [
    { ...flow(0, [999, 999, 30, 30]), startUs: 0 },
    { ...flow(1500, [20, 999]), startUs: 1e6 },
    { ...flow(0, [10, 10, 10, 10]), startUs: 0 },
  ];
  expect(flows.map((each) => shareOf(each, flows, scenario))).toEqual([0.6, 0.2, 0.2]);
  expect(fairnessOf(flows, scenario)).toBe(0.8);
});
