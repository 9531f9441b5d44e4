import { expect, test } from '@jest/globals';
import { groundOf, headlineOf, headlineWithoutResult, realTimeOf } from '../../report/headline.ts';
import { repairedShare } from '../../report/repaired-share.ts';
import { scrutinyPredicates } from '../../report/scrutiny.ts';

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
  const headline = (...harms) => headlineOf('0123456789abcdef', against, '', { harms });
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
    baseline: { campaign, conditions: [{}] },
  };
  expect([groundOf(evidence), realTimeOf(evidence).answer]).toEqual([ground, expect.stringContaining(answer)]);
});

test.each([
  [{ state: 'paused' }, 'No result yet'],
  [{ state: 'cancelled' }, 'was cancelled'],
  [{ state: 'finished', generated: 9, compiled: 0 }, 'Nothing beat stock: no reply compiled'],
  [{ state: 'finished', generated: 9, compiled: 5, verification: {} }, 'every finalist failed'],
])('without a best candidate, %j', (status, words) => {
  expect(headlineWithoutResult({ ranking: [], ...status })).toContain(words);
});

test('what regressed in the suite and the challenge is named, however many other regressions there are', () => {
  const headline = (names, finds, harms) => {
    const suite = { name: 'standard', regressions: names.map((name) => ({ name })) };
    const scrutiny = scrutinyPredicates({ suite, challenge: { finds } });
    return headlineOf('0123456789abcdef', { stock: comparisons.better }, '', { harms, scrutiny });
  };
  expect(headline([], [], [])).toBe('Patch 01234567 beats stock.');
  expect(headline(['thin'], [], [])).toBe(
    'Patch 01234567 regresses on “thin” of the standard suite. The patch beats stock.',
  );
  expect(headline(['x', 'y', 'z'], [{}], ['a', 'b', 'c'])).toMatch(
    /^Patch 01234567 a, regresses on 3 scenarios of the standard suite, has 1 counterexample and has 2 more regressions/,
  );
});

test('it does not say that nothing beat stock where a higher score was ruled out', () => {
  expect(headlineOf('0123456789abcdef', { stock: comparisons.level }, '', { somePassedOver: true })).toBe(
    'Nothing that meets the requirements beat stock.',
  );
});

test.each([
  ['finished', 4, null, 'No candidate meets the requirements. The nearest'],
  ['running', 4, null, 'No candidate meets the requirements so far. The nearest'],
  ['finished', 1, {}, 'No finalist meets the requirements. The first'],
])('%s with %i of 4 ruled out in the search', (state, ruledOut, verification, opening) => {
  const breaches = [
    { requirement: 'suite', name: 'thin' },
    { requirement: 'limit', name: 'loss at most 1%' },
  ];
  const ranking = [{ id: '0123456789abcdef', breaches }];
  expect(headlineWithoutResult({ state, ranking, verification, requirements: { judged: 4, ruledOut } })).toBe(
    `${opening}, patch 01234567, breaks the limit “loss at most 1%” and regresses on “thin”.`,
  );
});
