import { setImmediate as yieldTurn } from 'node:timers/promises';
import { settingLabel, settingsOf } from '../campaign/grid.ts';
import type { BuildCache } from '../candidates/build-cache.ts';
import { type Campaign, stockOf } from '../store/campaigns.ts';
import { addSettings } from '../store/settings.ts';
import type { Beat } from './heartbeat.ts';
import type { Services } from './services.ts';
import { applySetting } from '../candidates/apply-setting.ts';
import { toPatch } from '../candidates/patch/diff.ts';
import { sourceHash } from '../candidates/patch/hash.ts';
import { idOf } from '../candidates/sources.ts';

/** Stores each different source of the grid that compiles. */
export async function buildGrid(
  { db, cores }: Services,
  { name, config }: Campaign,
  builds: BuildCache,
  { signal, report }: Beat<unknown>,
): Promise<void> {
  const stock = await stockOf(db, name);
  const settings = settingsOf(config);
  let done = 0;
  const building = settings.map((setting, position) =>
    cores(async () => {
      await yieldTurn(undefined, { signal });
      const source = applySetting(stock, setting);
      const id = idOf(sourceHash(source));
      const { status } = await builds.build(id, () => source);
      report({ built: ++done, of: settings.length });
      const row = { campaign: name, position, id, label: settingLabel(setting), patch: toPatch(stock, source) };
      return status === 'ok' ? [row] : [];
    }),
  );
  const built = (await Promise.all(building)).flat();
  await addSettings(
    db,
    built.filter(({ id }, index) => built.findIndex((other) => other.id === id) === index),
  );
}
