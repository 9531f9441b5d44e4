import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { zipSync } from 'fflate';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { loadTraceSet } from '../../traces/load.ts';
import { fetchDomain } from '../../traces/public/fetch-domain.ts';
import { scratch } from '../support/scratch.ts';

/** 20 s at each rate; null leaves no rows. */
const recording = (...rates) =>
  Buffer.from(
    rates
      .flatMap((rate, part) => Array.from({ length: rate === null ? 0 : 20 }, (_, s) => `${part * 20 + s} ${rate}\n`))
      .join(''),
  );
const archive = zipSync({
  'a.txt': recording(2, 0, 4, 90),
  'b.txt': recording(6, 7, null, 80),
  'notes.md': recording(),
});
const server = createServer((request, response) =>
  request.url === '/owner/data/abc/logs/all.zip' ? response.end(archive) : response.writeHead(404).end(),
);
beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'));
afterAll(() => void server.close().closeAllConnections());

const source = {
  repo: 'owner/data',
  commit: 'abc',
  folder: 'logs',
  checksums: `${createHash('sha256').update(archive).digest('hex')}  all.zip`,
  members: /\.txt$/,
  maxStepS: 2,
  count: 3,
  credit: 'A test',
  licence: 'CC0',
};
function fetchInto(folder, changes = {}) {
  const domain = { name: 'lab', windowS: 20, meanMbps: 4, sources: [{ ...source, ...changes }] };
  return fetchDomain(domain, folder, `http://127.0.0.1:${server.address().port}`);
}

test('writes unbroken live windows near the wanted mean, with their recordings and credit', async () => {
  const folder = join(scratch(), 'lab');
  expect(await fetchInto(folder)).toMatchObject({ traces: 3, recordings: 2, meanMbps: 4 });
  const traces = loadTraceSet({ domain: 'lab', scale: 1, files: folder }, 1, () => {});
  expect(traces.map((trace) => [trace.meanMbps, trace.recording])).toEqual([
    [2, 'owner/data/logs/all.zip!a.txt'],
    [4, 'owner/data/logs/all.zip!a.txt'],
    [6, 'owner/data/logs/all.zip!b.txt'],
  ]);
  expect(readFileSync(join(folder, 'README.md'), 'utf8')).toContain('A test. Licence: CC0.');
  await expect(fetchInto(folder)).resolves.toMatchObject({ traces: 3 });
});

test.each([
  [{ checksums: `${'0'.repeat(64)}  all.zip` }, /is not the pinned file/],
  [{ commit: 'other' }, /HTTP 404/],
])('writes nothing after a bad download %#', async (changes, message) => {
  const folder = join(scratch(), 'lab');
  await expect(fetchInto(folder, changes)).rejects.toThrow(message);
  expect(existsSync(folder)).toBe(false);
});

test("does not replace a user's file", async () => {
  const folder = scratch({ 'lab-01.txt': 'mine' });
  await expect(fetchInto(folder)).rejects.toThrow(/lab-01.txt is in the way/);
  expect(readFileSync(join(folder, 'lab-01.txt'), 'utf8')).toBe('mine');
});
