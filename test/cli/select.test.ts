import { expect, test } from '@jest/globals';
import { join } from 'node:path';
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
