import { expect, test } from '@jest/globals';
import { groundOf, headlineOf, headlineWithoutResult, realTimeOf } from '../../report/headline.ts';
import { repairedShare } from '../../report/repaired-share.ts';

const comparisons = {
  better: { mean: 0.2, verdict: 'better' },
  unclear: { mean: 0.1, verdict: 'unclear' },
  level: { mean: -0.01, verdict: 'unclear' },
  worse: { mean: -0.2, verdict: 'worse' },
  none: null,
};

test.each([
  ['better better better', 'Patch 01234567 beats stock, the tuned baseline and Cubic.'],
  ['better none better', 'Patch 01234567 beats stock and Cubic.'],
  ['better unclear better', 'The tuned baseline may be as good as patch 01234567, though the patch beats stock.'],
  ['better unclear worse', 'Cubic is better than patch 01234567, though the patch beats stock.'],
  ['unclear better better', 'No patch is shown to beat stock.'],
  [
    'unclear worse worse',
    'No patch is shown to beat stock, and the tuned baseline and Cubic are better than patch 01234567.',
  ],
  ['level better better', 'Nothing beat stock.'],
])('%s against stock, tuned and Cubic: %s', (verdicts, headline) => {
  const [stock, tuned, cubic] = verdicts.split(' ').map((name) => comparisons[name]);
  expect(headlineOf('0123456789abcdef', { stock, tuned, cubic }, '')).toBe(headline);
});

test('a patch that is no better than mending the plain bugs is called so', () => {
  const against = { stock: comparisons.better, repaired: comparisons.level, cubic: comparisons.better };
  expect(headlineOf('0123456789abcdef', against, '')).toMatch(/^Repaired BBR may be as good as patch 01234567/);
});

test.each([
  [0.4, 0.3, "+0.300, which is 75% of the best patch's +0.400."],
  [0.2, 0.3, 'the best patch adds nothing to that.'],
  [0.2, -0.1, 'it gains nothing here.'],
])('the share of a gain of %d that plain fixes of %d give', (best, repaired, ending) => {
  expect(repairedShare(best, repaired).slice(-ending.length)).toBe(ending);
});

test('regressions come before the verdict, and two of them by name', () => {
  const against = { stock: comparisons.better, tuned: null, cubic: comparisons.better };
  const headline = (...harms) => headlineOf('0123456789abcdef', against, '', harms);
  expect(headline('is starved by Cubic')).toBe('Patch 01234567 is starved by Cubic. The patch beats stock and Cubic.');
  expect(headline('a', 'b', 'c', 'd')).toMatch(/^Patch 01234567 a, b and has 2 more regressions. The/);
});

test.each([
  [null, 1, 'better', " in virtual time on the search's own traces", 'has not confirmed'],
  ['virtual', 1, 'better', ' in virtual time', 'has not confirmed'],
  ['realtime', 0, 'better', " on the search's own traces", 'time confirmed'],
  ['mahimahi', 1, 'better', '', 'time confirmed'],
  ['realtime', 1, 'unclear', '', 'did not confirm'],
])('verified under %s with %i held out and %s than stock', (backend, heldOut, stock, ground, answer) => {
  const campaign = { heldOut: Array(heldOut), config: { verify: { finalists: 1 } } };
  const evidence = {
    verification: backend && { backend },
    against: { stock: comparisons[stock] },
    baseline: { campaign },
  };
  expect([groundOf(evidence), realTimeOf(evidence).answer]).toEqual([ground, expect.stringContaining(answer)]);
});

test.each([
  [{ state: 'paused' }, 'No result yet'],
  [{ state: 'cancelled' }, 'was cancelled'],
  [{ state: 'finished', generated: 9, compiled: 0 }, 'Nothing beat stock: no reply compiled'],
  [{ state: 'finished', generated: 9, compiled: 5, verification: {} }, 'every finalist failed'],
])('without a best candidate, %j', (status, words) => {
  expect(headlineWithoutResult(status)).toContain(words);
});
