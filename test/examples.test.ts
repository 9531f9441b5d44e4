import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { readCampaign } from '../campaign/read-campaign.ts';
import { readScenarios } from '../scenarios/file/read.ts';
import { ccforgeIn, jsonOf, root } from './support/cli.js';
import { scratch } from './support/scratch.ts';

const example = (name) => join(root, 'examples/two-hours', name);

test("the example's campaign file is valid", () => {
  expect(readCampaign(example('two-hours.yaml')).name).toBe('two-hours');
});

test('the example patches build, and are the candidates that their evidence names', async () => {
  const verdicts = await jsonOf(
    ccforgeIn(scratch())('check', example('winner.patch'), example('tuned.patch'), '--json'),
  );
  const evidence = readFileSync(example('README.md'), 'utf8');
  expect(verdicts.map(({ status }) => status)).toEqual(['ok', 'ok']);
  for (const { sourceHash } of verdicts) expect(evidence).toContain(sourceHash.slice(0, 16));
});

test("the guide's scenario file is valid", () => {
  const { scenarios } = readScenarios(join(root, 'examples/cellular/cellular.yaml'), () => {});
  expect(scenarios.map(({ name }) => name)).toEqual(['video', 'cold-calls', 'handover']);
});
