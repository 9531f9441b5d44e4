import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { setImmediate as yieldTurn } from 'node:timers/promises';
import { isProposer } from '../campaign/origin.ts';
import type { Controls } from '../campaign/setup.ts';
import type { Rejection, Source } from '../campaign/source.ts';
import { strategyOf } from '../campaign/strategy.ts';
import { shifted, type Slots, type Task } from '../campaign/work.ts';
import { measurementVersion, toolchain } from '../emulator/toolchain/identity.ts';
import { stockSource } from '../emulator/toolchain/msquic.ts';
import { getCampaign, updateCampaign } from '../store/campaigns.ts';
import { addCandidate } from '../store/candidates.ts';
import { recordVerdict, type Reply, sentBackReplies, unbuiltReplies, type Verdict } from '../store/replies.ts';
import { findRound } from '../store/rounds.ts';
import { scopeOf, tasksFor } from '../search/scope.ts';
import { withHeartbeat } from './heartbeat.ts';
import { buildCacheOf } from './builds.ts';
import type { Services } from './services.ts';
import { applyReply } from '../candidates/apply.ts';
import { buildGrid } from './build-grid.ts';
import { toPatch } from '../candidates/patch/diff.ts';
import { sourceHash } from '../candidates/patch/hash.ts';
import { requireSameToolchain } from './same-toolchain.ts';
import { idOf, sourceReader } from '../candidates/sources.ts';
import { traitsOf } from '../proposers/kinds.ts';

export interface Built {
  /** The tasks that screen the new candidates, if those are known yet. */
  tasks: Task[];
  /** The slots for the repairs, if a reply was sent back. */
  repairs: Slots | null;
}

export interface BuildActivities {
  /** Builds stock and Cubic, and ties the campaign to this worker's toolchain. */
  buildControls(campaign: string): Promise<void>;
  /** Gives each stored reply its verdict. */
  buildReplies(slots: Slots): Promise<Built>;
  /** Builds each setting of the tuned baseline's grid. */
  buildGrid(campaign: string): Promise<void>;
}

type Outcome = Pick<Verdict, 'status' | 'reason' | 'candidate'> & { patch?: string };

const cutShort: Outcome = {
  status: 'unparsed',
  reason: 'the reply was cut off at its limit of length',
  candidate: null,
};

/** A refused reply is not sent back: its writer is not to be taught the way round the guard. */
const repairable: Verdict['status'][] = ['unparsed', 'unpatchable', 'uncompilable'];

export function buildActivities(services: Services): BuildActivities {
  const { db, notify, cores } = services;
  const builds = buildCacheOf(services);

  async function buildControl(source: Source): Promise<string> {
    const id = idOf(sourceHash(source));
    const build = await builds.build(id, () => source);
    if (build.status !== 'ok') throw new Error(`MsQuic's own ${source.target} does not build: ${build.reason}`);
    return id;
  }

  async function judge(reply: Reply, controls: Controls, sourceOf: (id: string) => Promise<Source>): Promise<Outcome> {
    if (reply.cut) return { ...cutShort, reason: reply.reason ?? cutShort.reason };
    // A reply that trips the reader would do so at every retry, and hold up the campaign for ever.
    const applied = await applyReply(await sourceOf(reply.parent), reply.text).catch((error: unknown): Rejection => {
      if (!(error instanceof RangeError || error instanceof TypeError)) throw error;
      return { status: 'unpatchable', reason: `ccforge's reader failed on it: ${error.message}` };
    });
    if (applied.status !== 'ok') return { ...applied, candidate: null };
    const candidate = idOf(applied.sourceHash);
    const build = await builds.build(candidate, () => applied.source);
    if (build.status !== 'ok') return { ...build, candidate };
    if (candidate === controls.stockId) {
      return {
        status: 'ok',
        reason: ['it changes nothing in stock', applied.reason ?? []].flat().join('. '),
        candidate,
      };
    }
    return {
      status: 'ok',
      reason: applied.reason,
      candidate,
      patch: toPatch(await sourceOf(controls.stockId), applied.source),
    };
  }

  return {
    buildControls: (name) =>
      withHeartbeat(async () => {
        const campaign = await getCampaign(db, name);
        if (campaign.controls) return;
        const { id: toolchainId, compiler, msquic, msquicId } = await toolchain(notify);
        const stock = await stockSource(campaign.config.target, notify);
        const stockId = await buildControl(stock);
        const cubicId = await buildControl(await stockSource('cubic', notify));
        const { version } = createRequire(import.meta.url)('ccforge/package.json') as { version: string };
        const versions = { compiler, ccforge: version, msquic: `${basename(msquic)}, with the hash ${msquicId}` };
        const controls: Controls = { toolchainId, measurementVersion, ...versions, stockId, cubicId };
        await updateCampaign(db, name, { controls, stock });
      }),

    buildReplies: (slots) =>
      withHeartbeat(async ({ signal, report }) => {
        const campaign = await getCampaign(db, slots.campaign);
        const controls = await requireSameToolchain(services, campaign);
        const sourceOf = await sourceReader(db, campaign);
        const replies = await unbuiltReplies(db, slots);
        // The patches that a campaign starts from are built before its first round opens.
        const roundSlots = (await findRound(db, campaign.name, slots.round))?.slots ?? 0;
        const mayRepair = slots.from < roundSlots * strategyOf(campaign.config).repairs;
        let built = 0;
        const judging = replies.map((reply) =>
          cores(async () => {
            // A run of repeats and failures starts no process, and would keep heartbeats from their turn.
            await yieldTurn(undefined, { signal });
            const outcome = await judge(reply, controls, sourceOf);
            report({ built: ++built, of: replies.length });
            const writer = isProposer(reply.origin) ? campaign.config.proposers[reply.origin] : undefined;
            const sentBack =
              mayRepair && repairable.includes(outcome.status) && writer !== undefined && traitsOf(writer).readsPrompt;
            return {
              slot: reply.slot,
              derived: Number(!isProposer(reply.origin)),
              sentBack: Number(sentBack),
              ...outcome,
            };
          }),
        );
        const outcomes = await Promise.all(judging);
        const fresh = await db.transaction().execute(async (change) => {
          const ids: string[] = [];
          for (const { patch, slot, derived, ...verdict } of outcomes) {
            const place = { campaign: campaign.name, round: slots.round, slot };
            const id = verdict.candidate;
            await recordVerdict(change, { ...place, ...verdict });
            if (id && patch && (await addCandidate(change, { ...place, id, derived, patch }))) ids.push(id);
          }
          return ids;
        });
        // The screening may have opened meanwhile.
        const opening = (await findRound(db, campaign.name, slots.round))?.opening ?? null;
        return {
          tasks: opening === null ? [] : tasksFor(campaign, await scopeOf(db, campaign, 'screen', opening), fresh),
          repairs: (await sentBackReplies(db, slots)).length > 0 ? shifted(slots, roundSlots) : null,
        };
      }),

    buildGrid: (name) =>
      withHeartbeat(async (beat) => {
        const campaign = await getCampaign(db, name);
        await requireSameToolchain(services, campaign);
        await buildGrid(services, campaign, builds, beat);
      }),
  };
}
