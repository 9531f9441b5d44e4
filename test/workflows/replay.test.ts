import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from '@jest/globals';
import { DefaultLogger, Runtime, Worker } from '@temporalio/worker';
import { workflowRevision } from '../../campaign/work.ts';
import { workflowBundle } from '../../workers/bundle.ts';
import { root } from '../support/cli.js';

Runtime.install({
  logger: new DefaultLogger('ERROR'),
  telemetryOptions: { logging: { filter: { core: 'ERROR', other: 'ERROR' } } },
});
const path = join(root, `test/workflows/histories/revision-${workflowRevision}.json.gz`);
const histories = JSON.parse(gunzipSync(readFileSync(path)));

async function failuresOf(recorded) {
  const failures = [];
  for await (const { workflowId, error } of Worker.runReplayHistories(
    { workflowBundle: await workflowBundle() },
    recorded,
  )) {
    if (error) failures.push(`${workflowId}: ${error.message}`);
  }
  return failures;
}

// A change that fails here would hang running campaigns. Raise `workflowRevision`, and record its histories.
test('the workflows replay the histories of their revision', async () => {
  expect(new Set(histories.map(({ type }) => type))).toEqual(
    new Set(['ccforgeCampaign', 'ccforgeRound', 'ccforgeBatch', 'ccforgeConversation', 'ccforgeMeasure']),
  );
  expect(await failuresOf(histories)).toEqual([]);
});

test('a history in which another activity ran does not replay', async () => {
  const batch = histories.find(
    ({ type, history }) => type === 'ccforgeBatch' && JSON.stringify(history).includes('buildReplies'),
  );
  expect(await failuresOf([JSON.parse(JSON.stringify(batch).replace('buildReplies', 'somethingElse'))])).toHaveLength(
    1,
  );
});
