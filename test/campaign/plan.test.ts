import { expect, test } from '@jest/globals';
import { planOf } from '../../campaign/plan.ts';
import { parseCampaign } from '../../campaign/read-campaign.ts';
import { turnAt, turnCounts } from '../../proposers/turns.ts';
import { readInputs } from '../../search/admission/read-inputs.ts';

function repliesOf(search, candidatesPerReply) {
  const traces = [{ domain: 'd', synthetic: { count: 2, meanMbps: 1 } }];
  const config = parseCampaign({ traces, proposers: [{ offline: true }], search }, '.');
  return planOf(readInputs(config, () => {}).setup, candidatesPerReply).replies;
}

test('the parents grow with the candidates, round by round', () => {
  // After each round there are 1, 1.25, 1.5, 2, 2.5 and 3.25 candidates.
  const replies = [0, 1, 2, 3, 4, 5, 6].map((rounds) =>
    repliesOf({ samples: 4, parents: 3, variants: 1, rounds }, 0.25),
  );
  expect(replies).toEqual([4, 5, 6, 8, 10, 13, 16]);
});

test('requirements add their gates, their limits and a challenge to two leaders in each later round', () => {
  const plan = (more) => {
    const traces = [{ domain: 'd', synthetic: { count: 5, meanMbps: 1 } }];
    const search = { samples: 20, rounds: 3, parents: 2, variants: 5, passes: 0, strip: false };
    const config = parseCampaign({ traces, proposers: [{ offline: true }], search, ...more }, '.');
    return planOf(readInputs(config, () => {}).setup, 1);
  };
  const plain = plan({});
  expect(plain).toMatchObject({ finalists: 3, checks: { glancedGates: 0, limitEvaluations: 0, challenges: 0 } });
  const limited = plan({ require: { limits: [{ metric: 'lossRate', max: 0.1 }] } });
  expect(limited.evaluations - plain.evaluations).toBe(50 * 3);
  const { checks, evaluations } = plan({ require: { suite: 'standard' } });
  expect(checks.challenges).toBe(6);
  expect(checks.comparedGates).toBeGreaterThanOrEqual(8 * 49);
  expect(evaluations - plain.evaluations).toBe(checks.glancedGates + checks.comparedGates);
});

test('a thousand million rounds are planned without counting through them', () => {
  expect(repliesOf({ samples: 10, parents: 5, variants: 2, rounds: 1e9 }, 0.9)).toBe(10 + 1e10);
});

test("the proposers' turns are counted as they are given", () => {
  const capacities = [2, Infinity, 5, Infinity];
  for (let turns = 1; turns < 30; turns++) {
    const given = Array.from({ length: turns }, (_, turn) => turnAt(capacities, turn).proposer);
    expect(turnCounts(capacities, turns)).toEqual(capacities.map((_, one) => given.filter((to) => to === one).length));
  }
});
