import { expect, test } from '@jest/globals';
import { breakdownOf } from '../../../report/breakdown/breakdown.ts';
import { cautionsOf } from '../../../report/sections/cautions.ts';
import { evidenceWith } from '../../support/evidence.js';

function cautions(evidence, { warnings = [], placings = [] } = {}) {
  const verification = { finalists: [{ id: 'best', warnings }], notes: [] };
  return cautionsOf({
    status: { state: 'finished', best: { id: 'best' }, verification, proposers: [], notes: [] },
    evidence: { ...evidence, verification },
    breakdown: breakdownOf(evidence),
    placings,
  });
}

test('a patch that behaves much as stock does needs no caution', () => {
  expect(cautions(evidenceWith(() => ({ lossRate: 0.052, queueDelayP95Ms: 83 })))).toEqual([]);
});

test("what may be harm comes first, then broken caps, the worst condition with its cause, and the audit's warnings", () => {
  const change = ({ trace, rttMs }) => (trace === 'lte-0' && rttMs === 40 ? { latencyMs: 42, lossRate: 0.06 } : {});
  expect(cautions(evidenceWith(change, { maxLossRate: 0.055 }), { warnings: ['a sum wraps'] })).toEqual([
    expect.stringMatching(/^It scores below stock: -0.021 .* may be chance. The term for latency is -0.021.$/),
    'It is above utility.maxLossRate on 2 of 48 conditions.',
    expect.stringMatching(/^It scores below stock on 2 of 48 conditions. The worst is lte.lte-0 .* from the latency/),
    'The audit warns: a sum wraps',
  ]);
});

test('the failures of those that ranked higher are named', () => {
  const placings = [
    { id: 'higher', confirmed: 0.5, failure: 'it overflows' },
    { id: 'best', confirmed: 0.4, failure: null },
    { id: 'lower', confirmed: 0.3, failure: 'it hangs' },
  ];
  expect(
    cautions(
      evidenceWith(() => ({})),
      { placings },
    ),
  ).toEqual(['higher ranked higher, but cannot win: it overflows']);
});
