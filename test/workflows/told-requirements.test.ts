import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { ccforgeIn, jsonOf, writeCampaign } from '../support/cli.js';
import { constantReply, onSendReply } from '../support/replies.js';
import { scratch } from '../support/scratch.ts';

const download = { workload: 'bulk' };
const suite = [
  {
    name: 'lossy',
    seconds: 5,
    rttMs: 100,
    down: { mbps: 4, queueBdp: 4, randomLoss: 0.001 },
    flows: [download, { workload: 'constant', mbps: 0.1, startS: 1 }],
  },
];
const far = [{ name: 'far', seconds: 2, rttMs: 900, down: { mbps: 1, queueBdp: 1 }, flows: [download] }];
const crashesFarAway = onSendReply(
  'volatile int Zero = 0; if (Connection->Paths[0].SmoothedRtt > 800000) Connection->Stats.Send.CongestionCount = 7 / Zero;',
);
const steadyTrace = (mbps) => `time_s,mbps\n0,${mbps}\n40,${mbps}\n`;
const folder = scratch({
  'far.json': JSON.stringify(far),
  'suite.json': JSON.stringify(suite),
  // A window of a quarter of the path leaves the queue empty, and most of the link too.
  'timid.md': `${constantReply('kCwndGain', 64)}\n${constantReply('kHighGain', 128)}\n${crashesFarAway}`,
  'traces/aardvark.csv': steadyTrace(3),
  'traces/bandicoot.csv': steadyTrace(4),
});
const command = `cp BRIEF.md ${folder}/brief; ./measure --over-time > ${folder}/unchanged
  sed -i 's/kCwndGain = [^;]*;/kCwndGain = 500;/; s/kHighGain = [^;]*;/kHighGain = 700;/' bbr.c; ./measure --condition 1 > ${folder}/mended`;
const saved = (name) => readFileSync(join(folder, name), 'utf8');
let result;

beforeAll(async () => {
  const flows = [{ workload: 'requests', startS: 1 }, download];
  const file = writeCampaign(folder, {
    traces: [],
    scenarios: [
      { template: { name: 'api', seconds: 5, flows }, traces: { files: 'traces' }, rttMs: 100, queues: 8, runs: 1 },
    ],
    utility: { terms: { latencyP90Ms: 2 }, tailWeight: 0.25 },
    require: { suite: 'suite.json', limits: [{ metric: 'throughputKbps', min: 0.8, of: 'stock', over: 'mean' }] },
    proposers: [{ command, measurements: 2 }],
    search: { start: ['timid.md'], samples: 1, rounds: 0 },
    verify: { finalists: 1, holdOut: 0, backend: 'virtual', suite: 'far.json' },
  });
  [result] = await jsonOf(ccforgeIn(folder)('run', file, '--json'));
}, 180_000);

test('the brief gives the scenarios, their terms and every requirement, and names no trace', () => {
  const brief = saved('brief');
  expect(brief).toContain('api: 5 s of responses of 4 kB back to back from 1 s + a download. Weights: 2 for the p90');
  expect(brief).toContain('plus 0.25 times the mean over the worst 20%');
  expect(brief).toContain("cannot win unless it has throughput at least 0.8 times stock's in the mean.");
  expect(brief).toContain(
    '- lossy: 5 s of a download + a stream of 0.1 Mbps that never backs off from 1 s. RTT 100 ms. ' +
      'Down: 4 Mbps, a queue of 200 kB, 0.1% random loss.',
  );
  expect(brief).not.toMatch(/aardvark|bandicoot|requests for 4000 bytes/);
});

test('feedback opens with what the parent breaks', () => {
  expect(saved('brief')).toMatch(
    /It cannot win as it is.*\n(- .*\n)?- lossy: The throughput of flow 1 \(candidate\) is/,
  );
});

test('a call names the breaches, and shows the worst over time', () => {
  const answer = saved('unchanged');
  expect(answer).toMatch(/^Requirements: it breaks 2, and the parent 2\./);
  expect(answer).toMatch(/^- lossy \(condition 3\): The throughput/m);
  expect(answer).toMatch(/on condition 3 \(lossy\):\nuntil s .* RTT ms \| flow 2 constant Mbps\n/);
  expect(answer).not.toMatch(/aardvark|bandicoot/);
});

test('a version that mends them gains by that, though it scores less', () => {
  const answer = saved('mended');
  expect(answer).toMatch(/^Requirements: it breaks 0, and the parent 2\./);
  expect(answer).toMatch(/^- Mended: .*lossy/m);
  expect(answer).toMatch(/^- Met: throughput at least 0\.8/m);
  const [priced, plain] = [/gain over the parent is (\S+)\./, /Gain over the parent (\S+),/].map((pattern) =>
    Number(pattern.exec(answer)[1]),
  );
  expect(plain).toBeLessThan(0);
  expect(priced).toBeGreaterThan(plain + 0.1);
  expect(answer).toContain('in a run on condition 1 (api, 3 Mbps, RTT 100 ms');
});

test("a finalist that crashes only in the verification's suite cannot win", () => {
  const failure = expect.stringMatching(/^crashed in the scenario far: /);
  expect(result).toMatchObject({ best: null, verification: { winner: null, finalists: [{ failure }] } });
});
