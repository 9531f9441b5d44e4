import { once } from 'node:events';
import { Context } from '@temporalio/activity';
import { Worker } from '@temporalio/worker';
import { selectActivities } from '../../activities/select.ts';
import { getCampaign, markBudgetSpent, updateCampaign } from '../../store/campaigns.ts';
import { createRound, markRoundClosed } from '../../store/rounds.ts';
import { workflowBundle } from '../../workers/bundle.ts';
import { recorded, StagePlugin } from '../../workers/stage-plugin.ts';

const idle = `buildControls queueBaseline advanceStart advanceChallenging advanceScreening rankConfirmed
  advanceRefining queueLeaders advanceStripping rateLikeness queueVerification concludeVerification`.split(/\s+/);

/**
 * A worker whose activities measure nothing. Only the decisions of what comes next are the real ones, on a real store.
 * `calls` lists the rounds and verifications begun. `holdAt` keeps the call of that name waiting until `release`.
 */
export async function stubbedWorker({ connection, namespace, taskQueue, store: { db }, holdAt, spentAtUsd }) {
  const [calls, released] = [[], new AbortController()];
  const { nextStep, recordState, summarize, closeRound } = selectActivities({ db });
  async function call(name) {
    calls.push(name);
    const over = AbortSignal.any([released.signal, Context.current().cancellationSignal]);
    if (name !== holdAt || over.aborted) return;
    const beat = setInterval(() => Context.current().heartbeat(), 20);
    await once(over, 'abort').finally(() => clearInterval(beat));
    Context.current().cancellationSignal.throwIfAborted();
  }
  const activities = {
    ...Object.fromEntries(idle.map((name) => [name, async () => null])),
    ...{ nextStep, recordState, summarize },
    listPending: async () => [],
    setAsideSilent: (campaign) => updateCampaign(db, campaign, { setAside: [] }),
    async openRound(campaign, round) {
      await createRound(db, { campaign, round, parents: [], slots: 1 });
      await call(`round ${round}`);
      return { batches: [], more: false, needsPilots: false };
    },
    async closeRound(name, round) {
      const campaign = await getCampaign(db, name);
      if (!(campaign.config.budget.usd <= spentAtUsd)) return markRoundClosed(db, name, round, round);
      await markBudgetSpent(db, campaign);
      await closeRound(name, round);
    },
    queueVerification: () => call('verify'),
  };
  const worker = await Worker.create({
    ...{ connection, namespace, taskQueue, workflowBundle: await workflowBundle() },
    plugins: [new StagePlugin('select', recorded({ db }, activities))],
    maxHeartbeatThrottleInterval: 20,
    stickyQueueScheduleToStartTimeout: '1 second',
  });
  const running = worker.run();
  return {
    calls,
    release: () => released.abort(),
    stop() {
      if (worker.getState() === 'RUNNING') worker.shutdown();
      return running;
    },
  };
}
