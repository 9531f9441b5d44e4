import { join } from 'node:path';
import { afterEach } from '@jest/globals';
import { parseCampaign } from '../../campaign/read-campaign.ts';
import { sourceHash } from '../../candidates/patch/hash.ts';
import { idOf } from '../../candidates/sources.ts';
import { stockSource } from '../../emulator/toolchain/msquic.ts';
import { ConversationHost } from '../../proposers/conversation/host.ts';
import { RequestScheduler } from '../../proposers/scheduler.ts';
import { readInputs } from '../../search/admission/read-inputs.ts';
import { closeConversation } from '../../search/conversation/close.ts';
import { buildVersion } from '../../search/conversation/version.ts';
import { getCampaign, updateCampaign } from '../../store/campaigns.ts';
import { answerCall, callsOf, findConversation, waitingCalls } from '../../store/conversations.ts';
import { createCampaign } from '../../store/inputs.ts';
import { openStore } from '../../store/open.ts';
import { findReply } from '../../store/reply-lookup.ts';
import { createRound } from '../../store/rounds.ts';
import { campaignStatus } from '../../store/status.ts';
import { constantReply } from './replies.js';
import { scratch } from './scratch.ts';

export const stock = await stockSource('bbr', () => {});
const stockId = idOf(sourceHash(stock));
const stores = [];
afterEach(() => Promise.all(stores.splice(0).map((store) => store.close())));

/** A patch that the stand-in for measuring credits with this many thousandths. */
export const gaining = (thousandths) => constantReply('kCwndGain', 500 + thousandths);

const builds = {
  build: async (_id, sourceOf) =>
    sourceOf().code.includes('Undeclared') ? { status: 'uncompilable', reason: 'Undeclared' } : { status: 'ok' },
};

/**
 * A store, for one test, whose campaign `c` has a round of empty slots for these proposers. Patches are read as ever,
 * but neither compiled nor run.
 */
export async function conversingRound(proposers, settings = {}, location = join(scratch(), 'store.sqlite')) {
  stores.push(await openStore(location));
  const { db } = stores.at(-1);
  const traces = [{ domain: 'd', synthetic: { count: 1, meanMbps: 1 } }];
  const config = parseCampaign({ name: 'c', traces, proposers, ...settings }, scratch());
  await createCampaign(
    db,
    readInputs(config, () => {}),
  );
  await updateCampaign(db, 'c', { stock, controls: { toolchainId: 't', stockId }, setAside: [] });
  await createRound(db, { campaign: 'c', round: 0, parents: [stockId], slots: 20 });
  const warnings = [];
  const services = { db, proposers: {}, log: { warn: (_, text) => warnings.push(text), error() {} } };
  const refOf = (slot) => ({ campaign: 'c', round: 0, slot, proposer: 0 });

  async function answerCalls(slot) {
    for (const number of await waitingCalls(db, refOf(slot))) {
      const { patch } = (await callsOf(db, refOf(slot)))[number - 1];
      const { status, source, sourceHash: version } = patch ? await buildVersion(builds, stock, patch) : {};
      const gain = status === 'ok' ? (Number(/kCwndGain = (\d+)/.exec(source.code)?.[1] ?? 500) - 500) / 1000 : null;
      await answerCall(db, refOf(slot), number, { version: version ?? null, gain, answer: `${status} ${gain}` });
    }
  }

  /** Does what the workflow does. Each turn has a host of its own, and by default a scheduler, as if in a new process. */
  async function converse(slot = 0, { scheduler = undefined, turns = Infinity } = {}) {
    const hostOf = async (own) => new ConversationHost(services, own, await getCampaign(db, 'c'), refOf(slot));
    let standing = await (await hostOf(new RequestScheduler())).open();
    // One at a time, so that none is still under way when the store closes.
    let answered = Promise.resolve();
    const answer = () => (answered = answered.then(() => answerCalls(slot)));
    const answering = setInterval(answer, 50);
    try {
      while (standing.state === 'open' && standing.turns < turns) {
        await answer();
        const own = scheduler ?? new RequestScheduler();
        standing = await (await hostOf(own)).takeTurn(standing.turns, own.closed);
      }
    } finally {
      clearInterval(answering);
      await answered;
    }
    if (standing.state === 'ended') await closeConversation(db, builds, await getCampaign(db, 'c'), refOf(slot));
    return { ...standing, ...(await findConversation(db, refOf(slot))), reply: await findReply(db, refOf(slot)) };
  }

  const books = async () => (await campaignStatus(db, 'c')).proposers[0];
  return { db, converse, books, warnings };
}
