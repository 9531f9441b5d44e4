import { settingLabel, settingsOf } from '../../campaign/grid.ts';
import { applySetting } from '../../candidates/apply-setting.ts';
import { toPatch } from '../../candidates/patch/diff.ts';
import { sourceHash } from '../../candidates/patch/hash.ts';
import { idOf } from '../../candidates/sources.ts';
import { type Campaign, stockOf } from '../../store/campaigns.ts';
import { addSettings } from '../../store/settings.ts';
import { buildEach, type Building } from './building.ts';

/** Stores each different source of the grid that compiles. */
export async function buildGrid(building: Building, { name, config }: Campaign): Promise<void> {
  const { db, builds } = building;
  const stock = await stockOf(db, name);
  const rows = await buildEach(building, settingsOf(config), async (setting, position) => {
    const source = applySetting(stock, setting);
    const id = idOf(sourceHash(source));
    const { status } = await builds.build(id, () => source);
    const row = { campaign: name, position, id, label: settingLabel(setting), patch: toPatch(stock, source) };
    return status === 'ok' ? [row] : [];
  });
  const built = rows.flat();
  await addSettings(
    db,
    built.filter(({ id }, index) => built.findIndex((other) => other.id === id) === index),
  );
}
