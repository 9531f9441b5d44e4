import { expect, test } from '@jest/globals';
import { execa } from 'execa';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { scratch } from '../support/scratch.ts';

const main = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const cwd = scratch({
  'a.csv': 't,up,down\n0,1,12000\n1,1,36000',
  'bad.txt': '0 1 2\n1 2 x',
  'b.txt': '0 6',
  'c.txt': '0 150',
});
const traces = (...args) =>
  execa('node', [main, 'traces', ...args], { cwd, reject: false, extendEnv: false, env: { PATH: process.env.PATH } });

test('info reports every file that it can read, and fails for the rest', async () => {
  const result = await traces(
    'info',
    'bad.txt',
    'a.csv',
    '--column',
    '3',
    '--unit',
    'kbps',
    '--scale',
    '0.5',
    '--json',
  );
  expect(JSON.parse(result.stdout)).toEqual({ file: 'a.csv', format: 'two-column', durationS: 2, meanMbps: 12 });
  expect(result.stderr).toMatch(/bad.txt, line 2: "x"/);
  expect(result.exitCode).toBe(1);
});

test('info takes the column and the unit of the times', async () => {
  const flags = ['--time-column', 'down', '--time-unit', 'ms', '--column', 'up', '--json'];
  expect(JSON.parse((await traces('info', 'a.csv', ...flags)).stdout)).toMatchObject({ durationS: 48, meanMbps: 1 });
});

test.each(['info', 'convert'])('%s says which unit it assumes, where kbps is plausible', async (command) => {
  expect((await traces(command, 'b.txt')).stderr).not.toContain('no unit');
  expect((await traces(command, 'c.txt')).stderr).toMatch(/^c.txt: the rates have no unit, so they are read as Mbps/);
});

test("convert writes mahimahi's format, but not over its input", async () => {
  const expected = Array.from({ length: 500 }, (_, index) => `${2 * index + 2}\n`).join('');
  expect(`${(await traces('convert', 'b.txt')).stdout}\n`).toBe(expected);
  await traces('convert', 'b.txt', '--out', 'b.mm');
  expect(readFileSync(join(cwd, 'b.mm'), 'utf8')).toBe(expected);
  expect((await traces('convert', 'b.txt', '--out', './b.txt')).stderr).toMatch(/is the trace itself/);
});

test('fetch asks for a pinned commit, and refuses other content', async () => {
  const urls = [];
  const server = createServer((request, response) => response.end(`${urls.push(request.url)}`));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const result = await traces('fetch', '5g', '--base-url', `http://127.0.0.1:${server.address().port}`);
  server.close();
  expect(urls).toEqual([expect.stringMatching(/^\/uccmisl\/5Gdataset\/[0-9a-f]{40}\/5G-production-dataset\.zip$/)]);
  expect(result).toMatchObject({ exitCode: 1, stderr: expect.stringMatching(/GPL-3.0.*is not the pinned file/s) });
});
