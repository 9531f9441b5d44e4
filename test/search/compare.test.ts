import { expect, test } from '@jest/globals';
import { compare } from '../../search/compare.ts';

/** 24 traces whose gain is set by their place among eight, cut from so many recordings. */
function comparisonOver(recordings) {
  const gains = Array.from({ length: 24 }, (_, trace) => [0.3, -0.2, 0.25, 0.2, -0.1, 0.3, -0.15, 0.2][trace % 8]);
  const conditions = gains.map((_, trace) => ({
    domain: 'd',
    trace: `t${trace}`,
    recording: `r${trace % recordings}`,
  }));
  const campaign = { config: { seed: 1, utility: {} } };
  return compare({ campaign, conditions }, gains, Array(24).fill(0), 1);
}

test('windows of one recording count as one piece of evidence', () => {
  expect(comparisonOver(24)).toMatchObject({ traces: 24, recordings: 24, verdict: 'better' });
  expect(comparisonOver(8)).toMatchObject({ traces: 24, recordings: 8, verdict: 'unclear', low: expect.any(Number) });
  expect(comparisonOver(3)).toMatchObject({ traces: 24, recordings: 3, verdict: 'unclear', low: null });
});
