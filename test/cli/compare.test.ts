import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { readMargins } from '../../evaluation/compare/given-margins.ts';
import { comparePatch } from '../../evaluation/evaluate-patches.ts';
import { ccforgeIn, jsonOf } from '../support/cli.js';
import { constantReply, crashingReply, onSendReply } from '../support/replies.js';
import { scratch } from '../support/scratch.ts';

const path = { seconds: 4, rttMs: 40, down: { mbps: 4, queueBdp: 8 } };
const scenarios = [
  { name: 'calls', ...path, flows: [{ workload: 'requests' }] },
  { name: 'download', ...path, flows: [{ workload: 'bulk' }] },
];
const rates = [2, 2.2, 2.4, 2.6];
const folder = scratch({
  'paths.json': JSON.stringify(scenarios),
  'bloat.md': constantReply('kHighGain', 1800),
  'crash.md': crashingReply,
  'shift.md': onSendReply('volatile int Bits = 40; volatile int Unused = 1 << Bits;'),
  'slow.md': onSendReply('((QUIC_CONGESTION_CONTROL*)Cc)->Bbr.CongestionWindow = 4000;'),
  'prose.md': 'No change.',
  'none.yaml': '[]',
  ...Object.fromEntries(rates.map((mbps, index) => [`traces/${'abcd'[index]}.txt`, `0 ${mbps}\n40 ${mbps}\n`])),
  'campaign.yaml': JSON.stringify({
    traces: [{ domain: 'slow', files: 'traces' }],
    proposers: [{ offline: true }],
    network: { queues: [8] },
    load: { downloads: 1, downloadS: 5, requestsS: 2 },
    verify: { finalists: 0 },
  }),
});
const ccforge = ccforgeIn(folder);
const onPaths = (...args) => ccforge('compare', ...args, '--scenarios', 'paths.json');
const judged = async (run) => {
  const { exitCode, stdout } = await run;
  return { exitCode, ...JSON.parse(stdout) };
};

test('a patch that bloats the queue fails there alone, and eval replays its figures', async () => {
  const result = await judged(onPaths('bloat.md', '--json', '--seed', '5'));
  expect(result).toMatchObject({ exitCode: 1, verdict: 'fail', candidate: 'bloat', baseline: 'stock', sanitized: 2 });
  expect(result.regressions).toContainEqual({ scenario: 'download', metric: 'queueDelayP95Ms', flow: null });
  expect(result.scenarios).toMatchObject([
    { name: 'download', state: 'regression' },
    { name: 'calls', state: 'same', runs: 5 },
  ]);
  const [{ replay, metrics }] = result.scenarios;
  const { candidate, baseline } = metrics.find(({ metric }) => metric === 'queueDelayP95Ms');
  const rows = await jsonOf(ccforge(...replay.split(' ').slice(1), '--json'));
  expect(rows.map((row) => row.queueDelayP95Ms)).toEqual([expect.closeTo(candidate), expect.closeTo(baseline)]);
  // This time the baseline's outcomes come from the cache.
  expect(result).toMatchObject(
    JSON.parse(JSON.stringify(await comparePatch(join(folder, 'bloat.md'), { scenarios, seed: 5, jobs: 1 }))),
  );
});

test('the other way round it passes, and the screen ends with the verdict', async () => {
  const { exitCode, stdout } = await onPaths('stock', '--against', 'bloat.md');
  expect(stdout).toMatch(/^better +download +p95 queue, ms /m);
  expect(stdout.trimEnd().split('\n').at(-1)).toBe('PASS: stock against bloat. Of 2 scenarios: 1 better, 1 no worse.');
  expect(exitCode).toBe(0);
});

test('a crash fails, and so does what only the sanitizers see', async () => {
  const crash = await judged(onPaths('crash.md', '--json', '--only', 'calls'));
  expect(crash).toMatchObject({ exitCode: 1, regressions: [{ scenario: 'calls', metric: 'crashed' }] });
  const shift = await judged(onPaths('shift.md', '--json'));
  expect(shift).toMatchObject({ exitCode: 1, regressions: [{ scenario: 'calls', metric: 'sanitizer' }] });
  expect(shift.scenarios[0].failure.reason).toMatch(/shift exponent 40/);
});

test("a campaign's objective is judged too, within the margin that is given", async () => {
  const args = ['compare', 'slow.md', '--campaign', 'campaign.yaml', '--objective-only', '--json'];
  expect(await judged(ccforge(...args))).toMatchObject({
    exitCode: 1,
    regressions: [{ scenario: 'objective', metric: 'utility' }],
    objective: { conditions: 4, baseline: { utility: 0 } },
  });
  expect(await judged(ccforge(...args, '--margin', 'utility=9'))).toMatchObject({ exitCode: 0, verdict: 'pass' });
  expect(await judged(ccforge(...args.with(1, 'crash.md'), '--margin', 'utility=99', '--only', 'a'))).toMatchObject({
    exitCode: 1,
    regressions: [{ scenario: 'objective', metric: 'crashed' }],
  });
});

test.each([
  [['prose.md'], /prose cannot be judged/],
  [['stock', '--against', 'crash.md'], /NO VERDICT/],
  [['stock', '--margin', 'speed=1'], /No metric is named speed/],
  [['stock', '--margin', 'lossRate=2'], /two points, write lossRate=0.02/],
  [['stock', '--margin', 'throughputKbps=100%'], /less than 100%/],
  [['stock', '--against', 'Cubic'], /stock, cubic and repaired/],
  [['stock', '--only', 'cals,downlod'], /nearest are calls and download. Repeat --only/],
  [['stock', 'cubic'], /--against/],
  [['stock', '--no-such-flag'], /unknown option/],
])('compare %j exits with 2', async (args, message) => {
  const { exitCode, stdout, stderr } = await onPaths(...args);
  expect(stdout + stderr).toMatch(message);
  expect(exitCode).toBe(2);
});

test("a margin that is given replaces both parts of that metric's default", () => {
  const { margins } = readMargins(['lossRate=0.001', 'latencyMs=25%', 'latencyMs=4']);
  expect(margins).toMatchObject({
    lossRate: { relative: 0, absolute: 0.001 },
    latencyMs: { relative: 0.25, absolute: 4 },
    throughputKbps: { relative: 0.05 },
  });
  expect(() => readMargins(['latencyMs=-1'])).toThrow(/METRIC=SIZE/);
});

test('an empty list passes with a notice, and the verdict names a changed margin', async () => {
  const { exitCode, stdout } = await ccforge(
    'compare',
    'cubic',
    '--scenarios',
    'none.yaml',
    '--margin',
    'lossRate=200%',
  );
  expect(stdout).toMatch(/^Measured in MsQuic .*\nPASS: .*nothing to judge. Margins were changed: lossRate=200%/);
  expect(exitCode).toBe(0);
  expect((await ccforge('eval', 'cubic', '--scenarios', 'none.yaml')).stderr).toContain('is empty');
});
