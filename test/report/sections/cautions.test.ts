import { expect, test } from '@jest/globals';
import { cautionsOf } from '../../../report/sections/cautions.ts';

const stock = {
  lossRate: 0.05,
  queueDelayP95Ms: 80,
  shareAgainstCubic: 0.6,
  latecomerShare: 0.5,
  longThroughputChange: 0,
};

function cautions(best, { warnings = [], placings = [] } = {}) {
  const verification = { finalists: [{ id: 'best', warnings }], notes: [] };
  return cautionsOf({
    status: { state: 'finished', best: { id: 'best' }, verification, proposers: [], notes: [] },
    evidence: {
      verification,
      stock,
      best: { id: 'best', utilities: [0.1, null, 0], brokenCaps: [], ...stock, ...best },
    },
    placings,
  });
}

test('a patch that behaves much as stock does, or was not measured in company, needs no caution', () => {
  expect(cautions({ lossRate: 0.052, queueDelayP95Ms: 83, shareAgainstCubic: 0.45 })).toEqual([]);
  expect(cautions({ shareAgainstCubic: null, latecomerShare: null, longThroughputChange: null })).toEqual([]);
});

test.each([
  [{ brokenCaps: ['maxLossRate', 'maxLossRate'] }, 'above utility.maxLossRate on 2 of 2 conditions'],
  [{ lossRate: 0.08 }, 'more packets than stock: 8.0% against 5.0%'],
  [{ queueDelayP95Ms: 100 }, 'longer queues than stock: 100 ms against 80 ms'],
  [{ shareAgainstCubic: 0.8 }, 'crowds out a Cubic flow'],
  [{ shareAgainstCubic: 0.2 }, 'gives way to a Cubic flow'],
  [{ latecomerShare: 0.2 }, 'less evenly'],
  [{ longThroughputChange: -0.1 }, '60 s it is slower than stock: -10.0%'],
  [{ utilities: [0.1, null, -0.2] }, 'below stock on 1 of 2 conditions, at worst -0.200'],
])('%j is named', (best, words) => {
  expect(cautions(best)).toEqual([expect.stringContaining(words)]);
});

test("the audit's warnings are named, and the failures of those that ranked higher", () => {
  const placings = [
    { id: 'higher', confirmed: 0.5, failure: 'it overflows' },
    { id: 'best', confirmed: 0.4, failure: null },
    { id: 'lower', confirmed: 0.3, failure: 'it hangs' },
  ];
  expect(cautions({}, { warnings: ['a sum wraps'], placings })).toEqual([
    'The audit warns: a sum wraps',
    'higher ranked higher, but cannot win: it overflows',
  ]);
});
