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
