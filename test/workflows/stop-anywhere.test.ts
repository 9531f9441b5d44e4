import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { Worker } from '@temporalio/worker';
import fc from 'fast-check';
import { pino } from 'pino';
import { getCandidate } from '../../store/candidates.ts';
import { workflowBundle } from '../../workers/bundle.ts';
import { CampaignClient, ccforgePlugins, createServices, openStore, parseCampaign } from '../../workers/index.ts';
import { until } from '../support/cli.js';
import { startModelServer } from '../support/model-server.js';
import { checkProperty } from '../support/property.ts';
import { constantReply, seededReply } from '../support/replies.js';
import { scratch } from '../support/scratch.ts';
import { startTestServer } from '../support/test-server.js';

const price = { input: 2, output: 8 };
// It changes nothing in a run of two seconds, so stripping puts a shorter form in the winner's place.
const idleEdit = constantReply('kProbeRttTimeInUs', '210 * 1000');
const tokensIn = (text) => Math.ceil(text.length / 4);

let temporal, model, store, stopWorker;
let [runs, log] = [0, []];
beforeAll(async () => {
  // The campaigns share a store, and so only the first one compiles and measures.
  [temporal, store] = await Promise.all([startTestServer(), openStore(join(scratch(), 'store.sqlite'))]);
  model = await startModelServer(async (request) => {
    const text = seededReply(request).replace(/```\n$/, `$&\n${idleEdit}`);
    const prompt = request.body.messages.map(({ content }) => content).join('');
    log.push((tokensIn(prompt) * price.input + tokensIn(text) * price.output) / 1e6);
    return sleep(200, text);
  });
});
afterAll(async () => {
  await stopWorker?.(true);
  await Promise.all([temporal.teardown(), model.close(), store.close()]);
});

const configOf = (name) =>
  parseCampaign(
    {
      name,
      traces: [{ domain: 'slow', synthetic: { count: 2, meanMbps: 2 } }],
      load: { downloads: 1, downloadS: 2, requestsS: 1 },
      proposers: [
        { model: 'stand-in', baseUrl: model.baseUrl, concurrency: 2, maxTokens: 500, usdPerMillionTokens: price },
      ],
      search: { samples: 5, rounds: 1, parents: 2, variants: 2, passes: 0 },
      screening: { pilots: 2, conditions: 2, confirm: 2 },
      controls: { tuned: false },
      verify: { finalists: 0 },
      budget: { usd: 20 },
    },
    '.',
  );

/** A worker with all of ccforge's plugins, which awaits `afterStep` at the end of each activity. */
async function startWorker(taskQueue, afterStep) {
  const plugins = ccforgePlugins(createServices({ store, log: pino({ level: 'silent' }) }));
  const inbound = { execute: (input, next) => next(input).then((result) => afterStep().then(() => result)) };
  const worker = await Worker.create({
    ...{ connection: temporal.nativeConnection, taskQueue, plugins, workflowBundle: await workflowBundle() },
    interceptors: { activity: [() => ({ inbound })] },
    stickyQueueScheduleToStartTimeout: '1 second',
  });
  const running = worker.run();
  stopWorker = async (abandon) => {
    if (worker.getState() === 'RUNNING') worker.shutdown();
    if (abandon) plugins[0].abandonRequests();
    await running;
  };
}

/** Returns how many steps it took. */
async function runWithStops(stops) {
  const name = `campaign-${++runs}`;
  const client = new CampaignClient({ client: temporal.client, store, taskQueue: name });
  const standings = [];
  let abandoned = false;
  log = [];

  async function noteBest() {
    const { best } = await client.status(name);
    const { standing } = best ? await getCandidate(store.db, name, best.id) : { standing: -Infinity };
    // Null if its stripped form has taken over between those two reads.
    if (standing !== null) standings.push(standing);
  }

  async function expectBooksToMatch() {
    const [{ replies, spentUsd, maybeSpentUsd }] = (await client.status(name)).proposers;
    const billedUsd = log.reduce((sum, usd) => sum + usd, 0);
    expect(spentUsd).toBeLessThanOrEqual(billedUsd + 1e-9);
    expect(spentUsd + maybeSpentUsd).toBeGreaterThanOrEqual(billedUsd - 1e-9);
    if (!abandoned) expect([replies, maybeSpentUsd]).toEqual([log.length, 0]);
  }

  const hasFinished = async () => (await client.status(name)).state === 'finished';
  await client.start(configOf(name));
  for (const { steps, how } of stops) {
    const [lastStep, requests] = [standings.length + steps, log.length];
    await startWorker(name, noteBest);
    // Few steps have a request in flight, and those are the ones that can cost money, so each request is a stop too.
    await until('it stops', async () => standings.length >= lastStep || log.length > requests || hasFinished());
    // The campaign may have finished by now.
    if (how === 'pause' || how === 'cancel')
      await client[how](name).catch((error) => expect(error.message).toMatch(/is finished/));
    abandoned ||= how === 'abandon';
    await stopWorker(how === 'abandon');
    await noteBest();
    await expectBooksToMatch();
    await client.resume(name);
  }
  await startWorker(name, noteBest);
  const { best } = await client.result(name);
  await stopWorker();
  await expectBooksToMatch();
  expect(standings).toEqual(standings.toSorted((a, b) => a - b));
  return { best, steps: standings.length };
}

test('wherever a campaign is stopped, its best has not fallen and its books match what the server billed', async () => {
  const undisturbed = await runWithStops([]);
  expect(undisturbed.best.proposer).toBe('stripping');
  const stop = fc.record({
    steps: fc.noBias(fc.integer({ min: 1, max: Math.ceil(undisturbed.steps / 4) })),
    how: fc.constantFrom('shut down', 'abandon', 'pause', 'cancel'),
  });
  await checkProperty(
    fc.asyncProperty(fc.noShrink(fc.array(stop, { minLength: 12, maxLength: 12 })), async (stops) => {
      expect((await runWithStops(stops)).best).toEqual(undisturbed.best);
    }),
    1,
  );
}, 360_000);
