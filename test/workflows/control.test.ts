import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from '@jest/globals';
import { Client } from '@temporalio/client';
import { sql } from 'kysely';
import { parseCampaign } from '../../campaign/read-campaign.ts';
import { review } from '../../search/admission/admit.ts';
import { readInputs } from '../../search/admission/read-inputs.ts';
import { recordState } from '../../search/state.ts';
import { getCampaign, updateCampaign } from '../../store/campaigns.ts';
import { openStore } from '../../store/open.ts';
import { CampaignClient } from '../../workers/client.ts';
import { until } from '../support/cli.js';
import { scratch } from '../support/scratch.ts';
import { startTestServer } from '../support/test-server.js';
import { stubbedWorker } from './stubbed.js';

let server, folder, store, taskQueue, warnings, workers;
beforeAll(async () => (server = await startTestServer()));
afterAll(() => server.teardown());
beforeEach(async () => {
  [folder, taskQueue, warnings, workers] = [scratch(), randomUUID(), [], []];
  store = await openStore(join(folder, 'store.sqlite'));
});
afterEach(async () => {
  await Promise.all(workers.map((worker) => worker.stop()));
  await store.close();
});

const configOf = (rounds, budget = {}) => {
  const traces = [{ domain: 'd', synthetic: { count: 1, meanMbps: 1 } }];
  const settings = { proposers: [{ offline: true }], search: { rounds }, controls: { tuned: false }, budget };
  return parseCampaign({ name: 'c', traces, ...settings }, '.');
};

function campaigns(namespace = 'default') {
  const client = new Client({ connection: server.connection, namespace });
  return new CampaignClient({ client, store, taskQueue, warn: (message) => warnings.push(message) });
}

async function work({ namespace = 'default', ...settings } = {}) {
  workers.push(await stubbedWorker({ connection: server.nativeConnection, namespace, taskQueue, store, ...settings }));
  return workers.at(-1);
}

/** Starts the campaign, and returns its worker once that is held. */
async function startHeld(config, settings) {
  const worker = await work(settings);
  await campaigns(settings.namespace).start(config);
  await until(`it reaches ${settings.holdAt}`, () => worker.calls.includes(settings.holdAt));
  // The stubs build nothing, and a campaign without controls counts as new.
  await updateCampaign(store.db, 'c', { controls: { stockId: 'stock' } });
  return worker;
}

const editOnly = async (config) => (await review(store.db, readInputs(config, console.error), console.error)).store();
const stateOf = async () => (await getCampaign(store.db, 'c')).state;

test('rounds that are raised during verification are run, without waiting for its end', async () => {
  const worker = await startHeld(configOf(0), { holdAt: 'verify' });
  const result = campaigns().result('c');
  await campaigns().start(configOf(2));
  await until('the search goes on', () => worker.calls.includes('round 2'));
  worker.release();
  expect(await result).toMatchObject({ state: 'finished', round: 2 });
  expect(worker.calls).toEqual(['round 0', 'verify', 'round 1', 'round 2', 'verify']);
  expect(warnings).toEqual([]);
});

test('a budget that is raised during verification is taken up, though the workflow was never told', async () => {
  const worker = await startHeld(configOf(1, { usd: 1 }), { holdAt: 'verify', spentAtUsd: 1 });
  await editOnly(configOf(1, { usd: 5 }));
  worker.release();
  expect(await campaigns().result('c')).toMatchObject({ state: 'finished', round: 1, reason: null });
  expect(worker.calls).toEqual(['round 0', 'verify', 'round 0', 'round 1', 'verify']);
});

test('the progress label decides nothing', async () => {
  const worker = await startHeld(configOf(1, { usd: 1 }), { holdAt: 'verify', spentAtUsd: 1 });
  await campaigns().pause('c');
  await updateCampaign(store.db, 'c', { progress: 'generate' });
  worker.release();
  await campaigns().resume('c');
  expect(await campaigns().result('c')).toMatchObject({ round: 0, reason: expect.stringContaining('budget.usd') });
  expect(worker.calls.filter((call) => call !== 'verify')).toEqual(['round 0']);
});

test.each([-30, 0, 10, 60])('cancel racing resume by %d ms never ends as failed', async (leadMs) => {
  const worker = await startHeld(configOf(0), { holdAt: 'round 0' });
  const waiting = campaigns()
    .result('c')
    .catch(() => undefined);
  await Promise.all([
    sleep(Math.max(0, -leadMs)).then(() => campaigns().cancel('c')),
    sleep(Math.max(0, leadMs)).then(() => campaigns().resume('c')),
  ]);
  worker.release();
  await waiting;
  await until('it has ended', async () => !(await campaigns().isOpen('c')));
  expect(['cancelled', 'finished']).toContain(await stateOf());
});

test('a cancellation that no worker has seen gives way to a later resume', async () => {
  await (await startHeld(configOf(1), { holdAt: 'round 1' })).stop();
  const result = campaigns().result('c');
  await campaigns().cancel('c');
  await campaigns().resume('c');
  await work();
  expect((await result).state).toBe('finished');
});

test('a workflow that has been replaced cannot record a state', async () => {
  await startHeld(configOf(0), { holdAt: 'round 0' });
  const campaign = await getCampaign(store.db, 'c');
  const workflowStartMs = campaign.workflowStartMs - 1;
  await recordState(store.db, campaign, { state: 'cancelled', reason: null, workflowStartMs });
  expect(await stateOf()).toBe('running');
});

test('a workflow that is terminated from outside has failed', async () => {
  await startHeld(configOf(0), { holdAt: 'round 0' });
  await server.client.workflow.getHandle(`c@${store.id}`).terminate('By an operator.');
  await expect(campaigns().result('c')).rejects.toThrow();
  expect(await campaigns().status('c')).toMatchObject({ state: 'failed', reason: 'By an operator.' });
});

test('a history that fits the store is gone on from, and a worker can be told from none', async () => {
  const first = await startHeld(configOf(1), { holdAt: 'round 1' });
  const runId = async () => (await server.client.workflow.getHandle(`c@${store.id}`).describe()).runId;
  const before = await runId();
  expect(await campaigns().hasWorker('c')).toBe(true);
  await first.stop();
  await campaigns().resume('c');
  expect(await campaigns().hasWorker('c')).toBe(false);
  expect([await runId(), warnings]).toEqual([before, []]);
});

test.each(['round 1', 'verify', 'the end'])('a backup of round 0 is restored under a history at %s', async (holdAt) => {
  const first = await startHeld(configOf(1), { holdAt: 'round 0' });
  await sql`vacuum into ${join(folder, 'backup.sqlite')}`.execute(store.db);
  await first.stop();
  const second = await work({ holdAt });
  await until('it goes on', async () => second.calls.includes(holdAt) || !(await campaigns().isOpen('c')));
  await second.stop();
  await store.close();

  store = await openStore(join(folder, 'backup.sqlite'));
  await campaigns().resume('c');
  expect(warnings).toEqual([expect.stringMatching(/is ahead of the store.*starts afresh from the store/)]);
  const third = await work();
  expect((await campaigns().result('c')).state).toBe('finished');
  expect(third.calls).toEqual(['round 0', 'round 1', 'verify']);
});

test('a history that is behind the store, or lost, is left behind', async () => {
  await (await startHeld(configOf(2), { holdAt: 'round 0' })).stop();
  await (await startHeld(configOf(2), { holdAt: 'round 2', namespace: 'other' })).stop();
  await campaigns().resume('c');
  expect(warnings).toEqual([expect.stringContaining('behind the store, or lost'), warnings[0]]);
  const worker = await work();
  await campaigns().result('c');
  expect(worker.calls).toEqual(['round 2', 'verify']);
});

test('a campaign that was stored before a key with a default existed is not taken as changed', async () => {
  await editOnly(configOf(1));
  const older = sql`json_remove(setup, '$.config.search.start', '$.config.utility.lossWeight', '$.config.network')`;
  await store.db.updateTable('campaigns').set({ setup: older }).execute();
  expect((await getCampaign(store.db, 'c')).config).toEqual(configOf(1));
  await expect(editOnly(configOf(1))).resolves.toBe(false);
});
