import { expect, test } from '@jest/globals';
import { refusedChange } from '../../campaign/changes.ts';
import { parseCampaign } from '../../campaign/read-campaign.ts';

function setupWith(proposer) {
  const config = parseCampaign({ traces: [{ domain: 'd', files: 'd' }], proposers: [proposer] }, '/campaigns');
  const saved = proposer.replies ? { count: 1, hash: proposer.replies.at(-1) } : null;
  return { config, conditions: [], heldOut: [], savedReplies: [saved] };
}

test.each([
  [{ model: 'm' }, { model: 'm', maxTokens: 9000, concurrency: 2 }, 1, undefined],
  [{ model: 'm' }, { model: 'm', temperature: 1 }, 1, 'proposers[0].temperature'],
  [{ model: 'm' }, { model: 'other', reasoningEffort: 'low' }, 0, undefined],
  [{ model: 'm' }, { command: 'c' }, 0, 'proposers[0].model'],
  [{ command: 'c' }, { command: 'c', cwd: 'elsewhere', timeoutS: 5 }, 1, undefined],
  [{ command: 'c' }, { command: 'other' }, 1, 'proposers[0].command'],
  [{ replies: 'here/a' }, { replies: 'there/a' }, 0, undefined],
  [{ replies: 'here/a' }, { replies: 'here/b' }, 0, 'proposers[0].replies'],
  [{ custom: 'c' }, { custom: 'other' }, 0, 'proposers[0].custom'],
])('from %j to %j after %s answers, the refused key is %s', (before, after, answers, refused) => {
  expect(refusedChange(setupWith(before), setupWith(after), [answers], 0)).toBe(refused);
});
