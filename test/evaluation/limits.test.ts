import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { judgeLimit } from '../../evaluation/limits.ts';
import { checkProperty } from '../support/property.ts';

const casesOf = (losses, domain = 'lab') =>
  losses.map((lossRate, index) => ({
    index,
    condition: { domain, trace: 'secret', rttMs: 10 * (index + 1), queueBytes: 9000 },
    own: { lossRate },
    stock: { lossRate: 0.02 },
  }));
const judge = (limit, cases) => judgeLimit({ metric: 'lossRate', over: 'each', ...limit }, cases);

test('a limit on each condition names those beyond it, the worst first, and no trace', () => {
  expect(judge({ max: 0.03 }, casesOf([0.04, 0.03, 0.08])).breach).toMatchObject({
    name: 'loss at most 3% on each condition',
    finding:
      'It is beyond that on 2 of 3 conditions. On lab, RTT 30 ms, a queue of 9000 bytes it is 8%, and 2% with stock.',
    rulesOut: true,
    conditions: [2, 0],
  });
});

test.each([
  [{ max: 0.05 }, false],
  [{ max: 0.049 }, true],
  [{ max: 0.031, over: 'mean' }, false],
  [{ max: 0.029, over: 'mean' }, true],
  [{ min: 0.01, max: 0.06 }, false],
  [{ min: 0.011, max: 0.06 }, true],
  [{ max: 2.6, of: 'stock' }, false],
  [{ max: 2.4, of: 'stock' }, true],
  [{ min: 1.6, of: 'stock', over: 'mean' }, true],
])('do losses of 1%% and 5%% break %j? %s', (limit, isBroken) => {
  expect(judge(limit, casesOf([0.01, 0.05])).breach !== undefined).toBe(isBroken);
});

test('other domains, and conditions without the metric, do not count', () => {
  const cases = [...casesOf([0.01, null]), ...casesOf([0.5], 'other')];
  expect(judge({ max: 0.03, domains: 'lab' }, cases)).toEqual({
    finding: 'It goes from 1% to 1%.',
    figures: expect.objectContaining({ conditions: 1 }),
  });
  expect(judge({ max: 0.03, domains: ['none'] }, cases)).toBeUndefined();
});

test('a candidate that answers no request on a trace breaks a ceiling on latency', () => {
  const cases = casesOf([0]).map((each) => ({ ...each, own: { latencyMs: null }, stock: { latencyMs: 100 } }));
  expect(judge({ metric: 'latencyMs', max: 2, of: 'stock' }, cases).breach).toMatchObject({ rulesOut: true });
});

test('a breach grows as any condition gets worse, also beyond a bound of 0, so the search has a slope', () => {
  const losses = fc.array(fc.integer({ min: 3, max: 50 }), { minLength: 1 });
  const limits = fc.record({ max: fc.constantFrom(0, 0.02), over: fc.constantFrom('each', 'mean') });
  checkProperty(
    fc.property(limits, losses, (limit, [first, ...others]) => {
      const sizeAt = (percent) => judge(limit, casesOf([percent, ...others].map((each) => each / 100))).breach.size;
      return sizeAt(first + 1) > sizeAt(first) && Number.isFinite(sizeAt(first));
    }),
  );
});
