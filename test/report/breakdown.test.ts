import { expect, test } from '@jest/globals';
import { breakdownOf } from '../../report/breakdown/breakdown.ts';
import { effects, intervalAcross } from '../../report/breakdown/effects.ts';
import { explainCondition } from '../../report/breakdown/explain.ts';
import { harmsInCompany } from '../../report/breakdown/harms.ts';
import { evenShares, evidenceWith } from '../support/evidence.js';

const regressionsOf = (evidence) => breakdownOf(evidence).harms.filter(({ isRegression }) => isRegression);
const plain = (text) => text.replaceAll('\u00a0', ' ');

test('a condition with equal throughput and less queue delay says that its loss is the latency of requests', () => {
  const [worst] = breakdownOf(evidenceWith(() => ({ latencyMs: 41.904, queueDelayP95Ms: 20 }))).cases;
  expect(plain(explainCondition(worst))).toBe(
    "Its utility there, -0.476, is -0.476 from the latency of requests (41.9 ms against stock's 40.0 ms, at a weight of 10).",
  );
});

test.each([
  [{ throughputKbps: 1500, lossRate: 0.15 }, { lossWeight: 2 }, [0.5, 0, -0.2, 0], '-0.200 from loss (15.0% against'],
  [{ throughputKbps: 1500, lossRate: 0.15 }, { maxLossRate: 0.1 }, [0.5, 0, -0.5], '-0.500 as it is above utility.max'],
  [{ latencyMs: 120 }, {}, [0, -20, 9], '+9.000 from the floor'],
  [{ latencyMs: null }, {}, [0, 0, -11], '-11.000 as it delivered nothing'],
])('the terms of %j under %j', (figures, aims, values, words) => {
  const [worst] = breakdownOf(evidenceWith(() => figures, aims)).cases;
  expect(worst.terms.map(({ value }) => value)).toEqual(values.map((value) => expect.closeTo(value, 9)));
  expect(explainCondition(worst)).toContain(words);
});

test('conditions are divided by what varies, with queues as the multiples that the campaign asked for', () => {
  const { divisions, cases } = breakdownOf(evidenceWith(() => ({})));
  expect(divisions.map(({ groups }) => groups.slice(0, 2).map(({ label }) => label))).toEqual([
    ['lte', 'wifi'],
    ['RTT 40 ms', 'RTT 100 ms'],
    ['queue 0.5 BDP', 'queue 4 BDP'],
    ['lte, RTT 40 ms, queue 0.5 BDP', 'lte, RTT 40 ms, queue 4 BDP'],
  ]);
  for (const { place, condition } of cases) expect(place.queue).toBe(`queue ${condition.multiple} BDP`);
});

test('the one group that loses is a regression, though every coarser group gains', () => {
  const evidence = evidenceWith(({ domain, rttMs, multiple, number }) => ({
    throughputKbps: number + (domain === 'wifi' && rttMs === 40 && multiple === 4 ? 800 : 1400),
  }));
  expect(regressionsOf(evidence).map(({ predicate }) => predicate)).toEqual([
    'scores below stock on “wifi, RTT 40 ms, queue 4 BDP”',
  ]);
});

test('more loss and longer queues are regressions with intervals, and small rises are not', () => {
  const rising = ({ number }) => ({ lossRate: 0.08, queueDelayP95Ms: 100 + number });
  expect(regressionsOf(evidenceWith(rising)).map(({ detail }) => plain(detail))).toEqual([
    expect.stringMatching(/^It keeps longer queues: \+22.5 ms \(\+21.* to \+2.*stock's 80 ms.$/),
    expect.stringMatching(/^It loses more packets: \+3.0 points/),
  ]);
  expect(breakdownOf(evidenceWith(() => ({ lossRate: 0.052, queueDelayP95Ms: 83 }))).harms).toEqual([]);
});

test('windows of one recording are one piece of evidence', () => {
  const change = ({ number }) => ({ lossRate: 0.05 + 0.01 * (number >> 1) });
  const widthWith = (recordingOf) => {
    const evidence = evidenceWith(change, {}, recordingOf);
    const { low, high, recordings } = intervalAcross(evidence.baseline, breakdownOf(evidence).cases, effects.at(-1));
    return { width: high - low, recordings };
  };
  const [apart, together] = [widthWith(), widthWith((trace) => trace.replace(/\d/, (digit) => digit >> 1))];
  expect([apart.recordings, together.recordings]).toEqual([12, 6]);
  expect(together.width).toBeGreaterThan(1.4 * apart.width);
});

test.each([
  [{ shareAgainstCubic: 0.45 }, []],
  [{ shareAgainstCubic: null, latecomerShare: null, longThroughputChange: null }, []],
  [{ shareAgainstCubic: 0.17 }, ['is starved by Cubic']],
  [{ shareAgainstCubic: 0.35 }, ['gives way to Cubic']],
  [{ shareAgainstCubic: 0.7 }, ['crowds out Cubic']],
  [{ shareAgainstCubic: 0.8 }, ['starves Cubic']],
  [{ latecomerShare: 0.2, longThroughputChange: -0.1 }, ['starves a copy of itself', 'is slower in long downloads']],
])('in company, %j is %j', (own, predicates) => {
  expect(harmsInCompany({ ...evenShares, ...own }, evenShares).map(({ predicate }) => predicate)).toEqual(predicates);
});

test('the weight of the tail changes no interval of a metric', () => {
  const [without, withTail] = [{}, { tailWeight: 0.5 }].map((aims) => {
    const evidence = evidenceWith(({ number }) => ({ lossRate: 0.01 * number }), aims);
    return intervalAcross(evidence.baseline, breakdownOf(evidence).cases, effects.at(-1));
  });
  expect(withTail).toEqual(without);
});
