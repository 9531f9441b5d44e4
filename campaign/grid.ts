import type { CampaignConfig, Grid } from './schema.ts';
import type { TargetName } from './source.ts';

export const maxSettings = 5000;

/** The parameter table of He et al. Gains are multiples of 1. */
const paperGrid: Grid = {
  InitialWindowPackets: [10, 16, 32],
  kHighGain: ['2400 / 1000 + 1', '2885 / 1000 + 1', '3500 / 1000 + 1'],
  kStartupGrowthTarget: ['6 / 5', '5 / 4', '3 / 2'],
  kDrainGain: ['1000 / 3500', '1000 / 2885', '1000 / 2400'],
  kCwndGain: ['3 / 2', 2, '5 / 2'],
};

const defaultGrids: Record<TargetName, Grid> = {
  bbr: paperGrid,
  // MsQuic asserts the value of beta.
  cubic: { InitialWindowPackets: [10, 16, 32], TEN_TIMES_C_CUBIC: [1, 2, 4, 8, 16] },
};

/** A value for each of the grid's constants. */
export type Setting = [name: string, value: string | number][];

function gridOf({ target, controls: { tuned } }: CampaignConfig): Grid {
  if (typeof tuned === 'object') return tuned;
  return tuned ? defaultGrids[target] : {};
}

export function settingCount(config: CampaignConfig): number {
  const lists = Object.values(gridOf(config));
  return lists.length === 0 ? 0 : lists.reduce((count, values) => count * values.length, 1);
}

/** Every combination of the grid's values; none where the campaign has no tuned baseline. */
export function settingsOf(config: CampaignConfig): Setting[] {
  if (settingCount(config) === 0) return [];
  return Object.entries(gridOf(config)).reduce<Setting[]>(
    (settings, [name, values]) =>
      settings.flatMap((setting) => values.map((value): Setting => [...setting, [name, value]])),
    [[]],
  );
}

export function settingLabel(setting: Setting): string {
  return setting.map(([name, value]) => `${name} = ${value}`).join(', ');
}
