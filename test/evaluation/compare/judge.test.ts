import { describe, expect, test } from '@jest/globals';
import { judgeFigures, judgeOutcomes } from '../../../evaluation/compare/judge.ts';
import { defaultMargins } from '../../../evaluation/compare/margins.ts';
import { verdictOn } from '../../../evaluation/compare/verdict.ts';
import { seededRandom } from '../../../statistics/random.ts';

const standard = { margins: defaultMargins, chances: 800, maxRuns: 80 };
const named = (flows) => ({ name: 'path', scenario: { seconds: 20, rttMs: 40, down: {}, flows } });
const alone = named([{ workload: 'bulk' }]);
const besideCubic = named([{ workload: 'bulk' }, { workload: 'bulk', controller: 'cubic' }]);
const times = (runs, make) => Array.from({ length: runs }, (_, run) => make(run));
const download = (throughputKbps, link = {}, longestStallMs = 50) => ({
  link: { lossRate: 0, queueDelayP95Ms: 10, ...link },
  flows: [{ throughputKbps, longestStallMs }],
});
const judge = (scenario, runs, baseline, candidate, own = standard) =>
  judgeFigures(scenario, { baseline: times(runs, baseline), candidate: times(runs, candidate) }, own);
const regressionsOf = ({ comparison }) =>
  verdictOn([comparison]).regressions.map(({ metric, flow }) => `${metric} ${flow}`);

describe('a lone download', () => {
  const stock = (run) => download(10_000 + 20 * (run % 3));

  test('within the margin it is cleared at the first look', () => {
    const { comparison, isOpen } = judge(alone, 5, stock, () => download(9700));
    expect([comparison.state, isOpen]).toEqual(['same', false]);
  });

  test('beyond the margin it needs ten runs to fail', () => {
    const slow = () => download(9000);
    expect(judge(alone, 5, stock, slow)).toMatchObject({ comparison: { state: 'unclear' }, isOpen: true });
    const [worst] = judge(alone, 10, stock, slow).comparison.metrics;
    expect(worst).toMatchObject({ metric: 'throughputKbps', state: 'regression', difference: -1018, runs: 10 });
    expect(worst.harm).toBeCloseTo(1018 / 500.9);
    expect(worst.low).toBeLessThan(-1018);
    expect(worst.high).toBeLessThan(-worst.margin);
  });

  test('a gain that only the ordinary interval shows is no worse, and its interval says so', () => {
    const { metrics } = judge(alone, 5, stock, (run) => download(11_000 + 100 * run)).comparison;
    const { state, low, margin } = metrics.find(({ metric }) => metric === 'throughputKbps');
    expect(state).toBe('same');
    expect(low).toBeLessThan(margin);
  });

  test('a wider margin lets it pass', () => {
    const margins = { ...defaultMargins, throughputKbps: { relative: 0.15, absolute: 0 } };
    expect(regressionsOf(judge(alone, 10, stock, () => download(9000), { ...standard, margins }))).toEqual([]);
  });

  test('a gain does not cancel a regression', () => {
    const judged = judge(alone, 10, stock, () => download(20_000, { queueDelayP95Ms: 25 }));
    expect(regressionsOf(judged)).toEqual(['queueDelayP95Ms null']);
    expect(judged.comparison.metrics.find(({ metric }) => metric === 'throughputKbps').state).toBe('improvement');
  });

  test('a queue delay that triples and stays small beside the RTT passes', () => {
    const waiting = (queueDelayP95Ms) => () => download(10_000, { queueDelayP95Ms });
    expect(regressionsOf(judge(alone, 10, waiting(2), waiting(6)))).toEqual([]);
  });

  test('more comparisons ask for more evidence', () => {
    const noisy = (run) => download(run % 2 ? 8300 : 9500);
    const states = [1, 800].map((chances) => judge(alone, 10, stock, noisy, { ...standard, chances }).comparison.state);
    expect(states).toEqual(['regression', 'unclear']);
  });

  test('a difference that sits on the margin gets no runs that could not settle it', () => {
    const judged = judge(alone, 20, stock, (run) => download(run % 2 ? 9030 : 10_030));
    expect(judged).toMatchObject({ comparison: { state: 'unclear' }, isOpen: false });
  });

  test('a rare stall is followed up, and fails once it recurs', () => {
    const stalling = (run) => download(10_000, {}, run % 6 === 2 ? 3000 : 50);
    expect(judge(alone, 20, stock, stalling)).toMatchObject({ comparison: { state: 'unclear' }, isOpen: true });
    expect(judge(alone, 40, stock, stalling).comparison.failure).toMatchObject({ kind: 'stalled', run: 2 });
    expect(judge(alone, 40, stalling, (run) => stalling(run + 1)).comparison.failure).toBeNull();
  });

  test('of 2,000 copies of a controller with two modes, none fails at any look', () => {
    const random = seededRandom('two modes');
    const draw = () => download((random() < 0.5 ? 5000 : 10_000) + 50 * random());
    const fails = () => [10, 20].some((runs) => judge(alone, runs, draw, draw).comparison.state === 'regression');
    expect(times(2000, fails).filter(Boolean)).toEqual([]);
  });
});

test.each([
  [0.85, 0.5, []],
  [0.85, 0.35, []],
  [0.2, 0.6, []],
  [0.44, 0.17, ['share 0']],
  [0.85, 0.1, ['share 0']],
  [0.5, 0.7, ['share 1']],
  [0.85, 0.95, ['share 1']],
])('beside Cubic, a share that goes from %d to %d fails on %j', (before, after, expected) => {
  const sharing = (own) => () => ({
    link: { lossRate: 0, queueDelayP95Ms: 400 * (1 - own) },
    flows: [own, 1 - own].map((share) => ({ share, throughputKbps: 10_000 * share, longestStallMs: 50 })),
  });
  expect(regressionsOf(judge(besideCubic, 10, sharing(before), sharing(after)))).toEqual(expected);
});

test('requests that are never answered are slow, not missing', () => {
  const answered = (latencyMs) => () => ({ link: {}, flows: [{ throughputKbps: 100, latencyMs, latencyP90Ms: 50 }] });
  const judged = judge(named([{ workload: 'requests' }]), 10, answered(45), answered(null));
  expect(regressionsOf(judged)).toEqual(['latencyMs 0']);
});

test("the candidate's crash fails, and the baseline's leaves no verdict", () => {
  const fine = times(5, () => ({ status: 'ok', figures: download(10_000) }));
  const crashing = fine.with(3, { status: 'crashed', reason: 'it divided by zero' });
  const verdictOf = (paired) => verdictOn([judgeOutcomes(alone, paired, standard).comparison]);
  expect(verdictOf({ candidate: crashing, baseline: fine })).toMatchObject({
    verdict: 'fail',
    regressions: [{ scenario: 'path', metric: 'crashed' }],
    scenarios: [{ failure: { run: 3 } }],
  });
  expect(verdictOf({ candidate: fine, baseline: crashing })).toMatchObject({ verdict: null, regressions: [] });
});
