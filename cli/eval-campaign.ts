import { statSync } from 'node:fs';
import type { seedSets } from '../campaign/defaults.ts';
import type { Condition } from '../campaign/measurement.ts';
import { readCampaign } from '../campaign/read-campaign.ts';
import type { CampaignConfig } from '../campaign/schema.ts';
import { stockReplicates, verifyStockReplicates } from '../campaign/setup.ts';
import { UserError } from '../campaign/user-error.ts';
import type { Notify } from '../emulator/toolchain/cache.ts';
import type { PatchSettings, TraceConditions } from '../evaluation/patches.ts';
import { readCampaignConditions } from '../scenarios/campaign-conditions.ts';
import { type NamedScenario, tracesOf } from '../scenarios/scenario.ts';
import { seriesOf } from '../search/finalists.ts';
import { usableConditions, verifyConditions } from '../search/scope.ts';
import { seedOf } from '../search/trial.ts';
import { getCampaign } from '../store/campaigns.ts';
import { getSchedule } from '../store/inputs.ts';
import { storeExists } from '../store/open.ts';
import { withExistingStore } from './with-store.ts';

export type SeedSet = (typeof seedSets)[number];

/** How a campaign measures on one of its sets of seeds. */
export interface Replay extends TraceConditions {
  config: CampaignConfig;
  settings: PatchSettings;
  /** `require.suite` as a stored campaign keeps it. */
  requiredSuite?: NamedScenario[];
}

/** Only a verification has a `series`. */
function settingsOf(config: CampaignConfig, set: SeedSet, series?: number): PatchSettings {
  const { target, load, utility, require, verify } = config;
  const [backend, length] =
    set === 'verify' ? [verify.backend, verifyStockReplicates] : ['virtual' as const, stockReplicates];
  const [seed, ...stockSeeds] = Array.from({ length }, (_, replicate) => seedOf(config, set, replicate, series));
  return { target, load, utility, require, backend, seed: seed!, stockSeeds };
}

function storedReplay(name: string, set: SeedSet): Promise<Replay> {
  return withExistingStore('read', async ({ db }) => {
    const campaign = await getCampaign(db, name);
    const [conditions, series]: [Condition[], number?] =
      set === 'verify' ? [verifyConditions(campaign), await seriesOf(db, campaign)] : [usableConditions(campaign)];
    const { config, requiredSuite } = campaign;
    const hashes = [
      ...conditions.flatMap(({ searched, scheduleHash }) => (searched ? tracesOf(searched.scenario) : scheduleHash)),
      ...(requiredSuite ?? []).flatMap(({ scenario }) => tracesOf(scenario)),
    ];
    const schedules: Replay['schedules'] = new Map();
    for (const hash of new Set(hashes)) schedules.set(hash, await getSchedule(db, hash));
    return { config, conditions, schedules, requiredSuite, settings: settingsOf(config, set, series) };
  });
}

function namesStoredCampaign(fileOrName: string): boolean {
  const isFile = statSync(fileOrName, { throwIfNoEntry: false })?.isDirectory() === false;
  return !isFile && storeExists() && !/\/|\.(ya?ml|json)$/.test(fileOrName);
}

/** From a campaign file, or else from the stored campaign of that name. */
export async function replayOf(fileOrName: string, set: SeedSet, notify: Notify): Promise<Replay> {
  if (namesStoredCampaign(fileOrName)) return storedReplay(fileOrName, set);
  const config = readCampaign(fileOrName);
  // A verification's seeds depend on how far the campaign has gone, which only the store knows.
  if (set === 'verify') return storedReplay(config.name, set);
  const { conditions, schedules } = readCampaignConditions(config, notify);
  return { config, conditions, schedules, settings: settingsOf(config, set) };
}

/** The conditions that a campaign searches on, or else those that its verification takes. */
export async function conditionsOfCampaign(
  fileOrName: string,
  isHeldOut: boolean,
  notify: Notify,
): Promise<Omit<Replay, 'settings'>> {
  if (!isHeldOut) return replayOf(fileOrName, 'report', notify);
  if (namesStoredCampaign(fileOrName)) return storedReplay(fileOrName, 'verify');
  const config = readCampaign(fileOrName);
  const { heldOut, schedules } = readCampaignConditions(config, notify);
  if (heldOut.length > 0) return { config, conditions: heldOut, schedules };
  throw new UserError(`${fileOrName} holds nothing out. Raise its verify.holdOut, or leave out --held-out.`);
}
