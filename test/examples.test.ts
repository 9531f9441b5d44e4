import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from '@jest/globals';
import { readCampaign } from '../campaign/read-campaign.ts';
import { readScenarios } from '../scenarios/file/read.ts';
import { ccforgeIn, jsonOf, root } from './support/cli.js';
import { scratch } from './support/scratch.ts';

const example = (...path) => join(root, 'examples', ...path);

test.each(['two-hours/two-hours', 'safe/first', 'safe/second', 'safe/unseen', 'safe/deep-traces'])(
  'the campaign file %s is valid',
  (name) => expect(readCampaign(example(`${name}.yaml`)).name).toBe(basename(name)),
);

test.each([
  ['two-hours', ['winner.patch', 'tuned.patch']],
  ['safe', ['first.patch', 'second.patch']],
])('the patches of %s build, and are the candidates that their evidence names', async (folder, patches) => {
  const verdicts = await jsonOf(
    ccforgeIn(scratch())('check', ...patches.map((name) => example(folder, name)), '--json'),
  );
  const evidence = readFileSync(example(folder, 'README.md'), 'utf8');
  expect(verdicts.map(({ status }) => status)).toEqual(['ok', 'ok']);
  for (const { sourceHash } of verdicts) expect(evidence).toContain(sourceHash.slice(0, 16));
});

test.each([
  ['first-finds', 8],
  ['more-finds', 6],
  ['still-fails', 10],
  ['realtime', 8],
])('the scenario file %s is valid', (name, count) => {
  expect(readScenarios(example('safe', `${name}.yaml`), () => {}).scenarios).toHaveLength(count);
});

test("the README's command passes the patch that it leads with, and the review finds nothing", async () => {
  const [ccforge, patch] = [ccforgeIn(scratch()), example('safe/second.patch')];
  expect(readFileSync(join(root, 'README.md'), 'utf8')).toContain('npm start -- compare examples/safe/second.patch');
  expect(await jsonOf(ccforge('compare', patch, '--json'))).toMatchObject([{ verdict: 'pass' }]);
  expect(await jsonOf(ccforge('check', patch, '--json'))).toMatchObject([{ findings: [] }]);
}, 240_000);

test("the guide's scenario file is valid", () => {
  const { scenarios } = readScenarios(join(root, 'examples/cellular/cellular.yaml'), () => {});
  expect(scenarios.map(({ name }) => name)).toEqual(['video', 'cold-calls', 'handover']);
});
