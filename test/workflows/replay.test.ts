import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from '@jest/globals';
import { DefaultLogger, Runtime, Worker } from '@temporalio/worker';
import { workflowBundle } from '../../workers/bundle.ts';
import { root } from '../support/cli.js';

Runtime.install({
  logger: new DefaultLogger('ERROR'),
  telemetryOptions: { logging: { filter: { core: 'ERROR', other: 'ERROR' } } },
});
const folder = join(root, 'test/workflows/histories');
const read = (name) => JSON.parse(gunzipSync(readFileSync(join(folder, name))));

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

// A change that fails here would break running campaigns. Guard it with Temporal's `patched`.
test.each(readdirSync(folder))("today's workflows replay %s", async (name) => {
  const recorded = read(name);
  expect(new Set(recorded.map(({ type }) => type))).toEqual(
    new Set(['ccforgeCampaign', 'ccforgeRound', 'ccforgeBatch', 'ccforgeMeasure']),
  );
  expect(await failuresOf(recorded)).toEqual([]);
});

test('a history in which another activity ran does not replay', async () => {
  const batch = read(readdirSync(folder)[0]).find(
    ({ type, history }) => type === 'ccforgeBatch' && JSON.stringify(history).includes('buildReplies'),
  );
  expect(await failuresOf([JSON.parse(JSON.stringify(batch).replace('buildReplies', 'somethingElse'))])).toHaveLength(
    1,
  );
});
