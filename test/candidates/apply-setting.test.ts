import { expect, test } from '@jest/globals';
import { applySetting } from '../../candidates/apply-setting.ts';
import { sourceHash } from '../../candidates/patch/hash.ts';
import { settingsOf } from '../../campaign/grid.ts';
import { parseCampaign } from '../../campaign/read-campaign.ts';
import { stockSource } from '../../emulator/toolchain/msquic.ts';

const stock = await stockSource('bbr', () => {});
const settings = settingsOf(
  parseCampaign({ traces: [{ domain: 'a', files: 'a' }], proposers: [{ offline: true }] }, '.'),
);

test("the paper's grid gives 243 different sources", () => {
  expect(new Set(settings.map((setting) => applySetting(stock, setting).code)).size).toBe(243);
});

test("the middle of the paper's gains is stock's own, in fixed point", () => {
  const gains = settings[121].filter(([name]) => name !== 'InitialWindowPackets');
  expect(sourceHash(applySetting(stock, gains))).toBe(sourceHash(stock));
});

test('the initial window takes the place of the setting, and a plain constant gets no unit', () => {
  const { code } = applySetting(stock, [
    ['InitialWindowPackets', 32],
    ['kMinCwndInMss', 7],
  ]);
  expect(code).not.toContain('->InitialWindowPackets');
  expect(code).toMatch(/WindowPackets = 32;/);
  expect(code).toMatch(/kMinCwndInMss = 7;/);
});
