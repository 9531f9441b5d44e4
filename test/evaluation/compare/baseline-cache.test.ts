import { readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { BaselineCache } from '../../../evaluation/compare/baseline-cache.ts';
import { scenarioExperiment } from '../../../scenarios/scenario-experiment.ts';
import { scratch } from '../../support/scratch.ts';

const scenario = { seconds: 1, rttMs: 10, down: { trace: 'a', queueBytes: 9000 }, flows: [{ workload: 'bulk' }] };
const runs = [0, 1, 2].map((draw) => scenarioExperiment({ name: 'path', scenario }, draw));
const outcome = (packets) => ({ status: 'ok', packets });
const open = (folder, seed = 1) => BaselineCache.open(folder, 'stock', { seed });
const found = async (folder, seed) =>
  (await (await open(folder, seed)).find('stock', runs)).map((each) => each?.packets);

async function keep(folder, draws, { seed, limits } = {}) {
  const cache = await open(folder, seed);
  for (const draw of draws) cache.add('stock', runs[draw], outcome(draw));
  await cache.save(limits);
}

test("it keeps the baseline's finished runs, for the same context only", async () => {
  const folder = scratch();
  const cache = await open(folder);
  cache.add('stock', runs[0], outcome(7));
  cache.add('patch', runs[1], outcome(8));
  cache.add('stock', runs[2], { status: 'hung' });
  await cache.save();
  expect(await found(folder)).toEqual([7, undefined, undefined]);
  expect(await (await open(folder)).find('patch', runs)).toEqual([undefined, undefined, undefined]);
  expect(await found(folder, 2)).toEqual([undefined, undefined, undefined]);
});

test('commands that overlap keep what the other saved, and a race leaves one whole file', async () => {
  const folder = scratch();
  const slow = await open(folder);
  slow.add('stock', runs[0], outcome(0));
  await keep(folder, [1]);
  await slow.save();
  await Promise.all(Array.from({ length: 8 }, () => keep(folder, [2])));
  expect(await found(folder)).toEqual([0, 1, 2]);
  expect(readdirSync(folder)).toHaveLength(1);
});

test('a damaged file is ignored and replaced', async () => {
  const folder = scratch();
  await keep(folder, [1]);
  const path = join(folder, readdirSync(folder)[0]);
  writeFileSync(path, readFileSync(path, 'utf8').replace('"packets":1', '"packets":9'));
  await keep(folder, [2]);
  expect(await found(folder)).toEqual([undefined, undefined, 2]);
});

test('what was used longest ago goes first, in a file and in the folder', async () => {
  const folder = scratch();
  await keep(folder, [0, 1]);
  await keep(folder, [2], { limits: { outcomes: 2, bytes: Infinity } });
  expect(await found(folder)).toEqual([0, undefined, 2]);
  const path = join(folder, readdirSync(folder)[0]);
  utimesSync(path, 1, 1);
  await keep(folder, [1], { seed: 2, limits: { outcomes: 2, bytes: statSync(path).size } });
  expect([await found(folder), await found(folder, 2)].flat().filter((each) => each !== undefined)).toEqual([1]);
});
