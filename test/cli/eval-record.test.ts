import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { parse } from 'csv-parse/sync';
import { ccforgeIn, jsonOf } from '../support/cli.js';
import { crashingReply, onSendReply } from '../support/replies.js';
import { scratch } from '../support/scratch.ts';

const path = { seconds: 2, rttMs: 40, down: { mbps: 4, queueBdp: 1 } };
const name = '../<b>&';
const folder = scratch({
  'paths.json': JSON.stringify([
    { name, ...path, flows: [{ workload: 'bulk' }, { workload: 'bulk', controller: 'cubic' }] },
    { name: 'other', ...path, flows: [{ workload: 'bulk' }] },
  ]),
  'slow.txt': '0 1\n30 1\n',
  'mine.md': onSendReply('CCFORGE_RECORD("Gain", Cc->Bbr.PacingGain / 256.0);'),
  'crash.md': crashingReply,
});
const ccforge = ccforgeIn(folder);
const read = (...parts) => readFileSync(join(folder, ...parts), 'utf8');

test('--record writes the run that was measured as CSV, SVG and qlog', async () => {
  const flags = ['--scenarios', 'paths.json', '--only', name, '--runs', '1', '--plot', 'all.svg', '--json'];
  const command = ccforge('eval', 'mine.md', 'crash.md', ...flags, '--record', 'runs/new');
  const [row, ...others] = await jsonOf(command);
  expect(others).toMatchObject([{ status: 'crashed' }]);
  expect((await command).stderr).toMatch(/no recording of crash/);
  const base = 'mine__.-b-_run-1';
  expect(readdirSync(join(folder, 'runs/new'))).toEqual(['csv', 'qlog', 'svg'].map((type) => `${base}.${type}`));

  const steps = parse(read('runs/new', `${base}.csv`), { columns: true });
  const [own, cubic] = ['1', '2'].map((flow) => steps.filter((step) => step.flow === flow));
  const kbps = own.reduce((sum, step) => sum + 1000 * step.goodputMbps, 0) / own.length;
  expect(kbps / row.flows[0].throughputKbps).toBeCloseTo(1, 0);
  expect(Math.max(...own.map((step) => step['patch.Gain']))).toBeCloseTo(2.89, 1);
  expect(new Set(cubic.map((step) => step['patch.Gain']))).toEqual(new Set(['']));
  const page = readFileSync(new URL('../../docs/recording.md', import.meta.url), 'utf8');
  expect(Object.keys(steps[0]).filter((column) => !page.includes(`\`${column}\``))).toEqual(['patch.Gain']);

  const { traces, ...file } = JSON.parse(read('runs/new', `${base}.qlog`));
  expect(file).toMatchObject({ qlog_version: '0.3', qlog_format: 'JSON' });
  expect(traces.map(({ vantage_point }) => vantage_point.type)).toEqual(['server', 'server', 'network']);
  const { events } = traces[0];
  expect(events.every(({ time }, index) => time >= (events[index - 1]?.time ?? 0))).toBe(true);
  expect(events.some((event) => event.name === 'transport:packet_sent' && event.data.raw.length > 1000)).toBe(true);
  expect(events.findLast((event) => event.name === 'recovery:metrics_updated')).toMatchObject({
    time: Math.round(own.at(-1).timeS * 1000),
    data: { congestion_window: Number(own.at(-1).windowBytes), latest_rtt: Number(own.at(-1).rttMs) },
  });

  expect(read('all.svg')).toBe(read('runs/new', `${base}.svg`));
  expect(read('all.svg')).toContain('Gain, from the patch');
  expect(read('all.svg')).not.toContain('<b>');
});

test("on a trace, it writes each of the measurement's runs", async () => {
  await jsonOf(
    ccforge('eval', 'cubic', '--traces', 'slow.txt', '--queue-bytes', '9000', '--record', 'traced', '--json'),
  );
  expect(readdirSync(join(folder, 'traced')).filter((file) => file.endsWith('.csv'))).toEqual(
    ['download-1', 'download-2', 'download-3', 'requests-1'].map((run) => `cubic_slow-100ms-9000B_${run}.csv`),
  );
});

test.each([
  [['--record', 'slow.txt/runs'], /Name a folder/],
  [['--record', 'runs', '--backend', 'realtime'], /Only runs in virtual time/],
  [['--only', 'othre'], /no such scenario or trace. There are: .*other/],
])('%j is refused', async (flags, message) => {
  const refusal = await ccforge('eval', 'stock', '--scenarios', 'paths.json', ...flags);
  expect(refusal).toMatchObject({ exitCode: 1, stdout: '', stderr: expect.stringMatching(message) });
});
