import { createRequire } from 'node:module';
import { type Controls, wantsRepaired } from '../../campaign/setup.ts';
import type { Source } from '../../campaign/source.ts';
import { UserError } from '../../campaign/user-error.ts';
import type { BuildCache } from '../../candidates/build-cache.ts';
import { sourceHash } from '../../candidates/patch/hash.ts';
import { repairedSource } from '../../candidates/repaired/source.ts';
import { idOf } from '../../candidates/sources.ts';
import type { Notify } from '../../emulator/toolchain/cache.ts';
import { measurementVersion, msquicLabel, toolchain } from '../../emulator/toolchain/identity.ts';
import { stockSource } from '../../emulator/toolchain/msquic.ts';
import { type Campaign, updateCampaign } from '../../store/campaigns.ts';
import type { Database } from '../../store/tables.ts';

async function buildControl(builds: BuildCache, source: Source): Promise<string> {
  const id = idOf(sourceHash(source));
  const build = await builds.build(id, () => source);
  if (build.status !== 'ok') throw new Error(`MsQuic's own ${source.target} does not build: ${build.reason}`);
  return id;
}

/** A fork may have mended every bug, or have changed too much. The campaign then does without this control. */
async function buildRepaired(builds: BuildCache, stock: Source, notify: Notify): Promise<string | undefined> {
  try {
    const source = await repairedSource(stock);
    if (source === stock) return undefined;
    const id = idOf(sourceHash(source));
    const build = await builds.build(id, () => source);
    if (build.status === 'ok') return id;
    notify(`The control repaired does not build in this MsQuic, and is left out: ${build.reason}`);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    notify(`${error.message} The campaign goes on without it.`);
  }
  return undefined;
}

export async function buildControls(
  db: Database,
  builds: BuildCache,
  campaign: Campaign,
  notify: Notify,
): Promise<void> {
  if (campaign.controls) return;
  const tools = await toolchain(notify);
  const { id: toolchainId, compiler } = tools;
  const stock = await stockSource(campaign.config.target, notify);
  const stockId = await buildControl(builds, stock);
  const cubicId = await buildControl(builds, await stockSource('cubic', notify));
  const repairedId = wantsRepaired(campaign.config) ? await buildRepaired(builds, stock, notify) : undefined;
  const { version } = createRequire(import.meta.url)('ccforge/package.json') as { version: string };
  const versions = { compiler, ccforge: version, msquic: msquicLabel(tools) };
  const controls: Controls = { toolchainId, measurementVersion, ...versions, stockId, cubicId, repairedId };
  await updateCampaign(db, campaign.name, { controls, stock });
}
