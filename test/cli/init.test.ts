import { expect, test } from '@jest/globals';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readCampaign } from '../../campaign/read-campaign.ts';
import { register } from '../../cli/init.ts';
import { runCommand } from '../support/run-command.ts';
import { scratch } from '../support/scratch.ts';

test('it writes a valid campaign, also with every example switched on, and says what comes next', async () => {
  const file = join(scratch(), 'new', 'first try.yaml');
  expect(await runCommand(register, ['init', file])).toContain(`ccforge run '${file}'`);
  expect(readCampaign(file)).toMatchObject({ name: 'first-try', proposers: [{ temperature: 1 }] });

  const everything = readFileSync(file, 'utf8').replace(/# (?=- \{|name:)/g, '');
  expect(readCampaign(join(scratch({ 'all.yaml': everything }), 'all.yaml')).proposers).toHaveLength(5);
});

test('it never overwrites', async () => {
  const file = join(scratch({ 'campaign.yaml': 'mine' }), 'campaign.yaml');
  await expect(runCommand(register, ['init', file])).rejects.toThrow('already exists');
  expect(readFileSync(file, 'utf8')).toBe('mine');
});
