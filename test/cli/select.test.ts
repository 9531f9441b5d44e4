import { expect, test } from '@jest/globals';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { register } from '../../cli/select.ts';
import { runCommand } from '../support/run-command.ts';
import { scratch } from '../support/scratch.ts';

// Among the four pilots, `wide` and `narrow` are uncorrelated.
const matrix = 'name,narrow,wide\np1,1,4\np2,-1,4\np3,1,-4\np4,-1,-4\nhidden,100,2\nplain,0,6\n';
const select = (...flags) => runCommand(register, ['select', join(scratch({ 'm.csv': matrix }), 'm.csv'), ...flags]);

test('pilots rank by their mean, and the others by the chosen conditions alone', async () => {
  expect(JSON.parse(await select('--pilots', '4', '--conditions', '1', '--json'))).toEqual({
    conditions: ['wide'],
    ranking: ['plain', 'p1', 'p2', 'hidden', 'p3', 'p4'],
    estimates: [3, 2.5, 1.5, 1, -1.5, -2.5].map((value) => expect.closeTo(value, 6)),
  });
});

test('without --json it prints a table', async () => {
  const output = await select('--pilots', '4', '--conditions', '2');
  expect(output).toContain('Chose 2 of 2 conditions: wide, narrow');
  expect(output).toMatch(/^1 +hidden +51\.0000 +estimate$/m);
});

test('more pilots than rows are refused', async () => {
  await expect(select('--pilots', '7', '--conditions', '1')).rejects.toThrow('has 6 candidates');
});

const variances = () => join(scratch({ 'v.csv': 'condition,rateVariance,packets\nnarrow,9,30\nwide,1,10\n' }), 'v.csv');
const recall = (...flags) => select('--pilots', '4', '--conditions', '1', '--recall', ...flags);

test('--recall shows that the greedy choice misses what only the other condition shows', async () => {
  const lines = (await recall('--variances', variances(), '--json')).trim().split('\n').map(JSON.parse);
  const first = (method) => lines.find((line) => line.method === method && line.confirmed === 1);
  expect(first('greedy')).toMatchObject({ type: 'recall', conditions: 1, top: 1, recall: 0, bestLost: 48 });
  expect(first('bw-var')).toMatchObject({ recall: 1, bestLost: 0, packetsSaved: expect.closeTo(1 - 260 / 240, 9) });
  expect(lines.at(-1)).toMatchObject({ type: 'correlation', conditions: ['narrow', 'wide'], summary: { pairs: 1 } });

  const tables = await recall();
  expect(tables).toMatch(/^R +race 1 +greedy 1 +random 1\n1 +\S+ +0\.0% /m);
  expect(tables).toContain('Correlation in 1 pairs of conditions: median 0.08');
});

test('--recall needs candidates to find, and --variances needs --recall', async () => {
  await expect(select('--pilots', '5', '--conditions', '1', '--recall')).rejects.toThrow('Give fewer pilots');
  await expect(select('--pilots', '4', '--conditions', '1', '--variances', 'v')).rejects.toThrow('needs --recall');
});

test('a matrix may be gzipped', async () => {
  const path = join(scratch({ 'm.csv.gz': gzipSync(matrix) }), 'm.csv.gz');
  const flags = ['--pilots', '4', '--conditions', '1'];
  expect(await runCommand(register, ['select', path, ...flags])).toBe(await select(...flags));
});

test('--plot needs --recall and an SVG file in a folder that exists', async () => {
  const flags = ['--pilots', '4', '--conditions', '1', '--plot'];
  await expect(select(...flags, join(scratch(), 'recall.svg'))).rejects.toThrow('--plot needs --recall');
  await expect(select('--recall', ...flags, 'recall.png')).rejects.toThrow('end the name in .svg');
  await expect(select('--recall', ...flags, 'absent/recall.svg')).rejects.toThrow('absent is not a folder');
});

test('--plot draws the recall and the correlation', async () => {
  const path = join(scratch(), 'recall.svg');
  await select('--recall', '--pilots', '4', '--conditions', '1', '--plot', path);
  expect(readFileSync(path, 'utf8')).toMatch(/^<svg .*>greedy<.*>Recall at K = 1<.*>Correlation of the conditions</s);
});
