import { expect, test } from '@jest/globals';
import { queueVerification } from '../../../search/finalists.ts';
import { searchEnd } from '../../../search/next-step.ts';
import { checkFirst } from '../../../search/requirements/first-checks.ts';
import { ruledOutStanding } from '../../../search/requirements/ranking.ts';
import { concludeVerification } from '../../../search/verdicts.ts';
import { getCampaign } from '../../../store/campaigns.ts';
import { disqualify, updateCandidate } from '../../../store/candidates.ts';
import { keptFindsOf } from '../../../store/finds.ts';
import { createRound, markRoundClosed } from '../../../store/rounds.ts';
import { addTasks, completeTask, pendingTasks } from '../../../store/tasks.ts';
import { differentReplies, sampledCampaign } from '../../support/sampled-campaign.ts';
import { scratch } from '../../support/scratch.ts';

const path = { seconds: 2, rttMs: 40, down: { mbps: 1, queueBdp: 4 }, flows: [{ workload: 'bulk' }] };
const suite = `${scratch({ 'suite.json': JSON.stringify([{ name: 'found-1.1-stall', ...path }]) })}/suite.json`;
const controls = { stockId: 'stock', cubicId: 'cubic' };
const task = (phase, subject, part, series) => ({ campaign: 'c', phase, subject, replicate: 0, part, series });

async function required(settings = {}) {
  const { db, campaign } = await sampledCampaign([differentReplies(2)], { require: { suite }, ...settings });
  return { db, campaign: { ...campaign, controls, setAside: [] } };
}

async function closeRounds(db, bests) {
  for (const [round, best] of bests.entries()) {
    await createRound(db, { campaign: 'c', round, parents: [], slots: 1, quotas: null });
    await markRoundClosed(db, 'c', round, best);
  }
}

test("a round's finds join together, the leaders' in turns, without repeats and under names of their own", async () => {
  const { db, campaign } = await required({ challenge: { keep: 3 } });
  const find = (name, scenario = name) => ({ name, scenario });
  const finish = (part, series, ...finds) =>
    completeTask(db, task('challenge', `c${part}`, part, series), 0, { challenge: { finds } });
  const names = async () => (await keptFindsOf(db, campaign)).map(({ name }) => name);
  await addTasks(db, [task('challenge', 'c0', 0, 1), task('challenge', 'c1', 1, 1)]);
  await finish(1, 1, find('loss'), find('again', 'stall'), find('over'));
  expect(await names()).toEqual([]);
  await finish(0, 1, find('stall'), find('required', campaign.requiredSuite[0].scenario), find('share'));
  await finish(0, 2, find('loss'), find('delay'));
  expect(await names()).toEqual(['found-1.1-stall-again', 'found-1.2-loss', 'found-1.3-share', 'found-2.1-delay']);
});

test("a round's first checks stay the same when an earlier candidate fails later", async () => {
  const { db, campaign } = await required();
  await updateCandidate(db, 'c', 'c0', { confirmed: 1, breaches: [{ name: 'found-1.1-stall' }] });
  await updateCandidate(db, 'c', 'c1', { confirmed: 1, breaches: [] });
  await disqualify(db, 'c', 'c0', 'under the sanitizers');
  await checkFirst(db, campaign, { round: 1, from: 0 }, ['new']);
  expect(await pendingTasks(db, 'c', ['glance'], 9)).toMatchObject([{ subject: 'new' }]);
});

test.each([
  [[0.3, 0.3, 0.3], 'patience'],
  [[ruledOutStanding - 2, ruledOutStanding - 2, ruledOutStanding - 1], null],
  [[0.3, 0.3, ruledOutStanding], null],
  [[0.3, 0.1, 0.2], null],
  [[0.3, 0.2, 0.2, 0.2], 'patience'],
])('with a patience of 2, best standings of %j end the search by %s', async (bests, end) => {
  const { db, campaign } = await required({ search: { rounds: 9, patience: 2 } });
  await closeRounds(db, bests);
  expect(await searchEnd(db, campaign)).toBe(end);
});

test('where all are ruled out, nothing is verified, not even what an earlier verification left', async () => {
  const { db, campaign } = await required();
  await updateCandidate(db, 'c', 'c0', { confirmed: 1, standing: ruledOutStanding, breaches: [{ rulesOut: true }] });
  await addTasks(db, [task('suite', 'c0', 0, 99), task('verify', 'c0', 0, 99)]);
  await queueVerification(db, campaign);
  expect(await pendingTasks(db, 'c', ['suite', 'verify'], 9)).toEqual([]);
});

test('a verdict says so if a limit had no held-out measurement', async () => {
  const limits = [{ metric: 'lossRate', max: 0.02 }];
  const { db, campaign } = await required({ require: { limits }, search: { rounds: 0 } });
  await closeRounds(db, [1]);
  await updateCandidate(db, 'c', 'c0', { confirmed: 1, standing: 1, breaches: [] });
  await queueVerification(db, campaign);
  await concludeVerification(db, campaign);
  expect((await getCampaign(db, 'c')).verification.notes).toContainEqual(
    expect.stringMatching(/checked only in the search.*loss at most 2%/),
  );
});
