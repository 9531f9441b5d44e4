import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { evaluateScenarios } from '../../evaluation/evaluate-patches.ts';
import { ccforgeIn, jsonOf } from '../support/cli.js';
import { crashingReply, onSendReply } from '../support/replies.js';
import { scratch } from '../support/scratch.ts';

const path = { seconds: 3, rttMs: 40, down: { mbps: 4, queueBdp: 1 } };
const beside = (controller) => [{ workload: 'bulk' }, { workload: 'bulk', controller }];
const scenarios = [
  { name: 'beside-cubic', ...path, flows: beside('cubic') },
  { name: 'beside-stock', ...path, flows: beside('stock') },
  { name: 'beside-itself', ...path, flows: beside('candidate') },
  { name: 'calls', ...path, flows: [{ workload: 'requests' }] },
];
const folder = scratch({
  'paths.json': JSON.stringify(scenarios),
  'dip.txt': '0 3\n4 0.8\n8 2\n',
  'dip.yaml':
    '- { name: dip, seconds: 10, rttMs: 100, down: { trace: dip.txt, queueBdp: 1 }, flows: [workload: bulk] }',
  'tunnel.yaml': `- name: tunnel
  seconds: 30
  rttMs: 50
  down: { mbps: 1, queueBdp: 4, outages: [{ atS: 2, forS: 12 }] }
  flows: [{ workload: bulk }, { name: api, workload: requests, everyS: 1 }]`,
  'crash.md': crashingReply,
  'mute.md': onSendReply('((QUIC_CONGESTION_CONTROL*)Cc)->Bbr.BytesInFlight = 1u << 30;'),
  'prose.md': 'No change.',
});
const ccforge = ccforgeIn(folder);
const rowsOf = (...args) => jsonOf(ccforge('eval', ...args, '--json'));

test('each flow has the controller that it names, on seeds that all candidates share', async () => {
  const rows = await rowsOf('stock', 'cubic', '--scenarios', 'paths.json', '--runs', '2');
  const rates = (candidate, scenario) =>
    rows
      .find((row) => row.candidate === candidate && row.scenario === scenario)
      .flows.map((flow) => flow.throughputKbps);
  expect(rates('stock', 'beside-stock')).toEqual(rates('stock', 'beside-itself'));
  expect(rates('cubic', 'beside-cubic')).toEqual(rates('cubic', 'beside-itself'));
  expect(rates('stock', 'beside-cubic')).not.toEqual(rates('stock', 'beside-itself'));
  expect(rows[3]).toMatchObject({ candidate: 'stock', scenario: 'calls', status: 'ok', lossRate: 0 });
  expect(rows[3].flows[0].latencyMs).toBeGreaterThan(40);
  expect(rows[3].flows[0].latencyMs).toBeLessThan(60);
  expect(await evaluateScenarios(['stock', 'cubic'], { scenarios, runs: 2, jobs: 1 })).toEqual(rows);
  expect(await evaluateScenarios(['stock'], { scenarios: join(folder, 'paths.json'), runs: 1 })).not.toEqual(
    rows.slice(0, 4),
  );
});

test("three runs of a download have the mean of a measurement's three downloads", async () => {
  const [[scenario], [measurement]] = await Promise.all([
    rowsOf('stock', '--scenarios', 'dip.yaml'),
    rowsOf('stock', '--traces', 'dip.txt'),
  ]);
  expect(scenario.flows[0].throughputKbps).toBe(measurement.throughputKbps);
  expect(scenario.queueDelayP95Ms).toBe(measurement.queueDelayP95Ms);
});

test('the table shows the figures, and what went wrong', async () => {
  const { stdout } = await ccforge('eval', 'cubic', 'crash.md', 'mute.md', 'prose.md', '--scenarios', 'dip.yaml');
  expect(stdout).toMatch(/^dip +1 bulk +cubic +1,\d{3}\b/m);
  expect(stdout).toMatch(/^dip +1 bulk +crash +-/m);
  expect(stdout).toMatch(/^dip +1 bulk +mute +0\b/m);
  expect(stdout).toMatch(/^crash: crashed: .*\nmute: silent: .*\nprose: unparsed: /m);
});

test('a lost connection is told with its time', async () => {
  const { stdout } = await ccforge('eval', 'cubic', '--scenarios', 'tunnel.yaml', '--runs', '1');
  expect(stdout).toMatch(/^tunnel +2 api +cubic/m);
  expect(stdout).toMatch(/^tunnel +cubic +ok /m);
  expect(stdout).toMatch(/^cubic on tunnel: flow 1 lost its connection at 1[12]\.\d s; flow 2 lost its connection at/m);
});

test.each([
  [[], /--traces/],
  [['--scenarios', 'absent.yaml'], /scenario file absent.yaml does not exist/],
  [['--scenarios', 'dip.yaml', '--rtt-ms', '20'], /cannot be used with/],
  [['--scenarios', 'dip.yaml', '--scenarios', 'paths.json'], /only once/],
  [['--traces', 'dip.txt', '--runs', '2'], /cannot be used with --traces, where each condition/],
])('eval stock %j is refused', async (args, message) => {
  expect(await ccforge('eval', 'stock', ...args)).toMatchObject({
    exitCode: 1,
    stderr: expect.stringMatching(message),
  });
});
