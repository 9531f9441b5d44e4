import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { challengePatch } from '../../dist/evaluation/evaluate-patches.js';
import { ccforgeIn } from '../support/cli.js';
import { reseededReply, rttBandReply } from '../support/narrow-faults.js';
import { scratch } from '../support/scratch.ts';

const folder = scratch({
  'band.md': rttBandReply(80),
  'copy.md': reseededReply,
  'broken.md': 'No code here.',
  'small.yaml': 'mbps: [4, 6]\nseconds: 3\nrttMs: [30, 150]\nqueueBdp: [1, 2]\nonly: []\n',
});
const ccforge = ccforgeIn(folder);
const challenge = (...args) => ccforge('challenge', '--space', 'small.yaml', ...args);

test('it finds a fault in a band of RTTs, and compare fails the file that it writes', async () => {
  const { exitCode, stdout } = await challenge('band.md', '--work', '5', '-o', 'found.yaml', '--json');
  const { verdict, counterexamples } = JSON.parse(stdout);
  expect([exitCode, verdict, counterexamples.length]).toEqual([1, 'fail', 1]);
  const [{ name, scenario, shrunk }] = counterexamples;
  expect(shrunk).toBe(true);
  expect(Math.abs(scenario.rttMs - 80)).toBeLessThan(10);
  expect(readFileSync(join(folder, 'found.yaml'), 'utf8')).toMatch(/\n# The throughput is .* with stock/);
  const replayed = await ccforge('compare', 'band.md', '--scenarios', 'found.yaml', '--json');
  expect(JSON.parse(replayed.stdout).regressions).toContainEqual({ scenario: name, metric: 'throughputKbps', flow: 0 });
});

test('a copy of stock with other random numbers passes', async () => {
  const { exitCode, stdout } = await challenge('copy.md', '--work', '1', '-o', 'none.json');
  expect([exitCode, stdout]).toEqual([0, expect.stringMatching(/^PASS: copy against stock. It tried \d+ scenarios/)]);
  expect(readFileSync(join(folder, 'none.json'), 'utf8')).toBe('[]\n');
});

test('Ctrl-C keeps what it has found', async () => {
  const running = ccforge('challenge', 'band.md', '--space', 'small.yaml', '--minutes', '5', '-o', 'kept.yaml');
  running.stderr.on('data', (text) => String(text).includes('has 1 counterexample') && running.kill('SIGINT'));
  const { exitCode, stdout } = await running;
  expect([exitCode, stdout]).toEqual([1, expect.stringMatching(/found 1 counterexample. It was interrupted.\n$/)]);
  expect(readFileSync(join(folder, 'kept.yaml'), 'utf8')).toContain('- name: throughput-');
});

test.each([
  [['broken.md'], 'broken cannot be judged'],
  [['band.md', '--minutes', '0'], 'Give a number above 0'],
  [['band.md', '-o', 'band.md'], 'would be overwritten'],
  [['band.md', '-o', '.'], 'is a folder'],
])('%j cannot be judged', async (args, words) => {
  const { exitCode, stderr } = await challenge(...args);
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining(words)]);
  expect(existsSync(join(folder, 'counterexamples.yaml'))).toBe(false);
});

test('the library gives the same result for the same seed and work, however many runs go at once', async () => {
  const space = { mbps: 5, seconds: 2, rttMs: [70, 90], queueBdp: 2, only: [] };
  const found = (jobs) => challengePatch(join(folder, 'band.md'), { space, work: 10, jobs });
  const alone = await found(1);
  expect(alone).toMatchObject({ verdict: 'fail', stoppedBy: 'exhausted' });
  expect(await found(3)).toEqual(alone);
});
