import { expect, test } from '@jest/globals';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readCampaign } from '../../campaign/read-campaign.ts';
import { register } from '../../cli/init.ts';
import { requireEmulableCampaign } from '../../search/admission/emulable.ts';
import { readInputs } from '../../search/admission/read-inputs.ts';
import { runCommand } from '../support/run-command.ts';
import { scratch } from '../support/scratch.ts';

test('it writes a valid campaign, also with every example switched on, and says what comes next', async () => {
  const file = join(scratch(), 'new', 'first try.yaml');
  expect(await runCommand(register, ['init', file])).toContain(`ccforge run '${file}'`);
  expect(readCampaign(file)).toMatchObject({ name: 'first-try', proposers: [{ temperature: 1 }] });

  const everything = readFileSync(file, 'utf8').replace(/# (?=- \{|name:|start:)/g, '');
  expect(readCampaign(join(scratch({ 'all.yaml': everything }), 'all.yaml')).proposers).toHaveLength(5);
});

test.each([
  ['downloads', 'throughputKbps'],
  ['video', 'latencyP90Ms'],
  ['api', 'latencyP90Ms'],
])('the preset %s aims at %s, and has requirements that can be read', async (preset, term) => {
  const file = join(scratch(), 'campaign.yaml');
  expect(JSON.parse(await runCommand(register, ['init', file, '--preset', preset, '--json']))).toEqual({ file });
  const warnings = [];
  const { setup } = readInputs(readCampaign(file), (warning) => warnings.push(warning));
  requireEmulableCampaign(setup);
  expect(warnings).toEqual([]);
  expect(setup.config).toMatchObject({ utility: { terms: { [term]: 1 } }, require: { suite: 'standard' } });
  expect(new Set(setup.heldOut.map(({ domain }) => domain)).size).toBe(3);
});

test('it never overwrites', async () => {
  const file = join(scratch({ 'campaign.yaml': 'mine' }), 'campaign.yaml');
  await expect(runCommand(register, ['init', file])).rejects.toThrow('already exists');
  expect(readFileSync(file, 'utf8')).toBe('mine');
});
